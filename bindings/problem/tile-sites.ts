// The sites that a region's tiles can use. They are found in the flanks of probes along it, a window at a time, so that a
// whole genome can be tiled in bounded memory.
import { hairpinTester } from "../kernel/candidates/folding.js";
import { primerKind } from "../model/primer-kind.js";
import { countSites } from "../pcr/survey.js";
import type { Problem } from "./problem.js";
import type { Site, Strands } from "./tiles.js";

/** The sites that are listed at a time. Each window costs a pass over the genome. */
const WINDOW_SITES = 4e6;

/** Gives the sites near a run of probes, which must be in the window. */
export type SitesNear = (from: number, to: number) => Strands[];

export function probesInWindow({ settings }: Problem): number {
  return Math.ceil(WINDOW_SITES / (2 * settings.maxAmplicon));
}

/**
 * `probes` are targets of the problem, and runs are of places in that list. The first rank has the specific sites where
 * off-target products are limited, and the last has all. Each site is lengthened at its 3' end by the padding. The kernel
 * memory that this takes must stay for as long as the sites are used.
 */
export async function openWindow(problem: Problem, probes: Uint32Array): Promise<SitesNear> {
  const { flanks, loci, candidates, settings, reference, background } = problem;
  const { kernel } = flanks;
  const { padding } = settings;
  const listed = await candidates.list(probes);
  const { table, lengths } = listed;
  const samples = background ? [reference, background] : [reference];
  const counts = settings.maxOffTarget === undefined ? undefined : await countSites(kernel, samples, listed, settings);
  const usual = counts ? counts.filter((_, word) => word % 16 === 0).sort()[counts.length >> 5] : 0;
  const { hairpinTm } = primerKind(settings);
  const meltsAt = hairpinTm === undefined ? undefined : hairpinTester(kernel, settings);
  const isSound =
    meltsAt && ((site: Site): boolean => (site.sound ??= meltsAt(listed.spell(site.word)) <= (hairpinTm as number)));

  const strand = (from: number, to: number, side: number): Site[] => {
    const places = Array.from(probes.subarray(from, to), (probe) => loci.targets.start[probe]);
    const origin = places.reduce((least, place) => Math.min(least, place), Infinity) - settings.maxAmplicon;
    // A 3' end has one candidate at most, though several probes list it.
    const seen = new Uint8Array(
      places.reduce((most, place) => Math.max(most, place), origin) + settings.maxAmplicon + 1 - origin,
    );
    const sites: Site[] = [];
    for (const [at, place] of places.entries()) {
      const flank = 2 * (from + at) + side;
      for (let step = 0, count = table.first[flank + 1] - table.first[flank]; step < count; step++) {
        const site = side ? table.first[flank] + step : table.first[flank + 1] - 1 - step;
        const word = table.candidate[site];
        const length = typeof lengths === "number" ? lengths : lengths[word];
        const start = side ? place + 1 + table.reach[site] - length : place - table.reach[site];
        if (seen[start + (side ? 0 : length) - origin]++ > 0) continue;
        sites.push({
          start: start - side * padding,
          end: start + length + (1 - side) * padding,
          word,
          sound: undefined,
        });
      }
    }
    return sites.sort((a, b) => a.start - b.start || a.end - b.end);
  };
  return (from, to) => {
    const [plus, minus] = [strand(from, to, 0), strand(from, to, 1)];
    const specific = (sites: Site[]): Site[] => sites.filter(({ word }) => (counts?.[word] ?? 0) <= usual);
    return counts
      ? [
          { plus: specific(plus), minus: specific(minus), isSound },
          { plus, minus, isSound },
          ...(isSound ? [{ plus, minus }] : []),
        ]
      : [{ plus, minus }];
  };
}
