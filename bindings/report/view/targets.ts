// The targets that need attention: those that are not covered, those that are flagged, and those left out by choice.
import { plural } from "../../model/text.js";
import type { Places, ReportData, TroubleColumns } from "../data.js";
import { capitalised, position } from "../words.js";
import { type Child, element, present, section } from "./dom.js";
import { asAdvice, withFlags } from "./flags.js";
import { placeTest } from "./search.js";
import { type Column, Table, textColumn } from "./table.js";

const PAGE = 6;
/** For the few reasons, such as a contig's end, that no setting can mend. */
const NO_ADVICE = "check the position and the reference, or design by hand";

function positionColumn({ contig, start, span }: Places, contigs: readonly string[]): Column {
  return {
    title: "Position",
    cell: (row) => position(contigs[contig[row]], start[row], span[row]),
    key: (row) => contig[row] * 2 ** 33 + start[row],
  };
}

/** The advice that helps the most targets, for when they are too many to read one by one. */
function commonAdvice(adviceOf: (row: number) => string, count: number): HTMLElement {
  const counts = new Map<string, number>();
  for (let row = 0; row < count; row++) counts.set(adviceOf(row), (counts.get(adviceOf(row)) ?? 0) + 1);
  const commonest = [...counts].sort((a, b) => b[1] - a[1]).slice(0, 3);
  const items = commonest.map(([advice, targets]) =>
    element("li", {}, element("strong", {}, `For ${plural(targets, "target")}: `), asAdvice(advice)),
  );
  return element("ul", { class: "advice" }, ...items);
}

function troubles(rows: TroubleColumns, noun: string, data: ReportData, signal: AbortSignal): Child[] {
  const { contigs, texts } = data;
  const { name, contig, start, span } = rows;
  const advised = rows !== data.leftOut;
  const reasonOf = (row: number) => texts[rows.reason[row]];
  const adviceOf = (row: number) => texts[rows.advice[row]] || NO_ADVICE;
  const prose = (title: string, text: (row: number) => string, show: (text: string) => Child): Column => ({
    ...textColumn(title, text, "prose"),
    cell: (row) => show(capitalised(text(row))),
  });
  const matcher = (query: string) => {
    const isAt = placeTest(query);
    // Whole words only, or a search for P1 would find every reason that names P10.
    const inText = texts.map(
      (text) => /\D/.test(query) && ` ${text.toLowerCase().replace(/[,;.]/g, "")} `.includes(` ${query} `),
    );
    return (row: number) =>
      name[row].toLowerCase().includes(query) ||
      isAt(contigs[contig[row]], start[row], start[row] + span[row]) ||
      inText[rows.reason[row]];
  };
  const columns = present([
    textColumn("Target", (row) => name[row], "name"),
    positionColumn(rows, contigs),
    prose("Why", reasonOf, withFlags),
    advised && prose("What to do", adviceOf, asAdvice),
  ]);
  const table = new Table({ noun, count: name.length, pageSize: PAGE, columns, matcher, signal });
  table.root.classList.add("troubles");
  return [advised && name.length > PAGE && commonAdvice(adviceOf, name.length), table.root];
}

export function uncoveredSection(data: ReportData, signal: AbortSignal): HTMLElement {
  const title = `${plural(data.uncovered.name.length, "target")} not covered`;
  return section("uncovered", title, undefined, ...troubles(data.uncovered, "uncovered targets", data, signal));
}

export function concernsSection(data: ReportData, signal: AbortSignal): HTMLElement {
  const title = plural(data.flagged.targets, "flagged target");
  const lead = "These are covered, but not as cleanly as was asked.";
  return section("concerns", title, lead, ...troubles(data.concerns, "concerns", data, signal));
}

export function leftOutSection(data: ReportData, signal: AbortSignal): HTMLElement {
  const title = `${plural(data.leftOut.name.length, "target")} left out`;
  const lead = "These could be covered, and gave way to the others as was asked.";
  return section("left-out", title, lead, ...troubles(data.leftOut, "targets left out", data, signal));
}
