// The results view, which the page and report.html share.
import type { Primer } from "../../model/result.js";
import type { ReportData } from "../data.js";
import { ampliconsSection } from "./amplicons.js";
import { coverageSection, lengthsSection, tmSection } from "./charts.js";
import { detailsSection } from "./details.js";
import { dimersSection } from "./dimers.js";
import { element, present } from "./dom.js";
import { type Download, downloadsSection } from "./downloads.js";
import { genomeSections } from "./genomes.js";
import { headline } from "./headline.js";
import { offTargetSection, tradeOffSection, unwantedSection } from "./off-target.js";
import { poolsSection, primersSection } from "./primers.js";
import { regionsSection } from "./regions.js";
import { roundSection } from "./round.js";
import { Search } from "./search.js";
import type { RowControls } from "./table.js";
import { concernsSection, leftOutSection, uncoveredSection } from "./targets.js";

export interface ResultsOptions {
  files: readonly Download[];
  /** Fire it before taking the view out of the document. */
  signal?: AbortSignal;
  primerControls?: RowControls<Primer>;
  /** Each is given the name of its target. */
  ampliconControls?: RowControls<string>;
}

/** A heading, the search, links to the sections, and the sections. */
export function article(
  heading: HTMLElement,
  parts: readonly (HTMLElement | false | undefined)[],
  search: Search = new Search(),
): HTMLElement {
  const sections = present(parts);
  const links = sections
    .flatMap((part) => [...part.querySelectorAll("h3")])
    .map((title) => element("a", { href: `#${title.parentElement?.id}` }, title.textContent ?? ""));
  const contents = element("nav", { "aria-label": "Sections of the report" }, ...links);
  search.over(sections);
  return element("article", { class: "report" }, heading, search.root, contents, ...sections);
}

export function showResults(holder: HTMLElement, data: ReportData, options: ResultsOptions): void {
  const { files, primerControls, ampliconControls, signal = new AbortController().signal } = options;
  const search = new Search();
  const covered = data.amplicons.name.length > 0;
  const plots = [tmSection, lengthsSection, coverageSection];
  const sections = [
    data.round && roundSection(data.round, data, signal),
    data.uncovered.name.length > 0 && uncoveredSection(data, signal),
    data.flagged.targets > 0 && concernsSection(data, signal),
    ...genomeSections(data, signal),
    data.regions?.length ? regionsSection(data, signal) : undefined,
    data.tradeOff && tradeOffSection(data.tradeOff, data, signal),
    downloadsSection(files),
    covered && ampliconsSection(data, ampliconControls, signal),
    primersSection(data, { search, controls: primerControls }, signal),
    data.leftOut.name.length > 0 && leftOutSection(data, signal),
    covered && element("div", { class: "plots" }, ...plots.map((plot) => plot(data, signal))),
    data.pools && poolsSection(data.pools, signal),
    unwantedSection(data, signal),
    offTargetSection(data.primers, signal),
    data.dimers?.length ? dimersSection(data.dimers, data, signal) : undefined,
    detailsSection(data),
  ];
  holder.replaceChildren(article(headline(data), sections, search));
}
