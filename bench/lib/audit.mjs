// Holds a set of primers against programs that share no code with primercover.
import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { extensibleDimers, tmRange } from "../peers/judges.mjs";
import { refusedByPrimer3 } from "../peers/primer3.mjs";
import { toolFile } from "./inputs.mjs";
import { outputPath, primercover, resultOf, scratchFile } from "./processes.mjs";

/** `check` of the last design, whose file carries its targets, pools and settings. */
export function checkOfDesign({ reference, background }, flags) {
  return primercover("check", { reference, ...(background && { background }), primers: outputPath("design") }, flags);
}

/** How many targets the side `check` found in exactly one product. */
export const coveredOnce = () => resultOf("check").targets.filter(({ products }) => products === 1).length;

/** Off-target products in a plain FASTA file, by how many °C their weaker site melts lower. Nothing without the judge. */
export async function offTargetWithin(design, reference) {
  const judge = toolFile("judge.mjs");
  if (!judge) return undefined;
  const path = scratchFile("judged.json", JSON.stringify(design));
  const { stdout } = await promisify(execFile)(process.execPath, [judge, path, reference]);
  const counts = [...stdout.matchAll(/^within (\d+) °C: (\d+) /gm)].map(([, drop, count]) => [drop, Number(count)]);
  if (counts.length === 0) throw new Error(`the judge printed no counts: ${stdout}`);
  return Object.fromEntries(counts);
}

/** `design` needs only its primers and targets. */
export async function audit(design, reference, tm) {
  const sequences = design.primers.map(({ sequence }) => sequence);
  const pools = [];
  for (const { sequence, pools: own = [1] } of design.primers) {
    for (const pool of own) pools[pool - 1] = [...(pools[pool - 1] ?? []), sequence];
  }
  const [within, dimers] = await Promise.all([offTargetWithin(design, reference), extensibleDimers(pools)]);
  return {
    primers: sequences.length,
    within,
    dimers,
    tm: tmRange(sequences),
    refused: refusedByPrimer3(sequences, tm),
  };
}
