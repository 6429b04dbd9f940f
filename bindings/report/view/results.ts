// The results view, which the page and report.html share.
import type { ReportData } from "../data.js";
import { coverageSection, lengthsSection } from "./charts.js";
import { detailsSection } from "./details.js";
import { element, present, section } from "./dom.js";
import { headline } from "./headline.js";
import { offTargetCommand, offTargetFindings, offTargetSection } from "./off-target.js";
import { dimersSection, poolsSection, primersSection } from "./primers.js";
import { ampliconTable, uncoveredSection } from "./targets.js";

export interface ResultsOptions {
  /** Fire it before taking the view out of the document. */
  signal?: AbortSignal;
  /** Sections that only the page can offer. */
  downloads?: HTMLElement;
  offTarget?: HTMLElement;
}

export function showResults(holder: HTMLElement, data: ReportData, options: ResultsOptions = {}): void {
  const {
    signal = new AbortController().signal,
    downloads,
    offTarget = offTargetSection(offTargetCommand()),
  } = options;
  const amplicons = ampliconTable(data, signal);
  const mapLead = "Each product, drawn to scale around its target. Arrowheads are the primers. Positions count from 1.";
  const covered = data.amplicons.name.length > 0;
  const sections = present([
    data.uncovered.name.length > 0 && uncoveredSection(data, signal),
    downloads,
    primersSection(data, (primer) => amplicons.find(primer), signal),
    covered && section("amplicons", "Amplicons", mapLead, amplicons.root),
    covered && element("div", { class: "pair" }, coverageSection(data, signal), lengthsSection(data, signal)),
    data.pools && poolsSection(data.pools, signal),
    data.dimers && dimersSection(data.dimers, data, signal),
    data.offTarget ? offTargetSection(offTargetFindings(data.offTarget, signal)) : offTarget,
    detailsSection(data),
  ]);
  const links = sections
    .flatMap((part) => [...part.querySelectorAll("h3")])
    .map((title) => element("a", { href: `#${title.parentElement?.id}` }, title.textContent ?? ""));
  const contents = element("nav", { "aria-label": "Sections of the report" }, ...links);
  holder.replaceChildren(element("article", { class: "report" }, headline(data), contents, ...sections));
}
