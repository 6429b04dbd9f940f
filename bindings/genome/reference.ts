// A reference in any form: FASTA (plain, gzip or bgzip, with or without an index), .2bit, or strings.

import { isGzip } from "../formats/io/bytes.js";
import type { Kernel } from "../kernel/runtime/kernel.js";
import { FastaScanner } from "../kernel/sequence/fasta-scanner.js";
import { PrimercoverError } from "../model/errors.js";
import type { OpenReference, ReferenceInput } from "../model/input.js";
import type { Job } from "../model/job.js";
import type { Contig } from "../model/loci.js";
import { type AnyFile, isFile, type Source, toSource } from "../model/source.js";
import { streamFasta } from "./fasta.js";
import { strayByte } from "./fasta-faults.js";
import type { FastaIndex } from "./fasta-index.js";
import { KeptReference } from "./kept.js";
import { IDLE_SINK, type Reference, type Sink } from "./sink.js";

export type { Reference };

/** An index of this size takes no time to read, so it is checked even where it is not needed. */
const SMALL_INDEX = 2 ** 13;
/** Up to this size, the sample alone takes a good share of the blocks of an indexed, compressed file. */
const SMALL_GZIP = 2 ** 26;
/** A compressed file is about as large as its bases are when held. */
const MOST_HELD = 2 ** 30;

function expectSequence(contigs: readonly Contig[], file: string): void {
  if (contigs.some(({ length }) => length > 0)) return;
  const problem = contigs.length > 0 ? "it holds names but no sequence" : "it is empty";
  throw new PrimercoverError("INVALID_INPUT", problem, { file });
}

class FastaReference implements Reference {
  readonly name: string;
  /** Set by a whole pass. */
  private known?: readonly Contig[];
  private index?: FastaIndex;
  private stale: boolean = false;

  constructor(
    private readonly file: { source: Source; gzip: boolean },
    private fai: Source | undefined,
    private readonly job: Job,
    readonly worthHolding: boolean,
  ) {
    this.name = file.source.name;
  }

  async contigs(kernel: Kernel): Promise<readonly Contig[]> {
    if (this.known) return this.known;
    if (await this.withIndex((index) => index.verifyAll(this.job))) return (this.index as FastaIndex).contigs;
    return kernel.scoped(() => this.stream(new FastaScanner(kernel), IDLE_SINK));
  }

  scan(kernel: Kernel, sink: Sink): Promise<void> {
    const { source, gzip } = this.file;
    const sparse = sink.demand < source.size * (gzip ? 2 : 0.5);
    return kernel.scoped(async () => {
      const scanner = new FastaScanner(kernel);
      const seek = (index: FastaIndex): Promise<void> => {
        sink.start(index.contigs);
        return index.scan(scanner, sink, this.job);
      };
      if (sparse && (await this.withIndex(seek))) return;
      if (this.fai && this.fai.size < SMALL_INDEX) await this.withIndex((index) => index.verifyAll(this.job));
      await this.stream(scanner, sink);
    });
  }

  /** Tells whether there was a sound index to do `work` with. */
  private async withIndex(work: (index: FastaIndex) => Promise<void>): Promise<boolean> {
    const { fai } = this;
    if (!fai) return false;
    const { FastaIndex, StaleIndex } = await import("./fasta-index.js");
    try {
      this.index ??= await FastaIndex.open(this.file.source, this.file.gzip, fai);
      if (this.index) await work(this.index);
    } catch (error) {
      if (!(error instanceof StaleIndex)) throw error;
      this.fai = this.index = undefined;
      this.stale = true;
    }
    return this.index !== undefined;
  }

  private async stream(scanner: FastaScanner, sink: Sink): Promise<readonly Contig[]> {
    const { job, name } = this;
    sink.start(this.known);
    const contigs = await streamFasta(this.file, scanner, sink, job);
    expectSequence(contigs, name);
    if (this.stale) {
      job.warnings.push(`The index of ${name} does not match it and was ignored. Make a new one with samtools faidx.`);
      this.stale = false;
    }
    this.known = contigs;
    return contigs;
  }
}

