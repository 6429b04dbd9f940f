// A target's messages beside chances that are summed over every subset of its candidates.
import { expect, test } from "vitest";
import { LoadedTable } from "../../../bindings/kernel/search/loaded-table.js";
import { randomInt, seededRandom } from "../../support/dna.js";
import { BINARIES, withKernel } from "../../support/kernel.js";

const UNIT = 4096;
const GIVEN_UP = -(2 ** 31);
const DAMPING = 7 / 8;

/** One target, with a candidate for each site. */
function randomTarget(random) {
  const reaches = () => Array.from({ length: randomInt(random, 1, 4) }, () => randomInt(random, 0, 15));
  const [left, right] = [reaches(), reaches()].map((side) => side.sort((a, b) => a - b));
  const count = left.length + right.length;
  return {
    candidateCount: count,
    budget: Uint16Array.of(20),
    start: Uint16Array.from([0, 1], () => (random() < 0.3 ? randomInt(random, 5, 20) : 20)),
    first: Uint32Array.of(0, left.length, count),
    candidate: Uint32Array.from({ length: count }, (_, at) => at),
    reach: Uint16Array.of(...left, ...right),
  };
}

/** The chance that the target is covered, given whether `fixed` is chosen. */
function chanceCovered({ budget, start, first, reach }, fields, fixed, isChosen) {
  let total = 0;
  for (let subset = 0; subset < 2 ** fields.length; subset++) {
    const nearest = [...start];
    let chance = 1;
    for (const [at, field] of fields.entries()) {
      const own = at === fixed ? Number(isChosen) : 1 / (1 + 2 ** (-field / UNIT));
      const [taken, side] = [(subset >> at) & 1, at < first[1] ? 0 : 1];
      chance *= taken ? own : 1 - own;
      if (taken) nearest[side] = Math.min(nearest[side], reach[at]);
    }
    if (nearest[0] + nearest[1] <= budget[0]) total += chance;
  }
  return total;
}

test.each(Object.keys(BINARIES))(
  "a message is the log of how much likelier a site makes its target's cover: %s",
  (name) =>
    withKernel(async (kernel) => {
      const random = seededRandom(3);
      let telling = 0;
      for (let trial = 0; trial < 200; trial++) {
        const table = randomTarget(random);
        const fields = Int32Array.from(table.candidate, () => (random() < 0.2 ? GIVEN_UP : UNIT * (8 * random() - 6)));
        const fieldsPtr = kernel.put(fields);
        const room = { linksPtr: kernel.reserve(120), countsPtr: kernel.reserve(8), scratchPtr: kernel.reserve(240) };
        const ptr = kernel.struct("Beliefs", { ...room, sites: new LoadedTable(kernel, table).ptr, fieldsPtr });
        kernel.exports.linkSites(ptr, 0, 1, 0);
        kernel.exports.sweepBeliefs(ptr, true, 0, 1, 0);
        for (const [at, after] of kernel.i32(fieldsPtr, fields.length).entries()) {
          const [chosen, unchosen] = [true, false].map((isChosen) => chanceCovered(table, fields, at, isChosen));
          const message = (after - fields[at]) / UNIT / DAMPING;
          if (fields[at] === GIVEN_UP || chosen === 0) expect(message).toBe(0);
          else if (unchosen === 0) expect(message).toBeCloseTo(30, 1);
          else expect(message).toBeCloseTo(Math.log2(chosen / unchosen), 1);
          telling += Number(message > 0.5 && message < 20);
        }
      }
      expect(telling).toBeGreaterThan(200);
    }, BINARIES[name]),
);

test.each(Object.keys(BINARIES))("settling feeds each field back into itself, and gives up the hopeless: %s", (name) =>
  withKernel(async (kernel) => {
    const random = seededRandom(4);
    const fields = Int32Array.from({ length: 1001 }, () => (random() < 0.1 ? GIVEN_UP : UNIT * (150 * random() - 30)));
    const fieldsPtr = kernel.put(fields);
    const sites = kernel.struct("Sites", { candidates: fields.length });
    kernel.exports.settleBeliefs(kernel.struct("Beliefs", { sites, fieldsPtr }), 2, 0.375, 500);
    for (const [at, after] of kernel.i32(fieldsPtr, fields.length).entries()) {
      const field = fields[at];
      if (field === GIVEN_UP) expect(after).toBe(GIVEN_UP);
      else if (field < -13 * UNIT) expect(after).toBe(GIVEN_UP + 501 * 2 ** 18 + field + 13 * UNIT);
      else expect(after).toBe(field + Math.floor(0.375 * Math.min(field, 100 * UNIT)) - 2 * UNIT);
    }
  }, BINARIES[name]),
);
