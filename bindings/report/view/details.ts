// How the result was made: the filters' toll, the settings, and what was assumed about the input.
import { flagOf } from "../../model/option-table.js";
import type { FilterName } from "../../model/result.js";
import { formatCount, plural } from "../../model/text.js";
import type { ReportData } from "../data.js";
import { capitalised, FILTER_LABELS, percent } from "../words.js";
import { type Child, element, present, section, withFlags } from "./dom.js";

/** The shortest primers of ordinary PCR. */
const USUAL_PRIMER = 18;

function facts(title: string, rows: readonly [string, Child][]): HTMLElement {
  const items = rows.map(([term, value]) => element("div", {}, element("dt", {}, term), element("dd", {}, value)));
  return element("div", {}, element("h4", {}, title), element("dl", { class: "facts" }, ...items));
}

function methodFacts({ settings, method }: ReportData): HTMLElement {
  const { winner, degenerateSearch, lpValue, roundedSize } = method;
  return facts(
    "Method",
    present<[string, string]>([
      ["Algorithm", winner ? `${settings.algorithm} (${winner})` : settings.algorithm],
      ["Primer length", plural(settings.primerLength, "base")],
      ["Longest product", plural(settings.maxAmplicon, "base")],
      ["Default filters", settings.filters ? "on" : "off"],
      settings.unique && ["One product per target", `in the ${settings.unique}`],
      degenerateSearch && ["Choice of degenerate primers", degenerateSearch],
      lpValue !== undefined && ["Value of the linear programme", lpValue.toFixed(2)],
      roundedSize !== undefined && ["Primers before pruning", formatCount(roundedSize)],
    ]),
  );
}

function filterFacts({ sites, removed }: NonNullable<ReportData["filters"]>): HTMLElement {
  const rows = Object.entries(removed).map(([filter, count]): [string, string] => [
    FILTER_LABELS[filter as FilterName] ?? filter,
    `${formatCount(count)} (${percent(count, sites)})`,
  ]);
  return facts(`Sites removed by filters, of ${formatCount(sites)}`, rows);
}

function allSettings({ settings }: ReportData): HTMLElement {
  const flags = Object.entries(settings).flatMap(([name, value]) => {
    if (name === "filters") return value ? [] : ["--no-filters"];
    if (typeof value === "boolean") return value ? [flagOf(name)] : [];
    const values = typeof value === "object" ? Object.entries(value).map((pair) => pair.join("=")) : [value];
    return values.map((each) => `${flagOf(name)} ${each}`);
  });
  const list = element("p", { class: "flags" }, ...flags.flatMap((flag) => [element("code", {}, flag), " "]));
  return element("details", {}, element("summary", {}, "Every setting"), list);
}

export function detailsSection(data: ReportData): HTMLElement {
  const notes = data.notes.map((note) => element("li", {}, withFlags(capitalised(note))));
  const short =
    data.settings.primerLength < USUAL_PRIMER ? ", and primers this short need a protocol that suits them" : "";
  return section(
    "method",
    "How this was made",
    `Every amplicon was verified against the sequence by computer. None of this has been tested at the bench${short}.`,
    element("div", { class: "pair" }, methodFacts(data), data.filters && filterFacts(data.filters)),
    notes.length > 0 && element("ul", { class: "notes", "aria-label": "Notes" }, ...notes),
    allSettings(data),
  );
}
