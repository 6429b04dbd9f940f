// Tiles a stretch of the tuberculosis genome.
import { checkOfDesign } from "./audit.mjs";
import { sum } from "./format.mjs";
import { tuberculosis } from "./inputs.mjs";
import { QUICK } from "./options.mjs";
import { design, inTurns, resultOf } from "./processes.mjs";

/** Counts the bases between primers from the amplicons that `check` finds, not from the design's own total. */
export function tiled(stretch, flags) {
  const input = { ...tuberculosis(), targets: `NC_000962.3:${QUICK ? "760001-763000" : stretch}` };
  const sides = inTurns({ design: design(input, flags), check: checkOfDesign(input) }, 1);
  const {
    regions: [region],
    pools,
  } = resultOf("design");
  const { primers, targets } = resultOf("check");
  const lengthOf = new Map(primers.map(({ name, sequence }) => [name, sequence.length]));
  const bases = new Uint8Array(region.end - region.start);
  for (const { start, end, left, right } of targets.flatMap(({ amplicon }) => amplicon ?? [])) {
    const inside = [start + lengthOf.get(left), end - lengthOf.get(right)];
    bases.fill(1, ...inside.map((at) => Math.max(0, at - region.start)));
  }
  return { ...sides, amplicons: region.amplicons, pools: pools?.length, share: sum(bases) / bases.length };
}
