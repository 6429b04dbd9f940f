import type { Reference } from "../genome/reference.js";
import type { Sink } from "../genome/sink.js";
import { BATCH, Batches } from "../kernel/pcr/batches.js";
import { type BindingRules, isMinus, type PrimerList, PrimerSet, primerOf } from "../kernel/pcr/primer-set.js";
import { indexSeeds } from "../kernel/pcr/seeds.js";
import { type Shortcut, siteCounter } from "../kernel/pcr/site-counts.js";
import { SiteSearch } from "../kernel/pcr/site-search.js";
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

/**
 * The sites in a sequence that is in kernel memory, by ascending `start`: the lowest position of the whole primer.
 * A `code` is (2 * primer + minus) << 2 | mismatches. A primer that would overhang position 0 has no site there.
 */
export function sitesInSequence(
  kernel: Kernel,
  sequence: PackedSequence,
  primers: PrimerList,
  rules: BindingRules,
): Promise<{ start: Uint32Array; code: Uint32Array }> {
  return kernel.scoped(async () => {
    const set = new PrimerSet(kernel, primers, rules);
    const batches = new Batches(kernel);
    const search = new SiteSearch(kernel, await indexSeeds(kernel, set), batches.sequence);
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

function byStart(lists: readonly Uint32Array[], set: PrimerSet): { start: Uint32Array; code: Uint32Array } {
  const size = lists.reduce((sum, { length }) => sum + length / 2, 0);
  const [starts, codes] = [new Uint32Array(size), new Uint32Array(size)];
  let count = 0;
  for (const sites of lists) {
    for (let site = 0; site < sites.length; site += 2) {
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
      codes[at] = 8 * primer + 4 * minus + (sites[site] & 3);
    }
  }
  return { start: starts.subarray(0, count), code: codes.subarray(0, count) };
}
