// G-POT beside the C++ baseline, on the same plain FASTA. They must choose the same primers in the same order.

import { deepStrictEqual } from "node:assert";
import { asBed, buildNative } from "../lib/baseline.mjs";
import { jobsOf, jobTable, ratio, time } from "../lib/format.mjs";
import { human, plainChromosome, random, spreadEvenly } from "../lib/inputs.mjs";
import { turns } from "../lib/options.mjs";
import { gPot, inTurns, outputOf, resultOf, SCRATCH } from "../lib/processes.mjs";

const INPUTS = {
  "dense.vcf.gz": () => ({ ...human("dense.vcf.gz"), reference: plainChromosome() }),
  "20,000 spread over chromosome 20": () => spreadEvenly(20_000),
  "100,000 random": () => random(100_000),
};
const [DENSE, SPREAD, RANDOM] = Object.keys(INPUTS);

let program;

function besideNative(input, k) {
  program ??= buildNative(SCRATCH, "gpot");
  const native = [program, input.reference, asBed(SCRATCH, input.targets), k, 1000];
  const sides = { ...inTurns({ native }, turns(1)), ...inTurns({ ours: gPot(input, k) }) };
  const sequences = resultOf("ours").primers.map(({ sequence }) => sequence);
  deepStrictEqual(sequences, outputOf("native").trim().split("\n"));
  return sides;
}

export const jobs = jobsOf(
  [...[DENSE, SPREAD].flatMap((name) => [10, 12].map((k) => [name, k])), [RANDOM, 10]],
  ([name, k]) => `${name}, k = ${k}`,
  ([name, k]) => besideNative(INPUTS[name](), k),
);

export const section = (results) => [
  "G-POT with no filters, from plain FASTA. The baseline, `bench/baseline/gpot.cpp`, is a G-POT in C++ with an index " +
    "of every site and a lazy heap, built with `-O3 -march=native`. It has one thread, and primercover has every core. " +
    "Both must give the same primers in the same order.",
  jobTable(
    ["Job", "Primers", "Baseline", "primercover", "Faster", "MB: baseline", "primercover"],
    results,
    ({ native, ours }) => [
      ...[ours.summary.primerCount, time(native), time(ours), ratio(native, ours), native.megabytes, ours.megabytes],
    ],
  ),
];
