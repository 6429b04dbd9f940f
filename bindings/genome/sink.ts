import type { Kernel } from "../kernel/runtime/kernel.js";
import type { PackedPiece } from "../kernel/sequence/packer.js";
import type { Stage } from "../model/job.js";
import type { Contig, ReferenceSample } from "../model/loci.js";

/** A stretch of one contig, 0-based and half-open. */
export type Span = readonly [start: number, end: number];

/** What a pass over a reference feeds. Every contig is opened and closed, in the order of the file. */
export interface Sink {
  /** About how many bases are wanted. It decides whether an index is worth using. */
  readonly demand: number;
  /** What the pass is reported as, if not as reading. */
  readonly stage?: Stage;
  /** Begins a pass, with the contigs where they are known. An index that proves stale causes a second call. */
  start(contigs?: readonly Contig[]): void;
  open(name: string): void;
  /** What is needed of the open contig, in any order. Only asked where the contigs are known; more may be delivered. */
  wanted(length: number): Span[];
  /** The next letters of the open contig, in kernel memory: IUPAC codes in either case, or - for a gap. */
  letters(lettersPtr: number, position: number, count: number): void | Promise<void>;
  /** Where there is this, it may be called in place of `letters`, with bases that start at `from` of a piece. */
  packed?(piece: PackedPiece, from: number, position: number, count: number): void | Promise<void>;
  /** Whether `packed` needs the mask of lower case. */
  readonly cased?: boolean;
  close(length: number): void | Promise<void>;
  /** Whether it looked for a contig in vain, in which case an index is trusted only after a look at every name. */
  lacking?(): boolean;
}

export interface Reference {
  /** What messages call it. */
  readonly name: string;
  /** Its contigs in order. Without an index, the first call costs a pass, unless one has been made. */
  contigs(kernel: Kernel): Promise<readonly Contig[]>;
  /** Makes one pass. Kernel memory that the sink allocates during it is freed at its end. */
  scan(kernel: Kernel, sink: Sink): Promise<void>;
  /** Where its sample has been kept, copies that to the kernel. */
  sample?(kernel: Kernel): ReferenceSample;
  /** Whether a job that will read all of it had better hold it from the first: inflating it twice costs more. */
  readonly worthHolding?: boolean;
}

/** Reads that lie closer than this are cheaper made as one. */
const GAP = 4096;

/** The wanted spans of a contig as disjoint reads in order, each of at most `most` bases. */
export function planReads(spans: Span[], length: number, most: number): Span[] {
  const reads: [number, number][] = [];
  for (const span of spans.sort((a, b) => a[0] - b[0])) {
    const last = reads.at(-1);
    const end = Math.min(span[1], length);
    let start = Math.max(span[0], last?.[1] ?? 0);
    if (start >= end) continue;
    if (last && start - last[1] < GAP && start < last[0] + most) start = last[1] = Math.min(end, last[0] + most);
    for (; start < end; start += most) reads.push([start, Math.min(end, start + most)]);
  }
  return reads;
}

/** A sink that wants nothing, to build others on. */
export const IDLE_SINK: Sink = { demand: 0, start() {}, open() {}, wanted: () => [], letters() {}, close() {} };

type PackedSink = Sink & Required<Pick<Sink, "packed">>;

/** Feeds two sinks from one pass. Only the first may make it wait. */
export function bothSinks(first: PackedSink, second: PackedSink): Sink {
  return {
    demand: first.demand + second.demand,
    start(contigs) {
      second.start(contigs);
      first.start(contigs);
    },
    open(name) {
      second.open(name);
      first.open(name);
    },
    wanted: (length) => first.wanted(length).concat(second.wanted(length)),
    letters(lettersPtr, position, count) {
      second.letters(lettersPtr, position, count);
      return first.letters(lettersPtr, position, count);
    },
    packed(piece, from, position, count) {
      second.packed(piece, from, position, count);
      return first.packed(piece, from, position, count);
    },
    cased: first.cased || second.cased,
    close(length) {
      second.close(length);
      return first.close(length);
    },
    lacking: () => Boolean(first.lacking?.() || second.lacking?.()),
  };
}
