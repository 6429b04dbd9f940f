// The results view, which the page and report.html share.
import type { Primer } from "../../model/result.js";
import type { ReportData } from "../data.js";
import { ampliconTable } from "./amplicons.js";
import { coverageSection, lengthsSection, tmSection } from "./charts.js";
import { detailsSection } from "./details.js";
import { dimersSection } from "./dimers.js";
import { type Child, element, present, section } from "./dom.js";
import { type Download, downloadsSection } from "./downloads.js";
import { headline } from "./headline.js";
import { offTargetSection, tradeOffSection } from "./off-target.js";
import { poolsSection, primersSection } from "./primers.js";
import { concernsSection, regionsSection, uncoveredSection } from "./targets.js";

export interface ResultsOptions {
  files: readonly Download[];
  /** Fire it before taking the view out of the document. */
  signal?: AbortSignal;
  /** The page's controls for each primer, and what stands under their table. */
  choices?: { cell(primer: Primer): Child; root: HTMLElement };
}

/** A heading, links to the sections, and the sections. */
export function article(heading: HTMLElement, parts: readonly (HTMLElement | false | undefined)[]): HTMLElement {
  const sections = present(parts);
  const links = sections
    .flatMap((part) => [...part.querySelectorAll("h3")])
    .map((title) => element("a", { href: `#${title.parentElement?.id}` }, title.textContent ?? ""));
  const contents = element("nav", { "aria-label": "Sections of the report" }, ...links);
  return element("article", { class: "report" }, heading, contents, ...sections);
}

export function showResults(holder: HTMLElement, data: ReportData, options: ResultsOptions): void {
  const { files, choices, signal = new AbortController().signal } = options;
  const amplicons = ampliconTable(data, signal);
  const mapLead =
    "Each product, to scale around its target. Arrows are its primers, and grey marks the panel's other targets. Positions count from 1.";
  const covered = data.amplicons.name.length > 0;
  const plots = [tmSection, lengthsSection, coverageSection];
  const sections = [
    data.uncovered.name.length > 0 && uncoveredSection(data, signal),
    data.concerned > 0 && concernsSection(data, signal),
    data.regions?.length ? regionsSection(data.regions, signal) : undefined,
    data.tradeOff && tradeOffSection(data.tradeOff, data, signal),
    downloadsSection(files),
    primersSection(data, { showAmplicons: (primer) => amplicons.find(primer), choices }, signal),
    covered && section("amplicons", "Amplicons", mapLead, amplicons.root),
    covered && element("div", { class: "plots" }, ...plots.map((plot) => plot(data, signal))),
    data.pools && poolsSection(data.pools, signal),
    offTargetSection(data.primers, signal),
    data.dimers?.length ? dimersSection(data.dimers, data, signal) : undefined,
    detailsSection(data),
  ];
  holder.replaceChildren(article(headline(data), sections));
}
