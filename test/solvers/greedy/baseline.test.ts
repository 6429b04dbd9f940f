// G-POT of the built package against the native baseline, on real DNA and on each way of running the kernel.
import { execFile } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { afterAll, afterEach, expect, test, vi } from "vitest";
import { asBed, buildNative, unpackedFasta } from "../../../bench/lib/baseline.mjs";
import { randomTargetFiles } from "../../../bench/lib/random-targets.mjs";
import { design } from "../../../dist/node.js";
import { dataFile, program } from "../../support/environment.js";
import { sequencesOf } from "../../support/problems.js";

const ENGINES = [
  ["threaded", 1],
  ["threaded", 2],
  ["plain", 1],
];

const folder = mkdtempSync(join(tmpdir(), "primercover-"));
const unpacked = {};
let gpot = "";

afterEach(() => vi.unstubAllEnvs());
afterAll(() => rmSync(folder, { recursive: true }));

async function baselinePrimers({ reference, targets }, k, maxAmplicon = 1000) {
  gpot ||= buildNative(folder, "gpot");
  const { stdout } = await promisify(execFile)(gpot, [reference, targets, `${k}`, `${maxAmplicon}`]);
  return stdout.trim().split("\n");
}

async function expectOnEveryEngine(input, options, expected) {
  const threadsUsed = [];
  for (const [kernel, threads] of ENGINES) {
    vi.stubEnv("PRIMERCOVER_KERNEL", kernel);
    let last = {};
    const onProgress = (progress) => {
      last = progress;
    };
    const result = await design(input, { ...options, algorithm: "g-pot", filters: false, threads, onProgress });
    expect(sequencesOf(result)).toEqual(expected);
    expect(last.kernel).toBe(kernel);
    threadsUsed.push(last.threads);
  }
  return threadsUsed;
}

test.for([
  ["human/panel-50.bed", [17, 33, 48]],
  ["human/panel-100.bed", [22, 56, 82]],
  ["human/panel-1000.bed", [51, 206, 509]],
  ["human/spread.vcf", [68, 320, 934]],
  ["human/dense.vcf.gz", [81, 394, 1175]],
  ["tuberculosis/barcode.bed", [32, 148, 457]],
])("%s gives the baseline's primers in its order at k = 8, 10 and 12", async ([name, counts], context) => {
  program(context, "g++");
  const human = name.startsWith("human");
  const input = {
    reference: dataFile(context, human ? "human/chr20.fa.gz" : "tuberculosis/H37Rv.fa.gz"),
    targets: dataFile(context, name),
  };
  const alias = human ? undefined : { Chromosome: "NC_000962.3" };
  unpacked[input.reference] ??= unpackedFasta(folder, input.reference);
  const plain = {
    reference: unpacked[input.reference],
    targets: asBed(folder, input.targets, alias?.Chromosome),
  };
  for (const [at, primerLength] of [8, 10, 12].entries()) {
    const expected = await baselinePrimers(plain, primerLength);
    expect(expected).toHaveLength(counts[at]);
    const threadsUsed = await expectOnEveryEngine(input, { primerLength, alias }, expected);
    if (name.includes("dense")) expect(threadsUsed).toEqual([1, 2, 1]);
  }
});

test.for([
  [4, 1000, undefined],
  [6, 60, undefined],
  [9, 300, undefined],
  [11, 1000, 24],
  [13, 1000, 12],
  [8, 20_000, undefined],
])("random targets do too at k = %i and L = %i, with --max-memory %s", async ([k, maxAmplicon, maxMemory], context) => {
  program(context, "g++");
  const input = randomTargetFiles(folder, maxAmplicon > 1000 ? 100 : 1500);
  const expected = await baselinePrimers(input, k, maxAmplicon);
  await expectOnEveryEngine(input, { primerLength: k, maxAmplicon, maxMemory }, expected);
});
