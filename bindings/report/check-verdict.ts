// What a person should know of their own primers.
import type { CheckResult, Product } from "../model/check.js";
import { formatCount, plural } from "../model/text.js";
import { counted, dimersOf, type Findings, judge, listed, notCounted, tmOf, type Verdict } from "./finding.js";
import { genomesVerdict } from "./genomes.js";
import { primingRule, withinFinding } from "./rule.js";
import { answer, position } from "./words.js";

/** "106 bases at chr20:1,963-2,068". */
export function productWords({ contig, start, end, background }: Product): string {
  return `${plural(end - start, "base")} at ${position(contig, start, end - start)}${background ? " in the background" : ""}`;
}

function checkAnswer({ summary, primers, targets, listed: products = [] }: CheckResult): string {
  const { primerCount } = summary;
  if (summary.covered > 0) return answer({ ...summary, primerCount: primers.filter(({ targets }) => targets).length });
  if (targets.length > 0) return answer(summary);
  const made = `${plural(primerCount, "primer")} ${primerCount === 1 ? "makes" : "make"} ${plural(summary.products, "product")}`;
  const only = summary.products === 1 && products.find(({ background }) => !background);
  return only ? `${made}: ${productWords(only)}` : made;
}

export function checkVerdict(result: CheckResult): Verdict {
  const { summary, settings, primers, pools, dimers } = result;
  const { products, offTarget, backgroundProducts, extensibleDimers, uncovered } = summary;
  if (result.variation) return genomesVerdict(result);
  const idle = primers.filter((primer) => primer.products === 0).length;
  const sites = primingRule(settings);
  const inBackground = backgroundProducts ? `, ${formatCount(backgroundProducts)} of them in the background` : "";
  const tubes = pools ? plural(pools.length, "pool") : "one tube";
  const findings: Findings = {
    [`${plural(idle, "primer")} with no product`]: {
      label: "Products",
      figure: formatCount(products),
      meaning: `of up to ${plural(settings.maxAmplicon, "base")}, in ${tubes}, from ${sites}`,
      tone: idle > 0 ? "caution" : undefined,
    },
    "products in the background":
      offTarget === undefined && backgroundProducts !== undefined
        ? counted("In the background", backgroundProducts, `products from ${sites}`)
        : undefined,
    "off-target products":
      offTarget === undefined
        ? notCounted("Off-target products", "give --targets to tell them from the rest")
        : counted("Off-target products", offTarget, `hold no target${inBackground}; from ${sites}`),
    "products from sites with mismatches": withinFinding(
      offTarget === undefined ? "Products, by strength" : "Off target, by strength",
      { ...summary, offTarget: offTarget ?? products + (backgroundProducts ?? 0) },
      "counts them",
    ),
    "range of Tm": tmOf(primers),
    dimers:
      extensibleDimers === null
        ? notCounted("Extensible dimers", "there are too many primers in one tube")
        : dimersOf(extensibleDimers, dimers, pools?.length ?? 1),
  };
  return {
    answer: checkAnswer(result),
    ...judge(findings, { "uncovered target": uncovered - (summary.leftOut ?? 0) }, sites),
    findings: listed(Object.values(findings)),
  };
}
