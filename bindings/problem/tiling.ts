// Finds the sites that a region's tiles can use, by framing a problem of probes along it, and cuts the regions.
import type { Kernel } from "../kernel/runtime/kernel.js";
import type { Settings } from "../model/settings.js";
import type { TargetTable } from "../model/targets.js";
import { countSites } from "../pcr/survey.js";
import { frame, type Opened } from "./frame.js";
import type { Problem } from "./problem.js";
import {
  cutRegion,
  evenOut,
  mayNeedTiles,
  type Span,
  type Strands,
  type Tile,
  type Tiling,
  tilesWithin,
  withTiles,
} from "./tiles.js";

/** Probes to a product's length. */
const DENSITY = 3;
const AT_END = "it lies at an end of the contig, which has no allowed site further out";

function probesOf({ start, end }: TargetTable, target: number, { maxAmplicon }: Settings): Tile[] {
  const count = 1 + Math.ceil((DENSITY * (end[target] - start[target])) / maxAmplicon);
  const places = Array.from(
    { length: count },
    (_, at) => start[target] + Math.floor((at * (end[target] - start[target] - 1)) / (count - 1)),
  );
  return places.map((place) => ({ start: place, end: place + 1 }));
}

/**
 * Gives the allowed sites near some probes: the specific ones where off-target products are limited, then all.
 * Each is lengthened at its 3' end by the padding.
 */
async function siteFinder(problem: Problem): Promise<(probes: readonly number[]) => Strands[]> {
  const { flanks, loci, targets, candidates, settings, reference, background } = problem;
  const listed = await candidates.list(targets);
  const { table, lengths } = listed;
  const rowOf = new Map(Array.from(targets, (target, row) => [target, row]));
  const samples = background ? [reference, background] : [reference];
  const counts =
    settings.maxOffTarget === undefined ? undefined : await countSites(flanks.kernel, samples, listed, settings);
  const usual = counts ? counts.slice().sort()[counts.length >> 1] : 0;
  const strand = (probes: readonly number[], side: number, most: number): Span[] => {
    const spans = new Map<number, Span>();
    for (const probe of probes) {
      const flank = 2 * (rowOf.get(probe) ?? Number.NaN) + side;
      for (let site = table.first[flank]; site < table.first[flank + 1]; site++) {
        const word = table.candidate[site];
        const length = typeof lengths === "number" ? lengths : lengths[word];
        const start = side
          ? loci.targets.end[probe] + table.reach[site] - length
          : loci.targets.start[probe] - table.reach[site];
        const padded = { start: start - side * settings.padding, end: start + length + (1 - side) * settings.padding };
        if ((counts?.[word] ?? 0) <= most) spans.set(64 * start + length, padded);
      }
    }
    return [...spans.values()].sort((a, b) => a.start - b.start || a.end - b.end);
  };
  return (probes) =>
    (counts ? [usual, Infinity] : [Infinity]).map((most) => ({
      plus: strand(probes, 0, most),
      minus: strand(probes, 1, most),
    }));
}

interface Stretch extends Span {
  contig: number;
  /** Rows of the input, and of the probes along them. */
  targets: number[];
  probes: number[];
}

/** Regions that overlap are cut as one, so that they share their amplicons. */
function joinRegions(table: TargetTable, regions: readonly { target: number; from: number; to: number }[]): Stretch[] {
  const { contig, start, end } = table;
  const stretches: Stretch[] = [];
  const sorted = regions.toSorted(({ target: a }, { target: b }) => contig[a] - contig[b] || start[a] - start[b]);
  for (const { target, from, to } of sorted) {
    let last = stretches.at(-1);
    if (last?.contig !== contig[target] || last.end <= start[target]) {
      last = { contig: contig[target], start: start[target], end: 0, targets: [], probes: [] };
      stretches.push(last);
    }
    last.end = Math.max(last.end, end[target]);
    last.targets.push(target);
    for (let probe = from; probe < to; probe++) last.probes.push(probe);
  }
  return stretches;
}

export async function tileRegions(
  kernel: Kernel,
  opened: Opened,
  table: TargetTable,
  settings: Settings,
): Promise<Tiling> {
  const long = [...table.start.keys()].filter(
    (target) => target < table.count && mayNeedTiles(table, target, settings),
  );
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
    const { problem } = await frame(kernel, opened, probing.targets, settings);
    const { unplaced, contigs } = problem.loci;
    const sitesNear = await siteFinder(problem);
    // A region that is not all on the reference stays as it is, and is told so.
    const placed = probing.regions.flatMap((own, at) =>
      unplaced[own.to - 1] === undefined ? { ...own, target: long[at] } : [],
    );
    for (const stretch of joinRegions(table, placed)) {
      const cut = await (opened.cut ?? cutRegion)(stretch, sitesNear(stretch.probes), settings.maxAmplicon);
      const rest = (contigs[stretch.contig]?.length ?? 0) - (stretch.end - stretch.start);
      const all =
        settings.circular && rest < settings.maxAmplicon / 2 && (settings.pools ?? 2) === 2 ? evenOut(cut) : cut;
      for (const target of stretch.targets) {
        const own = tilesWithin(all, { start: table.start[target], end: table.end[target] });
        for (const tile of settings.circular ? [] : own) {
          if (tile.gap && (tile.start === 0 || tile.end === contigs[stretch.contig]?.length)) tile.reason ??= AT_END;
        }
        if (own.length > 1 || own[0].end - own[0].start > settings.maxAmplicon) tiles.set(target, own);
      }
      await kernel.job.yield();
    }
    return problem.loci.contigs;
  });
  // The job itself will say the same of its inputs.
  [warnings.length, notes.length] = [warned, noted];
  return withTiles(table, tiles, (target) => contigs[table.contig[target]]?.name ?? "");
}
