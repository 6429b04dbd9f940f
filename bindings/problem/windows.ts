// Lays out the stretches of reference around the targets, and fills them as the reference goes by.
// The layout depends on the targets alone, so one pass is enough even where contig lengths are not known.

import type { Sink, Span } from "../genome/sink.js";
import type { Kernel } from "../kernel/runtime/kernel.js";
import { type PackedPiece, Packer, roundToStep, type WritePart } from "../kernel/sequence/packer.js";
import { ContigMatcher } from "../model/contig-names.js";
import { PrimercoverError } from "../model/errors.js";
import { type Contig, LOCUS_MARGIN } from "../model/loci.js";
import type { Settings } from "../model/settings.js";
import type { TargetTable } from "../model/targets.js";

/** Window w is bases `start[w]` to `end[w] - 1` of a contig, which may overhang its ends, kept from position `at[w]`. */
interface Windows {
  start: Float64Array;
  end: Float64Array;
  at: Float64Array;
}

export interface Layout extends Windows {
  /** The targets' contig c has windows `first[c]` to `first[c + 1] - 1`, ascending. */
  first: Uint32Array;
  /** It owns positions `base[c]` to `base[c + 1] - 1`. */
  base: Float64Array;
  offset: Uint32Array;
  length: number;
}

const MAX_POSITIONS = 2 ** 32 - 2 ** 16;

/** The targets that are not unplaced, by contig: those of c are `order[first[c]]` to `order[first[c + 1] - 1]`, by start. */
function sortTargets(
  { count, contig, contigNames, start }: TargetTable,
  unplaced: readonly (string | undefined)[],
): { order: Uint32Array; first: Uint32Array } {
  const first = new Uint32Array(contigNames.length + 1);
  for (let target = 0; target < count; target++) if (unplaced[target] === undefined) first[contig[target] + 1]++;
  for (let c = 1; c < first.length; c++) first[c] += first[c - 1];
  const order = new Uint32Array(first[contigNames.length]);
  const filled = first.slice();
  const unsorted = new Set<number>();
  for (let target = 0; target < count; target++) {
    if (unplaced[target] !== undefined) continue;
    const c = contig[target];
    if (filled[c] > first[c] && start[order[filled[c] - 1]] > start[target]) unsorted.add(c);
    order[filled[c]++] = target;
  }
  for (const c of unsorted) order.subarray(first[c], first[c + 1]).sort((a, b) => start[a] - start[b]);
  return { order, first };
}

export function layOut(targets: TargetTable, unplaced: readonly (string | undefined)[], reach: number): Layout {
  const sorted = sortTargets(targets, unplaced);
  const [start, end, at] = [0, 1, 2].map(() => new Float64Array(sorted.order.length));
  const first = new Uint32Array(sorted.first.length);
  const base = new Float64Array(first.length);
  const offset = new Uint32Array(targets.count);
  let top = LOCUS_MARGIN;
  let w = -1;
  base[0] = top;
  for (let c = 0; c + 1 < first.length; c++) {
    for (let rank = sorted.first[c]; rank < sorted.first[c + 1]; rank++) {
      const target = sorted.order[rank];
      const from = targets.start[target] - reach;
      if (w < first[c] || from > end[w]) {
        w++;
        start[w] = from;
        end[w] = from;
        at[w] = top;
      }
      end[w] = Math.max(end[w], targets.end[target] + reach);
      top = at[w] + end[w] - start[w];
      offset[target] = at[w] + targets.start[target] - start[w];
    }
    first[c + 1] = w + 1;
    top = roundToStep(top);
    base[c + 1] = top;
  }
  if (top > MAX_POSITIONS) {
    const problem = "the targets and their flanks span over 4 billion bases. Use fewer, or a smaller --max-amplicon";
    throw new PrimercoverError("LIMIT_EXCEEDED", problem, { file: targets.file });
  }
  return { start, end, at, first, base, offset, length: top + LOCUS_MARGIN };
}

/** The windows `next` to `stop - 1` are still to be filled from the open contig. They are sorted by start. */
interface Cursor {
  windows: Windows;
  next: number;
  stop: number;
}

