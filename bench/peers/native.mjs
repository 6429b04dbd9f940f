// G-POT beside the C++ baseline, on the same plain FASTA. They must choose the same primers in the same order.
import { deepStrictEqual } from "node:assert";
import { asBed, buildNative } from "../lib/baseline.mjs";
import { jobTable, ratio, time } from "../lib/format.mjs";
import { gPot, inTurns, outputOf, resultOf, SCRATCH } from "../lib/processes.mjs";

let program;

export function besideNative(input, k, turns) {
  program ??= buildNative(SCRATCH, "gpot");
  const native = [program, input.reference, asBed(SCRATCH, input.targets), k, 1000];
  const sides = inTurns({ native, ours: gPot(input, k) }, turns);
  const sequences = resultOf("ours").primers.map(({ sequence }) => sequence);
  deepStrictEqual(sequences, outputOf("native").trim().split("\n"));
  return sides;
}

export function nativeTable(results) {
  const header = ["Job", "Primers", "Baseline", "primercover", "Faster", "MB: baseline", "primercover"];
  return jobTable(header, results, ({ native, ours }) => [
    ...[ours.summary.primerCount, time(native), time(ours), ratio(native, ours), native.megabytes, ours.megabytes],
  ]);
}
