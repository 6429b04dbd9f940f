import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { expand } from "../../bindings/model/dna.js";
import { dimerEnergy } from "../../bindings/thermo/api.js";
import { describePrimers } from "../../bindings/thermo/describe.js";
import { tmRange } from "../../bindings/thermo/melting.js";
import { CONDITIONS } from "../oracles/pairing.js";
import { randomDna, randomInt, reverseComplement, seededRandom } from "../support/dna.js";
import { program } from "../support/environment.js";
import { ntthalStructures } from "../support/ntthal.mjs";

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

test("GC is the share of G and C", () => {
  for (const primer of randomPrimers(1, 100)) {
    const expected = (100 * primer.replace(/[AT]/g, "").length) / primer.length;
    expect(Math.abs(describeOne(primer).gc - expected)).toBeLessThan(0.051);
  }
});

test.for([CONDITIONS, { sodium: 10, magnesium: 0, dntp: 0, primerConcentration: 500 }])(
  "hairpins have ntthal's energy and Tm for 99 in 100 primers under %o",
  (conditions, context) => {
    const primers = randomPrimers(conditions.sodium, 1000);
    const expected = ntthalStructures("HAIRPIN", primers, conditions, program(context, "ntthal"));
    const apart = describePrimers(primers, conditions).filter(
      ({ hairpin, hairpinTm }, at) =>
        Math.abs(hairpin - expected[at].energy) > 0.011 || Math.abs(hairpinTm - expected[at].tm) > 0.11,
    );
    expect(expected.filter(({ tm }) => tm > 47).length).toBeGreaterThan(50);
    expect(apart.length).toBeLessThanOrEqual(10);
  },
);

test("a special loop makes a hairpin of three pairs melt at 84 °C", () => {
  expect(describeOne("CAGCCGGGCACCGAA")).toMatchObject({ hairpin: -2.97, hairpinTm: 83.7 });
});

test("a duplex has the free energy of SantaLucia's table", () => {
  // In 1 M sodium: initiation 1.96, three CG at -2.17 and two GC at -2.24.
  expect(describeOne("CGCGCG", { sodium: 1000, magnesium: 0 }).selfDimer).toBeCloseTo(-9.03, 1);
});

test("a degenerate primer has its mixture's mean GC, and its worst members' scores", () => {
  const sequence = "GCRCNTTTGYGC";
  const mixture = describeOne(sequence);
  const members = describePrimers(expand(sequence), CONDITIONS);
  const values = (key) => members.map((member) => member[key]);
  expect(mixture.degeneracy).toBe(16);
  expect(mixture.gc).toBeCloseTo(values("gc").reduce((sum, gc) => sum + gc) / 16, 0);
  expect(mixture.tm).toBe(Math.min(...values("tm")));
  expect(mixture.selfDimer).toBe(Math.min(...values("selfDimer")));
  expect(mixture.hairpin).toBe(Math.min(...values("hairpin")));
  expect(mixture.hairpinTm).toBe(Math.max(...values("hairpinTm")));
  const plain = { sequence: "AAAATTTAAAAT", tm: 12 };
  expect(tmRange([{ sequence, ...mixture }, plain], CONDITIONS)).toEqual([12, Math.max(...values("tm"))]);
  expect(tmRange([], CONDITIONS)).toBe(null);
});

test("a primer with too many members to list still has the Tm range of weak and strong fillings", () => {
  const sequence = "NNNNNNNNNNGATTACAGGC";
  const range = tmRange([{ sequence, ...describeOne(sequence) }], CONDITIONS);
  expect(range[0]).toBeLessThanOrEqual(describeOne("TTTTTTTTTTGATTACAGGC").tm);
  expect(range[0]).toBeGreaterThan(describeOne("TATATATATAGATTACAGGC").tm - 2);
  expect(range[1]).toBeGreaterThanOrEqual(describeOne("GGGGGGGGGGGATTACAGGC").tm);
});

test("tails change the oligo and its dimer, and nothing else", () => {
  const primer = "AAACCAACCAAC";
  const bare = describeOne(primer);
  expect(bare).toEqual({ gc: 41.7, tm: bare.tm, hairpin: 0, hairpinTm: 0, selfDimer: 0 });
  const oligo = `GTTGGT${primer}`;
  expect(dimerEnergy(oligo, oligo)).toBeLessThan(-4);
  expect(describeOne(primer, { tail: "GTTGGT" })).toEqual({ ...bare, oligo, selfDimer: dimerEnergy(oligo, oligo) });
  expect(describeOne(primer, { tail: "NNNNNN" })).toEqual({ ...bare, oligo: `NNNNNN${primer}` });
  expect(describeOne(primer, { jordan: 0 }).oligo).toBe(`CTCGAG${primer}`);
  expect(describeOne(primer, { tail: "AA", jordan: 2 }).oligo).toBe(`AACTCGAGNN${primer}`);
});

test("a primer gets the tail that it has, or else that of its side", () => {
  const sequence = "ACGGT";
  const oligos = (settings) =>
    describePrimers(
      [sequence, { sequence, side: "left" }, { sequence, side: "right" }, { sequence, side: "left", oligo: "TACGGT" }],
      { ...CONDITIONS, ...settings },
    ).map(({ oligo }) => oligo);
  expect(oligos({ leftTail: "AA", rightTail: "CC" })).toEqual([undefined, "AAACGGT", "CCACGGT", "TACGGT"]);
  expect(oligos({ leftTail: "AA" })).toEqual([undefined, "AAACGGT", undefined, "TACGGT"]);
  expect(oligos({ leftTail: "AA", rightTail: "AA" })).toEqual(["AAACGGT", "AAACGGT", "AAACGGT", "TACGGT"]);
});
