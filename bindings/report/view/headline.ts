// The answer, before any detail.
import type { Summary } from "../../model/result.js";
import { formatCount, plural } from "../../model/text.js";
import type { ReportData } from "../data.js";
import { answer, capitalised, percent } from "../words.js";
import { element, withFlags } from "./dom.js";

export function figure(label: string, value: string, meaning: string, tone?: "good" | "caution"): HTMLElement {
  return element(
    "div",
    { class: tone },
    element("dt", {}, label),
    element("dd", {}, element("strong", {}, value), meaning),
  );
}

function primersFigure({ summary: { primerCount, newPrimerCount }, settings, pools }: ReportData): HTMLElement {
  const tubes = pools && pools.length > 1 ? plural(pools.length, "pool") : "one tube";
  const meaning =
    newPrimerCount === undefined
      ? `${settings.primerLength} bases each, in ${tubes}`
      : `${formatCount(newPrimerCount)} to order, ${formatCount(primerCount - newPrimerCount)} already owned`;
  return figure("Primers needed", formatCount(primerCount), meaning);
}

function boundFigure({ lowerBound, optimal, newPrimerCount }: Summary): HTMLElement {
  const label = "Proved minimum";
  if (lowerBound === null) return figure(label, "–", "This run proved no minimum");
  const noun = newPrimerCount === undefined ? "primers" : "new primers";
  if (optimal) return figure(label, formatCount(lowerBound), `Reached: no set has fewer ${noun}`, "good");
  return figure(label, formatCount(lowerBound), `No set has fewer ${noun}; the best may need more`);
}

function coveredFigure({ covered, uncovered }: Summary): HTMLElement {
  const label = "Targets covered";
  if (uncovered === 0) return figure(label, formatCount(covered), "None left out", "good");
  const meaning = `${percent(covered, covered + uncovered)}, with ${formatCount(uncovered)} left out`;
  return figure(label, formatCount(covered), meaning, "caution");
}

function savingFigure({ primerCount, newPrimerCount = primerCount, covered }: Summary): HTMLElement {
  const saved = 2 * covered - newPrimerCount;
  const usual = `the ${formatCount(2 * covered)} needed at two per target`;
  if (saved <= 0) return figure("Saving", "None", `No fewer than ${usual}`);
  return figure("Saving", percent(saved, 2 * covered), `${formatCount(saved)} fewer than ${usual}`);
}

export function headline(data: ReportData): HTMLElement {
  const { summary, warnings, method } = data;
  const cautions = method.interrupted
    ? ["the search was stopped early. This set is verified, but a full run may find a smaller one", ...warnings]
    : warnings;
  return element(
    "header",
    {},
    element("h2", { tabindex: -1 }, answer(summary)),
    element(
      "dl",
      { class: "figures" },
      primersFigure(data),
      boundFigure(summary),
      coveredFigure(summary),
      savingFigure(summary),
    ),
    cautions.length > 0 &&
      element(
        "ul",
        { class: "cautions", "aria-label": "Warnings" },
        ...cautions.map((caution) => element("li", {}, withFlags(capitalised(caution)))),
      ),
  );
}
