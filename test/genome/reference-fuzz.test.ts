// For a long run: FUZZ_RUNS=50000 FUZZ_SEED=2 npx vitest run test/formats/reference-fuzz
import { expect, test } from "vitest";
import { openReference } from "../../bindings/genome/reference.js";
import { PrimercoverError } from "../../bindings/model/errors.js";
import { loadLoci } from "../../bindings/problem/loci.js";
import { randomDna, randomInt, seededRandom } from "../support/dna.js";
import { withKernel } from "../support/kernel.js";
import { MemoryFile, savedForms, targetTable, unpack } from "../support/references.js";

const RUNS = Number(process.env.FUZZ_RUNS ?? 1500);
const random = seededRandom(Number(process.env.FUZZ_SEED ?? 1));
const pick = (items) => items[randomInt(random, 0, items.length - 1)];
const TOKENS = [
  ">",
  "\n",
  "\r",
  "\t",
  " ",
  ";",
  "0",
  "9",
  "-",
  "1e9",
  "\0\0\0\0",
  "\xff\xff\xff\xff",
  "\x1f\x8b",
  "\xff\xfe",
  ">b\n",
];

function mutate(content) {
  let text = Buffer.from(content).toString("latin1");
  for (let edits = randomInt(random, 1, 3); edits > 0; edits--) {
    const at = randomInt(random, 0, random() < 0.4 ? Math.min(text.length, 60) : text.length);
    const put = pick(["", pick(TOKENS), String.fromCharCode(randomInt(random, 0, 255)), text.substr(at >> 1, 30)]);
    const removed = pick([0, 1, put.length, put.length, put.length, 61, Infinity]);
    text = text.slice(0, at) + put + text.slice(at + removed);
  }
  return Buffer.from(text, "latin1");
}

function windows(input, circular) {
  return withKernel(async (kernel) => {
    const reference = await openReference(input, "reference", kernel.job);
    const targets = targetTable([
      { contig: "a", start: 700 },
      { contig: "b", start: 1490 },
    ]);
    const want = { lowercase: true, sample: false };
    const { loci } = await loadLoci(kernel, reference, targets, { maxAmplicon: 70, circular }, want);
    return [...loci.offset].map((at, t) => loci.unplaced[t] ?? unpack(kernel, loci.sequence, at - 70, at + 70)).join();
  });
}

test("a damaged reference gives a result or a typed error, and a damaged index or gzip never a wrong result", {
  timeout: 60 * RUNS,
}, async () => {
  const sequences = Object.fromEntries(["a", "b", "c"].map((name) => [name, randomDna(random, 1500, "ACGTACGTacgtN")]));
  const forms = Object.entries(savedForms(sequences)).filter(([form]) => form !== "strings");
  const right = [await windows(sequences, false), await windows(sequences, true)];
  let refused = 0;
  for (let round = 0; round < RUNS; round++) {
    const [form, { bytes, companions }] = pick(forms);
    const part = pick([undefined, ...Object.keys(companions)]);
    const file = part
      ? new MemoryFile(bytes, { ...companions, [part]: mutate(companions[part]) })
      : new MemoryFile(mutate(bytes), companions);
    const outcome = await windows(file, round % 2 === 1).catch((error) => error);
    const place = `${form} ${part ?? ""}, round ${round}`;
    if (part || (form.endsWith("gzip") && typeof outcome === "string")) expect(outcome, place).toBe(right[round % 2]);
    if (typeof outcome === "string") continue;
    if (!(outcome instanceof PrimercoverError) || outcome.code === "INTERNAL")
      throw new Error(place, { cause: outcome });
    refused++;
  }
  expect(refused).toBeGreaterThan(RUNS / 10);
});
