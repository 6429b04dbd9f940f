// What the benchmark was asked for on the command line, and where it keeps things.
import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    quick: { type: "boolean" },
    turns: { type: "string" },
    limit: { type: "string", default: "1800" },
    genome: { type: "string" },
    only: { type: "string" },
    resume: { type: "boolean" },
    rewrite: { type: "boolean" },
  },
});
for (const name of ["turns", "limit"]) {
  if (!/^[1-9]\d*$/.test(values[name] ?? "1")) throw new Error(`--${name} takes a whole number above 0`);
}

export const OPTIONS = values;
export const NAMES = positionals;
export const QUICK = Boolean(values.quick);
export const ROOT = fileURLToPath(new URL("../..", import.meta.url));

/** How many turns a job gets that usually has `usual`. */
export const turns = (usual = 3) => Number(values.turns ?? (QUICK ? 1 : usual));

/** A path in the folder that lasts from run to run, which git ignores. */
export function cached(name) {
  mkdirSync(join(ROOT, "build/bench"), { recursive: true });
  return join(ROOT, "build/bench", name);
}
