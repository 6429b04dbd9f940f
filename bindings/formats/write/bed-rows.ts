// Puts spans in the order of `sort -k1,1 -k2,2n -k3,3n`, and inside their contigs, as tools that read BED require.
import type { Contig } from "../../model/loci.js";
import { contigField } from "./fields.js";
import { sortedRows } from "./sorting.js";

/** Spans, by column. Each stands for an item of the caller's. */
export class BedRows {
  count: number = 0;
  readonly item: Uint32Array;
  readonly start: Float64Array;
  readonly end: Float64Array;
  readonly contig: Uint32Array;
  /** For each contig, what is written for it, and its length where it is a circle. */
  readonly fields: string[] = [];
  readonly circles: number[] = [];
  private readonly lengths: ReadonlyMap<string, number>;
  private readonly indices: Map<string, number> = new Map();
  private lastName?: string;
  private last: number = 0;

  /** Room for each of `items` to be cut in two is set aside. What is never written takes no real memory. */
  constructor(
    items: number,
    circles: readonly Contig[] = [],
    private readonly fieldOf: (name: string, item: number) => string = contigField,
  ) {
    [this.item, this.contig] = [new Uint32Array(2 * items), new Uint32Array(2 * items)];
    [this.start, this.end] = [new Float64Array(2 * items), new Float64Array(2 * items)];
    this.lengths = new Map(circles.map(({ name, length }) => [name, length]));
  }

  addWhole(item: number, contig: string, start: number, end: number): void {
    const row = this.count++;
    this.item[row] = item;
    this.contig[row] = this.indexOf(contig, item);
    this.start[row] = start;
    this.end[row] = end;
  }

  /** A span that crosses the origin of a circle becomes two. */
  add(item: number, contig: string, start: number, end: number): void {
    const circle = this.circles[this.indexOf(contig, item)];
    if (end <= circle) this.addWhole(item, contig, Math.max(0, start), end);
    else for (const [from, to] of onCircle(start, end, circle)) this.addWhole(item, contig, from, to);
  }

  /** The rows in order. Further columns, by row, break ties. */
  sorted(...ties: ArrayLike<number>[]): Uint32Array {
    const { count, fields, start, end } = this;
    const rankOf = new Map(fields.toSorted().map((field, rank) => [field, rank]));
    const ranks = fields.map((field) => rankOf.get(field) as number);
    const [contigs, sizes] = [new Uint32Array(count), new Float64Array(count)];
    for (let row = 0; row < count; row++) {
      contigs[row] = ranks[this.contig[row]];
      sizes[row] = end[row] - start[row];
    }
    return sortedRows(count, contigs, start, sizes, ...ties);
  }

  private indexOf(name: string, item: number): number {
    if (name === this.lastName) return this.last;
    this.lastName = name;
    this.last = this.indices.get(name) ?? this.fields.length;
    if (this.last === this.fields.length) {
      this.indices.set(name, this.last);
      this.fields.push(this.fieldOf(name, item));
      this.circles.push(this.lengths.get(name) ?? Infinity);
    }
    return this.last;
  }
}

/** The one or two parts of a span that may run past the end of a circle. */
function onCircle(start: number, end: number, circle: number): [start: number, end: number][] {
  if (start >= circle) return [[start - circle, end - circle]];
  if (end <= circle) return [[start, end]];
  return [
    [start, circle],
    [0, end - circle],
  ];
}
