// Streams FASTA through the kernel, in constant memory and at any line length. @gmod/indexedfasta needs an index,
// returns strings, and clips or skips what is wrong without a word.

import { byteChunks } from "../formats/io/bytes.js";
import type { FastaScanner } from "../kernel/sequence/fasta-scanner.js";
import { PrimercoverError } from "../model/errors.js";
import type { Job } from "../model/job.js";
import type { Contig } from "../model/loci.js";
import type { Source } from "../model/source.js";
import { limitContigs, notFasta, strayByte } from "./fasta-faults.js";
import type { Sink } from "./sink.js";

const [NEWLINE, RETURN, SPACE, COMMENT, HEADER] = [10, 13, 32, 59, 62];
const UTF8_MARK = [0xef, 0xbb, 0xbf];
const MAX_NAME_BYTES = 10_000;

export function decodeName(bytes: readonly number[]): string {
  if (bytes.every((byte) => byte < 128)) return String.fromCharCode(...bytes);
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(Uint8Array.from(bytes));
  } catch {
    return new TextDecoder("windows-1252").decode(Uint8Array.from(bytes));
  }
}

/** The UTF-16 that a byte-order mark declares, or that its zero bytes give away. */
function markedEncoding([first, second]: Uint8Array): string | undefined {
  if ((first === 0xff && second === 0xfe) || (first === HEADER && second === 0)) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || (first === 0 && second === HEADER)) return "utf-16be";
  return undefined;
}

/** Fills the scanner with one piece of text after another, and yields the size of each. */
async function* textPieces(
  source: Source,
  gzip: boolean,
  scanner: FastaScanner,
  report: (share: number) => void,
): AsyncIterable<number> {
  let total = 0;
  if (!gzip && !markedEncoding(await source.read(0, 2))) {
    for await (const size of scanner.read(source)) {
      report(total / source.size);
      total += size;
      yield size;
    }
    return;
  }
  let decoder: TextDecoder | undefined;
  for await (let chunk of byteChunks(source)) {
    const encoding = total === 0 && markedEncoding(chunk);
    if (encoding) decoder = new TextDecoder(encoding);
    total += chunk.length;
    // DNA deflates to a little over a quarter.
    report(total / source.size / (gzip ? 3.5 : 1));
    if (decoder) chunk = new TextEncoder().encode(decoder.decode(chunk, { stream: true }));
    for (let at = 0; at < chunk.length; at += scanner.capacity) {
      const piece = chunk.subarray(at, at + scanner.capacity);
      scanner.text.set(piece);
      yield piece.length;
    }
  }
}

class FastaParser {
  readonly contigs: Contig[] = [];
  private readonly names: Set<string> = new Set();
  private contig?: Contig;
  /** "remark" is a comment, or the description after a name. */
  private within: "bases" | "name" | "remark" = "bases";
  private name: number[] = [];
  private nameBytes: number = 0;
  /** How much of a byte-order mark has just been passed. */
  private markBytes: number = 0;

  constructor(
    private readonly file: string,
    private readonly scanner: FastaScanner,
    private readonly sink: Sink,
  ) {}

  async feed(size: number): Promise<void> {
    const { scanner, sink } = this;
    for (let at = 0; at < size; ) {
      if (this.within !== "bases") {
        at = this.within === "name" ? this.readName(at, size) : this.skipRemark(at, size);
        continue;
      }
      const { contig } = this;
      if (contig && sink.packed && this.markBytes === 0) {
        at = scanner.pack(at, size, sink.cased ?? false);
        const busy = scanner.count > 0 && sink.packed(scanner.piece, 0, contig.length, scanner.count);
        contig.length += scanner.count;
        if (busy) await busy;
      }
      const from = at;
      at = scanner.sift(from, size);
      const mark = at < size ? scanner.text[at] : undefined;
      // Files that were joined may each bring a byte-order mark, and a read may end inside one.
      const inMark = mark === UTF8_MARK[this.markBytes] && (this.markBytes === 0 || at === from);
      if (!inMark && this.markBytes > 0) throw this.stray(UTF8_MARK[0], from, size);
      if (inMark) this.markBytes = (this.markBytes + 1) % UTF8_MARK.length;
      else if (mark !== undefined && mark !== HEADER && mark !== COMMENT) throw this.stray(mark, from, size);
      if (!contig && scanner.count > 0) throw notFasta(this.file, scanner.text.subarray(from, size));
      if (contig && scanner.count > 0) {
        // An await for each of a million short contigs would cost as much as reading them.
        const busy = sink.letters(scanner.lettersPtr, contig.length, scanner.count);
        contig.length += scanner.count;
        if (busy) await busy;
      }
      if (mark === HEADER) {
        const busy = contig && sink.close(contig.length);
        if (busy) await busy;
      }
      if (mark !== undefined && !inMark) this.within = mark === HEADER ? "name" : "remark";
      at++;
    }
  }

  async finish(): Promise<void> {
    if (this.within === "name") this.openContig();
    if (this.contig) await this.sink.close(this.contig.length);
  }

  private place(): { file: string; line: number } {
    return { file: this.file, line: this.scanner.newlines + 1 };
  }

  private stray(byte: number, from: number, size: number): PrimercoverError {
    const { contig, file, scanner } = this;
    return contig ? strayByte(byte, contig.name, this.place()) : notFasta(file, scanner.text.subarray(from, size));
  }

  private readName(from: number, size: number): number {
    const { name } = this;
    const { text } = this.scanner;
    for (let at = from; at < size; at++) {
      const byte = text[at];
      if (byte > SPACE) {
        if (name.push(byte) <= MAX_NAME_BYTES) continue;
        const problem = `a contig name is longer than the limit of ${MAX_NAME_BYTES} bytes`;
        throw new PrimercoverError("LIMIT_EXCEEDED", problem, this.place());
      }
      if (name.length === 0 && byte !== NEWLINE && byte !== RETURN) continue;
      this.openContig();
      return at;
    }
    return size;
  }

  private skipRemark(from: number, size: number): number {
    const { text } = this.scanner;
    let at = from;
    while (at < size && text[at] !== NEWLINE && text[at] !== RETURN) at++;
    if (at < size) this.within = "bases";
    return at;
  }

  private openContig(): void {
    this.nameBytes += this.name.length;
    limitContigs(this.contigs.length + 1, this.nameBytes, this.file);
    const name = decodeName(this.name);
    if (this.names.add(name).size === this.contigs.length) {
      const problem = `two contigs are called "${name}". A name ends at its first space, and each must be different`;
      throw new PrimercoverError("INVALID_INPUT", problem, this.place());
    }
    this.contig = { name, length: 0 };
    this.contigs.push(this.contig);
    this.name = [];
    this.within = "remark";
    this.sink.open(name);
  }
}

/** Feeds a whole FASTA file to a sink that has been started, and returns its contigs. */
export async function streamFasta(
  { source, gzip }: { source: Source; gzip: boolean },
  scanner: FastaScanner,
  sink: Sink,
  job: Job,
): Promise<Contig[]> {
  const parser = new FastaParser(source.name, scanner, sink);
  scanner.newlines = 0;
  const report = (share: number): void => job.report(sink.stage ?? "reading", share);
  for await (const size of textPieces(source, gzip, scanner, report)) {
    await parser.feed(size);
    await job.yield();
  }
  await parser.finish();
  return parser.contigs;
}
