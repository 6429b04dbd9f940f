// How the result was made: from what, by which command, the filters' toll, and what was assumed about the input.
import type { FilterName } from "../../model/result.js";
import { formatCount, plural } from "../../model/text.js";
import type { ReportData } from "../data.js";
import { methodsParagraph } from "../methods.js";
import type { Role } from "../origin.js";
import { capitalised, FILTER_LABELS, percent } from "../words.js";
import { type Child, element, foldedList, present, section } from "./dom.js";
import { withFlags } from "./flags.js";

const ROLES: Record<Role, string> = {
  reference: "Reference",
  targets: "Targets",
  flanks: "Bracket sequences",
  alignment: "Aligned genomes",
  background: "Background",
  from: "Earlier round",
  keep: "Kept primers",
  exclude: "Excluded primers",
  mask: "Mask",
  avoidVariants: "Variants to avoid",
};
const LISTED_WORDS = 2;
/** The shortest primers of ordinary PCR. */
const USUAL_PRIMER = 18;

function facts(title: string, rows: readonly [string, Child][]): HTMLElement {
  const items = rows.map(([term, value]) => element("div", {}, element("dt", {}, term), element("dd", {}, value)));
  return element("div", {}, element("h4", {}, title), element("dl", { class: "facts" }, ...items));
}

function inputFacts({ origin }: ReportData): HTMLElement {
  const named = (words: readonly string[]) => (words.length > 0 ? foldedList(words, LISTED_WORDS) : "not named");
  return facts(
    "Inputs",
    origin.inputs.map(({ role, words }) => [ROLES[role], named(words)]),
  );
}

function checksumFacts({ checksums: { targets, sequence, candidates } }: ReportData): HTMLElement {
  const sums = {
    "Positions of the targets": targets,
    "Sequence around them": sequence,
    "Sites left by filters": candidates,
  };
  return facts(
    "Checksums of what was read",
    Object.entries(sums).map(([term, sum]) => [term, element("code", {}, sum)]),
  );
}

function methodFacts({ settings, method, version, summary }: ReportData): HTMLElement {
  const { winner, degenerateSearch, lpValue, roundedSize } = method;
  const { covered, primerCount, newPrimerCount = primerCount } = summary;
  const saved = 2 * covered - newPrimerCount;
  return facts(
    "Method",
    present<[string, string]>([
      ["Version", `primercover ${version}`],
      ["Algorithm", winner ? `${settings.algorithm} (${winner})` : settings.algorithm],
      ["Longest product allowed", plural(settings.maxAmplicon, "base")],
      saved > 0 && ["Saved on two primers per target", `${formatCount(saved)} (${percent(saved, 2 * covered)})`],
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

function commandBlock({ origin: { command, inputs } }: ReportData): HTMLElement {
  const unnamed = inputs.some(({ words }) => words.length === 0);
  const title = `The command that repeats it${unnamed ? ", with your files for the words in capitals" : ""}`;
  // A line that broke at a hyphen would split a word.
  const words = command.split(/( +)/).map((part, at) => (at % 2 ? part : element("span", {}, part)));
  return element("div", {}, element("h4", {}, title), element("pre", { class: "command" }, ...words));
}

export function detailsSection(data: ReportData): HTMLElement {
  const notes = data.notes.map((note) => element("li", {}, withFlags(capitalised(note))));
  const short = data.primers.every(({ sequence }) => sequence.length < USUAL_PRIMER)
    ? ", and primers this short need a protocol that suits them"
    : "";
  return section(
    "method",
    "How this was made",
    `Every amplicon was verified against the sequence by computer. None of this has been tested at the bench${short}.`,
    element("h4", {}, "For a methods section"),
    element("p", { class: "methods" }, methodsParagraph(data)),
    commandBlock(data),
    element(
      "div",
      { class: "pair" },
      inputFacts(data),
      checksumFacts(data),
      methodFacts(data),
      data.filters && filterFacts(data.filters),
    ),
    notes.length > 0 && element("ul", { class: "notes", "aria-label": "Notes" }, ...notes),
  );
}
