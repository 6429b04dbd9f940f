// The fast path of BED and VCF: a run of ordinary lines on the contig of the line before.
//
// Each loop is one small function without calls, because a fresh process spends most of its reading time waiting for
// V8 to optimise the reader. A run stops at the first line that is in any way unusual, which the cursor then reads.

import { NEWLINE, RETURN, SPACE, TAB, type TextFile } from "../io/text-file.js";
import type { Cursor } from "./cursor.js";
import { detached, type TargetBuilder } from "./target-builder.js";

const CAPACITY = 512;
const DOT = 46;
const ZERO = 48;
const STAR = 42;
const COMMA = 44;
const EQUALS = 61;
const LOWER_CASE = 32;
const [LOWER_D, LOWER_I, LOWER_Q, LOWER_Y] = [100, 105, 113, 121];
const DELETE = 127;

export class PlainRun {
  private count: number = 0;
  private readonly starts: Float64Array = new Float64Array(CAPACITY);
  private readonly ends: Float64Array = new Float64Array(CAPACITY);
  /** Where each line's name starts and ends. In VCF, REF follows after one tab. */
  private readonly nameFrom: Int32Array = new Int32Array(CAPACITY);
  private readonly nameTo: Int32Array = new Int32Array(CAPACITY);
  /** Where each line's ALT ends. It follows REF after one tab. */
  private readonly altTo: Int32Array = new Int32Array(CAPACITY);
  private named: boolean = false;
  private decoded?: { bytes: Uint8Array; text?: string };

  constructor(
    private readonly file: TextFile,
    private readonly cursor: Cursor,
    private readonly rows: TargetBuilder,
    private readonly gvcf: boolean = false,
  ) {}

  /** Adds the ordinary lines after the cursor's, which is on `contig`, and moves the cursor to the last one's end. */
  read(format: "bed" | "vcf", contig: number): void {
    const { cursor, rows } = this;
    const { bytes, contigBytes, contigLength } = cursor;
    if (contigLength < 0) return;
    const from = bytes.indexOf(NEWLINE, cursor.to) + 1;
    this.named = false;
    const next =
      format === "bed"
        ? this.bed(bytes, from, contigBytes, contigLength)
        : this.vcf(bytes, from, contigBytes, contigLength);
    cursor.to = next - 1;
    if (this.count === 0) return;
    const first = rows.addRun(contig, this.starts.subarray(0, this.count), this.ends.subarray(0, this.count));
    if (this.named) rows.annotateRun("names", first, this.names());
    if (format === "bed") return;
    rows.annotateRun("refs", first, this.refs());
    rows.annotateRun("alts", first, this.alts());
  }

  private bed(bytes: Uint8Array, from: number, contig: Uint8Array, contigLength: number): number {
    const { starts, ends, nameFrom, nameTo } = this;
    let count = 0;
    for (; count < CAPACITY && from < bytes.length; count++) {
      let at = from;
      while (at - from < contigLength && bytes[at] === contig[at - from]) at++;
      if (at - from < contigLength || bytes[at] !== TAB || bytes[at + 1] === TAB) break;
      let start = 0;
      let end = 0;
      let byte = bytes[++at];
      for (; byte >= ZERO && byte <= ZERO + 9; byte = bytes[++at]) start = start * 10 + byte - ZERO;
      if (byte !== TAB) break;
      for (byte = bytes[++at]; byte >= ZERO && byte <= ZERO + 9; byte = bytes[++at]) end = end * 10 + byte - ZERO;
      if (end <= start || end > 2 ** 32) break;
      nameFrom[count] = at + 1;
      if (byte === TAB) {
        this.named = true;
        do byte = bytes[++at];
        while (byte > SPACE && byte < DELETE);
      }
      nameTo[count] = at;
      if (byte !== NEWLINE) {
        if (byte !== TAB && byte !== RETURN) break;
        while (bytes[at] !== NEWLINE) at++;
      }
      starts[count] = start;
      ends[count] = end;
      from = at + 1;
    }
    this.count = count;
    return from;
  }

