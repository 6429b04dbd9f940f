// Streams a reference through the site search, and hands the sites over in stretches, contig by contig. Sites are held
// only until everything within reach of them is known, so memory does not follow the reference.
//
// A circular contig is searched for twice the reach past its end, and what lies near its start is answered for on
// the second lap, where both of its sides are known.
import type { Reference } from "../genome/reference.js";
import type { Sink, Span } from "../genome/sink.js";
import { BATCH, Batches } from "../kernel/pcr/batches.js";
import type { PrimerSet } from "../kernel/pcr/primer-set.js";
import { type IndexRules, indexSites, type SiteIndex, stopIfAsked } from "../kernel/pcr/site-index.js";
import { SiteSearch } from "../kernel/pcr/site-search.js";
import { SITE_WORDS, type Stretch, siteAt } from "../kernel/pcr/stretch.js";
import type { Kernel } from "../kernel/runtime/kernel.js";
import { type PackedPiece, Packer, roundToStep } from "../kernel/sequence/packer.js";
import type { Stage } from "../model/job.js";

/** Sites that gather before they are handed over, and the most positions that they may be spread over. */
const BACKLOG = 2 ** 16;
const LONGEST_STRETCH = 2 ** 28;
/** The positions before the first checkpoint. The gaps then double, up to a batch. */
const FIRST_CHECKPOINT = 2 ** 18;
/** After these numbers of batches, the index is rebuilt without the primers that were given up. */
const RENEWALS = [16, 128];

export interface SearchRules extends Pick<IndexRules, "stage" | "stopped"> {
  /** How far from a site the others matter. */
  reach: number;
  circular: boolean;
  /** The contigs to search, where not all. */
  only?: { names: ReadonlySet<string>; bases: number };
}

export interface SiteReceiver {
  /** Begins a pass. An index that proves stale causes a second call. */
  start(): void;
  /** Kernel memory that it allocates is freed when it returns. */
  take(stretch: Stretch): void | Promise<void>;
  /**
   * Called at places that depend on the reference alone, with the positions searched so far, when it has been given all
   * that is due of them. It may give up primers.
   */
  checkpoint?(searched: number): void;
}

/** A contig whose sites are still to come. */
interface Searched {
  name: string;
  /** Infinity until it is closed, which is before any site that reaches past it is found. */
  length: number;
  /** Its places in the searched sequence, both included. */
  from: number;
  to: number;
  answeredTo: number;
}

class SiteSink implements Sink {
  readonly demand: number;
  readonly stage?: Stage;
  readonly batches: Batches;
  private waiting: Searched[] = [];
  private current?: Searched;
  /** The first bases of the open contig, for the lap. */
  private readonly head: Packer;
  /** Sites that are still needed, in the order of their places in the searched sequence. */
  private backlog: Uint32Array = new Uint32Array();
  private filled: number = 0;

  constructor(
    private readonly kernel: Kernel,
    private readonly index: SiteIndex,
    private readonly longestPrimer: number,
    private readonly rules: SearchRules,
    private readonly receiver: SiteReceiver,
  ) {
    // Even a large share of the file is cheaper read by itself than with the rest.
    this.demand = rules.only ? rules.only.bases / 2 : Infinity;
    this.stage = rules.stage;
    this.batches = new Batches(kernel);
    this.head = new Packer(kernel, rules.circular ? 2 * (rules.reach + longestPrimer) + 1 : 0);
    const search = new SiteSearch(kernel, index, this.batches.sequence);
    this.batches.take = (first, stop, origin) => this.search(search, first, stop, origin);
  }

  private async search(search: SiteSearch, first: number, stop: number, origin: number): Promise<void> {
    const { receiver, index } = this;
    for (;;) {
      const end = receiver.checkpoint ? Math.min(stop, first + Math.max(FIRST_CHECKPOINT, origin + first)) : stop;
      const due = receiver.checkpoint ? origin + end : Infinity;
      await search.list(first, end, origin, (sites, to) => {
        stopIfAsked(this.rules);
        return this.gather(sites, to, to === due);
      });
      receiver.checkpoint?.(due);
      if (RENEWALS.includes(due / BATCH)) for (const part of [index.seeds, index.near]) await part?.renew();
      if (end === stop) return;
      first = end;
    }
  }

  start(): void {
    this.batches.reset();
    this.waiting = [];
    this.filled = 0;
    this.receiver.start();
  }

