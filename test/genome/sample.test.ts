import { expect, test } from "vitest";
import { openReference } from "../../bindings/genome/reference.js";
import { loadLoci, sampleReference } from "../../bindings/problem/loci.js";
import { randomDna, seededRandom } from "../support/dna.js";
import { withKernel } from "../support/kernel.js";
import { savedForms, targetTable, unpack } from "../support/references.js";

const BLOCK = 2 ** 14;

function sampleOf(input, targets) {
  return withKernel(async (kernel) => {
    const reference = await openReference(input, "reference", kernel.job);
    const want = { lowercase: false, sample: true };
    const { sequence } = targets
      ? (await loadLoci(kernel, reference, targetTable(targets), { maxAmplicon: 1000 }, want)).sample
      : await sampleReference(kernel, reference);
    return { letters: unpack(kernel, sequence, 0, sequence.length) };
  });
}

test("a small reference is its own sample, with an unknown base after each contig", async () => {
  const a = randomDna(seededRandom(1), 3 * BLOCK + 5, "ACGTN");
  for (const input of Object.values(savedForms({ a, b: "", c: "acgt" }))) {
    expect(await sampleOf(input)).toEqual({ letters: `${a}NNACGTN` });
  }
});

test("a large one gives the same well-spread blocks however it was saved", async () => {
  const unit = randomDna(seededRandom(2), 1_000_003);
  const tiny = Array.from({ length: 300 }, (_, at) => [`t${at}`, unit.substr(at, 999)]);
  const sequences = { a: unit.repeat(9), ...Object.fromEntries(tiny), b: unit.replaceAll("A", "C").repeat(9) };
  const { strings, indexed, gzip, "indexed bgzip": bgzip, "2bit": twoBit } = savedForms(sequences);
  const { letters } = await sampleOf(strings);
  const referenceLength = 18 * unit.length + 300 * 999;
  expect(letters).toHaveLength(2 ** 23);

  const blocks = Array.from({ length: 512 }, (_, at) => letters.substr(at * BLOCK, BLOCK));
  const joined = `${Object.values(sequences).join("N")}${"N".repeat(BLOCK)}`;
  const places = new Map();
  for (let at = 0; at < referenceLength + 302; at += BLOCK) places.set(`N${joined.substr(at + 1, BLOCK - 1)}`, at);
  expect(new Set(blocks.map((block) => places.get(block) ?? expect.unreachable())).size).toBe(512);
  const late = blocks.filter((block) => places.get(block) > joined.length / 2).length;
  expect(Math.abs(late - 256)).toBeLessThan(35);

  const targets = Array.from({ length: 50 }, (_, at) => ({ contig: "b", start: 170_000 * at }));
  for (const input of [indexed, gzip, bgzip, twoBit])
    expect((await sampleOf(input, targets)).letters === letters).toBe(true);
  expect(indexed.bytesRead).toBeLessThan(0.6 * indexed.size);
});
