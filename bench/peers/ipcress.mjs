// `check` beside exonerate's ipcress, on all pairs of 100 primers. They must find the same products.
import { deepStrictEqual } from "node:assert";
import { join } from "node:path";
import { human, plainChromosome } from "../lib/inputs.mjs";
import { ipcressArguments, ipcressProducts, productKey } from "../lib/ipcress.mjs";
import { turns } from "../lib/options.mjs";
import { design, inTurns, once, outputOf, primercover, resultOf, SCRATCH, scratchFile } from "../lib/processes.mjs";

export function besideIpcress() {
  const reference = plainChromosome();
  once(design(human("panel-100"), "--algorithm g-pot"));
  const chosen = resultOf("ours").primers.slice(0, 100);
  const primers = scratchFile("primers.fa", chosen.map(({ name, sequence }) => `>${name}\n${sequence}\n`).join(""));
  const commands = {
    ipcress: ["ipcress", ...ipcressArguments(join(SCRATCH, "pairs.txt"), reference, chosen)],
    ours: primercover("check", { reference, primers }, "--list-products"),
    node: [process.execPath, "--eval", ""],
  };
  const sides = inTurns(commands, turns(5));
  deepStrictEqual(resultOf("ours").products.map(productKey).sort(), ipcressProducts(outputOf("ipcress"), chosen));
  return sides;
}
