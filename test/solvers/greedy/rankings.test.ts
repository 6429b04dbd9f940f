// The rankings that sum over sites, on targets copied so often that narrow counters must carry and wide ones overflow.
import { expect, test } from "vitest";
import { keptReach } from "../../../bindings/kernel/flanks/place.js";
import { Rounds } from "../../../bindings/kernel/greedy/rounds.js";
import { Shortlist } from "../../../bindings/kernel/greedy/shortlist.js";
import { sequenceOf } from "../../../bindings/model/dna.js";
import { resolveOptions } from "../../../bindings/model/options.js";
import { prepare } from "../../../bindings/problem/prepare.js";
import { POTENTIAL } from "../../../bindings/solvers/greedy/objectives.js";
import { randomDna, reverseComplement, seededRandom } from "../../support/dna.js";
import { BINARIES, withKernel } from "../../support/kernel.js";

const BUDGET = 999;

/** Ranks the primers for copies of the target in the middle of a sequence of 2,001 bases. */
function rank(sequence, copies, primerLength, binary) {
  const input = { reference: { a: sequence }, targets: Array(copies).fill({ contig: "a", start: 1000, end: 1001 }) };
  const settings = resolveOptions({ primerLength, filters: false }, "design");
  return withKernel(async (kernel) => {
    const { flanks, targets } = (await prepare(kernel, input, {}, settings)).problem;
    const start = { budgets: flanks.budgets, reach: await keptReach(flanks, []), targets };
    const rounds = new Rounds(flanks, POTENTIAL, start);
    await rounds.catchUp();
    const list = new Shortlist(kernel, 4096);
    await rounds.ranking.collect(list);
    const { words, gains } = list.ranked();
    const entries = Array.from(words, (word, at) => [sequenceOf(word, primerLength), gains[at]]);
    return { kind: rounds.ranking.constructor.name, gains: Object.fromEntries(entries) };
  }, binary);
}

function naiveSums(sequence, copies, k) {
  const sums = {};
  for (const flank of [sequence.slice(0, 1000), reverseComplement(sequence.slice(1001))]) {
    for (let reach = k; reach <= BUDGET - k; reach++) {
      const primer = flank.slice(1000 - reach, 1000 - reach + k);
      sums[primer] = (sums[primer] ?? 0) + copies * (BUDGET - reach);
    }
  }
  return sums;
}

test.each([
  [9, "SumRanking"],
  [10, "SumRanking"],
  [11, "ScatterRanking"],
])("at k = %i the sums equal naive ones far past 16 bits", async (k, kind) => {
  const sequence = randomDna(seededRandom(k), 1700) + "ACG".repeat(100).padEnd(301, "T");
  for (const binary of Object.values(BINARIES)) {
    expect(await rank(sequence, 777, k, binary)).toEqual({ kind, gains: naiveSums(sequence, 777, k) });
  }
});

test.each([9, 11])("at k = %i sums past 32 bits give way to exact gains", async (k) => {
  const [sequence, copies] = ["ACG".repeat(667), 27_000];
  expect(Math.min(...Object.values(naiveSums(sequence, copies, k)))).toBeGreaterThan(2 ** 32);
  const { kind, gains } = await rank(sequence, copies, k);
  expect(kind).toBe("DirectRanking");
  expect(Math.max(...Object.values(gains))).toBe(copies * (BUDGET - k));
});
