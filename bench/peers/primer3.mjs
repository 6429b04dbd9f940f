// Has primer3_core pick its first pair for each SNP: its own defaults, no repeat library, products of 100 to 300 bases.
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

/** What that side picked, as a table of primers. The pairs are dealt into the pools in turn, which parts neighbours. */
export function primer3Primers(side, pools) {
  const pairs = [...outputOf(side).matchAll(/^PRIMER_LEFT_0_SEQUENCE=(\w+)\nPRIMER_RIGHT_0_SEQUENCE=(\w+)$/gm)];
  const rows = pairs.flatMap(([, ...pair], at) =>
    pair.map((sequence, right) => `P${2 * at + right + 1},${sequence},${(at % pools) + 1}\n`),
  );
  return scratchFile("primer3.csv", `name,sequence,pool\n${rows.join("")}`);
}
