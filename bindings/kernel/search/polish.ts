// The host's side of assembly/search/polish.ts.

import type { PackedSequence } from "../../model/loci.js";
import type { Flanks } from "../flanks/flanks.js";
import { MARKS_BYTES } from "../generated/search.js";
import { createWordSet } from "../lib/word-set.js";
import { LoadedTable } from "./loaded-table.js";
import type { ListedSites, Scope } from "./sites.js";

/** The nearest rivals that are weighed against a primer. */
const MOST_RIVALS = 24;
/** Flanks that the swaps may search in all, which bounds their time where a few primers bind very many. */
const MOST_SEARCHED = 300_000;

/** How many sites each word has in `sequence`, on both strands. */
function countSites({ kernel, k }: Flanks, sequence: PackedSequence, words: BigUint64Array): Promise<Uint32Array> {
  return kernel.scoped(async () => {
    const { exports } = kernel;
    const spelledPtr = kernel.reserve(16 * words.length);
    exports.spellSites(kernel.put(words), words.length, k, spelledPtr);
    const setPtr = createWordSet(kernel, k, spelledPtr, 2 * words.length);
    const countsPtr = kernel.alloc(8 * words.length);
    const positions = Math.max(0, sequence.length - k + 1);
    const size = { count: Math.ceil(positions / 64), cost: 100 };
    await kernel.each("countSites", [setPtr, k, sequence.basesPtr, sequence.unknownPtr, positions, countsPtr], size);
    const countOf = (index: number): number => exports.countOf(setPtr, countsPtr, index);
    return new Uint32Array(words.length).map((_, at) => countOf(2 * at) + countOf(2 * at + 1));
  });
}

/** `cover` lists the sites of a cover of the scope. Returns a cover that is no larger. */
export function polish({ flanks, targets }: Scope, cover: ListedSites, sample?: PackedSequence): Promise<bigint[]> {
  const { kernel } = flanks;
  const { words } = cover;
  return kernel.scoped(async () => {
    const table = new LoadedTable(kernel, cover.table).withColumns();
    const rivalsPtr = kernel.reserve(8 * MOST_RIVALS * words.length);
    const rivalCountsPtr = kernel.reserve(4 * words.length);
    const polishPtr = kernel.struct("Polish", {
      flanks: flanks.ptr,
      sites: table.ptr,
      targetsPtr: kernel.put(targets),
      wordsPtr: kernel.put(words),
      rivalsPtr,
      rivalCountsPtr,
      mostRivals: MOST_RIVALS,
      scratchPtr: kernel.reserve(kernel.threads * (MARKS_BYTES + 8 * flanks.layout.stride)),
    });
    await kernel.each("listRivals", [polishPtr], flanks.pass(4, words.length));

    const contests = [...kernel.u32(rivalCountsPtr, words.length).entries()]
      .filter(([, count]) => count > 0)
      .map(([primer, count]) => ({
        primer,
        entrants: [words[primer], ...kernel.u64(rivalsPtr + 8 * MOST_RIVALS * primer, count)],
      }));
    const all = BigUint64Array.from(contests.flatMap(({ entrants }) => entrants));
    const counts = sample ? await countSites(flanks, sample, all) : new Uint32Array(all.length);
    const columns = kernel.u32(kernel.read("Sites", table.ptr).columnFirstPtr, words.length + 1).slice();

    const polished = [...words];
    let [next, searched] = [0, 0];
    for (const { primer, entrants } of contests) {
      const sites = counts.subarray(next, next + entrants.length);
      next += entrants.length;
      const cost = (entrants.length + 1) * (columns[primer + 1] - columns[primer]);
      if (searched + cost > MOST_SEARCHED) continue;
      searched += cost;
      let best = { sites: Infinity, span: Infinity };
      for (const [at, word] of entrants.entries()) {
        const span = sites[at] > best.sites ? -1 : kernel.exports.substitute(polishPtr, primer, word);
        if (span < 0 || (sites[at] === best.sites && span >= best.span)) continue;
        best = { sites: sites[at], span };
        polished[primer] = word;
      }
      kernel.exports.substitute(polishPtr, primer, polished[primer]);
      await kernel.job.yield();
    }
    return [...new Set(polished)];
  });
}
