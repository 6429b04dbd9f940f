// The tables of primers and pools.
import type { Pool, Primer } from "../../model/result.js";
import { formatCount } from "../../model/text.js";
import type { ReportData } from "../data.js";
import { button, element, foldedList, present, section } from "./dom.js";
import type { ResultsOptions } from "./results.js";
import { type Column, numberColumn, Table, textColumn } from "./table.js";

/** Primer names spelled out in the table of pools. */
const LISTED_PRIMERS = 24;

export function primersSection(
  { primers }: ReportData,
  { showAmplicons, choices }: Pick<ResultsOptions, "choices"> & { showAmplicons(primer: string): void },
  signal: AbortSignal,
): HTMLElement {
  const anyHas = (field: keyof Primer) => primers.some((primer) => primer[field] !== undefined);
  const sequenceColumn = (title: string, value: (row: number) => string): Column => ({
    ...textColumn(title, value, "sequence"),
    detail: "5′ to 3′",
  });
  const targetsColumn: Column = {
    ...numberColumn("Targets", (row) => primers[row].targets),
    cell: (row) => {
      const { name, targets } = primers[row];
      const attributes = { class: "link", title: `Show the amplicons of ${name}` };
      return targets > 0 ? button(formatCount(targets), () => showAmplicons(name), attributes) : "0";
    },
  };
  const matcher = (query: string) => (row: number) =>
    primers[row].name.toLowerCase().includes(query) || primers[row].sequence.toLowerCase().includes(query);
  const table = new Table({
    noun: "primers",
    count: primers.length,
    pageSize: 10,
    columns: present([
      {
        ...textColumn("Name", (row) => primers[row].name, "name"),
        cell: (row: number) =>
          element("span", {}, primers[row].name, primers[row].kept && element("span", { class: "tag" }, "owned")),
      },
      choices && { title: "Next design", cell: (row: number) => choices.cell(primers[row]) },
      sequenceColumn("Sequence", (row) => primers[row].sequence),
      anyHas("oligo") && sequenceColumn("Oligo to order", (row) => primers[row].oligo ?? primers[row].sequence),
      targetsColumn,
      anyHas("degeneracy") && numberColumn("Degeneracy", (row) => primers[row].degeneracy ?? 1),
      numberColumn("GC", (row) => primers[row].gc, "%"),
      numberColumn("Tm", (row) => primers[row].tm, "°C", 1),
      numberColumn("Hairpin", (row) => primers[row].hairpin, "ΔG, kcal/mol", 1),
      numberColumn("Self-dimer", (row) => primers[row].selfDimer, "ΔG, kcal/mol", 1),
      anyHas("pools") && textColumn("Pools", (row) => primers[row].pools?.join(", ") ?? ""),
    ]),
    search: { hint: "Search by name or sequence", matcher },
    signal,
  });
  const lead = "A primer can serve many targets, on either side. Choose its number of targets to see them.";
  return section("primers", "Primers", lead, table.root, choices?.root);
}

export function poolsSection(pools: readonly Pool[], signal: AbortSignal): HTMLElement {
  const columns = present<Column>([
    numberColumn("Pool", (row) => pools[row].pool),
    numberColumn("Targets", (row) => pools[row].targets),
    numberColumn("Primers", (row) => pools[row].primers.length),
    numberColumn("Dimers", (row) => pools[row].dimers),
    pools[0]?.offTarget !== undefined && numberColumn("Off target", (row) => pools[row].offTarget ?? 0),
    { title: "In the tube", kind: "prose", cell: (row) => foldedList(pools[row].primers, LISTED_PRIMERS) },
  ]);
  const table = new Table({ noun: "pools", count: pools.length, columns, signal });
  return section(
    "pools",
    "Pools",
    "Each pool is one tube, verified by itself. A primer may go into several.",
    table.root,
  );
}
