import { describe, expect, test } from "vitest";
import { runCheck } from "../../bindings/jobs/check/index.js";
import { naivePcr } from "../oracles/pcr.js";
import { randomDna, randomInt, reverseComplement, seededRandom } from "../support/dna.js";
import { fasta, MemoryFile, savedForms } from "../support/references.js";

const check = (input, options = {}) => runCheck(input, { threads: 1, ...options });
const dna = (seed, length) => randomDna(seededRandom(seed), length);
const [F, R] = ["GATTACAGGCTTCA", "CCATGAGTTCGA"];
const product = (length) => F + "A".repeat(length - F.length - R.length) + reverseComplement(R);

function randomCase(random) {
  const alphabet = ["ACGT", "AT", `${"ACGTacgt".repeat(8)}NR`][randomInt(random, 0, 2)];
  const reference = Object.fromEntries(
    [400, 150, 25].map((most, c) => [`c${c}`, randomDna(random, randomInt(random, 12, most), alphabet)]),
  );
  const sequences = Array.from({ length: randomInt(random, 1, 7) }, () => {
    const site = reference.c0.substr(
      randomInt(random, 0, reference.c0.length - 6),
      randomInt(random, 4, random() < 0.3 ? 40 : 7),
    );
    const codes = [...site.toUpperCase()].map((base) =>
      random() < 0.1 ? randomDna(random, 1, "ACGTRYSWKMBDHVN") : base,
    );
    return random() < 0.5 ? codes.join("") : reverseComplement(codes.join(""));
  });
  const primers = [...new Set(sequences)].map((sequence, at) => ({ name: `p${at}`, sequence }));
  const targets = Array.from({ length: randomInt(random, 1, 8) }, (_, at) => {
    const contig = `c${randomInt(random, 0, 2)}`;
    const start = randomInt(random, 0, reference[contig].length - 1);
    return { name: `t${at}`, contig, start, end: Math.min(reference[contig].length, start + randomInt(random, 1, 6)) };
  });
  const mismatches = randomInt(random, 0, 2);
  const loose = mismatches > 0 && { mismatches, exactEnd: randomInt(random, 0, 5) };
  return {
    input: { reference, primers, targets },
    options: { maxAmplicon: randomInt(random, 10, 120), circular: random() < 0.5, ...loose },
  };
}

test("sites, products and targets equal a naive scan's, with IUPAC codes, mismatches and circles", async () => {
  const random = seededRandom(1);
  let covered = 0;
  for (let round = 0; round < 150; round++) {
    const { input, options } = randomCase(random);
    const result = await check(input, { ...options, listProducts: true });
    const { sites, products } = naivePcr(input.reference, input.primers, options);
    const onTarget = (found) => input.targets.some(found.holds);
    const line = ({ contig, start, end, left, right, mismatches }, held) =>
      [contig, start, end, left, right, mismatches?.left ?? 0, mismatches?.right ?? 0, held].join();
    const expected = products.map((found) => line(found, onTarget(found))).sort();
    expect(
      result.products
        .map((found) => line(found, found.onTarget))
        .sort()
        .join("\n"),
      `round ${round}`,
    ).toBe(expected.join("\n"));
    expect(result.summary).toMatchObject({ products: products.length, onTarget: products.filter(onTarget).length });
    for (const primer of result.primers) {
      const own = products.filter(({ left, right }) => left === primer.name || right === primer.name);
      const offTarget = own.filter((found) => !onTarget(found)).length;
      expect(primer).toMatchObject({ sites: sites[primer.name], products: own.length, offTarget });
    }
    for (const target of result.targets) {
      const holding = products.filter((found) => found.holds(target));
      expect(target.products ?? 0).toBe(holding.length);
      expect(target.status).toBe(holding.length > 0 ? "covered" : "uncovered");
      if (holding.length === 0) continue;
      const shortest = Math.min(...holding.map(({ start, end }) => end - start));
      const best = holding.filter(({ start, end }) => end - start === shortest).map((found) => line(found));
      expect(best).toContain(line({ contig: target.contig, ...target.amplicon }));
      covered++;
    }
  }
  expect(covered).toBeGreaterThan(100);
});

test("a product of exactly L counts and one of L + 1 does not; sites may touch but not overlap", async () => {
  const count = async (a) =>
    (await check({ reference: { a }, primers: [F, R] }, { maxAmplicon: 100 })).summary.products;
  expect([await count(product(100)), await count(product(101)), await count(product(26))]).toEqual([1, 0, 1]);
  expect((await check({ reference: { a: "GGCATGCC" }, primers: ["GGCAT"] })).summary.products).toBe(0);
});

test("products across the edge of a batch are found in every form of reference", async () => {
  const edge = 2 ** 22;
  const filler = (length) => "C".repeat(length);
  const a = `${filler(edge - 5)}${product(60)}${filler(196)}${product(70)}${filler(edge - 385)}${product(80)}`;
  const expected = [
    [edge - 5, 60],
    [edge - 5, 326],
    [edge + 251, 70],
    [2 * edge - 64, 80],
  ];
  for (const [form, reference] of Object.entries(savedForms({ a, b: reverseComplement(R) }))) {
    const { products } = await check({ reference, primers: [F, R] }, { listProducts: true });
    expect(
      products.map(({ start, end }) => [start, end - start]),
      form,
    ).toEqual(expected);
  }
});

