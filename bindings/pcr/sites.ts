// Streams a reference through the site search, and hands the sites over contig by contig, in order of position.
import type { Reference } from "../genome/reference.js";
import type { Sink, Span } from "../genome/sink.js";
import { type BindingRules, Patterns } from "../kernel/pcr/seeds.js";
import { SiteSearch } from "../kernel/pcr/site-search.js";
import type { Kernel } from "../kernel/runtime/kernel.js";
import { LIMITS } from "../model/limits.js";

export interface SearchRules extends BindingRules {
  /** Run on this far past the end of each contig, round its origin. */
  lap: number;
  /** The contigs to search, where not all. */
  only?: { names: ReadonlySet<string>; bases: number };
}

export interface SearchedContig {
  name: string;
  /** Set before any site that reaches past it is handed over. */
  length?: number;
}

export interface SiteReceiver {
  /** The next site of the current contig. Pattern 2p is primer p on the plus strand, and 2p + 1 on the minus strand. */
  add(contig: SearchedContig, start: number, pattern: number, mismatches: number): void;
  /** All sites that start before `position` have been added. At Infinity, the contig is over. */
  reach(contig: SearchedContig, position: number): void | Promise<void>;
}

class SiteSink<Receiver extends SiteReceiver> implements Sink {
  readonly demand: number;
  receiver!: Receiver;
  readonly search: SiteSearch;
  /** Contigs whose sites are still to come, with their places in the searched sequence. */
  private waiting: { contig: SearchedContig; from: number; to: number }[] = [];
  private current?: (typeof this.waiting)[number];
  /** The first letters of the open contig, for the lap. */
  private readonly headPtr: number;
  private readonly headSize: number;

  constructor(
    private readonly kernel: Kernel,
    primers: readonly string[],
    private readonly rules: SearchRules,
    private readonly newReceiver: () => Receiver,
  ) {
    // Even a large share of the file is cheaper read by itself than with the rest.
    this.demand = rules.only ? rules.only.bases / 2 : Infinity;
    this.search = new SiteSearch(kernel, new Patterns(primers, rules), (...batch) => this.handOver(...batch));
    this.headSize = rules.lap && rules.lap + LIMITS.primerBases;
    this.headPtr = kernel.reserve(this.headSize);
  }

  start(): void {
    this.search.reset();
    this.waiting = [];
    this.receiver = this.newReceiver();
  }

  open(name: string): void {
    const searched = this.rules.only?.names.has(name) ?? true;
    this.current = searched ? { contig: { name }, from: this.search.length, to: Infinity } : undefined;
    if (this.current) this.waiting.push(this.current);
  }

  wanted(length: number): Span[] {
    return this.current ? [[0, length]] : [];
  }

  letters(lettersPtr: number, position: number, count: number): void | Promise<void> {
    if (!this.current) return;
    const kept = Math.min(count, this.headSize - position);
    if (kept > 0) this.kernel.u8(this.headPtr + position, kept).set(this.kernel.u8(lettersPtr, kept));
    return this.search.append(lettersPtr, count);
  }

  async close(length: number): Promise<void> {
    const { current, search } = this;
    if (!current) return;
    current.contig.length = length;
    for (let left = length && Math.min(this.headSize, 2 * length + LIMITS.primerBases); left > 0; left -= length) {
      await search.append(this.headPtr, Math.min(left, length));
    }
    current.to = search.length;
    await search.append(undefined, 1);
  }

  private async handOver(sites: Uint32Array, origin: number, searchedTo: number): Promise<void> {
    const { receiver, waiting } = this;
    let at = 0;
    let over = 0;
    for (const { contig, from, to } of waiting) {
      if (from > searchedTo) break;
      for (; at < sites.length && origin + sites[at + 1] < to; at += 2) {
        receiver.add(contig, origin + sites[at + 1] - from, sites[at] >>> 2, sites[at] & 3);
      }
      await receiver.reach(contig, to <= searchedTo ? Infinity : searchedTo - from);
      if (to > searchedTo) break;
      over++;
    }
    waiting.splice(0, over);
  }
}

/** Returns the receiver that saw the whole pass: where an index proves stale, the pass starts again with a new one. */
export function searchReference<Receiver extends SiteReceiver>(
  kernel: Kernel,
  reference: Reference,
  primers: readonly string[],
  rules: SearchRules,
  newReceiver: () => Receiver,
): Promise<Receiver> {
  return kernel.scoped(async () => {
    const sink = new SiteSink(kernel, primers, rules, newReceiver);
    await reference.scan(kernel, sink);
    await sink.search.finish();
    return sink.receiver;
  });
}
