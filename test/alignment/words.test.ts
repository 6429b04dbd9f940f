import { expect, test } from "vitest";
import { Alignment, laidOn, readColumns, spell } from "../../bindings/alignment/alignment.js";
import { bestChain } from "../../bindings/alignment/chain.js";
import { Words } from "../../bindings/alignment/words.js";
import { openReference } from "../../bindings/genome/reference.js";
import { resolveOptions } from "../../bindings/model/options.js";
import { meltingTemperature } from "../../bindings/thermo/api.js";
import { randomDna, randomInt, reverseComplement, seededRandom } from "../support/dna.js";
import { withKernel } from "../support/kernel.js";
import { changed, family, membersOf, patternOf, replaced } from "./strains.js";

const read = (rows, backbone?) =>
  withKernel(async (kernel) => {
    const source = await openReference(rows, "alignment", kernel.job);
    const columns = await readColumns(kernel, source);
    const alignment = await Alignment.read(kernel, source, backbone ? laidOn(columns, backbone) : columns);
    return Object.assign(alignment, { warnings: kernel.job.warnings });
  });
const wordsOf = (alignment, options) => new Words(alignment, resolveOptions({ tm: 60, ...options }, "design"));

test("the consensus leaves out what most genomes lack, but not ends that most have no data for", async () => {
  const rows = { a: "GATTAC--AGGTCA", b: "---TACTTAGGTC-", c: "--nTAC--A-GNC-", d: "---TGC--AGGN--" };
  expect(spell((await read(rows)).consensus)).toBe("GATTACAGGTCA");
});

test.each([false, true])(
  "each word melts as it should, and is worth the genomes that it matches (gaps: %s)",
  async (gaps) => {
    const rows = family(seededRandom(1), 400, 40, gaps);
    const genomes = Object.values(rows).map((row) => row.replaceAll("-", ""));
    const alignment = await read(rows);
    const [consensus, words] = [spell(alignment.consensus), wordsOf(alignment, { degeneracy: 8 })];
    const excesses = [];
    for (let end = 0; end < consensus.length; end++) {
      const minus = end % 2 === 1;
      const word = words.at(end, minus);
      if (!word) continue;
      const plus = minus ? reverseComplement(word.sequence) : word.sequence;
      expect(consensus.substr(minus ? end : end + 1 - plus.length, plus.length)).toMatch(patternOf(plus));
      const tms = membersOf(word.sequence).map((member) => meltingTemperature(member));
      expect(tms.length).toBeLessThanOrEqual(8);
      expect(word.sequence).toMatch(/[ACGT]$/);
      const [lowest, highest] = [Math.min(...tms), Math.max(...tms)];
      expect([lowest >= 53, lowest <= 62, (lowest + highest) / 2 >= 58.85, highest <= 67]).not.toContain(false);
      excesses.push(genomes.filter((genome) => patternOf(plus).test(genome)).length / genomes.length - word.worth);
    }
    expect(excesses.length).toBeGreaterThan(300);
    expect(Math.min(...excesses)).toBeGreaterThan(-1e-9);
    // The prices of eight members come to no more. Beside a gap, a word may also match by chance.
    if (!gaps) expect(Math.max(...excesses)).toBeLessThan(0.1);
  },
);

test("a word is widened for a changed base, and not for missing data", async () => {
  const root = randomDna(seededRandom(4), 200, "ACGTAT");
  const plain = wordsOf(await read({ root }), {}).at(100, false).sequence;
  const withRow = async (row, options = { degeneracy: 4 }) =>
    wordsOf(await read({ a: root, b: root, c: root, row }), options).at(100, false);
  expect((await withRow(changed(root, 90))).sequence).toMatch(/^[ACGT]+[RY][ACGT]{10}$/);
  expect((await withRow(changed(root, 90), { alternates: 2 })).worth).toBeGreaterThan(0.99);
  expect((await withRow(replaced(root, 90, "-"))).worth).toBeCloseTo(0.75);
  for (const row of [replaced(root, 90, "N"), replaced(root, 0, "-".repeat(95))]) {
    expect((await withRow(row)).sequence).toBe(plain);
    expect((await withRow(row)).worth).toBeGreaterThan(0.9);
  }
});

test("genomes are laid on a sequence whose coordinates are not those of their consensus", async () => {
  const root = randomDna(seededRandom(6), 600, "ACGTAT");
  const drifted = changed(root.slice(10, 200) + root.slice(209), 400);
  const words = wordsOf(await read({ a: drifted, b: drifted }, root), { degeneracy: 2 });
  expect([100, 212, 300].map((end) => words.at(end, false).worth)).toEqual([1, 0, 1]);
  expect(drifted).toMatch(patternOf(words.at(430, false).sequence));
});

test("rows that are not aligned are refused with a command, and one that is out of step is named", async () => {
  const root = randomDna(seededRandom(7), 1000);
  const mafft = { code: "INVALID_INPUT", message: expect.stringMatching(/not aligned.*mafft --auto/) };
  const dotted = `A${".".repeat(998)}C`;
  await expect(read({ a: root, b: dotted, c: dotted })).rejects.toThrow(/a dot stands/);
  await expect(read({ a: root, b: root.slice(3) })).rejects.toMatchObject(mafft);
  await expect(read({ a: root.slice(0, -3), b: root.slice(3) })).rejects.toMatchObject(mafft);
  expect((await read({ a: root, b: root, c: root, turned: reverseComplement(root) })).warnings).toEqual([
    expect.stringContaining("turned"),
  ]);
});

test("the chain keeps the rules, and reads nearly as much as the best of all chains", () => {
  const random = seededRandom(8);
  const [region, rules] = [
    { start: 0, end: 900 },
    { shortest: 200, longest: 400, ampliconPrice: 20, gapPrice: 30, room: 0, tightPrice: 0 },
  ];
  const worthOf = (chain) =>
    chain.reduce((sum, { left, right }, at) => {
      const overlap = (chain[at - 1]?.right.start ?? 0) - left.end;
      return (
        sum +
        (right.start - left.end) * left.worth * right.worth -
        20 -
        (overlap < 0 ? 30 : overlap * left.worth * (chain[at - 1]?.left.worth ?? 0) * (chain[at - 1]?.right.worth ?? 0))
      );
    }, 0);
  const shares = Array.from({ length: 60 }, () => {
    const [plus, minus] = [0, 1].map(() =>
      Array.from({ length: 9 }, () => randomInt(random, 0, 880))
        .sort((a, b) => a - b)
        .map((start) => ({ start, end: start + 20, worth: 0.5 + random() / 2 })),
    );
    const links = plus.flatMap((left) => minus.map((right) => ({ left, right })));
    const follows = (chain, { left, right }) =>
      right.end - left.start >= 200 &&
      right.end - left.start <= 400 &&
      left.start >= (chain.at(-1)?.left.end ?? 0) &&
      right.start > (chain.at(-1)?.right.end ?? 0) &&
      left.start >= (chain.at(-2)?.right.end ?? 0);
    const best = (chain) =>
      Math.max(worthOf(chain), ...links.filter((link) => follows(chain, link)).map((link) => best([...chain, link])));
    const found = bestChain(region, plus, minus, rules);
    expect(found.every((link, at) => follows(found.slice(0, at), link))).toBe(true);
    return worthOf(found) / best([]);
  });
  expect(shares.reduce((sum, share) => sum + share) / shares.length).toBeGreaterThan(0.99);
  expect(Math.min(...shares)).toBeGreaterThan(0.9);
});
