import { strictEqual } from "node:assert";
import { design, openReference } from "../../dist/node.js";
import { jobTable, ratio, time } from "../lib/format.mjs";
import { human, rowsOf } from "../lib/inputs.mjs";
import { turns } from "../lib/options.mjs";
import { callsInTurns } from "../lib/processes.mjs";

const SIZE = 5;

async function measure() {
  const { reference: path, targets } = human("panel-100");
  const snps = rowsOf(targets).map(([contig, start, end]) => ({ contig, start: Number(start), end: Number(end) }));
  const designAll = async (reference) => {
    const sequences = [];
    for (let from = 0; from < snps.length; from += SIZE) {
      const { primers } = await design({ reference, targets: snps.slice(from, from + SIZE) }, { countProducts: false });
      sequences.push(...primers.map(({ sequence }) => sequence));
    }
    return sequences.join();
  };
  const kept = await openReference(path);
  const sides = await callsInTurns(
    {
      fromPath: () => designAll(path),
      open: () => designAll(kept),
      opening: async () => {
        const reference = await openReference(path);
        return designAll(reference).finally(() => reference.close());
      },
    },
    turns(1),
  ).finally(() => kept.close());
  for (const { value } of Object.values(sides)) strictEqual(value, sides.fromPath.value);
  return sides;
}

export const jobs = { "Twenty designs": measure };

export const section = (results) => [
  "Library calls in one process: panel-100 in designs of five targets, on chromosome 20, with `countProducts: false`. " +
    "All three ways give the same primers.",
  jobTable(["Job", "From the path", "Already open", "Faster", "With the opening", "Faster"], results, (own) => [
    ...[time(own.fromPath), time(own.open), ratio(own.fromPath, own.open)],
    ...[time(own.opening), ratio(own.fromPath, own.opening)],
  ]),
];
