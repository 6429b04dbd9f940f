import { type ErrorCode, PrimercoverError } from "../../model/errors.js";
import { LIMITS } from "../../model/limits.js";
import type { TargetTable } from "../../model/targets.js";
import { formatCount } from "../../model/text.js";
import { quote } from "../io/text-file.js";
import { type Fail, parsePosition, splitRegion } from "./position.js";

export type Coordinates = "0-based" | "1-based";

const NO_ZERO = "there is no position 0 when counting from 1; if the file counts from 0, use --coordinates 0-based";

/** A copy that keeps no longer string alive, as a slice would. */
export function detached(text: string): string {
  return text.length < 13 ? text : JSON.parse(JSON.stringify(text));
}

function doubled<Column extends Uint8Array | Uint32Array | Float64Array>(column: Column): Column {
  const wider = new (column.constructor as new (length: number) => Column)(column.length * 2);
  wider.set(column);
  return wider;
}

function countUp(column: Uint32Array, from: number): void {
  for (let at = 0; at < column.length; at++) column[at] = from + at;
}

/** Collects the rows of a `TargetTable`, and holds every reader to the same limits. */
export class TargetBuilder {
  count: number = 0;
  /** The line that is being read, for messages and for the rows added; 0 where there is no file. */
  line: number = 0;
  readonly facts: Pick<TargetTable, "assumed" | "plink" | "circular" | "gains"> = {};
  private contigs: Uint32Array;
  private starts: Float64Array;
  private ends: Float64Array;
  private lines: Uint32Array;
  private readonly contigNames: string[] = [];
  private readonly contigIndices: Map<string, number> = new Map();
  private readonly names: (string | undefined)[] = [];
  private readonly refs: (string | undefined)[] = [];
  private readonly alts: (string | undefined)[] = [];
  private priorities?: Float64Array;
  private required?: Uint8Array;
  private readonly unusable: (string | undefined)[] = [];
  private textLength: number = 0;

  /** Room for `expected` rows is set aside at once. What is never written takes no real memory. */
  constructor(
    private readonly file: string,
    private readonly limit: number = LIMITS.targets,
    expected: number = 0,
  ) {
    const capacity = 1024 + Math.min(Math.ceil(expected), 2 ** 20);
    [this.contigs, this.lines] = [new Uint32Array(capacity), new Uint32Array(capacity)];
    [this.starts, this.ends] = [new Float64Array(capacity), new Float64Array(capacity)];
  }

  readonly fail: Fail = (problem) => this.refuse("INVALID_INPUT", problem);

  contigIndex(name: string): number {
    let index = this.contigIndices.get(name);
    if (index !== undefined) return index;
    if (name === "") this.fail("the contig is missing");
    if (this.contigNames.length === LIMITS.targets) this.overflow(LIMITS.targets, "contigs");
    index = this.contigNames.push(this.admitName(name)) - 1;
    this.contigIndices.set(this.contigNames[index], index);
    return index;
  }

  contigName(index: number): string {
    return this.contigNames[index];
  }

  /** Adds a 0-based, half-open span. */
  add(contig: number, start: number, end: number): void {
    const row = this.count++;
    if (row === this.limit) this.overflow(this.limit, "records");
    if (row === this.starts.length) this.grow();
    this.contigs[row] = contig;
    this.starts[row] = start;
    this.ends[row] = end;
    this.lines[row] = this.line;
  }

  /** Adds spans of one contig from the lines after `line`, and returns the first one's row. */
  addRun(contig: number, starts: Float64Array, ends: Float64Array): number {
    const { count: first, line } = this;
    this.count += starts.length;
    this.line += Math.min(starts.length, this.limit + 1 - first);
    if (this.count > this.limit) this.overflow(this.limit, "records");
    while (this.count > this.starts.length) this.grow();
    this.contigs.fill(contig, first, this.count);
    this.starts.set(starts, first);
    this.ends.set(ends, first);
    countUp(this.lines.subarray(first, this.count), line + 1);
    return first;
  }

  /** Sets the names or alleles of the run that was added last. */
  annotateRun(column: "names" | "refs" | "alts", first: number, texts: readonly (string | undefined)[]): void {
    for (let at = 0; at < texts.length; at++) {
      const text = texts[at];
      if (text === undefined) continue;
      if (column === "names") this.admitName(text, this.lines[first + at]);
      else this.countText(text);
      this[column][first + at] = text;
    }
  }

  /** Adds a span as it was written. Without `last` it is one base. */
  addWritten(contig: number, first: number, last: number | undefined, coordinates: Coordinates): void {
    if (last !== undefined && last < first) this.fail(`the end, ${last}, lies before the start, ${first}`);
    if (coordinates === "1-based" && first === 0) this.fail(NO_ZERO);
    const start = coordinates === "1-based" ? first - 1 : first;
    this.add(contig, start, last ?? start + 1);
  }

