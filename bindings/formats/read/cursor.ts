// VCF and BED are read on the serial path of every run, and may have millions of lines. Parsers that make strings
// of every line and field are several times slower than this cursor, and turn a bad number into NaN without a word.
import { startsWith } from "../io/encoding.js";
import { HASH, NEWLINE, RETURN, SPACE, TAB, type TextFile } from "../io/text-file.js";
import { parsePosition } from "./position.js";
import type { TargetBuilder } from "./target-builder.js";

const DOT = 46;
const ZERO = 48;

/** A cursor over the fields of lines, which tabs or spaces separate. It never moves past its line's newline. */
export class Cursor {
  bytes: Uint8Array = new Uint8Array();
  /** The field that was read last. */
  from: number = 0;
  to: number = 0;
  /** The name of the contig that was read last; its length is -1 where it does not fit. */
  readonly contigBytes: Uint8Array = new Uint8Array(256);
  contigLength: number = -1;
  private contigIndex: number = 0;

  constructor(
    readonly file: TextFile,
    readonly rows: TargetBuilder,
  ) {}

  /** Calls `record` at the start of each line that is neither blank nor a comment, with `rows.line` set. */
  async eachRecord(record: () => void): Promise<void> {
    for await (const block of this.file.blocks()) this.readBlock(block, record);
  }

  private readBlock(bytes: Uint8Array, record: () => void): void {
    this.bytes = bytes;
    for (let at = 0; at < bytes.length; at++) {
      this.rows.line++;
      if (bytes[at] === 0xef && startsWith(bytes, "\xef\xbb\xbf", at)) at += 3;
      while (isBlank(bytes[at])) at++;
      if (bytes[at] !== NEWLINE && bytes[at] !== HASH && !this.isEndMark(at)) {
        this.to = at;
        record();
        at = this.to;
      }
      if (bytes[at] !== NEWLINE) at = bytes.indexOf(NEWLINE, at);
    }
  }

  /** DOS ends a file with Ctrl-Z. */
  private isEndMark(at: number): boolean {
    return this.bytes[at] === 26 && this.bytes[at + 1] === NEWLINE;
  }

  /** Whether the record starts with this text. */
  opensWith(text: string): boolean {
    return startsWith(this.bytes, text, this.to);
  }

  /** Moves to the next word, and says whether there is one. */
  word(): boolean {
    const { bytes } = this;
    let at = this.to;
    while (isBlank(bytes[at])) at++;
    this.from = at;
    while (bytes[at] > SPACE || !(isBlank(bytes[at]) || bytes[at] === NEWLINE)) at++;
    this.to = at;
    return at > this.from;
  }

  /** Like `word`, but after a tab the field runs to the next tab, and so may be empty or hold spaces. */
  cell(): boolean {
    const { bytes } = this;
    let at = this.to;
    while (bytes[at] === SPACE) at++;
    if (bytes[at] !== TAB) return this.word();
    do at++;
    while (bytes[at] === SPACE);
    this.from = at;
    while (bytes[at] !== TAB && bytes[at] !== NEWLINE) at++;
    while (at > this.from && isBlank(bytes[at - 1])) at--;
    this.to = at;
    return at > this.from;
  }

  /** Whether the field is a lone full stop. */
  get missing(): boolean {
    return this.to === this.from + 1 && this.bytes[this.from] === DOT;
  }

  text(): string {
    return this.file.text(this.bytes, this.from, this.to);
  }

  /** Reads a contig's name, and makes a string of it only where it differs from the line before. */
  contig(): number {
    this.word();
    const { bytes, from, contigBytes } = this;
    const length = this.to - from;
    let same = 0;
    if (length === this.contigLength) while (same < length && contigBytes[same] === bytes[from + same]) same++;
    if (same !== this.contigLength) {
      this.contigIndex = this.rows.contigIndex(this.text());
      this.contigLength = length <= contigBytes.length ? length : -1;
      for (let at = 0; at < this.contigLength; at++) contigBytes[at] = bytes[from + at];
    }
    return this.contigIndex;
  }

  position(what: string): number {
    const { bytes } = this;
    const separator = bytes[this.to];
    const from = this.to + 1;
    let at = from;
    let value = 0;
    if (separator !== NEWLINE) {
      for (let digit = bytes[at] - ZERO; digit >= 0 && digit <= 9; digit = bytes[++at] - ZERO)
        value = value * 10 + digit;
      const next = bytes[at];
      if (
        at > from &&
        at - from <= 12 &&
        (next === TAB || next === NEWLINE || (next === SPACE && separator === SPACE))
      ) {
        this.to = at;
        return value;
      }
    }
    // A tab-separated cell may be "1 234 567"; or the file mixes tabs and spaces, or lines up columns with tabs.
    const before = this.to;
    if (!this.cell() || !/^\d{1,3}( \d{3})+$/.test(this.text())) {
      this.to = before;
      this.word();
    }
    return parsePosition(this.text(), what, this.rows.fail);
  }
}

function isBlank(byte: number): boolean {
  return byte === TAB || byte === SPACE || byte === RETURN;
}