/** Cuts windows at each turn round a circle, so that every piece lies inside it. */
function wrap({ windows: { start, end, at }, next, stop }: Cursor, circle: number): Cursor {
  const pieces: [start: number, end: number, at: number][] = [];
  for (let w = next; w < stop; w++) {
    for (let from = start[w]; from < end[w]; ) {
      const inside = ((from % circle) + circle) % circle;
      const size = Math.min(end[w] - from, circle - inside);
      pieces.push([inside, inside + size, at[w] + from - start[w]]);
      from += size;
    }
  }
  pieces.sort((a, b) => a[0] - b[0]);
  const column = (field: number): Float64Array => Float64Array.from(pieces, (piece) => piece[field]);
  return { windows: { start: column(0), end: column(1), at: column(2) }, next: 0, stop: pieces.length };
}

export class WindowFiller implements Sink {
  readonly demand: number;
  readonly packer: Packer;
  readonly matcher: ContigMatcher;
  /** The reference's contigs so far. */
  seen: Contig[] = [];
  private known?: readonly Contig[];
  private name: string = "";
  private cursors: Cursor[] = [];
  private readonly written: Uint8Array;

  constructor(
    kernel: Kernel,
    private readonly layout: Layout,
    contigNames: readonly string[],
    private readonly settings: Pick<Settings, "alias" | "circular">,
    readonly cased: boolean,
  ) {
    this.demand = layout.length;
    this.packer = new Packer(kernel, layout.length, cased);
    this.matcher = new ContigMatcher(contigNames, settings.alias);
    this.written = new Uint8Array(contigNames.length);
  }

  /** Whether the last pass took circular contigs for linear, for want of their lengths. */
  get unwrapped(): boolean {
    return this.settings.circular && !this.known;
  }

  start(contigs?: readonly Contig[]): void {
    this.known = contigs;
    this.seen = [];
    this.matcher.reset();
  }

  open(name: string): void {
    const { layout, written } = this;
    const circle = this.settings.circular && this.known?.[this.seen.length]?.length;
    this.name = name;
    this.cursors = this.matcher.offer(name).map((c) => {
      if (written[c]) this.packer.clear(layout.base[c], layout.base[c + 1]);
      written[c] = 1;
      const cursor = { windows: layout, next: layout.first[c], stop: layout.first[c + 1] };
      if (circle) return wrap(cursor, circle);
      // Windows that start before the contig overlap there, so they are one.
      const { next } = cursor;
      if (next < cursor.stop) this.packer.markUnknown(layout.at[next], layout.at[next] - layout.start[next]);
      return cursor;
    });
  }

  wanted(): Span[] {
    const spans: Span[] = [];
    for (const { windows, next, stop } of this.cursors) {
      for (let w = next; w < stop; w++) spans.push([windows.start[w], windows.end[w]]);
    }
    return spans;
  }

  letters(lettersPtr: number, position: number, count: number): void {
    this.fill(position, count, (done, taken, at) => this.packer.pack(lettersPtr + done, taken, at));
  }

  packed(piece: PackedPiece, from: number, position: number, count: number): void {
    this.fill(position, count, (done, taken, at) => this.packer.copy(piece, from + done, taken, at));
  }

  private fill(position: number, count: number, write: WritePart): void {
    for (const cursor of this.cursors) {
      const { start, end, at } = cursor.windows;
      for (let w = cursor.next; w < cursor.stop && start[w] < position + count; w++) {
        const from = Math.max(start[w], position);
        const to = Math.min(end[w], position + count);
        if (from < to) write(from - position, to - from, at[w] + from - start[w]);
        if (w === cursor.next && to === end[w]) cursor.next++;
      }
    }
  }

  close(length: number): void {
    for (const { windows, next, stop } of this.cursors) {
      const { start, end, at } = windows;
      for (let w = next; w < stop; w++) {
        this.packer.markUnknown(at[w] + Math.max(0, length - start[w]), at[w] + end[w] - start[w]);
      }
    }
    this.seen.push({ name: this.name, length });
  }

  lacking(): boolean {
    return this.matcher.match.some((match) => match < 0);
  }
}