  private vcf(bytes: Uint8Array, from: number, contig: Uint8Array, contigLength: number): number {
    const { starts, ends, nameFrom, nameTo, altTo } = this;
    let count = 0;
    for (; count < CAPACITY && from < bytes.length; count++) {
      let at = from;
      while (at - from < contigLength && bytes[at] === contig[at - from]) at++;
      if (at - from < contigLength || bytes[at] !== TAB) break;
      let position = 0;
      let byte = bytes[++at];
      for (; byte >= ZERO && byte <= ZERO + 9; byte = bytes[++at]) position = position * 10 + byte - ZERO;
      if (byte !== TAB || position === 0 || position > 2 ** 32) break;
      nameFrom[count] = at + 1;
      do byte = bytes[++at];
      while (byte > SPACE && byte < DELETE);
      if (byte !== TAB) break;
      if (bytes[at - 1] !== DOT || at !== nameFrom[count] + 1) this.named = true;
      const beforeRef = at;
      do byte = bytes[++at];
      while (byte === 65 || byte === 67 || byte === 71 || byte === 84);
      if (byte !== TAB || at === beforeRef + 1 || bytes[at + 1] <= SPACE) break;
      nameTo[count] = beforeRef;
      starts[count] = position - 1;
      ends[count] = position - 2 + at - beforeRef;
      const noAlt = bytes[at + 1] === DOT;
      if (noAlt) at += 2;
      else {
        do byte = bytes[++at];
        while (byte === 65 || byte === 67 || byte === 71 || byte === 84 || byte === COMMA || byte === STAR);
      }
      // A record without ALT is a reference block in a gVCF, or if it has an END.
      if (bytes[at] !== TAB || (noAlt && this.gvcf)) break;
      altTo[count] = at;
      // The cursor reads a record whose INFO may hold "END=", "priority=" or "required", which a letter or two give away.
      let tabs = 0;
      for (byte = bytes[++at]; byte !== NEWLINE; byte = bytes[++at]) {
        if (byte === TAB && ++tabs === 3) break;
        if (byte < EQUALS) continue;
        if (byte === EQUALS) {
          const last = bytes[at - 1] | LOWER_CASE;
          if (last === LOWER_Y || (noAlt && last === LOWER_D)) break;
        } else if ((byte | LOWER_CASE) === LOWER_Q && (bytes[at + 2] | LOWER_CASE) === LOWER_I) break;
      }
      if (byte === TAB) at = bytes.indexOf(NEWLINE, at);
      else if (byte !== NEWLINE) break;
      from = at + 1;
    }
    this.count = count;
    return from;
  }

  private names(): (string | undefined)[] {
    const { nameFrom, nameTo } = this;
    const names: (string | undefined)[] = [];
    for (let line = 0; line < this.count; line++) {
      const name = this.slice(nameFrom[line], nameTo[line]);
      names.push(name === "" || name === "." ? undefined : name);
    }
    return names;
  }

  private refs(): string[] {
    const { nameTo, starts, ends } = this;
    const { bytes } = this.cursor;
    const refs: string[] = [];
    for (let line = 0; line < this.count; line++) {
      const from = nameTo[line] + 1;
      const length = ends[line] - starts[line];
      refs.push(length === 1 ? String.fromCharCode(bytes[from]) : this.file.text(bytes, from, from + length));
    }
    return refs;
  }

  private alts(): (string | undefined)[] {
    const { nameTo, starts, ends, altTo } = this;
    const { bytes } = this.cursor;
    const alts: (string | undefined)[] = [];
    for (let line = 0; line < this.count; line++) {
      const from = nameTo[line] + 2 + ends[line] - starts[line];
      if (altTo[line] > from + 1) alts.push(this.file.text(bytes, from, altTo[line]));
      else alts.push(bytes[from] === DOT ? undefined : String.fromCharCode(bytes[from]));
    }
    return alts;
  }

  /** Cuts a string of ASCII from the block's text, which is decoded once, where that keeps the bytes' offsets. */
  private slice(from: number, to: number): string {
    const { bytes } = this.cursor;
    if (this.decoded?.bytes !== bytes) {
      const text = new TextDecoder().decode(bytes);
      this.decoded = { bytes, text: text.length === bytes.length ? text : undefined };
    }
    const { text } = this.decoded;
    return text ? detached(text.slice(from, to)) : this.file.text(bytes, from, Math.max(from, to));
  }
}
