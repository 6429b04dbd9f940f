// Cuts regions that are too long for one product into tiles, each of which is then a target. Going along a region, a tile
// is made as long as it can be while the search is left a choice of primers on each side. For a given choice, no tiling
// has fewer tiles.
import type { Region } from "../model/input.js";
import { primerKind } from "../model/primer-kind.js";
import type { Settings } from "../model/settings.js";
import { lowerBound } from "../model/sorted.js";
import { pickRows, type TargetTable, targetName } from "../model/targets.js";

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
  /** Why a gap is there, where no other setting would close it. */
  reason?: string;
}

/** In `TargetTable.tiles`, a gap that has its own reason. Other tiles are 1. */
export const GAP_FOR_GOOD = 2;

/** Whether a target may be too long for one product. Sites are not everywhere, so only a search for them can tell. */
export function mayNeedTiles({ start, end, refs, unusable }: TargetTable, target: number, settings: Settings): boolean {
  const { maxAmplicon, padding } = settings;
  const room = 2 * (padding + primerKind(settings).longest);
  // A variant is of use only whole, so it is cut only where that is certain to be needed.
  const limit = refs[target] === undefined ? Math.min(maxAmplicon, maxAmplicon / 2 + room) : maxAmplicon;
  return unusable[target] === undefined && end[target] - start[target] + room > limit;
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
  const reach = ((lefts.at(-choices) ?? lefts[0])?.start ?? -Infinity) + limit;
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
    // Before the region's end or a gap, a tile that stopped short would leave a scrap for another amplicon.
    const goesOn =
      longest < region.end && ranks.some((own, rank) => farthest(own, starts[rank], longest, maxAmplicon, 1) > longest);
    const end = ends.find((own) => own === longest || (goesOn && own - start >= 0.75 * (longest - start))) as number;
    const last = tiles.at(-1);
    if (end > start) tiles.push({ start, end });
    else if (last?.gap) last.end++;
    else tiles.push({ start, end: start + 1, gap: true });
    start = Math.max(end, start + 1);
  }
  return tiles;
}

/** Two pools can take turns round a circle only where its tiles are even in number. Halves the longest to make them so. */
export function evenOut(tiles: readonly Tile[]): Tile[] {
  if (tiles.length % 2 === 0 || tiles.length === 1 || tiles.some(({ gap }) => gap)) return [...tiles];
  const longest = tiles.reduce((a, b) => (b.end - b.start > a.end - a.start ? b : a));
  const middle = Math.floor((longest.start + longest.end) / 2);
  return tiles.flatMap((tile) =>
    tile === longest
      ? [
          { start: tile.start, end: middle },
          { start: middle, end: tile.end },
        ]
      : tile,
  );
}

/** The parts of some tiles that lie in a region. */
export function tilesWithin(tiles: readonly Tile[], { start, end }: Span): Tile[] {
  return tiles
    .filter((tile) => tile.start < end && tile.end > start)
    .map((tile) => ({ ...tile, start: Math.max(start, tile.start), end: Math.min(end, tile.end) }));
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
    ...pickRows(
      table,
      rows.map(({ target }) => target),
    ),
    start: Float64Array.from(rows, ({ target, tile }) => tile?.start ?? table.start[target]),
    end: Float64Array.from(rows, ({ target, tile }) => tile?.end ?? table.end[target]),
    names: rows.map(({ target, name }) => name ?? table.names[target]),
    tiles: Uint8Array.from(rows, ({ tile }) => (tile?.reason ? GAP_FOR_GOOD : Number(tile !== undefined))),
    refs: rows.map(({ target, tile }) => (tile ? undefined : table.refs[target])),
    alts: rows.map(({ target, tile }) => (tile ? undefined : table.alts[target])),
    unusable: rows.map(({ target, tile }) => (tile?.gap ? (tile.reason ?? gap) : table.unusable[target])),
  };
  return { targets, regions };
}
