// What to tell the user about filters: their names in a result, and the words for a target that they cost.

import type { Fault } from "../kernel/filters/site-filter.js";
import type { FilterName } from "../model/result.js";
import type { Settings } from "../model/settings.js";
import { plural } from "../model/text.js";
import type { UncoveredReason } from "./source.js";

const WORDS: Record<Fault, { filter: FilterName; fault: string; remedy: string }> = {
  lowGc: { filter: "gc", fault: "too little GC", remedy: "lower --min-gc" },
  highGc: { filter: "gc", fault: "too much GC", remedy: "raise --max-gc" },
  run: { filter: "run", fault: "a run of one base", remedy: "raise --max-run" },
  dinucleotideRun: { filter: "dinucleotideRun", fault: "a two-base run", remedy: "raise --max-dinucleotide-run" },
  repeat: { filter: "repeat", fault: "a repeat", remedy: "raise --max-repeat" },
  lowTm: { filter: "tm", fault: "too low a melting temperature", remedy: "lower --min-tm" },
  highTm: { filter: "tm", fault: "too high a melting temperature", remedy: "raise --max-tm" },
  gcClamp: { filter: "gcClamp", fault: "no GC clamp", remedy: "lower --gc-clamp" },
  hairpin: { filter: "hairpin", fault: "a hairpin", remedy: "lower --hairpin-limit" },
  padding: { filter: "padding", fault: "too little padding", remedy: "lower --padding" },
  mask: { filter: "mask", fault: "a masked base", remedy: "narrow --mask" },
  variant: { filter: "variant", fault: "a known variant", remedy: "raise --min-allele-frequency" },
  panelVariant: { filter: "panelVariant", fault: "another variant of the panel", remedy: "split the panel" },
  lowercase: { filter: "lowercase", fault: "a lower-case base", remedy: "drop --mask-lowercase" },
  excluded: { filter: "excluded", fault: "an excluded primer", remedy: "shorten --exclude" },
};

export function filterOf(fault: Fault): FilterName {
  return WORDS[fault].filter;
}

export function nearEnd(room: number, side: "start" | "end"): UncoveredReason {
  return {
    reason: `only ${plural(room, "base")} ${room === 1 ? "lies" : "lie"} between the target and the ${side} of the contig`,
    advice: "give more sequence on that side, or use --circular if the contig is a circle",
  };
}

function listed(words: readonly string[]): string {
  return words.length < 2 ? words.join("") : `${words.slice(0, -1).join(", ")} and ${words.at(-1)}`;
}

/** `faults` are those of the target's least bad pair of sites, so following the advice does cover it. The limits on Tm are for a design with one primer length, where --tm may be what was wanted. */
export function reasonOf(
  faults: readonly Fault[],
  { minTm, maxTm }: Pick<Settings, "minTm" | "maxTm"> = {},
): UncoveredReason {
  const filters = [...new Set(faults.map(filterOf))];
  const named = `the ${listed(filters)} filter${filters.length > 1 ? "s" : ""}`;
  const remedy = listed(faults.map((fault) => WORDS[fault].remedy));
  const wanted =
    faults.includes("lowTm") && minTm !== undefined
      ? minTm + 1
      : faults.includes("highTm") && maxTm !== undefined
        ? maxTm - 2
        : 0;
  const instead =
    wanted >= 20 && wanted <= 80
      ? `use --tm ${wanted} in place of -k, so that each primer is as long as it needs; or `
      : "";
  return {
    reason: `lost to ${named}: the best pair of sites has ${listed(faults.map((fault) => WORDS[fault].fault))}`,
    advice: instead + (faults.includes("excluded") ? remedy : `${remedy}, or use --relax`),
  };
}
