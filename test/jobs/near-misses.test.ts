import { describe, expect, test } from "vitest";
import { runCheck } from "../../bindings/jobs/check/index.js";
import { randomDna, randomInt, reverseComplement, seededRandom } from "../support/dna.js";
import { savedForms } from "../support/references.js";
import { bytes } from "../support/saved-files.js";

const BASES = randomDna(seededRandom(5), 30_000);
const [TAIL, OTHER_TAIL] = ["ACACTCTTTCCCTACACGAC", "GTGACTGGAGTTCAGACGTG"];
const left = (at, length = 22) => BASES.slice(at, at + length);
const right = (end, length = 22) => reverseComplement(BASES.slice(end - length, end));
const changed = (bases, ...fromEnd) =>
  [...bases].map((base, at) => (fromEnd.includes(bases.length - at) ? reverseComplement(base) : base)).join("");
const check = (primers, options = {}, more = {}) =>
  runCheck({ reference: { c: BASES }, primers: bytes(primers), ...more }, { threads: 1, maxAmplicon: 500, ...options });
const [F, R] = [left(1000), right(1400)];

describe("a primer or a pair that makes nothing is told what nearly worked", () => {
  test.each([
    ["mismatch", [changed(F, 9), R], /c:1,001-1,022 with a mismatch at base 9 from its 3' end.*--mismatches 1\./],
    [
      "mismatch",
      [changed(R, 2, 15), F],
      /c:1,379-1,400 with mismatches at bases 2 and 15.*--mismatches 2 --exact-end 1/,
    ],
    ["tail", [TAIL + F, R], /last 2\d bases fit c:.*-1,022, so ACACTCTTTCCCTACAC\w* looks like a tail/],
    ["tail", [OTHER_TAIL + R, F], /fit c:1,379-/],
    ["tail", [100, 900, 2000, 3000].map((at) => `ACGTTGGATG${left(at, 8)}`), /last 8 bases.* so ACGTTGGATG looks/],
    ["backwards", [[...F].reverse().join(""), R], /c:1,001-1,022 when it is reversed/],
    ["absent", [TAIL, F], /no site, even with two mismatches/],
    ["length", [F, right(2500)], /1,500 bases at c:1,001-2,500, but -L is 500; give -L 1500/],
    ["length", [F, right(25_000)], /24,000 bases.*-L goes up to 20,000/],
    ["strand", [F, left(1378)], /point the same way/],
    ["strand", [right(1022), left(1378)], /point away from each other/],
    ["overlap", [F, right(1030)], /overlap/],
    ["circle", [left(29_900), right(200)], /300 bases across the origin.*--circular/],
    ["alone", [F], /binds at c:1,001-1,022, but no primer/],
  ])("%s (%#)", async (kind, primers, message) => {
    const result = await check(primers);
    expect([result.summary.products, result.primers[0].nearMiss.kind]).toEqual([0, kind]);
    expect(result.primers.every(({ nearMiss }) => nearMiss)).toBe(true);
    expect(result.warnings.join("\n")).toMatch(message);
  });

  test.each([0, 10, 21])("an ambiguity code under base %i", async (at) => {
    const code = "AG".includes(F[at]) ? "r" : "Y";
    const reference = { c: BASES.slice(0, 1000 + at) + code + BASES.slice(1001 + at) };
    expect((await check([F, R], {}, { reference })).primers[0].nearMiss.kind).toBe("ambiguity");
  });

  test("primers of another genome are seldom given a cause that is chance", async () => {
    const random = seededRandom(9);
    const foreign = Array.from({ length: 50 }, () => randomDna(random, 22)).flatMap((bases) => [
      bases,
      changed(bases, 9),
    ]);
    const { primers } = await check(foreign);
    expect(primers.filter(({ nearMiss }) => nearMiss.kind === "absent").length).toBeGreaterThanOrEqual(96);
  });

  test("more tailed primers than are looked into", async () => {
    const { primers } = await check(Array.from({ length: 110 }, (_, at) => TAIL + left(100 * at, 12)));
    expect(new Set(primers.map(({ nearMiss }) => nearMiss.kind))).toEqual(new Set(["tail"]));
  });

  test("a pair in two pools", async () => {
    expect((await check(`name,pool,seq\nf,1,${F}\nr,2,${R}\n`)).warnings.join()).toMatch(/400 bases.*share no pool/);
  });

  test.each([
    `id,forward,reverse\na,${F},${right(2500)}\nb,${left(2200)},${R}\n`,
    `>a_Forward\n${F}\n>a_reverse\n${right(2500)}\n>b-F\n${left(2200)}\n>b-R\n${R}\n`,
  ])("a pair whose primers make products only with others", async (primers) => {
    const { summary, warnings } = await check(primers);
    expect([summary.products, warnings.join()]).toEqual([
      2,
      expect.stringMatching(/a_forward and a_reverse would make a product of 1,500/i),
    ]);
  });

  test("a target whose primers are too far apart", async () => {
    const { targets } = await check([F, right(2500)], {}, { targets: ["c:1,200"] });
    expect(targets[0].advice).toMatch(/-L 1500/);
  });

  test("and a set that works is told nothing", async () => {
    const { primers, warnings } = await check(`>a-F\n${F}\n>a-R\n${R}\n`);
    expect([primers.filter(({ nearMiss }) => nearMiss), warnings]).toEqual([[], []]);
  });
});

test("a listed product says where its primers mismatch, in every form of reference and across an origin", async () => {
  const random = seededRandom(2);
  for (const reference of Object.values(savedForms({ c: BASES }))) {
    const start = 30_000 - randomInt(random, 1, 40);
    const positions = {
      left: [randomInt(random, 4, 12), randomInt(random, 13, 22)],
      right: [randomInt(random, 4, 22)],
    };
    const primers = [
      changed((BASES + BASES).slice(start, start + 22), ...positions.left),
      changed(right(300), ...positions.right),
    ];
    const { products } = await check(primers, { mismatches: 2, circular: true, listProducts: true }, { reference });
    expect(products).toMatchObject([{ start, end: 30_300, mismatchPositions: positions }]);
  }
  const anchored = await check([changed(F, 16, 20), R], { anchor: 15, listProducts: true });
  expect(anchored.products).toMatchObject([{ mismatchPositions: { left: [16, 20], right: [] } }]);
});

describe("tails", () => {
  // This tail pairs with the 3' end of F, which no primer does.
  const leftTail = reverseComplement(F.slice(-14));
  const tails = { leftTail, rightTail: OTHER_TAIL };

  test.each([
    ["taken off", `>a-F\n${leftTail}${F}\n>a-R\n${OTHER_TAIL}${R}\n`],
    ["put on", `>a-F\n${F}\n>a-R\n${R}\n`],
  ])("are %s, and count in dimers", async (_, primers) => {
    const result = await check(primers, tails);
    expect(result.primers).toMatchObject([
      { sequence: F, oligo: leftTail + F },
      { sequence: R, oligo: OTHER_TAIL + R },
    ]);
    expect(result.summary.products).toBe(1);
    expect(result.summary.extensibleDimers).toBeGreaterThan((await check([F, R])).summary.extensibleDimers);
  });

  test("one sequence with both tails is two oligos and one primer's sites", async () => {
    const reference = { c: `${F}${left(5000, 100)}${reverseComplement(F)}` };
    const result = await check([leftTail + F, OTHER_TAIL + F], { ...tails, listProducts: true }, { reference });
    expect([result.products, result.warnings]).toMatchObject([[{ left: "P1", right: "P2" }], []]);
  });
});

test("off-target products are counted to their own length, and in the background", async () => {
  const primers = [F, R, left(5000), right(5800)];
  const options = { offTargetLength: 1000, background: { host: BASES.slice(0, 2000) }, listProducts: true };
  const { summary, products } = await check(primers, options, { targets: ["c:1,200"] });
  expect(summary).toMatchObject({ products: 1, onTarget: 1, offTarget: 2, backgroundProducts: 1 });
  expect(products.map(({ contig, onTarget, background }) => [contig, onTarget, background].join())).toEqual([
    "c,true,",
    "c,false,",
    "host,false,true",
  ]);
});

test("a primer.bed without sequences takes them from every form of reference", async () => {
  const bed = "1\t1000\t1022\ts_1_LEFT\t1\t+\n1\t1378\t1400\ts_1_RIGHT\t1\t-\n";
  for (const reference of Object.values(savedForms({ chr0: "ACGT", chr1: BASES.toLowerCase() }))) {
    expect((await check(bed, {}, { reference })).primers.map(({ sequence }) => sequence)).toEqual([F, R]);
  }
});
