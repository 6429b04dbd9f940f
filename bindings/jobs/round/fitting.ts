// Fits new targets to amplicons that exist: a region is cut where they end, and only what they miss gets new tiles.
import type { Kernel } from "../../kernel/runtime/kernel.js";
import type { CoveredTarget } from "../../model/result.js";
import type { Settings } from "../../model/settings.js";
import { lowerBound } from "../../model/sorted.js";
import { GAP_FOR_GOOD, pickRows, type TargetTable } from "../../model/targets.js";
import type { Opened } from "../../problem/pose.js";
import { mayNeedTiles, type Span, type Tile, type Tiling, withTiles } from "../../problem/tiles.js";
import type { Existing } from "./plan.js";

/** Existing amplicons, to be looked up by place. */
export class Inserts {
  private readonly byContig: Map<string, { all: Existing[]; starts: number[] }> = new Map();
  private longest: number = 0;

  constructor(amplicons: readonly Existing[]) {
    for (const own of amplicons.toSorted((a, b) => a.start - b.start)) {
      const list = this.byContig.get(own.target.contig) ?? { all: [], starts: [] };
      this.byContig.set(own.target.contig, list);
      list.all.push(own);
      list.starts.push(own.start);
      this.longest = Math.max(this.longest, own.end - own.start);
    }
  }

  /** Those whose inserts share a base with the span or touch it, by ascending start. */
  meeting(contig: string, { start, end }: Span): Existing[] {
    const { all = [], starts = [] } = this.byContig.get(contig) ?? {};
    const near = all.slice(lowerBound(starts, start - this.longest), lowerBound(starts, end + 1));
    return near.filter((own) => own.end >= start);
  }
}

type Piece = Tile & { held?: Existing };

/** The fewest existing amplicons that read all that they can of a region, and the stretches between them. */
function piecesOf(region: Span, amplicons: readonly Existing[]): Piece[] {
  const pieces: Piece[] = [];
  let next = 0;
  for (let start = region.start; start < region.end; ) {
    let held: Existing | undefined;
    for (; amplicons[next]?.start <= start; next++)
      if (amplicons[next].end > (held?.end ?? start)) held = amplicons[next];
    const end = Math.min(region.end, held?.end ?? amplicons[next]?.start ?? Infinity);
    pieces.push({ start, end, held });
    start = end;
  }
  return pieces;
}

/** Whether a target could have been given this amplicon. A table's way of counting may yet move it by a base. */
function serves(own: Existing, table: TargetTable, row: number, { padding, readLength }: Settings): boolean {
  const margin = padding + Number(table.assumed !== undefined || table.inputs !== undefined);
  const [start, end] = [table.start[row], table.end[row]];
  const { amplicon } = own.target;
  const inRead = amplicon.readOne === "right" ? amplicon.end - start : end - amplicon.start;
  const crosses = amplicon.start > own.start;
  return own.start + margin <= start && end + margin <= own.end && (!readLength || (!crosses && inRead <= readLength));
}

export interface Fitted extends Tiling {
  /** For each row, the target whose amplicon holds it too. */
  held: (CoveredTarget | undefined)[];
}

/** `contigs` are the reference's names for those of the table. */
export async function fitTargets(
  kernel: Kernel,
  opened: Opened,
  table: TargetTable,
  contigs: readonly string[],
  inserts: Inserts,
  settings: Settings,
): Promise<Fitted> {
  const pieces = Array.from({ length: table.count }, (_, row): Piece[] => {
    const span = { start: table.start[row], end: table.end[row] };
    const near = table.unusable[row] === undefined ? inserts.meeting(contigs[table.contig[row]], span) : [];
    // Where the number of targets is limited, the search chooses among them, and finds these amplicons free.
    const held = settings.maxTargets ? undefined : near.find((own) => serves(own, table, row, settings));
    return !held && settings.tile && mayNeedTiles(table, row, settings) ? piecesOf(span, near) : [{ ...span, held }];
  });
  const open = settings.tile
    ? pieces.flatMap((own, row) => own.flatMap((piece) => (piece.held ? [] : { piece, row })))
    : [];
  const cuts = new Map<Piece, Tile[]>();
  if (open.length > 0) {
    const stretches = {
      ...pickRows(
        table,
        open.map(({ row }) => row),
      ),
      start: Float64Array.from(open, ({ piece }) => piece.start),
      end: Float64Array.from(open, ({ piece }) => piece.end),
      names: open.map((_, at) => String(at)),
    };
    const { tileRegions } = await import("../../problem/tiling.js");
    const { targets, regions } = await tileRegions(kernel, opened, stretches, settings);
    for (const { name, from, to } of regions) {
      const tiles = Array.from(targets.start.subarray(from, to), (start, at) => ({
        start,
        end: targets.end[from + at],
        ...(targets.unusable[from + at] !== undefined && { gap: true as const }),
        ...(targets.tiles?.[from + at] === GAP_FOR_GOOD && { reason: targets.unusable[from + at] }),
      }));
      cuts.set(open[Number(name)].piece, tiles);
    }
  }
  const tiles = pieces.map((own) => own.flatMap((piece): Piece[] => cuts.get(piece) ?? [piece]));
  const cut = new Map([...tiles.entries()].filter(([row, own]) => own.length > 1 || cuts.has(pieces[row][0])));
  return {
    ...withTiles(table, cut, (row) => contigs[table.contig[row]]),
    held: tiles.flat().map(({ held }) => held?.target),
  };
}
