import { expect, test } from "vitest";
import { BATCH } from "../../bindings/kernel/pcr/batches.js";
import { Kernel } from "../../bindings/kernel/runtime/kernel.js";
import { FastaScanner } from "../../bindings/kernel/sequence/fasta-scanner.js";
import { Packer } from "../../bindings/kernel/sequence/packer.js";
import { wordOf } from "../../bindings/model/dna.js";
import { Job } from "../../bindings/model/job.js";
import { countProducts } from "../../bindings/pcr/index.js";
import { pairProducts } from "../../bindings/pcr/pairs.js";
import { countSites, sitesInSequence } from "../../bindings/pcr/survey.js";
import { naiveSites } from "../oracles/pcr.js";
import { randomDna, randomInt, reverseComplement, seededRandom } from "../support/dna.js";
import { withKernel } from "../support/kernel.js";
import { expectedProducts, lociOf, opened, randomCase } from "./cases.js";

const EXACT = { mismatches: 0, exactEnd: 3 };

test("site counts equal a naive scan's, over two references", async () => {
  const random = seededRandom(3);
  for (let round = 0; round < 45; round++) {
    const { reference, background, primers, rules } = randomCase(random);
    // A count of all words has tables of 4^anchor entries.
    const linear = { ...rules, circular: false, anchor: round % 9 === 0 ? rules.anchor : randomInt(random, 4, 9) };
    const counts = await withKernel(async (kernel) => {
      const references = [await opened(kernel, reference, round), await opened(kernel, background, round + 1)];
      return countSites(kernel, references, primers, linear);
    });
    const [own, foreign] = [reference, background].map((one) => expectedProducts(one, primers, [], linear).sites);
    expect([...counts], `round ${round}`).toEqual(own.map((count, at) => count + foreign[at]));
  }
});

test("a shortcut estimates the sites of common primers, and leaves the others' exact", async () => {
  const random = seededRandom(8);
  const [early, late, rare, spread] = Array.from({ length: 4 }, () => randomDna(random, 20));
  const batchWith = (...words) => words.join("N").padEnd(BATCH, "N");
  const times = (count, word) => Array(count).fill(word);
  const sequence = [
    batchWith(...times(10, early), ...times(3, late), rare, spread),
    batchWith(early, ...times(9, reverseComplement(late)), rare, spread),
    batchWith(late, reverseComplement(rare), ...times(20, spread)),
    batchWith(rare, spread),
  ].join("");
  // The last two share an anchor, and so a seed.
  const primers = [early, late, rare, spread, spread.slice(2)];
  const count = (shortcut) =>
    withKernel(async (kernel) => {
      const references = [await opened(kernel, { a: sequence }, 0)];
      return [...(await countSites(kernel, references, primers, { ...EXACT, anchor: 15 }, shortcut))];
    });
  expect(await count()).toEqual([11, 13, 4, 23, 23]);
  expect(await count({ batches: [1, 2], enough: 10 })).toEqual([40, 24, 4, 23, 23]);
});

test("the sites in a packed sequence equal a naive scan's, by ascending start", async () => {
  const random = seededRandom(4);
  for (let round = 0; round < 40; round++) {
    const { reference, primers, rules } = randomCase(random);
    const found = await withKernel((kernel) => {
      const [scanner, packer] = [new FastaScanner(kernel), new Packer(kernel, reference.c0.length)];
      scanner.sift(0, scanner.encode(reference.c0).written);
      packer.pack(scanner.lettersPtr, scanner.count, 0);
      return sitesInSequence(kernel, packer.sequence, primers, rules);
    });
    const named = primers.map((sequence, name) => ({ name, sequence }));
    const expected = Object.values(naiveSites(reference.c0, named, { ...rules, circular: false })).flatMap(
      (sites, minus) =>
        sites
          .filter(({ start }) => start >= 0)
          .map(({ name, start, mismatches }) => [start, name, minus, mismatches].join()),
    );
    expect(
      [...found.start]
        .map((start, at) => [start, found.primer[at], found.minus[at], found.mismatches[at]].join())
        .sort(),
    ).toEqual(expected.sort());
    expect(found.start).toEqual(found.start.slice().sort());
  }
});

// A circle of 50,000 bases, and a line that goes round it 100 times: that crosses every edge of a segment, a block, a batch and a stretch.
const unit = randomDna(seededRandom(5), 50_021);
const TURNS = 100;

