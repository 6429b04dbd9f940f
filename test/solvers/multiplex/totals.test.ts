// The search keeps its totals up to date move by move. Here they are held against a recount from the state alone.
import { expect, test } from "vitest";
import * as K from "../../../bindings/kernel/generated/multiplex.js";
import { Lanes } from "../../../bindings/kernel/multiplex/lanes.js";
import { NO_POOL } from "../../../bindings/model/multiplex.js";
import { resolveOptions } from "../../../bindings/model/options.js";
import { prepare } from "../../../bindings/problem/prepare.js";
import { Planner } from "../../../bindings/solvers/multiplex/planner.js";
import { firstState } from "../../../bindings/solvers/multiplex/pools.js";
import { Predictor, RareWords } from "../../../bindings/solvers/multiplex/rare-words.js";
import { byPosition, rowsOf } from "../../../bindings/solvers/multiplex/rows.js";
import { candidatesIn } from "../../../bindings/solvers/multiplex/search.js";
import { SharedWords } from "../../../bindings/solvers/multiplex/shared-words.js";
import { buildMultiplex } from "../../../bindings/solvers/multiplex/tables.js";
import { Aligner } from "../../../bindings/thermo/aligner.js";
import { KCAL } from "../../../bindings/thermo/duplex-terms.js";
import { judgePools } from "../../oracles/multiplex.js";
import { CONDITIONS } from "../../oracles/pairing.js";
import { randomDna, randomInt, seededRandom } from "../../support/dna.js";
import { BINARIES, withKernel } from "../../support/kernel.js";

const aligner = new Aligner(CONDITIONS, 80);
const sum = (values) => values.reduce((total, value) => total + value, 0);

function recount(multiplex, { poolOf, copies }, dimerLimit, weightOf) {
  const { rows, first, candidate, mark, candidates, pairs } = multiplex;
  const held = Array.from({ length: copies.length / 2 }, (_, at) => ({
    own: copies[2 * at],
    pool: copies[2 * at + 1],
  }));
  const amplicons = rows.map(({ start, end, budget, least, readReach }, row) => {
    const [left, right] = [0, 1].map((side) => {
      for (let site = first[2 * row + side]; site < first[2 * row + side + 1]; site++) {
        if (held.some(({ own, pool }) => own === candidate[site] && pool === poolOf[row])) return mark[site];
      }
      return 2 ** 20;
    });
    const reach = (left >> 1) + (right >> 1);
    const fine = reach <= budget && reach >= least && !((left | right) & 1) && Math.min(left, right) >> 1 <= readReach;
    return fine && { start: start - (left >> 1), end: end + (right >> 1), pool: poolOf[row] };
  });
  const unordered = (items) =>
    items.flatMap((a, at) => items.slice(at).flatMap((b) => (a.pool === b.pool ? [[a, b]] : [])));
  const inTable = (read) =>
    sum(
      unordered(held).map(([a, b]) => {
        const at = pairs.other.subarray(pairs.first[a.own], pairs.first[a.own + 1]).indexOf(b.own);
        return at < 0 ? 0 : read(pairs.first[a.own] + at);
      }),
    );
  const excessOf = (a, b) => dimerLimit * KCAL - Math.min(aligner.extensible(a, b), aligner.extensible(b, a));
  const excesses = unordered(held).map(([a, b]) => excessOf(candidates[a.own].oligo, candidates[b.own].oligo));
  const chosen = [...new Set(held.map(({ own }) => own))];
  const overlap = ([a, b]) => a.start < b.end && b.start < a.end && (a.start !== b.start || a.end !== b.end);
  return {
    uncovered: rows.filter((_, row) => poolOf[row] !== NO_POOL && !amplicons[row]).length,
    leftOut: poolOf.filter((pool) => pool === NO_POOL).length,
    offTarget: inTable((at) => pairs.offTarget[at]),
    weak: inTable((at) => pairs.weak[at]),
    mixing: inTable((at) => Number(pairs.onTarget[at] > 1)),
    overlaps: unordered(amplicons.filter(Boolean)).filter(overlap).length,
    dimers: sum(excesses.filter((excess) => excess >= 0).map(weightOf)),
    primers: chosen.length,
    copies: held.length,
    price: sum(chosen.map((own) => multiplex.prices[own])),
    penalties: sum(chosen.map((own) => multiplex.penalties[own])),
    flaws: sum(chosen.map((own) => multiplex.flaws[own])),
  };
}

