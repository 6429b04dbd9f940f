import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { expand } from "../../bindings/model/dna.js";
import { describePrimers } from "../../bindings/thermo/describe.js";
import { CONDITIONS, naiveDimer, naiveHairpin } from "../oracles/pairing.js";
import { randomDna, randomInt, reverseComplement, seededRandom } from "../support/dna.js";
import { program } from "../support/environment.js";

const describeOne = (sequence, settings = {}) => describePrimers([sequence], { ...CONDITIONS, ...settings })[0];

/** Every tenth is a palindrome, which melts by another formula and pairs with itself throughout. */
function randomPrimers(seed, count) {
  const random = seededRandom(seed);
  return Array.from({ length: count }, (_, at) => {
    const primer = randomDna(random, randomInt(random, 4, 32), ["ACGT", "ACGTAT", "ACGTGC"][at % 3]);
    const half = primer.slice(0, primer.length >> 1);
    return at % 10 === 0 ? half + reverseComplement(half) : primer;
  });
}

test.for([
  CONDITIONS,
  { sodium: 50, magnesium: 0, dntp: 0, primerConcentration: 250 },
  { sodium: 0, magnesium: 4, dntp: 0.8, primerConcentration: 1000 },
  { sodium: 900, magnesium: 0.5, dntp: 2, primerConcentration: 0.5 },
])("Tm is within 0.1 °C of oligotm for 1,000 primers under %o", (conditions, context) => {
  const { sodium, magnesium, dntp, primerConcentration } = conditions;
  const primers = randomPrimers(sodium + dntp * 10, 1000);
  const flags = ["-mv", sodium, "-dv", magnesium, "-n", dntp, "-d", primerConcentration].map(String);
  const loop = 'while read -r primer; do "$@" "$primer"; done';
  const printed = execFileSync("sh", ["-c", loop, "sh", program(context, "oligotm"), ...flags], {
    input: `${primers.join("\n")}\n`,
    encoding: "utf8",
  });
  const expected = printed.trim().split("\n").map(Number);
  expect(expected).toHaveLength(1000);
  const errors = describePrimers(primers, conditions).map(({ tm }, at) => Math.abs(tm - expected[at]));
  expect(Math.max(...errors)).toBeLessThan(0.06);
});

test("GC, hairpins and self-dimers equal a search of every stretch", () => {
  const primers = randomPrimers(1, 600);
  for (const conditions of [CONDITIONS, { ...CONDITIONS, sodium: 1, magnesium: 0 }]) {
    for (const [at, { gc, hairpin, selfDimer }] of describePrimers(primers, conditions).entries()) {
      const primer = primers[at];
      expect(Math.abs(gc - (100 * primer.replace(/[AT]/g, "").length) / primer.length)).toBeLessThan(0.051);
      expect(hairpin).toBe(naiveHairpin(primer, conditions) / 100);
      expect(selfDimer).toBe(naiveDimer(primer, primer, conditions) / 100);
    }
  }
});

test("a duplex has the free energy of SantaLucia's table", () => {
  // In 1 M sodium: initiation 1.96, three CG at -2.17 and two GC at -2.24.
  expect(describeOne("CGCGCG", { sodium: 1000, magnesium: 0 }).selfDimer).toBeCloseTo(-9.03, 1);
});

test("a degenerate primer has its mixture's mean GC and Tm, and pairs at least as strongly as any member", () => {
  const primer = "GCRCNTTTGYGC";
  const mixture = describeOne(primer);
  const members = describePrimers(expand(primer), CONDITIONS);
  const mean = (key) => members.reduce((sum, member) => sum + member[key], 0) / members.length;
  expect(mixture.degeneracy).toBe(16);
  expect(mixture.gc).toBeCloseTo(mean("gc"), 0);
  expect(mixture.tm).toBeCloseTo(mean("tm"), 0);
  for (const key of ["hairpin", "selfDimer"]) {
    expect(mixture[key]).toBeLessThanOrEqual(Math.min(...members.map((member) => member[key])));
  }
});

test("tails change the oligo and its dimer, and nothing else", () => {
  const primer = "AAACCAACCAAC";
  const bare = describeOne(primer);
  expect(bare).toEqual({ gc: 41.7, tm: bare.tm, hairpin: 0, selfDimer: 0 });
  const oligo = `GTTGGT${primer}`;
  expect(describeOne(primer, { tail: "GTTGGT" })).toEqual({
    ...bare,
    oligo,
    selfDimer: naiveDimer(oligo, oligo) / 100,
  });
  expect(describeOne(primer, { jordan: 0 }).oligo).toBe(`CTCGAG${primer}`);
  expect(describeOne(primer, { tail: "AA", jordan: 2 }).oligo).toBe(`AACTCGAGNN${primer}`);
  expect(describeOne(primer, { jordan: 6 })).toEqual({
    ...bare,
    oligo: `CTCGAGNNNNNN${primer}`,
    selfDimer: naiveDimer("CTCGAG", "CTCGAG") / 100,
  });
});
