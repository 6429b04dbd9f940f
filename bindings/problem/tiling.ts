// Finds the sites that a region's tiles can use, by framing a problem of probes along it, and cuts the regions.
import type { Kernel } from "../kernel/runtime/kernel.js";
import { listAllSites, scopeOf } from "../kernel/search/sites.js";
import type { Settings } from "../model/settings.js";
import type { TargetTable } from "../model/targets.js";
import { countSites } from "../pcr/survey.js";
import { frame, type Opened } from "./frame.js";
import type { Problem } from "./problem.js";
import { cutRegion, needsTiles, type Span, type Strands, type Tile, type Tiling, withTiles } from "./tiles.js";

/** Probes to a product's length. */
const DENSITY = 3;

function probesOf({ start, end }: TargetTable, target: number, { maxAmplicon }: Settings): Tile[] {
  const count = 1 + Math.ceil((DENSITY * (end[target] - start[target])) / maxAmplicon);
  const places = Array.from(
    { length: count },
    (_, at) => start[target] + Math.floor((at * (end[target] - start[target] - 1)) / (count - 1)),
  );
  return places.map((place) => ({ start: place, end: place + 1 }));
}

/** Gives the allowed sites near some probes: the specific ones where off-target products are limited, then all. */
async function siteFinder(problem: Problem): Promise<(from: number, to: number) => Strands[]> {
  const { flanks, loci, targets, matched, settings, reference, background } = problem;
  const listed = matched ?? {
    ...(await listAllSites(await scopeOf({ ...problem, kept: [] }), false)),
    lengths: flanks.k,
  };
  const { table, lengths } = listed;
  const rowOf = new Map(Array.from(targets, (target, row) => [target, matched ? target : row]));
  const samples = background ? [reference, background] : [reference];
  const counts =
    settings.maxOffTarget === undefined ? undefined : await countSites(flanks.kernel, samples, listed, settings);
  const usual = counts ? counts.slice().sort()[counts.length >> 1] : 0;
  const strand = (from: number, to: number, side: number, most: number): Span[] => {
    const spans = new Map<number, Span>();
    for (let probe = from; probe < to; probe++) {
      const flank = 2 * (rowOf.get(probe) ?? Number.NaN) + side;
      for (let site = table.first[flank]; site < table.first[flank + 1]; site++) {
        const word = table.candidate[site];
        const length = typeof lengths === "number" ? lengths : lengths[word];
        const start = side
          ? loci.targets.end[probe] + table.reach[site] - length
          : loci.targets.start[probe] - table.reach[site];
        if ((counts?.[word] ?? 0) <= most) spans.set(64 * start + length, { start, end: start + length });
      }
    }
    return [...spans.values()].sort((a, b) => a.start - b.start || a.end - b.end);
  };
  return (from, to) =>
    (counts ? [usual, Infinity] : [Infinity]).map((most) => ({
      plus: strand(from, to, 0, most),
      minus: strand(from, to, 1, most),
    }));
}

export async function tileRegions(
  kernel: Kernel,
  opened: Opened,
  table: TargetTable,
  settings: Settings,
): Promise<Tiling> {
  const long = [...table.start.keys()].filter((target) => target < table.count && needsTiles(table, target, settings));
  if (long.length === 0) return { targets: table, regions: [] };
  const { warnings, notes } = kernel.job;
  const [warned, noted] = [warnings.length, notes.length];
  const probing = withTiles(
    table,
    new Map(long.map((target) => [target, probesOf(table, target, settings)])),
    () => "",
  );
  const tiles = new Map<number, Tile[]>();
  const contigs = await kernel.scoped(async () => {
    // Without the default filters a probe is no variant. Their values are in the settings already.
    const { problem } = await frame(kernel, opened, probing.targets, { ...settings, filters: false });
    const sitesNear = await siteFinder(problem);
    for (const [at, { from, to }] of probing.regions.entries()) {
      const region = { start: table.start[long[at]], end: table.end[long[at]] };
      // A region that is not all on the reference stays as it is, and is told so.
      if (problem.loci.unplaced[to - 1] === undefined)
        tiles.set(long[at], cutRegion(region, sitesNear(from, to), settings.maxAmplicon));
      await kernel.job.yield();
    }
    return problem.loci.contigs;
  });
  // The job itself will say the same of its inputs.
  [warnings.length, notes.length] = [warned, noted];
  return withTiles(table, tiles, (target) => contigs[table.contig[target]]?.name ?? "");
}
