import { expect, test } from "vitest";
import { Job } from "../../bindings/model/job.js";
import { swapCandidates } from "../../bindings/solvers/swaps/index.js";
import { Selection } from "../../bindings/solvers/swaps/selection.js";
import { randomInt, seededRandom } from "../support/dna.js";

const CANDIDATES = 14;
const ALL = [...Array(CANDIDATES).keys()];

/** No candidate binds both flanks of a target. Some flanks start with a kept primer. */
function randomTable(random, targets) {
  const table = { candidateCount: CANDIDATES, budget: [], start: [], first: [0], candidate: [], reach: [] };
  for (let target = 0; target < targets; target++) {
    const sides = ALL.map(() => randomInt(random, 0, 5));
    table.budget.push(100);
    for (const side of [0, 1]) {
      const start = random() < 0.1 ? 60 : 100;
      const sites = ALL.filter((at) => sides[at] === side).map((at) => [at, randomInt(random, 1, start - 1)]);
      for (const [candidate, reach] of sites.sort((a, b) => a[1] - b[1])) {
        table.candidate.push(candidate);
        table.reach.push(reach);
      }
      table.start.push(start);
      table.first.push(table.candidate.length);
    }
  }
  return table;
}

function covered({ budget, start, first, candidate, reach }, chosen) {
  const reachOf = (flank) =>
    Math.min(
      start[flank],
      ...reach.filter((_, at) => at >= first[flank] && at < first[flank + 1] && chosen.includes(candidate[at])),
    );
  return budget.filter((most, target) => reachOf(2 * target) + reachOf(2 * target + 1) <= most).length;
}

test("the count, gains and losses equal a recount after every change", () => {
  const random = seededRandom(1);
  const table = randomTable(random, 25);
  const selection = new Selection(table);
  const toggled = (chosen, at) => (chosen.includes(at) ? chosen.filter((other) => other !== at) : [...chosen, at]);
  let chosen = [];
  for (let step = 0; step < 150; step++) {
    const candidate = randomInt(random, 0, CANDIDATES - 1);
    selection.toggle(candidate);
    chosen = toggled(chosen, candidate);
    const { gains, losses } = selection;
    expect(selection.covered).toBe(covered(table, chosen));
    expect(ALL.map((at) => selection.covered + gains.count[at] - losses[at])).toEqual(
      ALL.map((at) => covered(table, toggled(chosen, at))),
    );
    expect(gains.order.map((at) => gains.count[at])).toEqual(gains.count.toSorted());
  }
});

test("the search finds the best three candidates of all", async () => {
  const random = seededRandom(2);
  const triples = ALL.flatMap((a) => ALL.slice(0, a).flatMap((b) => ALL.slice(0, b).map((c) => [a, b, c])));
  for (let round = 0; round < 12; round++) {
    const table = randomTable(random, 20);
    const found = await swapCandidates(table, [0, 1, 2], round, new Job());
    expect(new Set(found).size).toBe(3);
    expect(covered(table, found)).toBe(Math.max(...triples.map((triple) => covered(table, triple))));
  }
});
