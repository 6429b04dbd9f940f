// The tables of primers and pools.
import type { Pool, Primer } from "../../model/result.js";
import { formatCount } from "../../model/text.js";
import type { ReportData } from "../data.js";
import { ampliconMatcher } from "./amplicons.js";
import { button, element, foldedList, present, section } from "./dom.js";
import { primersNamed, type Search } from "./search.js";
import { type Column, numberColumn, type RowControls, Table, textColumn } from "./table.js";

/** Primer names spelled out in the table of pools. */
const LISTED_PRIMERS = 24;

/** Finds the primers that a query names, or else those of the amplicons that it finds. */
function primerMatcher(data: ReportData, query: string): (row: number) => boolean {
  const { left, right } = data.amplicons;
  const found = primersNamed(data.primers, query);
  if (found.size === 0) {
    const matches = ampliconMatcher(data, query);
    for (let row = 0; row < left.length; row++) if (matches(row)) found.add(left[row]).add(right[row]);
  }
  return (row) => found.has(row);
}

export function primersSection(
  data: ReportData,
  { search, controls }: { search: Search; controls?: RowControls<Primer> },
  signal: AbortSignal,
): HTMLElement {
  const { primers } = data;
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
      return targets > 0 ? button(formatCount(targets), () => search.find(name), attributes) : "0";
    },
  };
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
      controls && { title: controls.title, cell: (row: number) => controls.cell(primers[row]) },
      sequenceColumn("Sequence", (row) => primers[row].sequence),
      anyHas("oligo") && sequenceColumn("Oligo to order", (row) => primers[row].oligo ?? primers[row].sequence),
      targetsColumn,
      anyHas("degeneracy") && numberColumn("Degeneracy", (row) => primers[row].degeneracy ?? 1),
      numberColumn("GC", (row) => primers[row].gc, "%"),
      numberColumn("Tm", (row) => primers[row].tm, "°C", 1),
      anyHas("tmHighest") && numberColumn("Highest Tm", (row) => primers[row].tmHighest ?? primers[row].tm, "°C", 1),
      numberColumn("Hairpin", (row) => primers[row].hairpin, "ΔG, kcal/mol", 1),
      numberColumn("Self-dimer", (row) => primers[row].selfDimer, "ΔG, kcal/mol", 1),
      anyHas("pools") && textColumn("Pools", (row) => primers[row].pools?.join(", ") ?? ""),
    ]),
    matcher: (query) => primerMatcher(data, query),
    signal,
  });
  const lead = "A primer can serve many targets, on either side. Choose its number of targets to see them.";
  return section("primers", "Primers", lead, table.root, controls?.root);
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
