// Says of each tiled region how much of it lies between the primers of an amplicon, and names the gaps.
import type { Job } from "../../model/job.js";
import type { DesignResult, TiledRegion } from "../../model/result.js";
import { formatCount, plural } from "../../model/text.js";
import type { Tiling } from "../../problem/tiles.js";

const GAPS_SHOWN = 3;

export function addRegions(result: DesignResult, regions: Tiling["regions"], job: Job): void {
  const lengthOf = new Map(result.primers.map(({ name, sequence }) => [name, sequence.length]));
  result.regions = regions.map(({ name, from, to }): TiledRegion => {
    const tiles = result.targets.slice(from, to);
    const [{ contig, start }, { end }] = [tiles[0], tiles[tiles.length - 1]];
    const inserts = new Map<string, [number, number]>();
    for (const tile of tiles) {
      tile.tileOf = name;
      if (tile.status !== "covered") continue;
      const { amplicon } = tile;
      // An amplicon that crosses the origin of a circle is named by where it starts on the contig.
      const turn = amplicon.start > tile.start ? (result.contigs?.find((own) => own.name === contig)?.length ?? 0) : 0;
      const insert: [number, number] = [
        amplicon.start - turn + (lengthOf.get(amplicon.left) as number),
        amplicon.end - turn - (lengthOf.get(amplicon.right) as number),
      ];
      inserts.set(`${insert} ${tile.pool}`, insert);
    }
    const gaps: TiledRegion["gaps"] = [];
    let reached = start;
    for (const [first, last] of [...[...inserts.values()].sort((a, b) => a[0] - b[0]), [end, end]]) {
      if (first > reached && reached < end) gaps.push({ start: reached, end: Math.min(first, end) });
      reached = Math.max(reached, last);
    }
    const missed = gaps.reduce((sum, gap) => sum + gap.end - gap.start, 0);
    if (missed > 0) {
      const places = gaps.slice(0, GAPS_SHOWN).map((gap) => `${contig}:${gap.start + 1}-${gap.end}`);
      const more = gaps.length > GAPS_SHOWN ? ` and ${formatCount(gaps.length - GAPS_SHOWN)} more` : "";
      job.warnings.push(`No amplicon holds ${plural(missed, "base")} of ${name}: ${places.join(", ")}${more}.`);
    }
    return { name, contig, start, end, amplicons: inserts.size, coveredBases: end - start - missed, gaps };
  });
}