test.for(Object.keys(BINARIES))(
  "on the %s binary, the running totals equal a recount after random moves",
  async (binary) => {
    const random = seededRandom(binary.length);
    const seen = {};
    for (let trial = 0; trial < 4; trial++) {
      const a = randomDna(random, 1200);
      const starts = [...Array.from({ length: 12 }, () => randomInt(random, 60, 1140)), 330, 1260];
      const input = {
        reference: { a: a + a.slice(270, 400), b: a.slice(500, 800) },
        targets: starts.map((start) => ({ contig: "a", start, end: start + 1 })),
      };
      const options = {
        primerLength: 7,
        maxAmplicon: 80,
        minAmplicon: 40,
        readLength: 35,
        maxOffTarget: 0,
        avoidDimers: true,
        dimerLimit: -2,
        dropFlagged: true,
      };
      const settings = resolveOptions(options, "design");
      await withKernel(async (kernel) => {
        const { problem } = await prepare(kernel, input, {}, settings);
        const rows = rowsOf(problem, byPosition(problem));
        const multiplex = await buildMultiplex(
          problem,
          rows,
          await new SharedWords(problem, rows, { primers: [] }).first(),
        );
        multiplex.pairs.weak = multiplex.pairs.products;
        multiplex.pairs.onTarget = multiplex.pairs.products.map((count) => count + 1);
        multiplex.penalties = multiplex.penalties.map(() => randomInt(random, 0, 3));
        multiplex.flaws = multiplex.flaws.map(() => (random() < 0.3 ? 50 : 0));
        const parts = [{ firstRow: 0, endRow: rows.rows.length, firstPool: 0, pools: 1 + (trial % 3) }];
        const rules = {
          parts,
          leastSize: 1,
          mostSize: 14,
          pins: new Uint32Array(),
          apart: true,
          unmixed: true,
          maxOffTarget: 0,
          dimers: "clash",
        };
        const lanes = new Lanes(kernel, multiplex, rules, settings, { seeds: [trial + 1], mostCopies: 60 });
        const some = [...multiplex.candidates.keys()].filter(() => random() < 40 / multiplex.candidates.length);
        const crowded = {
          ...firstState(multiplex, rules, []),
          copies: Uint32Array.from(some.flatMap((own) => [own, own % parts[0].pools])),
        };
        const states = [crowded, firstState(multiplex, rules, []), crowded];
        await lanes.load(states);
        for (let move = 0; move < 16; move++) {
          const step = [K.ANNEAL, K.WALK, K.EXPEL, K.ADMIT][move % 4];
          if (step === K.WALK) lanes.beginWalk(0);
          else lanes.begin({ scope: K.SOUND, temperature: 1e5, patience: 1e6, tolerance: 1e5 * random() });
          await lanes.step(step, 1e6);
          states.push(lanes.best);
          // Loading changes only what differs, so any drift in the totals carries over.
          for (const state of [states[randomInt(random, 0, states.length - 1)], states.at(-1)]) {
            await lanes.load([state]);
            const expected = recount(multiplex, state, settings.dimerLimit, (excess) =>
              kernel.exports.dimerWeight(excess),
            );
            expect(lanes.totals).toMatchObject(expected);
            for (const [name, value] of Object.entries(expected)) seen[name] ||= value > 0;
          }
        }
      }, BINARIES[binary]);
    }
    expect(Object.keys(seen).filter((name) => !seen[name])).toEqual([]);
  },
);

test("a draft that is made by prediction alone ends as clean as its products allow", async () => {
  const c = randomDna(seededRandom(2), 9000);
  // The nearer flanks of every second target have a copy, which the sample of repeats does not show.
  const starts = Array.from({ length: 8 }, (_, at) => 1000 * at + 700);
  const copies = starts.filter((_, at) => at % 2).map((start) => c.slice(start - 110, start + 110));
  const input = {
    reference: { c, copies: copies.join("N".repeat(1000)) },
    targets: starts.map((start) => ({ contig: "c", start, end: start + 1 })),
  };
  const settings = resolveOptions({ tm: 60, minAmplicon: 80, maxAmplicon: 250 }, "design");
  await withKernel(async (kernel) => {
    const { problem } = await prepare(kernel, input, {}, settings);
    problem.sample.sequence.length = 0;
    const rows = rowsOf(problem, byPosition(problem));
    const shortlister = new RareWords(problem, rows, new Predictor(problem, 8, 1e13), true);
    const drafts = [];
    const first = async () => drafts[drafts.push(await shortlister.first()) - 1];
    const planner = new Planner(
      problem,
      rows,
      { primers: [] },
      { first, wider: (...given) => shortlister.wider(...given) },
    );
    const parts = [{ firstRow: 0, endRow: 8, firstPool: 0, pools: 1 }];
    const { multiplex, state, totals } = await planner.solve({
      parts,
      leastSize: 1,
      mostSize: 8,
      pins: new Uint32Array(),
      maxOffTarget: 0,
      rare: true,
    });
    const primers = candidatesIn(state).map((at) => ({ name: `${at}`, ...multiplex.candidates[at] }));
    expect([drafts[0].draft, totals.uncovered]).toEqual([true, 0]);
    expect(judgePools(input, { primers, targets: input.targets, settings })[0].offTarget).toBe(0);
  });
});
