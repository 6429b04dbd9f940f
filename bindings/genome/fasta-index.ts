// Random access to FASTA through its .fai. Nothing in the index is believed: the name and the end of each contig
// that is used, and the line breaks of each read, are compared with the file.

import { BgzfSource, RUNS_AHEAD } from "../formats/io/bgzf.js";
import type { FastaScanner } from "../kernel/sequence/fasta-scanner.js";
import { PrimercoverError } from "../model/errors.js";
import type { Job } from "../model/job.js";
import { LIMITS } from "../model/limits.js";
import type { Contig } from "../model/loci.js";
import type { Source } from "../model/source.js";
import { planReads, type Sink, type Span } from "./sink.js";

/** The index does not describe the file, or the file is damaged: reading it whole will tell which. */
export class StaleIndex extends Error {}

interface Entry extends Contig {
  offset: number;
  lineBases: number;
  lineBytes: number;
}

/** The most bytes between two contigs' bases that an index may skip: a header, with any blank lines. */
const MAX_HEADER = 2 ** 20;

function byteOf({ offset, lineBases, lineBytes }: Entry, position: number): number {
  return offset + Math.floor(position / lineBases) * lineBytes + (position % lineBases);
}

function endOf(entry: Entry): number {
  return entry.length === 0 ? entry.offset : byteOf(entry, entry.length - 1) + 1;
}

function parseEntries(text: string): Entry[] {
  const entries: Entry[] = [];
  for (const line of text.split("\n")) {
    if (line.trim() === "") continue;
    const [name, ...fields] = line.split("\t");
    const [length, offset, lineBases, lineBytes] = fields.map(Number);
    const numbers = [length, offset, lineBases, lineBytes].every((value) => Number.isSafeInteger(value) && value >= 0);
    const entry = { name, length, offset, lineBases, lineBytes };
    if (entries.length === LIMITS.contigs) throw new StaleIndex();
    if (!numbers || (length > 0 && (lineBases === 0 || lineBytes < lineBases))) throw new StaleIndex();
    if (entries.length > 0 && offset < endOf(entries[entries.length - 1])) throw new StaleIndex();
    entries.push(entry);
  }
  if (entries.length === 0 || new Set(entries.map(({ name }) => name)).size < entries.length) throw new StaleIndex();
  return entries;
}

function asStale(error: unknown): never {
  throw error instanceof PrimercoverError && error.code === "INVALID_INPUT" ? new StaleIndex() : error;
}

export class FastaIndex {
  readonly contigs: Contig[];
  private readonly verified: Set<number> = new Set();

  private constructor(
    private readonly text: Source,
    private readonly entries: Entry[],
  ) {
    this.contigs = entries.map(({ name, length }) => ({ name, length }));
  }

  /** Returns nothing where the file is compressed and has no .gzi. */
  static async open(source: Source, gzip: boolean, fai: Source): Promise<FastaIndex | undefined> {
    const gzi = gzip ? await source.companion(".gzi") : undefined;
    if ((gzip && !gzi) || fai.size > LIMITS.heldBytes) return undefined;
    const text = gzi ? await BgzfSource.open(source, gzi).catch(asStale) : source;
    const index = new FastaIndex(text, parseEntries(new TextDecoder().decode(await fai.read(0, fai.size))));
    await index.verifyGap(index.entries.length);
    return index;
  }

  async verifyAll(job: Job): Promise<void> {
    for (let contig = 0; contig < this.entries.length; contig++) {
      await this.verifyGap(contig);
      await job.yield();
    }
  }

  /** Feeds the wanted spans to a sink that has been started. */
  async scan(scanner: FastaScanner, sink: Sink, job: Job): Promise<void> {
    for (const [contig, entry] of this.entries.entries()) {
      sink.open(entry.name);
      const spans = sink.wanted(entry.length);
      if (spans.length > 0) {
        await this.verifyGap(contig);
        await this.verifyGap(contig + 1);
        const most =
          Math.floor((scanner.capacity / entry.lineBytes) * entry.lineBases) - (entry.lineBytes - entry.lineBases);
        if (entry.length > 0 && !(most > scanner.capacity / 8)) throw new StaleIndex();
        await this.deliver(entry, planReads(spans, entry.length, most), scanner, sink, job);
      }
      await sink.close(entry.length);
    }
    if (sink.lacking?.()) await this.verifyAll(job);
  }

  private async deliver(entry: Entry, reads: Span[], scanner: FastaScanner, sink: Sink, job: Job): Promise<void> {
    const { text } = this;
    const ranges = reads.map(([start, end]) => [byteOf(entry, start), byteOf(entry, end - 1) + 1]);
    let expected = 1;
    for (let read = 0; read < reads.length; read++) {
      for (; text instanceof BgzfSource && expected < Math.min(reads.length, read + 2 * RUNS_AHEAD); expected++) {
        text.expect(ranges[expected][0], ranges[expected][1] - ranges[expected][0]);
      }
      const [start, end] = reads[read];
      const [from, to] = ranges[read];
      const size = await text.readInto(scanner.text.subarray(0, to - from), from).catch(asStale);
      const lineEnd = entry.lineBases - (start % entry.lineBases);
      const inStep = lineEnd >= size || scanner.text[lineEnd] <= 32;
      if (!inStep || scanner.sift(0, size) < size || scanner.count !== end - start) throw new StaleIndex();
      await sink.letters(scanner.lettersPtr, start, scanner.count);
      job.report(sink.stage ?? "reading", to / text.size);
      await job.yield();
    }
  }

  /** Checks that just one header, with the right name, lies before a contig; or only white space after the last. */
  private async verifyGap(contig: number): Promise<void> {
    if (this.verified.has(contig)) return;
    const { text, entries } = this;
    const [before, after] = [entries[contig - 1], entries[contig]];
    // Where there is one, the last base before the gap is read too.
    const lastBase = before?.length ? 1 : 0;
    const from = before ? endOf(before) - lastBase : 0;
    const to = after ? after.offset : text.size;
    if (from + lastBase > to || to > text.size || to - from > MAX_HEADER) throw new StaleIndex();
    const gap = new TextDecoder().decode(await text.read(from, to - from).catch(asStale));
    const rest = gap.slice(lastBase).trimStart();
    const header = /^>[^\r\n]*\r?\n$/.test(rest) ? rest.slice(1).trim().split(/\s/, 1)[0] : undefined;
    const fits = after ? header === after.name : rest === "";
    if (!fits || /\s/.test(gap.slice(0, lastBase))) throw new StaleIndex();
    this.verified.add(contig);
  }
}