/** Strings are read whole, like a file: white space in one would shift every position after it. */
class StringReference implements Reference {
  private known?: readonly Contig[];

  constructor(
    readonly name: string,
    private readonly sequences: Record<string, string>,
  ) {}

  async contigs(kernel: Kernel): Promise<readonly Contig[]> {
    if (!this.known) await this.scan(kernel, IDLE_SINK);
    return this.known as Contig[];
  }

  scan(kernel: Kernel, sink: Sink): Promise<void> {
    return kernel.scoped(async () => {
      const scanner = new FastaScanner(kernel);
      const contigs: Contig[] = [];
      sink.start(this.known);
      for (const name of Object.keys(this.sequences)) {
        sink.open(name);
        const length = await this.feed(name, scanner, sink, kernel.job);
        contigs.push({ name, length });
        await sink.close(length);
      }
      expectSequence(contigs, this.name);
      this.known = contigs;
    });
  }

  private async feed(name: string, scanner: FastaScanner, sink: Sink, job: Job): Promise<number> {
    const sequence = this.sequences[name];
    if (typeof sequence !== "string") {
      throw new PrimercoverError("INVALID_INPUT", `the sequence of "${name}" is not a string`, { file: this.name });
    }
    let length = 0;
    for (let at = 0; at < sequence.length; ) {
      const { read, written } = scanner.encode(sequence.slice(at, at + scanner.capacity));
      const stop = scanner.sift(0, written);
      if (stop < written) throw strayByte(scanner.text[stop], name, { file: this.name });
      if (scanner.count > 0) await sink.letters(scanner.lettersPtr, length, scanner.count);
      length += scanner.count;
      at += read;
      await job.yield();
    }
    return length;
  }
}

/** Reads no more than a header. `role`, such as "reference", names content that has no name of its own. */
export async function openReference(
  input: ReferenceInput<AnyFile> | OpenReference,
  role: string,
  job: Job,
): Promise<Reference> {
  if (input instanceof KeptReference) return input.lend(job);
  if (!isFile(input)) {
    if (typeof input === "object" && input !== null && !Array.isArray(input))
      return new StringReference(role, input as Record<string, string>);
    const hint = typeof input === "string" ? '. For a path, import from "primercover/node"' : "";
    const problem = `expected sequences by name, such as { chr1: "ACGT" }, or the content of a file${hint}`;
    throw new PrimercoverError("INVALID_INPUT", problem, { file: role });
  }
  const source = toSource(input, role);
  const signature = (await source.read(0, 4)).join();
  if (signature === "67,39,65,26" || signature === "26,65,39,67") {
    return (await import("./two-bit.js")).openTwoBit(source);
  }
  const [gzip, fai] = [await isGzip(source), await source.companion(".fai")];
  const indexed = gzip && fai && (await source.companion(".gzi"));
  return new FastaReference({ source, gzip }, fai, job, gzip && source.size <= (indexed ? SMALL_GZIP : MOST_HELD));
}

/**
 * Gives `visit` each contig whole, as the ASCII of the letters that a sink gets. Memory follows the longest contig.
 * Kernel memory that `visit` allocates is freed when this returns.
 */
export function eachContig(
  kernel: Kernel,
  reference: Reference,
  visit: (name: string, letters: Uint8Array) => void | Promise<void>,
): Promise<void> {
  let name = "";
  let held = new Uint8Array();
  return reference.scan(kernel, {
    ...IDLE_SINK,
    demand: Infinity,
    open(next) {
      name = next;
      held = new Uint8Array();
    },
    wanted: (length) => [[0, length]],
    letters(lettersPtr, position, count) {
      if (position + count > held.length) {
        const larger = new Uint8Array(2 * position + count);
        larger.set(held);
        held = larger;
      }
      held.set(kernel.u8(lettersPtr, count), position);
    },
    close: (length) => visit(name, held.subarray(0, length)),
  });
}
