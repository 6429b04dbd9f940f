import { expect, test } from "vitest";
import { hairpinsOf } from "../../../bindings/kernel/dimers/hairpins.js";
import { describePrimers } from "../../../bindings/thermo/describe.js";
import { CONDITIONS } from "../../oracles/pairing.js";
import { randomDna, randomInt, seededRandom } from "../../support/dna.js";
import { BINARIES, withKernel } from "../../support/kernel.js";

test.for([
  { count: 1500, lengths: [2, 32], letters: "ACGT" },
  { count: 300, lengths: [16, 32], letters: "ACGTGCGC", sodium: 1, magnesium: 0 },
  { count: 60, lengths: [12, 20], letters: `${"ACGT".repeat(8)}RYN` },
  { count: 6, lengths: [60, 200], letters: "ACGT" },
  { count: 2, lengths: [60, 60], letters: "AT" },
  { count: 0, lengths: [], letters: "" },
])("the kernel gives the hairpins that a result gives: %o", async (given) => {
  const conditions = { ...CONDITIONS, ...given };
  const random = seededRandom(given.count);
  const primers = Array.from({ length: given.count }, () =>
    randomDna(random, randomInt(random, ...given.lengths), given.letters),
  );
  const described = describePrimers(primers, conditions);
  for (const binary of Object.values(BINARIES)) {
    expect(await withKernel((kernel) => hairpinsOf(kernel, primers, conditions), binary)).toEqual({
      energy: Float32Array.from(described, ({ hairpin }) => hairpin),
      tm: Float32Array.from(described, ({ hairpinTm }) => hairpinTm),
    });
  }
});
