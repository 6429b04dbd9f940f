// Has primer3_core pick its first pair for each SNP: its own defaults, no repeat library, products of 100 to 300 bases.
import { execFileSync } from "node:child_process";
import { chromosome, rowsOf } from "../lib/inputs.mjs";
import { outputOf, scratchFile } from "../lib/processes.mjs";

const [SHORTEST, LONGEST] = [100, 300];

export function primer3Command(targets) {
  const { bases } = chromosome();
  const records = rowsOf(targets).flatMap(([, start]) => [
    `SEQUENCE_TEMPLATE=${bases.slice(start - LONGEST, Number(start) + 1 + LONGEST)}`,
    `SEQUENCE_TARGET=${LONGEST},1`,
    `PRIMER_PRODUCT_SIZE_RANGE=${SHORTEST}-${LONGEST}`,
    "PRIMER_NUM_RETURN=1",
    "=",
  ]);
  return ["primer3_core", scratchFile("primer3.txt", `${records.join("\n")}\n`)];
}

/** What that side picked, in the shape of a design of one pool. */
export function primer3Design(side, targets) {
  const sequences = outputOf(side).match(/(?<=^PRIMER_(LEFT|RIGHT)_0_SEQUENCE=)\w+$/gm);
  return {
    primers: sequences.map((sequence) => ({ sequence })),
    targets: rowsOf(targets).map(([contig, start, end]) => ({ contig, start: Number(start), end: Number(end) })),
  };
}

/** How many primers the task `check_primers` refuses. Its limits are Primer3's defaults, moved to lie round `tm`. */
export function refusedByPrimer3(sequences, tm) {
  const limits = { MIN: tm - 3, OPT: tm, MAX: tm + 3 };
  const head = [
    "PRIMER_TASK=check_primers",
    ...Object.entries(limits).map(([name, value]) => `PRIMER_${name}_TM=${value}`),
  ];
  const input = [...head, ...sequences.map((sequence) => `SEQUENCE_PRIMER=${sequence}\n=`), ""].join("\n");
  const printed = execFileSync("primer3_core", { input, encoding: "utf8", maxBuffer: 2 ** 28 });
  if (printed.match(/^=$/gm).length !== sequences.length) throw new Error("primer3_core skipped a primer");
  return sequences.length - (printed.match(/^PRIMER_LEFT_NUM_RETURNED=1$/gm) ?? []).length;
}
