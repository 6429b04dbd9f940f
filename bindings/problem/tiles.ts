// Cuts regions that are too long for one product into tiles, each of which is then a target. Going along a region, a tile
// is made as long as it can be while the search is left a choice of primers on each side. For a given choice, no tiling
// has fewer tiles.
import type { Region } from "../model/input.js";
import { LIMITS } from "../model/limits.js";
import type { Settings } from "../model/settings.js";
import { lowerBound } from "../model/sorted.js";
import { type TargetTable, targetName } from "../model/targets.js";

/** Primers that the search should have to choose from on each side of a tile, where there are so many. */
const CHOICES = [14, 4, 1];

export type Span = Pick<Region, "start" | "end">;

/** The sites near a region on each strand, by ascending start. */
export interface Strands {
  plus: Span[];
  minus: Span[];
}

export interface Tile extends Span {
  /** No pair of sites holds any of its bases. */
  gap?: true;
}

export function needsTiles(
  { start, end, unusable }: TargetTable,
  target: number,
  { maxAmplicon, primerLength, tm }: Settings,
): boolean {
  const room = 2 * (tm === undefined ? primerLength : LIMITS.matchedBases);
  return unusable[target] === undefined && end[target] - start[target] + room > maxAmplicon;
}

/** How far a tile from `from` can reach with this many primers to choose from on each side. */
function farthest(
  { plus, minus }: Strands,
  starts: { plus: number[]; minus: number[] },
  from: number,
  limit: number,
  choices: number,
): number {
  const lefts = plus
    .slice(lowerBound(starts.plus, from - limit), lowerBound(starts.plus, from))
    .filter(({ end }) => end <= from);
  const reach = (lefts.at(-choices)?.start ?? -Infinity) + limit;
  const rights = minus
    .slice(lowerBound(starts.minus, from), lowerBound(starts.minus, reach))
    .filter(({ end }) => end <= reach);
  return rights.at(-choices)?.start ?? from;
}

/** `ranks` are the sites to use, the better first: a worse rank serves only where it takes a tile much further. */
export function cutRegion(region: Span, ranks: readonly Strands[], maxAmplicon: number): Tile[] {
  const starts = ranks.map(({ plus, minus }) => ({
    plus: plus.map(({ start }) => start),
    minus: minus.map(({ start }) => start),
  }));
  const tiles: Tile[] = [];
  for (let start = region.start; start < region.end; ) {
    const ends = ranks.flatMap((strands, rank) =>
      CHOICES.map((choices) => Math.min(region.end, farthest(strands, starts[rank], start, maxAmplicon, choices))),
    );
    const longest = Math.max(...ends);
    const end = ends.find(
      (own) => own === longest || (longest < region.end && own - start >= 0.75 * (longest - start)),
    ) as number;
    const last = tiles.at(-1);
    if (end > start) tiles.push({ start, end });
    else if (last?.gap) last.end++;
    else tiles.push({ start, end: start + 1, gap: true });
    start = Math.max(end, start + 1);
  }
  return tiles;
}

export interface Tiling {
  targets: TargetTable;
  /** Each region that was cut: its row in the input, and the first and last but one of its rows now. */
  regions: { name: string; from: number; to: number }[];
}

/** The table with some of its rows replaced by their tiles. */
export function withTiles(
  table: TargetTable,
  tilesOf: ReadonlyMap<number, readonly Tile[]>,
  contigName: (target: number) => string,
): Tiling {
  const rows: { target: number; tile?: Tile; name?: string }[] = [];
  const regions: Tiling["regions"] = [];
  for (let target = 0; target < table.count; target++) {
    const tiles = tilesOf.get(target);
    if (!tiles) {
      rows.push({ target });
      continue;
    }
    const name = targetName(table, target, contigName(target));
    regions.push({ name, from: rows.length, to: rows.length + tiles.length });
    for (const [at, tile] of tiles.entries()) rows.push({ target, tile, name: `${name}_${at + 1}` });
  }
  const gap = "no pair of allowed sites within --max-amplicon of each other holds these bases";
  const targets = {
    ...table,
    count: rows.length,
    contig: Uint32Array.from(rows, ({ target }) => table.contig[target]),
    start: Float64Array.from(rows, ({ target, tile }) => tile?.start ?? table.start[target]),
    end: Float64Array.from(rows, ({ target, tile }) => tile?.end ?? table.end[target]),
    line: Uint32Array.from(rows, ({ target }) => table.line[target]),
    names: rows.map(({ target, name }) => name ?? table.names[target]),
    refs: rows.map(({ target, tile }) => (tile ? undefined : table.refs[target])),
    unusable: rows.map(({ target, tile }) => (tile?.gap ? gap : table.unusable[target])),
  };
  return { targets, regions };
}
