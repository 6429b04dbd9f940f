import { checkOfDesign, coveredOnce } from "../lib/audit.mjs";
import { release } from "../lib/commits.mjs";
import { count, jobTable, percent, ratio, sum, time } from "../lib/format.mjs";
import { human, random, tuberculosis } from "../lib/inputs.mjs";
import { QUICK } from "../lib/options.mjs";
import { design, inTurns, resultOf } from "../lib/processes.mjs";

const LOCUS = "--unique locus";
const TILE = "--tile --tm 62 --min-amplicon 250 -L 400 --pools 2";
const AROUND_RPOB = QUICK ? "NC_000962.3:760001-761000" : "NC_000962.3:746501-776500";
const TILED = "30 kb around rpoB";

function checked(input, sides) {
  return { ...sides, ...inTurns({ check: checkOfDesign(input) }, 1), coveredOnce: coveredOnce() };
}

const alone = (input, flags) => checked(input, inTurns({ design: design(input, flags) }, 1));

/** Counts the bases between primers from the amplicons that `check` finds, not from the design's own total. */
function tiled() {
  const sides = alone({ reference: tuberculosis().reference, targets: AROUND_RPOB }, TILE);
  const [region] = resultOf("design").regions;
  const { primers, targets } = resultOf("check");
  const lengthOf = new Map(primers.map(({ name, sequence }) => [name, sequence.length]));
  const bases = new Uint8Array(region.end - region.start);
  for (const { start, end, left, right } of targets.flatMap(({ amplicon }) => amplicon ?? [])) {
    const inside = [start + lengthOf.get(left), end - lengthOf.get(right)];
    bases.fill(1, ...inside.map((at) => Math.max(0, at - region.start)));
  }
  return { ...sides, amplicons: region.amplicons, share: sum(bases) / bases.length };
}

export const jobs = {
  "panel-1000": () => {
    const input = human("panel-1000");
    return checked(input, inTurns({ release: design(input, LOCUS, release()), design: design(input, LOCUS) }));
  },
  "panel-100, `--avoid-dimers`": () => alone(human("panel-100"), `${LOCUS} --avoid-dimers`),
  "panel-100, `--avoid-dimers --degeneracy 4`": () =>
    alone(human("panel-100"), `${LOCUS} --avoid-dimers --degeneracy 4`),
  [TILED]: tiled,
  "100,000 random": () => alone(random(100_000), LOCUS),
};

export function section({ [TILED]: tiles, ...sets }) {
  const race = sets["panel-1000"];
  const header = ["Targets", "Primers", "Covered", "By one product", "Dimers", "Time", "MB"];
  return [
    `Designs with \`${LOCUS}\`. \`check\` counts the targets that lie in exactly one product.`,
    jobTable(header, sets, ({ design, coveredOnce }) => {
      const { primerCount, covered, uncovered, extensibleDimers } = design.summary;
      const share = `${count(covered)} of ${count(covered + uncovered)}`;
      return [primerCount, share, coveredOnce, extensibleDimers, time(design), design.megabytes];
    }),
    race &&
      `For panel-1000 the release needs ${count(race.release.summary.primerCount)} primers and ${time(race.release)}, ` +
        `which is ${ratio(race.release, race.design)} as long.`,
    tiles &&
      `\`${TILE}\` on ${TILED} of tuberculosis (${AROUND_RPOB}) gives ${tiles.amplicons} amplicons in ` +
        `${time(tiles.design)}. By \`check\`, ${percent(tiles.share, 2)} of the bases lie between the primers of one, ` +
        `and there are ${count(tiles.check.summary.offTarget)} off-target products.`,
  ];
}