test.each([
  [8, 8, 3000],
  [9, 22, 3000],
  [15, 32, 8000],
])("many primers of %i to %i bases are found all along a long contig", async (shortest, longest, number) => {
  const random = seededRandom(shortest);
  const primers = Array.from({ length: number }, () => {
    const site = unit.substr(randomInt(random, 0, unit.length - 32), randomInt(random, shortest, longest));
    return random() < 0.5 ? site : reverseComplement(site);
  });
  const words = {
    words: BigUint64Array.from(primers, wordOf),
    lengths: Uint8Array.from(primers, ({ length }) => length),
  };
  const rules = { ...EXACT, anchor: 15, maxAmplicon: 70, circular: false };
  await withKernel(async (kernel) => {
    const measure = async (turns, form) => {
      const reference = await opened(kernel, { a: unit.repeat(turns) }, form);
      const experiment = { ...rules, primers, poolsOf: primers.map(() => [0]), targets: new Map() };
      const { sites, offTarget, poolOffTarget } = await countProducts(kernel, reference, experiment, rules);
      expect([...(await countSites(kernel, [reference], words, rules))]).toEqual([...sites]);
      const pairs = await pairProducts(kernel, { reference, loci: lociOf([]) }, words, rules, { mostPairs: Infinity });
      const rows = primers.map((_, at) => pairs.offTarget.subarray(pairs.first[at], pairs.first[at + 1]));
      expect(rows.map((row) => row.reduce((sum, count) => sum + count, 0))).toEqual([...offTarget]);
      return [...sites, ...offTarget, ...poolOffTarget];
    };
    const [one, two] = [await measure(1, 0), await measure(2, 0)];
    expect(Math.min(...one.slice(0, number))).toBeGreaterThan(0);
    expect(await measure(TURNS, 1)).toEqual(one.map((count, at) => count + (TURNS - 1) * (two[at] - count)));
  });
});

test("little memory, or more threads, change no count", async () => {
  const primers = ["ACGT", "GATTACANNGC", unit.slice(100, 125), "TTGCA"];
  const rules = { mismatches: 2, exactEnd: 2, maxAmplicon: 200, circular: true };
  const experiment = { ...rules, primers, poolsOf: [[0], [0, 1], [1], [1]], targets: new Map() };
  const counts = (resources) =>
    Kernel.use(new Job(), resources, async (kernel) => {
      const reference = await opened(kernel, { a: unit.repeat(8) }, 1);
      return [
        await countSites(kernel, [reference], primers, rules),
        await countProducts(kernel, reference, experiment, rules),
      ];
    });
  const expected = await counts({ threads: 1 });
  expect(await counts({ threads: 16, maxMemory: 8 })).toEqual(expected);
  expect(await counts({ threads: 3 })).toEqual(expected);
});

test("no primers have no sites", () =>
  withKernel(async (kernel) => {
    const rules = { ...EXACT, maxAmplicon: 100, circular: false };
    const reference = await opened(kernel, { a: unit }, 0);
    expect(
      (await pairProducts(kernel, { reference, loci: lociOf([]) }, [], rules, { mostPairs: 0 })).other,
    ).toHaveLength(0);
    const experiment = { ...rules, primers: [], poolsOf: [], targets: new Map() };
    expect((await countProducts(kernel, reference, experiment, rules)).allOnTarget).toBe(0);
  }));

test("positions past 2^32 are true", () =>
  withKernel(async (kernel) => {
    // A filler that is all unknown takes least time to pass.
    const [filler, scanner] = [new Packer(kernel, 2 ** 22), new FastaScanner(kernel)];
    filler.markUnknown(0, 2 ** 22);
    const start = 2 ** 32 - 30;
    const reference = {
      async scan(_kernel, sink) {
        sink.start();
        sink.open("a");
        for (let at = 0; at < start; at += 2 ** 22)
          await sink.packed(filler.sequence, 0, at, Math.min(2 ** 22, start - at));
        scanner.sift(0, scanner.encode(unit.slice(0, 100)).written);
        await sink.letters(scanner.lettersPtr, start, 100);
        await sink.close(start + 100);
      },
    };
    const primers = [unit.slice(0, 20), reverseComplement(unit.slice(80, 100))];
    const targets = new Map([["a", [{ start: start + 50, end: start + 51 }]]]);
    const experiment = { primers, poolsOf: [[0], [0]], maxAmplicon: 100, circular: false, targets, list: "all" };
    const { listed, allOnTarget } = await countProducts(kernel, reference, experiment, EXACT);
    expect([listed, allOnTarget]).toMatchObject([[{ start, end: start + 100, onTarget: true }], 1]);
  }));
