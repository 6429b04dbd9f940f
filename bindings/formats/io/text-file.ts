import { type ErrorCode, PrimercoverError } from "../../model/errors.js";
import type { Job } from "../../model/job.js";
import { LIMITS } from "../../model/limits.js";
import type { Source } from "../../model/source.js";
import { type Content, joinBytes, openContent } from "./content.js";
import { decode, encodingOf, startsWith } from "./encoding.js";

export const TAB = 9;
export const NEWLINE = 10;
export const RETURN = 13;
export const SPACE = 32;
export const HASH = 35;

const BACKTICK = 96;
const FENCE = /^```\w* *$/gm;

const BINARY_KINDS: readonly [magic: string, problem: string][] = [
  ["\xd0\xcf\x11\xe0", "this is an old or password-protected Excel file; save it as .xlsx or CSV"],
  ["BCF\x02", "this is a BCF file; convert it with `bcftools view`"],
  ["BAM\x01", "this is a BAM file"],
  ["CRAM\x03", "this is a CRAM file"],
  ["TBI\x01", "this is a tabix index; give the file that it indexes"],
  ["CSI\x01", "this is an index; give the file that it indexes"],
  ["\x6c\x1b\x01", "this is PLINK's binary .bed; give the .bim file beside it"],
  ["\x43\x27\x41\x1a", "this is a .2bit reference; are the arguments swapped?"],
  ["\x1a\x41\x27\x43", "this is a .2bit reference; are the arguments swapped?"],
  ["%PDF", "this is a PDF document"],
  ["{\\rtf", "this is rich text; save it as plain text"],
];

/** Text for a message: quoted, short, and with control characters spelled out. */
export function quote(text: string): string {
  return JSON.stringify(text.length > 60 ? `${text.slice(0, 60)}…` : text);
}

/** A file of lines, or a workbook, possibly gzipped. Every reader but those of references starts here. */
export class TextFile {
  readonly name: string;
  /** As stored, so perhaps compressed. */
  readonly size: number;
  /** The first bytes of the content. */
  private readonly head: Uint8Array;
  private guessed: boolean = false;
  /** Whether it was copied with the lines that mark a block of code in Markdown. */
  private fenced: boolean = false;

  private constructor(
    source: Source,
    private readonly content: Content,
    readonly job: Job,
  ) {
    this.name = source.name;
    this.size = source.size;
    this.head = content.head;
  }

  static async open(source: Source, job: Job): Promise<TextFile> {
    const file = new TextFile(source, await openContent(source), job);
    const { head } = file;
    for (const [magic, problem] of BINARY_KINDS) if (startsWith(head, magic)) file.fail(problem);
    if (file.isWorkbook) return file;
    const encoding = encodingOf(head);
    if (encoding === "utf-32") file.fail("this is UTF-32 text; save it as UTF-8");
    if (encoding === "utf-8" && head.includes(0)) file.fail("this is a binary file, not text");
    file.fenced = new TextDecoder(encoding).decode(head).search(FENCE) >= 0;
    if (file.fenced) file.note("skipped the lines of a Markdown fence");
    return file;
  }

  get isWorkbook(): boolean {
    return startsWith(this.head, "PK\x03\x04");
  }

  /** The start of the text, without leading white space: enough to tell FASTA and JSON from the rest. */
  get opening(): string {
    if (this.isWorkbook) return "";
    const text = new TextDecoder(encodingOf(this.head)).decode(this.head);
    return (this.fenced ? text.replace(FENCE, "") : text).trimStart();
  }

  fail(problem: string, line?: number, code: ErrorCode = "INVALID_INPUT"): never {
    throw new PrimercoverError(code, problem, { file: this.name, line });
  }

  note(text: string): void {
    this.job.notes.push(`${this.name}: ${text}`);
  }

  warn(text: string): void {
    this.job.warnings.push(`${this.name}: ${text}`);
  }

  /** A string of its own, which keeps no block alive. */
  text(bytes: Uint8Array, from: number = 0, to: number = bytes.length): string {
    // Under 13 characters V8 copies on concatenation, which beats a decoder call several times over.
    if (to - from < 13) {
      let text = "";
      let at = from;
      while (at < to && bytes[at] < 128) text += String.fromCharCode(bytes[at++]);
      if (at === to) return text;
    }
    return decode(bytes.subarray(from, to), () => {
      if (!this.guessed) this.note("not UTF-8, so read as Windows-1252");
      this.guessed = true;
    });
  }

  /** The whole content, if it is at most `limit` bytes. */
  async whole(limit: number): Promise<Uint8Array<ArrayBuffer>> {
    const refuse = () => this.fail(`larger than the limit of ${limit / 2 ** 20} MB`, undefined, "LIMIT_EXCEEDED");
    if (this.size > limit) refuse();
    // A first pass only counts, so that a file which expands without end takes no memory.
    let size = 0;
    for await (const chunk of this.chunks()) {
      size += chunk.length;
      if (size > limit) refuse();
    }
    const whole = new Uint8Array(size);
    let at = 0;
    for await (const chunk of this.chunks()) {
      whole.set(chunk.subarray(0, size - at), at);
      at = Math.min(size, at + chunk.length);
    }
    return whole;
  }

  /**
   * Whole lines, each ending in a newline, a block at a time; a block is valid until the next is asked for.
   * A carriage return is left only where a newline follows. Each call starts from the top.
   */
  async *blocks(): AsyncGenerator<Uint8Array> {
    const longLine = () => {
      this.fail(`a line is longer than the limit of ${LIMITS.lineBytes / 2 ** 20} MB`, undefined, "LIMIT_EXCEEDED");
    };
    const tidy = (block: Uint8Array) => (this.fenced ? withoutFences(withNewlines(block)) : withNewlines(block));
    let pending: Uint8Array[] = [];
    let pendingBytes = 0;
    for await (const chunk of this.chunks()) {
      // A return at the very end may be half of a line end.
      const end = chunk.lastIndexOf(NEWLINE) + 1 || chunk.subarray(0, -1).lastIndexOf(RETURN) + 1;
      if (end > 0) {
        // Only the line that began in an earlier piece is copied.
        const joint = pendingBytes > 0 ? chunk.indexOf(NEWLINE) + 1 || end : 0;
        if (joint > 0) yield tidy(joinBytes([...pending, chunk.subarray(0, joint)]));
        if (joint < end) yield tidy(chunk.subarray(joint, end));
        [pending, pendingBytes] = [[], 0];
      }
      pendingBytes += chunk.length - end;
      if (pendingBytes > LIMITS.lineBytes) longLine();
      if (end < chunk.length) pending.push(chunk.slice(end));
    }
    if (pendingBytes > 0) yield tidy(joinBytes([...pending, Uint8Array.of(NEWLINE)]));
  }

  /** Calls `visit` with each line that is not blank, trimmed, until it returns true. */
  async eachLine(visit: (text: string, line: number) => unknown): Promise<void> {
    let line = 0;
    for await (const block of this.blocks()) {
      for (let from = 0, to = 0; from < block.length; from = to + 1) {
        to = block[from] === NEWLINE ? from : block.indexOf(NEWLINE, from);
        line++;
        const text = this.text(block, from, to).trim();
        if (text && visit(text, line) === true) return;
      }
    }
  }

  /** The content in small pieces, with UTF-16 made UTF-8 and no byte-order mark. */
  private async *chunks(): AsyncGenerator<Uint8Array> {
    const encoding = this.isWorkbook ? "utf-8" : encodingOf(this.head);
    const wide = encoding === "utf-8" ? undefined : new TextDecoder(encoding);
    let skip = startsWith(this.head, "\xef\xbb\xbf") ? 3 : 0;
    for await (const piece of this.content.pieces()) {
      yield wide ? new TextEncoder().encode(wide.decode(piece, { stream: true })) : piece.subarray(skip);
      skip = Math.max(0, skip - piece.length);
      await this.job.yield();
    }
    if (wide?.decode()) this.fail("the UTF-16 text is cut off");
  }
}

/** Node's search is memchr, many times faster over a whole block than that of a typed array. */
function find(bytes: Uint8Array, byte: number, from: number): number {
  return (globalThis.Buffer ?? Uint8Array).prototype.indexOf.call(bytes, byte, from);
}

/** Turns each carriage return that ends a line by itself into a newline. */
function withNewlines(block: Uint8Array): Uint8Array {
  for (let at = find(block, RETURN, 0); at >= 0; at = find(block, RETURN, at + 1)) {
    if (block[at + 1] !== NEWLINE) block[at] = NEWLINE;
  }
  return block;
}

/** Blanks the lines of a fence, so that the others keep their numbers. */
function withoutFences(block: Uint8Array): Uint8Array {
  const copy = Uint8Array.from(block);
  for (let from = 0, to = 0; from < copy.length; from = to + 1) {
    to = copy.indexOf(NEWLINE, from);
    if (copy[from] !== BACKTICK) continue;
    if (new TextDecoder().decode(copy.subarray(from, to)).search(FENCE) === 0) copy.fill(SPACE, from, to);
  }
  return copy;
}