  /** Recounts rows that were all added as they were written. One that starts one past its end is an insertion. */
  settle(coordinates: Coordinates): void {
    const { starts, ends } = this;
    for (let row = 0; row < this.count; row++) {
      if (this.unusable[row] !== undefined) continue;
      const first = starts[row];
      const last = ends[row];
      this.line = this.lines[row];
      if (coordinates === "1-based") {
        if (first === 0) this.fail(NO_ZERO);
        starts[row] = Math.max(0, Math.min(first, last) - 1);
        ends[row] = Math.max(first, last);
      } else if (last < first) this.fail(`the end, ${last}, lies before the start, ${first}`);
    }
  }

  /**
   * Makes each row that starts where it ends the base of that number. If a point between two bases was meant, it lies
   * at that base's edge, so the row serves either way.
   */
  widenPoints(): void {
    const { starts, ends } = this;
    for (let row = 0; row < this.count; row++) if (starts[row] === ends[row] && ends[row] > 0) starts[row]--;
  }

  /** Adds a typed region, such as `chr20:100-200`. */
  addRegion(text: string, coordinates: Coordinates): void {
    const { contig, first, last } =
      splitRegion(text) ?? this.fail(`${quote(text)} is not a region such as chr20:1,234,567 or chr20:100-200`);
    const start = parsePosition(first, "position", this.fail);
    const end = last === undefined ? undefined : parsePosition(last, "end", this.fail);
    this.addWritten(this.contigIndex(contig), start, end, coordinates);
  }

  /** Names the last row. "." and "" are no names. */
  name(name: string): void {
    if (name !== "" && name !== ".") this.annotate(this.names, this.admitName(name));
  }

  /** Sets the bases that the last row expects at its start. */
  ref(bases: string): void {
    this.countText(bases);
    this.annotate(this.refs, bases);
  }

  /** Sets the last row's other alleles, with commas between them. */
  alt(alleles: string): void {
    this.countText(alleles);
    this.annotate(this.alts, alleles);
  }

  /** Sets the bases that the last row's symbolic allele adds. */
  gain(bases: number): void {
    this.facts.gains ??= [];
    this.facts.gains[this.count - 1] = bases;
  }

  /** Sets the last row's priority. */
  prioritise(priority: number): void {
    this.priorities ??= new Float64Array(this.starts.length);
    this.priorities[this.count - 1] = priority;
  }

  /** Marks the last row as one that must be covered. */
  require(): void {
    this.required ??= new Uint8Array(this.starts.length);
    this.required[this.count - 1] = 1;
  }

  /** Marks the last row as no place to amplify. */
  setAside(reason: string): void {
    this.annotate(this.unusable, reason);
  }

  finish(): TargetTable {
    const { file, count, contigNames, names, refs, alts, unusable } = this;
    const [contig, line] = [this.contigs.subarray(0, count), this.lines.subarray(0, count)];
    const [start, end] = [this.starts.subarray(0, count), this.ends.subarray(0, count)];
    const ranks = {
      ...(this.priorities && { priority: this.priorities.subarray(0, count) }),
      ...(this.required && { required: this.required.subarray(0, count) }),
    };
    return { file, count, contigNames, contig, start, end, names, line, refs, alts, unusable, ...ranks, ...this.facts };
  }

  private grow(): void {
    this.contigs = doubled(this.contigs);
    this.starts = doubled(this.starts);
    this.ends = doubled(this.ends);
    this.lines = doubled(this.lines);
    this.priorities &&= doubled(this.priorities);
    this.required &&= doubled(this.required);
  }

  private annotate(column: (string | undefined)[], text: string): void {
    column[this.count - 1] = text;
  }

  private admitName(name: string, line: number = this.line): string {
    if (name.length > LIMITS.nameLength) {
      this.line = line;
      this.overflow(LIMITS.nameLength, `characters in the name ${quote(name)}`);
    }
    this.countText(name);
    return name;
  }

  private countText(text: string): void {
    this.textLength += text.length;
    if (this.textLength > LIMITS.textLength) this.overflow(LIMITS.textLength, "characters of names and alleles");
  }

  private overflow(limit: number, what: string): never {
    this.refuse("LIMIT_EXCEEDED", `more than the limit of ${formatCount(limit)} ${what}`);
  }

  private refuse(code: ErrorCode, problem: string): never {
    throw new PrimercoverError(code, problem, { file: this.file, line: this.line || undefined });
  }
}
