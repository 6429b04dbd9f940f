// The sequence filters, applied to every plain primer of a mixture.
import { acceptsWord, FilterRules } from "../filters/rules";
import { reverseBases } from "../lib/bits";
import { baseAt, Pattern, PatternRule, positionOf } from "./pattern";

function acceptsAll(rule: PatternRule, pattern: Pattern, word: u64, open: u64): bool {
  if (open === 0) return acceptsWord(changetype<FilterRules>(rule.filtersPtr), reverseBases(word));
  const position = positionOf(open);
  const shift = u64(62 - (position << 1));
  for (let base = 0; base < 4; base++) {
    if (!pattern.has(position, base)) continue;
    const next = word ^ (u64(baseAt(word, position) ^ base) << shift);
    if (!acceptsAll(rule, pattern, next, open ^ (u64(1) << shift))) return false;
  }
  return true;
}

export function acceptsMixture(rule: PatternRule, pattern: Pattern): bool {
  if (rule.filtersPtr === 0) return true;
  const low = pattern.c | pattern.t;
  const high = pattern.g | pattern.t;
  const open = (low & (pattern.a | pattern.g)) | (high & (pattern.a | pattern.c));
  return acceptsAll(rule, pattern, low | (high << 1), open);
}
