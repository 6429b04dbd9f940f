import { jobsOf } from "../lib/format.mjs";
import { human, plainChromosome, spreadEvenly } from "../lib/inputs.mjs";
import { besideNative, nativeTable } from "./native.mjs";

const INPUTS = {
  "dense.vcf.gz": () => ({ ...human("dense.vcf.gz"), reference: plainChromosome() }),
  "20,000 spread evenly": () => spreadEvenly(20_000),
};

export const jobs = jobsOf(
  Object.keys(INPUTS).flatMap((name) => [10, 12].map((k) => [name, k])),
  ([name, k]) => `${name}, k = ${k}`,
  ([name, k]) => besideNative(INPUTS[name](), k),
);

export const section = (results) => [
  "G-POT with no filters, on chromosome 20 as plain FASTA. The baseline, `bench/baseline/gpot.cpp`, is a G-POT in C++ " +
    "with an index of every site and a lazy heap, built with `-O3 -march=native`. It has one thread, and primercover " +
    "has every core. Both must give the same primers in the same order.",
  nativeTable(results),
];
