import { expect, test } from "vitest";
import { putTriedPairs } from "../../../bindings/kernel/dimers/tried.js";
import { randomInt, seededRandom } from "../../support/dna.js";
import { withKernel } from "../../support/kernel.js";

test.for([
  { room: "enough", columns: 710, bytes: 2 ** 20, forgets: false },
  { room: "too few columns", columns: 100, bytes: 2 ** 20, forgets: true },
  { room: "too few rows", columns: 710, bytes: 1024, forgets: true },
])("a new pair is never taken for a tried one, with $room", ({ columns, bytes, forgets }) =>
  withKernel(async (kernel) => {
    const random = seededRandom(bytes + columns);
    const ptr = putTriedPairs(kernel, 700, columns, bytes);
    const seen = new Set();
    const counts = { missed: 0, remembered: 0, forgotten: 0 };
    for (let turn = 0; turn < 1000; turn++) {
      const oligo = randomInt(random, 0, 20);
      const rowPtr = kernel.exports.rowOf(ptr, oligo, 10);
      for (let at = 0; at < 10; at++) {
        const other = randomInt(random, 0, 699);
        const isNew = kernel.exports.markTried(ptr, rowPtr, other);
        if (seen.has(`${oligo} ${other}`)) counts[isNew ? "forgotten" : "remembered"]++;
        else counts.missed += Number(!isNew);
        seen.add(`${oligo} ${other}`);
      }
    }
    expect([counts.missed, counts.remembered > 0, counts.forgotten > 0]).toEqual([0, true, forgets]);
  }),
);