  open(name: string): void {
    const searched = this.rules.only?.names.has(name) ?? true;
    this.current = searched
      ? { name, length: Infinity, from: this.batches.length, to: Infinity, answeredTo: 0 }
      : undefined;
    if (this.current) this.waiting.push(this.current);
    if (this.rules.circular) this.head.clear(0, roundToStep(this.head.sequence.length));
  }

  wanted(length: number): Span[] {
    return this.current ? [[0, length]] : [];
  }

  letters(lettersPtr: number, position: number, count: number): void | Promise<void> {
    if (!this.current) return;
    const kept = Math.min(count, this.head.sequence.length - position);
    if (kept > 0) this.head.pack(lettersPtr, kept, position);
    return this.batches.letters(lettersPtr, count);
  }

  packed(piece: PackedPiece, from: number, position: number, count: number): void | Promise<void> {
    if (!this.current) return;
    const kept = Math.min(count, this.head.sequence.length - position);
    if (kept > 0) this.head.copy(piece, from, kept, position);
    return this.batches.packed(piece, from, count);
  }

  async close(length: number): Promise<void> {
    const { current, batches, head } = this;
    if (!current) return;
    current.length = length;
    const lap = Math.min(head.sequence.length, 2 * (length + this.longestPrimer) + 1);
    for (let left = length && lap; left > 0; left -= length)
      await batches.packed(head.sequence, 0, Math.min(left, length));
    current.to = batches.length;
    await batches.gap();
  }

  private async gather(found: Uint32Array, searchedTo: number, flush: boolean): Promise<void> {
    const size = this.filled + found.length;
    if (size > this.backlog.length) {
      const larger = new Uint32Array(2 * size);
      larger.set(this.backlog.subarray(0, this.filled));
      this.backlog = larger;
    }
    this.backlog.set(found, this.filled);
    let sites = this.backlog.subarray(0, size);
    let over = 0;
    for (const contig of this.waiting) {
      if (contig.from > searchedTo) break;
      sites = sites.subarray(SITE_WORDS * (await this.handOver(contig, sites, searchedTo, flush)));
      if (contig.to >= searchedTo) break;
      over++;
    }
    this.waiting.splice(0, over);
    if (sites.length < size) this.backlog.copyWithin(0, size - sites.length, size);
    this.filled = sites.length;
  }

  /** Hands over what is due of a contig, whose sites come first. Returns how many of them are no longer needed. */
  private async handOver(contig: Searched, pending: Uint32Array, searchedTo: number, flush: boolean): Promise<number> {
    const { reach, circular } = this.rules;
    const over = contig.to < searchedTo;
    const circle = circular ? contig.length : Infinity;
    const start = circular ? Math.min(reach, circle) + this.longestPrimer : 0;
    const from = Math.max(start, contig.answeredTo);
    const to = Math.min(
      circular ? start + circle : contig.length + 1,
      over ? Infinity : searchedTo - contig.from - reach,
    );
    const due = flush || pending.length >= SITE_WORDS * BACKLOG || to - from >= LONGEST_STRETCH;
    if (!over && (to <= from || !due)) return 0;
    const place = { sites: pending, base: (contig.from + from) >>> 0, origin: from };
    const count = over ? siteAt(place, contig.to - contig.from + 1) : pending.length / SITE_WORDS;
    if (count > 0 && from < to) {
      const [first, stop] = [siteAt(place, from), siteAt(place, to)];
      const sites = pending.subarray(0, SITE_WORDS * count);
      const mark = this.kernel.mark();
      await this.receiver.take({ ...place, sites, contig: contig.name, from, to, first, stop, circle });
      this.kernel.release(mark);
    }
    contig.answeredTo = to;
    return over ? count : siteAt(place, to - reach);
  }
}

/** Readies a search, which lasts as long as the kernel memory that it takes, and serves any number of references. */
export async function siteSearch(
  kernel: Kernel,
  primers: PrimerSet,
  indexRules: IndexRules = {},
): Promise<(reference: Reference, rules: SearchRules, receiver: SiteReceiver) => Promise<void>> {
  const index = await indexSites(kernel, primers, indexRules);
  return (reference, rules, receiver) =>
    kernel.scoped(async () => {
      const sink = new SiteSink(kernel, index, primers.longest, { ...indexRules, ...rules }, receiver);
      await reference.scan(kernel, sink);
      await sink.batches.finish();
    });
}
