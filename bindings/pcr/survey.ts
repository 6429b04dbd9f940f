import type { Reference } from "../genome/reference.js";
import type { Sink } from "../genome/sink.js";
import { BATCH, Batches } from "../kernel/pcr/batches.js";
import { type BindingRules, type PrimerList, PrimerSet } from "../kernel/pcr/primer-set.js";
import { type Shortcut, siteCounter } from "../kernel/pcr/site-counts.js";
import { indexSites } from "../kernel/pcr/site-index.js";
import { SiteSearch } from "../kernel/pcr/site-search.js";
import { isMinus, mismatchesOf, primerOf, SITE_WORDS } from "../kernel/pcr/stretch.js";
import type { Kernel } from "../kernel/runtime/kernel.js";
import type { PackedSequence } from "../model/loci.js";

/** The counts only rank words, so those of the commonest in a large genome may be estimates. */
const SHORTCUT: Shortcut = { batches: [16, 128], enough: 256 };

/** Each primer's sites on both strands of some references, in one pass over each. Contigs are taken to be linear. */
export function countSites(
  kernel: Kernel,
  references: readonly Reference[],
  primers: PrimerList,
  rules: BindingRules,
  shortcut: Shortcut = SHORTCUT,
): Promise<Uint32Array> {
  return kernel.scoped(async () => {
    const set = new PrimerSet(kernel, primers, rules);
    if (set.count === 0) return new Uint32Array();
    const batches = new Batches(kernel);
    const counter = await siteCounter(kernel, set, batches.sequence, shortcut);
    batches.take = counter.add;
    const sink: Sink = {
      // A pass that wants everything uses no index, so it never starts again.
      demand: Infinity,
      stage: "checking",
      start() {},
      open() {},
      wanted: (length) => [[0, length]],
      letters: (lettersPtr, _position, count) => batches.letters(lettersPtr, count),
      packed: (piece, from, _position, count) => batches.packed(piece, from, count),
      close: () => batches.gap(),
    };
    for (const reference of references) await reference.scan(kernel, sink);
    await batches.finish();
    return counter.finish();
  });
}

export interface SequenceSites {
  /** The lowest position of the whole primer. */
  start: Uint32Array;
  primer: Uint32Array;
  /** 1 on the minus strand. */
  minus: Uint8Array;
  /** Those in the anchor. */
  mismatches: Uint8Array;
}

/**
 * The sites in a sequence that is in kernel memory, by ascending `start`, under the rule of anchor and mismatches alone.
 * A primer that would overhang position 0 has no site there.
 */
export function sitesInSequence(
  kernel: Kernel,
  sequence: PackedSequence,
  primers: PrimerList,
  rules: BindingRules,
): Promise<SequenceSites> {
  return kernel.scoped(async () => {
    const set = new PrimerSet(kernel, primers, rules);
    const batches = new Batches(kernel);
    const search = new SiteSearch(kernel, await indexSites(kernel, set), batches.sequence);
    const lists: Uint32Array[] = [];
    batches.take = (first, stop, origin) => search.list(first, stop, origin, async (sites) => void lists.push(sites));
    for (let from = 0; from < sequence.length; from += BATCH) {
      const piece = { basesPtr: sequence.basesPtr + from / 4, unknownPtr: sequence.unknownPtr + from / 8 };
      await batches.packed(piece, 0, Math.min(BATCH, sequence.length - from));
    }
    await batches.gap();
    await batches.finish();
    return byStart(lists, set);
  });
}

function byStart(lists: readonly Uint32Array[], set: PrimerSet): SequenceSites {
  const size = lists.reduce((sum, { length }) => sum + length / SITE_WORDS, 0);
  const [starts, codes] = [new Uint32Array(size), new Uint32Array(size)];
  let count = 0;
  for (const sites of lists) {
    for (let site = 0; site < sites.length; site += SITE_WORDS) {
      const minus = Number(isMinus(sites[site]));
      const primer = primerOf(sites[site]);
      const start = sites[site + 1] - (minus ? 0 : set.lengthOf(primer));
      if (start < 0) continue;
      // They come in order of their 3' edges, which is nearly this order.
      let at = count++;
      for (; at > 0 && starts[at - 1] > start; at--) {
        starts[at] = starts[at - 1];
        codes[at] = codes[at - 1];
      }
      starts[at] = start;
      codes[at] = sites[site];
    }
  }
  const found = codes.subarray(0, count);
  const [minus, mismatches] = [new Uint8Array(count), new Uint8Array(count)];
  for (let at = 0; at < count; at++) {
    minus[at] = Number(isMinus(found[at]));
    mismatches[at] = mismatchesOf(found[at]);
  }
  return { start: starts.subarray(0, count), primer: found.map(primerOf), minus, mismatches };
}
