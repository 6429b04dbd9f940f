import { isPlain } from "../../model/dna.js";
import type { Placements } from "../../model/sites.js";
import type { MatchRule } from "../patterns/place.js";
import type { Flanks } from "./flanks.js";
import { placePrimers } from "./place.js";

/** Where primers bind each target, by the quickest method that they and the rule allow. */
export async function placeAny(flanks: Flanks, primers: readonly string[], rule: MatchRule): Promise<Placements> {
  if (rule.mismatches === 0 && primers.every(isPlain)) return placePrimers(flanks, primers);
  return (await import("../patterns/place.js")).placePatterns(flanks, primers, rule);
}
