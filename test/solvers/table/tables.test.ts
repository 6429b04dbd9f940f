import { expect, test } from "vitest";
import { prune } from "../../../bindings/graph/cover.js";
import { minimumColouredSubgraph } from "../../../bindings/graph/index.js";
import { Job } from "../../../bindings/model/job.js";
import { growByPeeling } from "../../../bindings/solvers/baselines/densest-subgraph.js";
import { growByPairs } from "../../../bindings/solvers/baselines/pair-greedy.js";
import { exactOnTable } from "../../../bindings/solvers/exact/integer.js";
import { relaxTable, roundTable } from "../../../bindings/solvers/exact/lp-rounding.js";
import { Selection } from "../../../bindings/solvers/table/cover-state.js";
import { reduceTable } from "../../../bindings/solvers/table/reduce.js";
import { smallestSubset } from "../../oracles/subgraph.js";
import { randomInt, seededRandom } from "../../support/dna.js";

const range = (count) => Array.from({ length: count }, (_, at) => at);

function sitesOf({ first, candidate, reach }, flank) {
  return range(first[flank + 1] - first[flank]).map((at) => [candidate[first[flank] + at], reach[first[flank] + at]]);
}

function coveredBy(table, chosen) {
  const nearest = (flank) =>
    Math.min(table.start[flank], ...sitesOf(table, flank).map(([own, reach]) => (chosen.includes(own) ? reach : 999)));
  return table.budget.filter((budget, target) => nearest(2 * target) + nearest(2 * target + 1) <= budget).length;
}

const coversAll = (table, chosen) => coveredBy(table, chosen) === table.budget.length;

/** Random sites, with ties in reach. `plain` tables have no kept primer and no candidate on both sides of a target. */
function randomTable(random, { candidateCount = randomInt(random, 2, 10), density = 0.4, plain = false } = {}) {
  const budget = Uint16Array.from(range(randomInt(random, 1, 7)), () => randomInt(random, 8, 60));
  const [first, candidate, reach, start] = [[0], [], [], []];
  for (const room of budget) {
    const side = range(candidateCount).map(() => randomInt(random, 0, 1));
    for (const flank of [0, 1]) {
      const own = range(candidateCount).filter((at) => random() < density && (!plain || side[at] === flank));
      const sites = own.map((at) => [at, randomInt(random, plain ? 1 : 0, room - 1)]).sort((a, b) => a[1] - b[1]);
      candidate.push(...sites.map((site) => site[0]));
      reach.push(...sites.map((site) => site[1]));
      first.push(candidate.length);
      start.push(!plain && random() < 0.15 ? randomInt(random, 1, room) : room);
    }
  }
  const table = {
    candidateCount,
    budget,
    start: Uint16Array.from(start),
    first: Uint32Array.from(first),
    candidate: Uint32Array.from(candidate),
    reach: Uint16Array.from(reach),
  };
  return coversAll(table, range(candidateCount))
    ? table
    : randomTable(random, { candidateCount, density: density * 1.05, plain });
}

test("on random tables, LP ≤ brute force = exact ≤ each heuristic, and dominance keeps the optimum", async () => {
  const [random, job] = [seededRandom(1), new Job()];
  for (let trial = 0; trial < 600; trial++) {
    const table = randomTable(random);
    const all = range(table.candidateCount);
    const optimum = smallestSubset(all, (subset) => coversAll(table, subset));
    const { chosen, lowerBound } = await exactOnTable(table, all, {}, job);
    expect([coversAll(table, chosen), chosen.length, lowerBound]).toEqual([true, optimum, optimum]);

    const reduction = await reduceTable(table, job);
    const rounded = await roundTable(reduction.table, trial, undefined, job);
    expect(rounded.lowerBound).toBeLessThanOrEqual(optimum);
    const answers = [rounded.chosen, reduction.translate(chosen)];
    for (const grow of [growByPairs, growByPeeling]) {
      const selection = new Selection(reduction.table);
      await grow(selection, job);
      answers.push(prune(selection));
    }
    for (const answer of answers) {
      const whole = answer.map((at) => reduction.original[at]);
      expect(coversAll(table, whole)).toBe(true);
    }
  }
});

test("the compact LP equals the LP over all pairs where no primer binds both flanks of a target", async () => {
  const random = seededRandom(2);
  for (let trial = 0; trial < 60; trial++) {
    // The larger tables have flanks long enough to be summed through extra variables.
    const table = randomTable(random, { candidateCount: trial % 2 ? 12 : 70, density: 0.7, plain: true });
    const edges = [...table.budget].flatMap((budget, target) =>
      sitesOf(table, 2 * target).flatMap(([u, left]) =>
        sitesOf(table, 2 * target + 1).flatMap(([v, right]) =>
          left + right <= budget ? [{ u, v, colours: [target] }] : [],
        ),
      ),
    );
    const { lpValue } = await relaxTable(table, new Job());
    expect(lpValue).toBeCloseTo((await minimumColouredSubgraph(edges)).lpBound, 5);
  }
});

test("every step of pair greedy has the best rate of any primer or pair", async () => {
  const random = seededRandom(3);
  for (let trial = 0; trial < 300; trial++) {
    const table = randomTable(random);
    const selection = new Selection(table);
    const stages = [[]];
    await growByPairs(selection, new Job({ onProgress: () => stages.push([...selection.chosen]) }));
    const all = range(table.candidateCount);
    for (const [at, after] of stages.slice(1).entries()) {
      const before = stages[at];
      const rate = (added) => (coveredBy(table, [...before, ...added]) - coveredBy(table, before)) / added.length;
      const best = Math.max(...all.flatMap((u) => all.map((v) => rate([...new Set([u, v])]))));
      expect(rate(after.slice(before.length))).toBe(best);
    }
  }
});
