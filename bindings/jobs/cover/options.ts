import { type CoverSettings, SHARED_SETTINGS } from "../../model/cover.js";
import { PrimercoverError } from "../../model/errors.js";
import { labelOf } from "../../model/option-table.js";
import { type OptionRow, resolveOptions } from "../../model/options.js";
import type { Settings } from "../../model/settings.js";

// biome-ignore format: a table reads best with one row to a line
export const COVER_OPTIONS: readonly OptionRow[] = [
  { name: "algorithm", type: "choice", choices: ["auto", "greedy", "g-pot", "exact"], value: "NAME", default: "auto", help: "how to choose the primers; g-pot is greedy" },
  { name: "maxPrimerLength", group: "Design", type: "integer", min: 4, max: 32, value: "N", help: "allow any length from --primer-length to N" },
  { name: "window", group: "Design", type: "text", value: "FROM:TO", help: "keep sites within these bases, counted from 1; -1 is the last" },
  { name: "strand", group: "Design", type: "choice", choices: ["forward", "reverse", "both"], value: "STRAND", default: "forward", help: "the direction of the primers along the templates" },
];

/** The part of a template of some length that sites may use, 0-based and half-open. It may be empty. */
export type Window = (length: number) => [from: number, to: number];

function windowOf(text: string = "1:-1"): Window {
  const [first, last] = /^(-?\d+)[:-](-?\d+)$/.exec(text)?.slice(1).map(Number) ?? [];
  if (!first || !last || (first * last > 0 && first > last)) {
    const wanted = "a first and a last base, counted from 1 or back from -1, such as 1:60 or -60:-1";
    throw new PrimercoverError(
      "INVALID_OPTION",
      `--window must be ${wanted}, not ${JSON.stringify(text.slice(0, 40))}`,
    );
  }
  return (length) => {
    const from = Math.min(length, Math.max(0, first > 0 ? first - 1 : length + first));
    return [from, Math.max(from, Math.min(length, last > 0 ? last : length + last + 1))];
  };
}

export interface CoverPlan {
  /** As the result shows them. */
  settings: CoverSettings;
  /** For the code that `design` shares. */
  shared: Settings;
  lengths: number[];
  window: Window;
}

export function planCover(options: object): CoverPlan {
  const shared = resolveOptions<Pick<CoverSettings, "maxPrimerLength" | "window" | "strand">>(
    options,
    "cover",
    COVER_OPTIONS,
  );
  const { primerLength, maxPrimerLength = primerLength } = shared;
  if (maxPrimerLength < primerLength) {
    const problem = `${labelOf("maxPrimerLength")} is ${maxPrimerLength}, which is below ${labelOf("primerLength")}, ${primerLength}`;
    throw new PrimercoverError("INVALID_OPTION", problem);
  }
  const names: readonly string[] = [...SHARED_SETTINGS, ...COVER_OPTIONS.map(({ name }) => name)];
  return {
    settings: Object.fromEntries(Object.entries(shared).filter(([name]) => names.includes(name))) as CoverSettings,
    shared,
    lengths: Array.from({ length: maxPrimerLength - primerLength + 1 }, (_, at) => primerLength + at),
    window: windowOf(shared.window),
  };
}
