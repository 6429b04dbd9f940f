// Primers in CSV, TSV, columns of words or a workbook, with their names and pools.
import { isComment, isFootnote, openTable, type Recognise, type Row, type Table } from "../io/table.js";
import { quote, type TextFile } from "../io/text-file.js";
import { DYE } from "./oligo-text.js";
import { type BedLayout, bedLayout, readPrimerBed } from "./primer-bed.js";
import { chooseColumns, isAside, isBlank, isRecord, type TableLayout, tableLayout } from "./primer-columns.js";
import { sideOf } from "./primer-fasta.js";
import { linesLayout, readLines } from "./primer-lines.js";
import { type LookUp, type PrimerList, poolLabels } from "./primer-list.js";
import { particularsOf } from "./primer-particulars.js";
import { asPrimerBed, type PlacesLayout, placesLayout } from "./primer-places.js";
import { describesProbe, type Role, roleInCell } from "./primer-words.js";

/** "column 2", or with headings `columns "F", "R"`. */
function named({ headings }: TableLayout, columns: readonly number[]): string {
  const names = columns.map((at) => (headings[at] ? quote(headings[at]) : at + 1));
  return `column${columns.length > 1 ? "s" : ""} ${names.join(", ")}`;
}

function unreadColumns({ primers, others }: TableLayout): number[] {
  return [...others, ...primers.filter(({ role }) => role === "probe").map(({ at }) => at)].sort((a, b) => a - b);
}

function describe(file: TextFile, layout: TableLayout, pool: number): void {
  const { headings, primers, doubtful, title } = layout;
  const read = primers.filter(({ role }) => role !== "probe");
  const [tailed, unread] = [read.flatMap(({ oligo }) => oligo ?? []), unreadColumns(layout)];
  const parts = [
    `primers were read from ${named(
      layout,
      read.map(({ at }) => at),
    )}`,
    ...(tailed.length > 0 ? [`whole oligos from ${named(layout, tailed)}`] : []),
    ...(pool >= 0 ? [`pools from ${named(layout, [pool])}`] : []),
  ];
  const rest = unread.length > 0 ? `, but not from ${named(layout, unread)}; --primer-columns chooses others` : "";
  if (headings.length > 0 || read.length + unread.length > 1) file.note(parts.join(", and ") + rest);
  if (title)
    file.warn(`line ${title.line} has no sequence, and was skipped as a title: ${quote(title.cells.join(" "))}`);
  if (doubtful.length > 0) {
    file.warn(`${named(layout, doubtful)} may not hold primers; --primer-columns chooses the columns to read`);
  }
  const backwards = read.filter(({ at }) => /\b3\W*(?:to)?\W*5\b/.test(headings[at] ?? "")).map(({ at }) => at);
  if (backwards.length > 0) file.warn(`${named(layout, backwards)} was read from 5' to 3', in spite of its heading`);
}

