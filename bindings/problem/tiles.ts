// Cuts regions that are too long for one product into tiles, each of which is then a target. Going along a region, a tile
// is made as long as it can be while the search is left a choice of primers on each side. For a given choice, no tiling
// has fewer tiles.
import type { Region } from "../model/input.js";
import { primerKind } from "../model/primer-kind.js";
import type { Settings } from "../model/settings.js";
import { lowerBound } from "../model/sorted.js";
import { GAP_FOR_GOOD, pickRows, type TargetTable, targetName } from "../model/targets.js";

/** Primers that the search should have to choose from on each side of a tile, where there are so many. */
const CHOICES = [14, 4, 1];

export type Span = Pick<Region, "start" | "end">;

export interface Site extends Span {
  word: number;
  /** What `isSound` has said of it. */
  sound?: boolean;
}

/** The sites near a region on each strand, by ascending start. */
export interface Strands {
  plus: Site[];
  minus: Site[];
  /** Where only some of them count. It is dear, so it is asked only of those near the ends of tiles. */
  isSound?(site: Site): boolean;
}

export interface Tile extends Span {
  /** No pair of sites holds any of its bases. */
  gap?: true;
  /** Why a gap is there, where no other setting would close it. */
  reason?: string;
}

/** Whether a target may be too long for one product. Sites are not everywhere, so only a search for them can tell. */
export function mayNeedTiles({ start, end, refs, unusable }: TargetTable, target: number, settings: Settings): boolean {
  const { maxAmplicon, padding } = settings;
  const room = 2 * (padding + primerKind(settings).longest);
  // A variant is of use only whole, so it is cut only where that is certain to be needed.
  const limit = refs[target] === undefined ? Math.min(maxAmplicon, maxAmplicon / 2 + room) : maxAmplicon;
  return unusable[target] === undefined && end[target] - start[target] + room > limit;
}

/** Going down from place `below`, the `choices`-th site that counts, and the last one if there are fewer. Starts stay from `least` on. */
function countBack(
  sites: readonly Site[],
  below: number,
  least: number,
  choices: number,
  counts: (site: Site) => boolean,
): { site?: Site; enough: boolean } {
  let [site, left] = [undefined as Site | undefined, choices];
  for (let at = below - 1; at >= 0 && left > 0 && sites[at].start >= least; at--) {
    if (!counts(sites[at])) continue;
    site = sites[at];
    left--;
  }
  return { site, enough: left === 0 };
}

/** How far a tile from `from` can reach with this many primers to choose from on each side. */
function farthest(
  { plus, minus, isSound = () => true }: Strands,
  starts: { plus: number[]; minus: number[] },
  from: number,
  limit: number,
  choices: number,
): number {
  const left = countBack(
    plus,
    lowerBound(starts.plus, from),
    from - limit,
    choices,
    (site) => site.end <= from && isSound(site),
  );
  if (!left.site) return from;
  const reach = left.site.start + limit;
  const right = countBack(
    minus,
    lowerBound(starts.minus, reach),
    from,
    choices,
    (site) => site.end <= reach && isSound(site),
  );
  return right.enough ? (right.site as Site).start : from;
}

/**
 * `ranks` are the sites to use, the better first: a worse rank serves only where it takes a tile much further. No tile
 * starts at or after `stop`.
 */
export function cutRegion(
  region: Span,
  ranks: readonly Strands[],
  maxAmplicon: number,
  stop: number = region.end,
): Tile[] {
  const starts = ranks.map(({ plus, minus }) => ({
    plus: plus.map(({ start }) => start),
    minus: minus.map(({ start }) => start),
  }));
  const tiles: Tile[] = [];
  for (let start = region.start; start < stop; ) {
    const ends = ranks.flatMap((strands, rank) =>
      CHOICES.map((choices) => Math.min(region.end, farthest(strands, starts[rank], start, maxAmplicon, choices))),
    );
    const longest = Math.max(...ends);
    // Before the region's end or a gap, a tile that stopped short would leave a scrap for another amplicon.
    const goesOn =
      longest < region.end && ranks.some((own, rank) => farthest(own, starts[rank], longest, maxAmplicon, 1) > longest);
    // One more amplicon is better than a last one that only unsound sites can close.
    const sound = ranks.findLastIndex(({ isSound }) => isSound);
    const soundEnd = ends[CHOICES.length * sound] ?? start;
    const splits =
      longest === region.end &&
      soundEnd > start &&
      ends[CHOICES.length * (sound + 1) - 1] < longest &&
      farthest(ranks[sound], starts[sound], soundEnd, maxAmplicon, 1) >= longest;
    const end = splits
      ? soundEnd
      : (ends.find((own) => own === longest || (goesOn && own - start >= 0.75 * (longest - start))) as number);
    const last = tiles.at(-1);
    if (end > start) tiles.push({ start, end });
    else if (last?.gap) last.end++;
    else tiles.push({ start, end: start + 1, gap: true });
    start = Math.max(end, start + 1);
  }
  return tiles;
}

/**
 * Two pools can take turns round a circle only where its tiles are even in number, and none is too short to keep its
 * neighbours apart. The last two share their bases evenly, and if need be the longest is halved.
 */
export function evenOut(cut: readonly Tile[]): Tile[] {
  if (cut.length === 1 || cut.some(({ gap }) => gap)) return [...cut];
  const [before, last] = cut.slice(-2);
  const border = Math.min(last.start, Math.floor((before.start + last.end) / 2));
  const tiles = [...cut.slice(0, -2), { start: before.start, end: border }, { start: border, end: last.end }];
  if (tiles.length % 2 === 0) return tiles;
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