describe("300 million products are counted without being listed", () => {
  const size = 600_000;
  const input = {
    reference: { a: "AT".repeat(size / 2) },
    primers: ["ATATATAT"],
    targets: [
      { contig: "a", start: 1, end: 2 },
      { contig: "a", start: size / 2, end: size / 2 + 2 },
    ],
  };
  // Products have the even lengths from 16 to 2,000, and one of length n fits round the target in (n - 16) / 2 ways.
  const lengths = Array.from({ length: 993 }, (_, at) => 16 + 2 * at);
  const holding = lengths.reduce((sum, length) => sum + (length - 16) / 2, 0);

  test("on a line", async () => {
    const { summary, primers, targets } = await check(input, { maxAmplicon: 2000 });
    const products = lengths.reduce((sum, length) => sum + (size - length) / 2 + 1, 0);
    expect(summary).toMatchObject({ products, onTarget: holding, covered: 1 });
    expect([primers[0].products, targets[1].products]).toEqual([products, holding]);
  });

  test("on a circle", async () => {
    const { summary, targets } = await check(input, { maxAmplicon: 2000, circular: true });
    expect(summary).toMatchObject({ products: (lengths.length * size) / 2, onTarget: 2 * holding });
    expect(targets[0]).toMatchObject({ products: holding, amplicon: { start: size - 8, end: size + 10 } });
  });

  test("and listing them is refused", () =>
    expect(check(input, { listProducts: true })).rejects.toMatchObject({ code: "LIMIT_EXCEEDED" }));
});

test("an uncovered target is told which side it lacks", async () => {
  const reference = { a: `${"C".repeat(300)}${product(150)}${"C".repeat(300)}` };
  const targets = [10, 320, 375, 430].map((start) => ({ contig: "a", start, end: start + 1 }));
  const result = await check({ reference, primers: [F, R], targets }, { maxAmplicon: 100 });
  expect(result.targets.map(({ reason }) => reason)).toEqual([
    "no primer faces it from either side within 100 bases",
    "no primer faces it from its right within 100 bases",
    "the nearest primers on its two sides are too far apart for one product",
    "no primer faces it from its left within 100 bases",
  ]);
});

test("one sequence under two names counts once, with a warning", async () => {
  const { summary, primers, warnings } = await check({ reference: { a: product(60) }, primers: [F, R, F] });
  expect([summary.products, primers.map(({ products }) => products)]).toEqual([1, [1, 1, 1]]);
  expect(warnings).toEqual([expect.stringContaining("P3")]);
});

test("strong dimers are reported", async () => {
  const primers = ["GGCAGCCGAGCG", "ATTATAAATTTC", reverseComplement("GGCAGCCGAGCG")];
  expect((await check({ reference: { a: "ACGT" }, primers })).dimers).toMatchObject([{ a: "P1", b: "P3" }]);
});

describe("contig", () => {
  const sequences = { chr1: dna(1, 50_000) + product(60), chr2: product(70) + product(80), chr3: product(90) };
  const targets = ["1", "2"].map((contig) => ({ contig, start: 30, end: 31 }));

  test("limits the search and the targets, and reads no other contig through an index", async () => {
    const forms = savedForms(sequences);
    for (const reference of Object.values(forms)) {
      const result = await check({ reference, primers: [F, R], targets }, { contig: "2,chr3" });
      expect(result.summary).toMatchObject({ products: 4, onTarget: 2, covered: 1, uncovered: 0 });
    }
    expect(forms.indexed.bytesRead).toBeLessThan(2000);
  });

  test("splits a check into parts that add up to the whole", async () => {
    const input = { reference: sequences, primers: [F, R, "ACGTA"], targets };
    const run = (contig) => check(input, { contig, listProducts: true });
    const [whole, ...parts] = await Promise.all([undefined, "chr1", "chr2,chr3"].map(run));
    const counts = ({ summary: { primerCount, tmRange, extensibleDimers, ...summary }, primers }) => [
      ...Object.values(summary),
      ...primers.flatMap(({ sites, products, offTarget, targets }) => [sites, products, offTarget, targets]),
    ];
    const [first, second] = parts.map(counts);
    expect(first.map((count, at) => count + second[at])).toEqual(counts(whole));
    for (const list of ["targets", "products"]) expect(parts.flatMap((part) => part[list])).toEqual(whole[list]);
  });

  test("counts nothing twice where an index proves stale half way", async () => {
    const { text, fai } = fasta(sequences);
    const reference = new MemoryFile(text.replace(/(>chr3\n.{59})(.)\n/, "$1\n$2"), { ".fai": fai });
    const result = await check({ reference, primers: [F, R] }, { contig: "chr2,chr3" });
    expect([result.summary.products, result.warnings.length]).toEqual([4, 1]);
  });

  test("that the reference lacks is an error", () =>
    expect(check({ reference: sequences, primers: [F] }, { contig: "chr9" })).rejects.toMatchObject({
      code: "CONTIG_MISMATCH",
      message: expect.stringMatching(/no contig "chr9".*"chr1", "chr2", "chr3"/),
    }));
});