/** A leading apostrophe keeps a name from being a formula. */
function nameIn(cell: string = ""): string {
  return cell[0] === "'" ? cell.replace(/^'(?=\s*[=+\-@])/, "") : cell;
}

async function readRows(file: TextFile, { layout, each }: Table<TableLayout>, list: PrimerList): Promise<void> {
  const { headings, above, records } = layout;
  const primers = layout.primers.filter(({ role }) => role !== "probe");
  if (primers.length === 0) {
    file.fail(`no column is headed as primers; to read ${named(layout, unreadColumns(layout))}, use --primer-columns`);
  }
  const columns = particularsOf(file, layout);
  describe(file, layout, columns.pool);
  const several = primers.length > 1;
  const chosen = several || layout.chosen;
  const suffixes = primers.map(({ at }, index) => headings[at] || String(index + 1));
  const headedPools = primers.map(({ at }) => /pool[ _-]?(?:\d+|[a-z]\b)/i.exec(headings[at] ?? "")?.slice(0, 1));
  const [side, kept] = ["side", "kept"].map((heading) => headings.indexOf(heading));
  // An assay's name stands on each of its rows, or in a merged cell only on the first.
  const names = records.map(({ cells }) => cells[columns.name] ?? "");
  const byRole = ![-1, columns.name, side].includes(columns.role) && new Set(["", ...names]).size <= names.length;
  const roles = new Map<string, Role | undefined>();
  const header = headings.join();
  let own = "";
  /** Some words that stand apart, under an empty row. They are a footnote unless the table goes on. */
  let apart: Row | undefined;
  let previous = above;
  const refuse = ({ cells, line }: Row) => file.fail(`the row ${quote(cells.join(", "))} has no sequence`, line);
  await each((row) => {
    const { cells, line } = row;
    const at = (column: number = -1): string => (column < 0 ? "" : (cells[column] ?? ""));
    const first = at(primers[0].at);
    if (line <= above || (first === headings[primers[0].at] && cells.join() === header)) return;
    if ((isComment(row) || first.length < 12 || first.includes(" ")) && !isRecord(row)) {
      if (!isComment(row) && isFootnote(row))
        file.note(`skipped the remark on line ${line}: ${quote(cells.join(" "))}`);
      return;
    }
    own = nameIn(at(columns.name)) || (byRole ? own : "");
    const said = at(columns.role);
    if (!roles.has(said)) roles.set(said, roleInCell(said));
    const blocked = !isBlank(at(columns.blocker)) && !/^(?:no|0|OH|unmodified|standard)$/i.test(at(columns.blocker));
    // In primers.tsv, an empty cell says that no pool needs the primer.
    const unpooled = columns.pool >= 0 && (kept >= 0 || at(columns.pool) === "none") ? [] : undefined;
    const pools = isBlank(at(columns.pool)) ? unpooled : poolLabels(at(columns.pool));
    const isProbe = columns.remarks.some((column) => !columns.ofAssay.includes(column) && describesProbe(at(column)));
    const isDyed = columns.ofAssay.length > 0 || columns.remarks.some((column) => DYE.test(at(column)));
    const hint = isProbe ? "probe" : isDyed ? "dye" : undefined;
    let filled = false;
    for (let index = 0; index < primers.length; index++) {
      const { role, oligo, at: column } = primers[index];
      if (isBlank(at(column))) continue;
      filled = true;
      const suffix = several ? suffixes[index] : byRole && said;
      list.add({
        name: columns.ownNames ? nameIn(at(columns.ownNames[index])) : own && suffix ? `${own}_${suffix}` : own,
        sequence: at(column),
        oligo: isBlank(at(oligo)) ? undefined : at(oligo),
        side: sideOf(oligo === undefined ? "" : at(side)),
        line,
        chosen,
        hint,
        pools: pools ?? headedPools[index],
        role: blocked ? "probe" : several ? role : roles.get(said),
        assay: several ? (headedPools[index] ? undefined : `line ${line}`) : byRole ? own : undefined,
      });
    }
    if (filled && apart) refuse(apart);
    if (!filled && layout.primers.every((column) => isBlank(at(column.at))) && !isAside(row)) {
      if (cells.length > 1 || !cells[0].includes(" ") || (line === previous + 1 && !apart)) refuse(row);
      file.warn(`line ${line} has no sequence, and was skipped as a footnote: ${quote(cells[0])}`);
      apart ??= row;
    }
    previous = line;
  });
}

/** Returns false where the file is no table of primers. `chosen` names its columns of primers. */
export async function readPrimerTable(
  file: TextFile,
  list: PrimerList,
  chosen?: string,
  lookUp?: LookUp,
): Promise<boolean> {
  let seen: TableLayout | undefined;
  const anyTable: Recognise<TableLayout> = (head) => {
    const layout = tableLayout(file, head);
    seen ??= layout;
    return layout && chosen !== undefined ? chooseColumns(layout, chosen) : layout;
  };
  // Of a workbook's sheets, one with headings comes before one with only some bases in it.
  const headed: Recognise<TableLayout> = (head) => {
    const layout = file.isWorkbook ? anyTable(head) : undefined;
    return layout?.headings.length && layout.primers.length > 0 ? layout : undefined;
  };
  const scheme: Recognise<BedLayout> = (head) => {
    const layout = bedLayout(head);
    return chosen === undefined || chosen === String((layout?.sequence ?? -1) + 1) ? layout : undefined;
  };
  const kinds =
    chosen === undefined ? [scheme, linesLayout, headed, placesLayout, anyTable] : [scheme, headed, anyTable];
  const table = await openTable<TableLayout | BedLayout | PlacesLayout | { kind: "lines" }>(file, ...kinds);
  if (table?.layout.kind === "bed") await readPrimerBed(file, table as Table<BedLayout>, list, lookUp);
  else if (table?.layout.kind === "places") {
    await readPrimerBed(file, asPrimerBed(file, table as Table<PlacesLayout>), list, lookUp);
  } else if (table?.layout.kind === "lines") await readLines(file, table, list);
  else if (table) await readRows(file, table as Table<TableLayout>, list);
  else if (seen && chosen !== undefined) {
    const there = named(seen, [...seen.primers.map(({ at }) => at), ...seen.others]);
    file.fail(
      `--primer-columns ${quote(chosen)} names a column that is not here; bases lie in ${there}`,
      undefined,
      "INVALID_OPTION",
    );
  }
  return table !== undefined;
}
