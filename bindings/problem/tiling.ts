// Cuts regions into tiles, with the sites that a problem of probes along them has.
import type { Kernel } from "../kernel/runtime/kernel.js";
import { primerKind } from "../model/primer-kind.js";
import type { Settings } from "../model/settings.js";
import type { TargetTable } from "../model/targets.js";
import { formatCount } from "../model/text.js";
import { type Opened, poseProblem } from "./pose.js";
import type { Problem } from "./problem.js";
import { openWindow, probesInWindow } from "./tile-sites.js";
import {
  cutRegion,
  evenOut,
  mayNeedTiles,
  type Span,
  type Tile,
  type Tiling,
  tilesWithin,
  withTiles,
} from "./tiles.js";

/** Probes to a product's length. */
const DENSITY = 3;
/** Two pools would be full of dimers with more tiles than this, which then get pools of this size. */
const MANY = { tiles: 1000, poolSize: 200 };
const AT_END = "it lies at an end of the contig, which has no allowed site further out";

function probesOf({ start, end }: TargetTable, target: number, { maxAmplicon }: Settings): Tile[] {
  const count = 1 + Math.ceil((DENSITY * (end[target] - start[target])) / maxAmplicon);
  const places = Array.from(
    { length: count },
    (_, at) => start[target] + Math.floor((at * (end[target] - start[target] - 1)) / (count - 1)),
  );
  return places.map((place) => ({ start: place, end: place + 1 }));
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

/** Each stretch's tiles. Short stretches share a window of probes, and a long one goes through several. */
async function cutStretches(problem: Problem, stretches: readonly Stretch[], { cut }: Opened): Promise<Tile[][]> {
  const { flanks, loci, settings } = problem;
  const { kernel } = flanks;
  const placeOf = (probe: number): number => loci.targets.start[probe];
  const lists = stretches.map(({ probes }) =>
    probes.filter((probe) => flanks.budgets[probe] > 0).sort((a, b) => placeOf(a) - placeOf(b)),
  );
  const all = Uint32Array.from(lists.flat());
  const tiles = stretches.map((): Tile[] => []);
  // A tile is cut by the sites within two products' lengths of its start, so windows overlap by more than that.
  const margin = 3 * settings.maxAmplicon;
  let [at, first, from] = [0, 0, 0];
  while (at < stretches.length) {
    const end = Math.min(all.length, cut ? Infinity : from + probesInWindow(problem));
    await kernel.scoped(async () => {
      const base = from;
      const sitesNear = await openWindow(problem, all.subarray(base, end));
      for (; at < stretches.length; first += lists[at++].length, from = first) {
        const last = first + lists[at].length;
        if (last > end && from > base) return;
        const rest = { start: tiles[at].at(-1)?.end ?? stretches[at].start, end: stretches[at].end };
        const ranks = sitesNear(from - base, Math.min(last, end) - base);
        const stop = last > end ? placeOf(all[end - 1]) - margin : rest.end;
        for (const tile of cut ? await cut(rest, ranks) : cutRegion(rest, ranks, settings.maxAmplicon, stop)) {
          const before = tiles[at].at(-1);
          if (before?.gap && tile.gap && before.reason === tile.reason) before.end = tile.end;
          else tiles[at].push(tile);
        }
        kernel.job.report("filtering", Math.min(last, end) / Math.max(1, all.length));
        await kernel.job.yield();
        if (last <= end) continue;
        // Where probes are so dense that a window does not outreach its margin, the next one must still move on.
        for (from = Math.max(from, (base + end) >> 1); placeOf(all[from]) < stop - margin; ) from++;
        return;
      }
    });
  }
  return tiles;
}

/** `poolsAreOpen` says that nobody has asked for the number of pools in the settings, which is then raised if need be. */
export async function tileRegions(
  kernel: Kernel,
  opened: Opened,
  table: TargetTable,
  settings: Settings,
  poolsAreOpen: boolean = false,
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
    const { problem } = await poseProblem(kernel, opened, probing.targets, settings);
    const { unplaced, contigs } = problem.loci;
    // A region that is not all on the reference stays as it is, and is told so.
    const placed = probing.regions.flatMap((own, at) =>
      unplaced[own.to - 1] === undefined ? { ...own, target: long[at] } : [],
    );
    const stretches = joinRegions(table, placed);
    for (const [at, cut] of (await cutStretches(problem, stretches, opened)).entries()) {
      const stretch = stretches[at];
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
  const tiling = withTiles(table, tiles, (target) => contigs[table.contig[target]]?.name ?? "");
  const { count } = tiling.targets;
  if (poolsAreOpen && settings.pools !== undefined && count > MANY.tiles && primerKind(settings).ordinary) {
    delete settings.pools;
    settings.maxPoolSize = MANY.poolSize;
    notes.push(
      `Two pools would be too crowded for ${formatCount(count)} tiles, so each pool has up to ${MANY.poolSize}. --pools or --max-pool-size changes that.`,
    );
  }
  return tiling;
}
