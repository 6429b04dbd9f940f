// The verdict, before any detail.
import type { ReportData } from "../data.js";
import type { Finding, Verdict } from "../finding.js";
import { verdictOf } from "../verdict.js";
import { capitalised } from "../words.js";
import { element } from "./dom.js";
import { asAdvice, withFlags } from "./flags.js";

function card({ label, figure, meaning, tone, advice }: Finding): HTMLElement {
  return element(
    "div",
    { class: tone },
    element("dt", {}, label),
    element("dd", {}, element("strong", {}, figure), capitalised(meaning)),
    advice && element("dd", { class: "remedy" }, asAdvice(capitalised(advice))),
  );
}

export function verdictHeader(
  { answer, judgement, clean, findings }: Verdict,
  warnings: readonly string[],
): HTMLElement {
  const cautions = warnings.map((warning) => element("li", {}, withFlags(warning)));
  return element(
    "header",
    {},
    element("h2", { tabindex: -1 }, answer),
    element("p", { class: `judgement ${clean ? "good" : "caution"}` }, judgement),
    element("dl", { class: "figures" }, ...findings.map(card)),
    cautions.length > 0 && element("ul", { class: "cautions", "aria-label": "Warnings" }, ...cautions),
  );
}

export function headline(data: ReportData): HTMLElement {
  const stopped = "the search was stopped early. This set is verified, but a full run may find a smaller one";
  return verdictHeader(
    verdictOf(data),
    [...(data.method.interrupted ? [stopped] : []), ...data.warnings].map(capitalised),
  );
}
