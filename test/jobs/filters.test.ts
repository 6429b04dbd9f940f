import { expect, test } from "vitest";
import { expand } from "../../bindings/model/dna.js";
import { ALGORITHMS } from "../../bindings/model/settings.js";
import { design } from "../../dist/index.js";
import { naiveJudge } from "../oracles/filters.js";
import { randomInt, seededRandom } from "../support/dna.js";
import { filterCase } from "../support/filter-cases.js";

const WAYS = [
  ...ALGORITHMS.map((algorithm) => ({ algorithm })),
  { algorithm: "auto", unique: "locus" },
  { algorithm: "pair-greedy", unique: "genome" },
  { algorithm: "auto", degeneracy: 4 },
  { algorithm: "g-pot", degeneracy: 16 },
  { algorithm: "mips", degeneracy: 8 },
  { algorithm: "g-pot", mismatches: 1, relax: false },
  { algorithm: "g-pot", avoidDimers: true, dimerLimit: -3, pools: 2 },
  { algorithm: "auto", maxPrimers: 3 },
];

/** The reach of each side. On a circle, an amplicon may start a lap after its target. */
function reachesOf({ contig, start, end, amplicon }, reference) {
  const lap = amplicon.start > start ? reference[contig].length : 0;
  return { left: start + lap - amplicon.start, right: amplicon.end - end - lap };
}

function hasAllowedPair(target, { primers, settings }, judge) {
  const budget = settings.maxAmplicon - (target.end - target.start);
  const inPool = primers.filter(({ pools }) => pools?.includes(target.pool) ?? true);
  const words = inPool.flatMap(({ sequence }) => expand(sequence));
  const binds = (site) =>
    words.some((word) => [...word].filter((base, at) => base !== site.primer[at]).length <= settings.mismatches);
  const nearest = (side) => {
    for (let reach = settings.primerLength; reach <= budget; reach++) {
      const site = judge(target, side, reach);
      if (site?.faults.length === 0 && binds(site)) return reach;
    }
    return Infinity;
  };
  return nearest("left") + nearest("right") <= budget;
}

test.for(WAYS)("with %j no reported site breaks a filter or mask unless it is marked as relaxed", async (way) => {
  const random = seededRandom(JSON.stringify(way).length + ALGORITHMS.indexOf(way.algorithm) * 100);
  const seen = { passing: 0, relaxed: 0 };
  for (let round = 0; round < 16; round++) {
    const { reference, targets, options, lists } = filterCase(random, randomInt(random, 5, 20));
    const result = await design({ reference, targets }, { ...options, ...way, allowRefMismatch: true }).catch(
      (error) => {
        if (error.code !== "NOTHING_COVERABLE") throw error;
      },
    );
    if (!result) continue;
    const judge = naiveJudge(reference, result.settings, lists);
    for (const target of result.targets.filter(({ amplicon }) => amplicon)) {
      const sites = Object.entries(reachesOf(target, reference)).map(([side, reach]) => judge(target, side, reach));
      // A primer that mismatches is not the site's own word, so only the site's place can be held against it.
      const counts = (fault) => !way.mismatches || ["padding", "mask", "variant", "lowercase"].includes(fault);
      const faults = new Set(sites.flatMap(({ faults }) => faults.filter(counts)));
      expect(new Set(target.relaxed), `round ${round}`).toEqual(faults);
      expect(faults).not.toContain("excluded");
      // Unless it was relaxed, such a site is only a shorter product beside one that is allowed.
      if (faults.size > 0 && !result.settings.relax)
        expect(hasAllowedPair(target, result, judge), `round ${round}`).toBe(true);
      seen[faults.size > 0 ? "relaxed" : "passing"]++;
    }
  }
  expect(seen.passing).toBeGreaterThan(5);
  if (way.relax !== false) expect(seen.relaxed).toBeGreaterThan(0);
});
