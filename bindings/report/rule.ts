// The rule by which off-target products were counted, in words. A count means nothing without it.
import type { OffTargetWithin } from "../model/result.js";
import type { Settings } from "../model/settings.js";
import { formatCount } from "../model/text.js";
import type { Finding } from "./finding.js";
import { allOf } from "./words.js";

export type Rule = Partial<Pick<Settings, "tmDrop" | "anchor" | "mismatches">>;

/** In published gels, every site that melts within this many °C of a perfect match amplified. */
const AMPLIFYING_DROP = "10";

/** The sites that count, such as "sites that melt within 10 °C of a perfect match". */
export function primingRule({ tmDrop, anchor, mismatches = 0 }: Rule): string {
  const match = mismatches > 0 ? `with at most ${mismatches} ${mismatches > 1 ? "mismatches" : "mismatch"}` : "exactly";
  const matching = `match ${anchor === undefined ? "a primer" : `a primer's last ${anchor} bases`} ${match}`;
  if (tmDrop === undefined) return `sites that ${matching}`;
  return `sites that melt within ${tmDrop} °C of a perfect match${mismatches > 0 ? ` or ${matching}` : ""}`;
}

/**
 * The off-target products by the strength of their weaker site. It is a fault where strong ones escaped the rule in
 * force, and then `remedy` says what a wider rule does about them.
 */
export function withinFinding(
  label: string,
  { offTarget, offTargetWithin }: { offTarget?: number | null; offTargetWithin?: OffTargetWithin },
  remedy: string,
): Finding | undefined {
  if (!offTargetWithin) return undefined;
  const found = {
    label,
    figure: Object.values(offTargetWithin).map(formatCount).join(" / "),
    meaning: `products whose sites melt within ${allOf(Object.keys(offTargetWithin))} °C of a perfect match`,
  };
  if (offTargetWithin[AMPLIFYING_DROP] <= (offTarget ?? 0)) return found;
  return { ...found, tone: "caution", advice: `--tm-drop ${AMPLIFYING_DROP} ${remedy}` };
}
