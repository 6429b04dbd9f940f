// Judges primers by Primer3's own programs: Tm by oligotm, and extensible dimers by ntthal.
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { availableParallelism } from "node:os";
import { isMainThread, parentPort, Worker, workerData } from "node:worker_threads";
import { ntthal } from "../../test/support/ntthal.mjs";

export const CONDITIONS = { sodium: 50, magnesium: 1.5, dntp: 0.6, primerConcentration: 50, dimerLimit: -6 };

export function tmRange(sequences) {
  const { sodium, magnesium, dntp, primerConcentration } = CONDITIONS;
  const flags = `-tp 1 -sc 1 -mv ${sodium} -dv ${magnesium} -n ${dntp} -d ${primerConcentration}`.split(" ");
  const options = { input: sequences.join("\n"), encoding: "utf8" };
  const printed = execFileSync("xargs", ["-n", "1", "-P", `${availableParallelism()}`, "oligotm", ...flags], options);
  const values = printed.trim().split("\n").map(Number);
  if (values.length !== sequences.length || values.some(Number.isNaN)) throw new Error("oligotm skipped a primer");
  return [Math.min(...values), Math.max(...values)];
}

/** For each pair of oligos, the lower energy of `ntthal -a END1` in its two orders. The pairs are shared among the cores. */
export async function extensibleEnergies(pairs) {
  const size = Math.ceil(pairs.length / availableParallelism());
  const shares = [];
  for (let from = 0; from < pairs.length; from += size) {
    shares.push(once(new Worker(new URL(import.meta.url), { workerData: pairs.slice(from, from + size) }), "message"));
  }
  return (await Promise.all(shares)).flat(2);
}

/** Every pair, a primer with itself included. */
export const pairsOf = (pool) => pool.flatMap((a, at) => pool.slice(at).map((b) => [a, b]));

export async function extensibleDimers(pools) {
  const energies = await extensibleEnergies(pools.flatMap((pool) => pairsOf([...new Set(pool)])));
  return energies.filter((energy) => energy <= CONDITIONS.dimerLimit).length;
}

if (!isMainThread) {
  const BATCH = 10_000;
  const lowest = [];
  for (let from = 0; from < workerData.length; from += BATCH) {
    const pairs = workerData.slice(from, from + BATCH);
    const [one, other] = [pairs, pairs.map(([a, b]) => [b, a])].map((order) => ntthal("END1", order, CONDITIONS));
    lowest.push(...one.map((energy, at) => Math.min(energy, other[at])));
  }
  parentPort.postMessage(lowest);
}
