// Writes the settings as a `FilterRules` of assembly/filters/rules.ts.
import { wordOf } from "../../model/dna.js";
import type { Settings } from "../../model/settings.js";
import { ZERO_CELSIUS } from "../../thermo/nearest-neighbour.js";
import { createWordSet } from "../lib/word-set.js";
import type { Fields } from "../runtime/arena.js";
import type { Kernel } from "../runtime/kernel.js";
import { putThermo } from "./thermo.js";

/** Keeps a limit such as 25% of 12 bases from being rounded to the wrong side. */
const SLACK = 1e-9;

/** Allocates a `WordSet` of plain primers of `k` bases, or returns 0 where there are none. */
export function putWordSet(kernel: Kernel, k: number, primers: readonly string[]): number {
  const words = BigUint64Array.from(new Set(primers), wordOf);
  return words.length === 0 ? 0 : createWordSet(kernel, k, kernel.put(words), words.length);
}

/** `tables` are the fields that the settings do not decide. */
export function putRules(kernel: Kernel, settings: Settings, tables: Partial<Fields<"FilterRules">>): number {
  const { primerLength: k, minTm, maxTm, hairpinLimit, maxDinucleotideRun = k } = settings;
  const melting = minTm !== undefined || maxTm !== undefined;
  const tmRange = Float64Array.of(ZERO_CELSIUS + (minTm ?? -1000), ZERO_CELSIUS + (maxTm ?? 1000));
  return kernel.struct("FilterRules", {
    k,
    minGc: Math.ceil(((settings.minGc ?? 0) * k) / 100 - SLACK),
    maxGc: Math.floor(((settings.maxGc ?? 100) * k) / 100 + SLACK),
    maxRun: settings.maxRun ?? k,
    maxAlternation: 2 * maxDinucleotideRun + 1,
    thermo: melting || hairpinLimit !== undefined ? putThermo(kernel, settings) : 0,
    tmRangePtr: melting ? kernel.put(tmRange) : 0,
    gcClamp: settings.gcClamp,
    // A primer without a hairpin scores 0, and passes even a limit of 0.
    hairpinLimit: hairpinLimit === undefined ? 0 : Math.min(-1, Math.floor(100 * hairpinLimit + SLACK)),
    padding: settings.padding,
    ...tables,
  });
}
