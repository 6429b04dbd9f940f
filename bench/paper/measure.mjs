import { design } from "../../dist/node.js";
import { medianRun } from "../lib/side-by-side.mjs";

export const LENGTHS = [8, 10, 12];
export const NAMES = { "g-fix": "G-FIX", "g-var": "G-VAR", mips: "MIPS-PT", "g-pot": "G-POT", auto: "`auto`" };

/** One design under the paper's rules, with the median time of `runs` whole calls. Only `auto` gets threads. */
export async function measure(input, primerLength, algorithm, runs = 1) {
  const options = { primerLength, algorithm, filters: false, threads: algorithm === "auto" ? undefined : 1 };
  const times = [];
  let summary;
  while (times.length < runs) {
    const began = performance.now();
    ({ summary } = await design(input, options));
    times.push({ ms: performance.now() - began });
  }
  if (summary.uncovered > 0) throw new Error(`${algorithm} left ${summary.uncovered} targets uncovered`);
  return { primers: summary.primerCount, bound: summary.lowerBound, ms: medianRun(times, "ms").ms };
}

/** Runs the algorithms until V8 has compiled them well. */
export async function warmUp(input, algorithms) {
  for (const k of LENGTHS) for (const algorithm of algorithms) await measure(input, k, algorithm, 5);
}

/** Of some cases, in how many one algorithm needs fewer primers than another, as many, and more. */
export function compare(cases, one, other) {
  const count = (sign) => cases.filter((own) => Math.sign(own[one].primers - own[other].primers) === sign).length;
  const [fewer, same, more] = [-1, 0, 1].map(count);
  return { fewer, same, more, text: `fewer in ${fewer}, the same in ${same}, more in ${more}` };
}

export const verdict = (holds) => (holds ? "yes" : "**no**");
