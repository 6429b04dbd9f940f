// Primers in CSV, TSV, columns of words or a workbook, with their names and pools.
import { isComment, openTable, type Row, type Table } from "../io/table.js";
import { quote, type TextFile } from "../io/text-file.js";
import { headingKey, nameColumn } from "./columns.js";
import { type BedLayout, bedLayout, readPrimerBed } from "./primer-bed.js";
import { isBlank, isDecoration, type TableLayout, tableLayout } from "./primer-columns.js";
import { sideOf } from "./primer-fasta.js";
import { type LookUp, type PrimerList, poolLabels } from "./primer-list.js";
import { ALTERNATIVES } from "./primer-reports.js";
import { type Role, roleOf, wordsOf } from "./primer-words.js";

/** The columns beside the sequences; -1 where there is none. */
interface Particulars {
  name: number;
  pool: number;
  /** Says of each row whether it is a forward primer, a reverse primer or a probe. */
  role: number;
  /** A vendor's column of 3' modifications. */
  blocker: number;
}

/** Best first. */
const POOLS = [
  /^(?:primer|pcr|oligo|amplicon|multiplex)?pool(?:s|name|id|no|number|num)?$/,
  /^(?:pcr|primer)?(?:multiplex|plex|mix|tube|reaction)(?:name|id|no|number|group|set)?$/,
];

function poolColumn(file: TextFile, { headings, records, primers }: TableLayout): number {
  const keys = headings.map(headingKey);
  // Primer-BLAST ranks its pairs, and Agena's wells are reactions, unlike a vendor's.
  const rank = keys.some((key) => key.endsWith("selfcomplementarity")) ? keys.indexOf("primerpair") : -1;
  if (rank >= 0 && records.length > 1) file.note(ALTERNATIVES);
  if (rank >= 0) return rank;
  if (keys.some((key) => key.endsWith("pcrp")) && keys.includes("well")) return keys.indexOf("well");
  const [sure, likely] = POOLS.map((pattern) => keys.findIndex((key) => pattern.test(key)));
  if (sure >= 0 || likely < 0) return sure;
  // A tube for each oligo is how they are shipped.
  const shared = new Set(records.map(({ cells }) => cells[likely])).size < records.length;
  return shared || primers.length > 1 ? likely : -1;
}

function particulars(file: TextFile, layout: TableLayout): Particulars {
  const { headings, records, primers, others } = layout;
  const taken = new Set([...others, ...primers.flatMap(({ at, oligo }) => [at, oligo])]);
  const width = Math.min(200, Math.max(0, ...records.map(({ cells }) => cells.length)));
  const keys = Array.from({ length: Math.max(width, headings.length) }, (_, at) =>
    taken.has(at) ? "" : headingKey(headings[at] ?? ""),
  );
  const valuesOf = (at: number) => records.map(({ cells }) => cells[at] ?? "");
  const pool = poolColumn(file, layout);
  const free = [...keys.keys()].filter((at) => at < width && !taken.has(at) && at !== pool);
  const isRole = (cell: string) =>
    roleOf(cell) && wordsOf(cell).every((word) => roleOf(word) || /^(?:primer|oligo|internal|pcr)$/.test(word));
  const single = primers.length === 1;
  const role =
    free.find((at) => {
      const cells = valuesOf(at).filter((cell) => !/^(?:primer)?$/i.test(cell));
      return single && cells.length > 0 && cells.every(isRole) && !/name|^id$/.test(keys[at]);
    }) ?? -1;
  const blocker = single
    ? keys.findIndex((key) => /^(?:3(?:prime|end)?(?:mod|label)|quencher|mod\w*3$)/.test(key))
    : -1;
  const known = nameColumn(keys);
  const worded = free.filter(
    (at) => /(?:name|id)$/.test(keys[at]) && !/^(?:plate|order|sales|well|chr)/.test(keys[at]),
  );
  const named = known >= 0 ? [known, ...worded] : worded;
  const distinct = (at: number) => new Set(valuesOf(at)).size === records.length && valuesOf(at).every(Boolean);
  const first = free.filter(
    (at) => at !== role && valuesOf(at).some(Boolean) && (headings.length === 0 || at < primers[0].at),
  );
  // In our own tables, a name is repeated for each of its pools.
  const name = (keys[known] === "name" && single ? known : named.find(distinct)) ?? named[0] ?? first[0] ?? role;
  return { name, pool, role, blocker };
}

function describe(file: TextFile, { headings, primers, others, doubtful }: TableLayout, { pool }: Particulars): void {
  const list = (columns: readonly number[]) =>
    `column${columns.length > 1 ? "s" : ""} ${columns.map((at) => (headings[at] ? quote(headings[at]) : at + 1)).join(", ")}`;
  const read = primers.filter(({ role }) => role !== "probe");
  const tailed = read.flatMap(({ oligo }) => oligo ?? []);
  const unread = [...others, ...primers.filter(({ role }) => role === "probe").map(({ at }) => at)].sort(
    (a, b) => a - b,
  );
  if (read.length === 0) file.fail(`no column is headed as primers; to read ${list(unread)}, use --primer-columns`);
  const parts = [
    `primers were read from ${list(read.map(({ at }) => at))}`,
    ...(tailed.length > 0 ? [`whole oligos from ${list(tailed)}`] : []),
    ...(pool >= 0 ? [`pools from ${list([pool])}`] : []),
  ];
  const rest = unread.length > 0 ? `, but not from ${list(unread)}; --primer-columns chooses others` : "";
  if (headings.length > 0 || primers.length + others.length > 1) file.note(parts.join(", and ") + rest);
  if (doubtful.length > 0)
    file.warn(`${list(doubtful)} may not hold primers; --primer-columns chooses the columns to read`);
  const backwards = read.filter(({ at }) => /\b3\W*(?:to)?\W*5\b/.test(headings[at] ?? "")).map(({ at }) => at);
  if (backwards.length > 0) file.warn(`${list(backwards)} was read from 5' to 3', in spite of its heading`);
}

async function readRows(file: TextFile, { layout, each }: Table<TableLayout>, list: PrimerList): Promise<void> {
  const { headings, above } = layout;
  if (layout.primers.length === 0) describe(file, layout, { name: -1, pool: -1, role: -1, blocker: -1 });
  const columns = particulars(file, layout);
  describe(file, layout, columns);
  const primers = layout.primers.filter(({ role }) => role !== "probe");
  const several = primers.length > 1;
  const suffixes = primers.map(({ at }, index) => headings[at] || String(index + 1));
  const [side, kept] = ["side", "kept"].map((heading) => headings.indexOf(heading));
  const names = layout.records.map(({ cells }) => cells[columns.name]);
  const byRole =
    columns.role >= 0 && columns.role !== columns.name && columns.role !== side && new Set(names).size < names.length;
  const roles = new Map<string, Role | undefined>();
  const header = headings.join();
  await each((row) => {
    const { cells, line } = row;
    if (line <= above || (isComment(row) && !/^#\d/.test(cells[0]))) return;
    if (cells[primers[0].at] === headings[primers[0].at] && cells.join() === header) return;
    // A leading apostrophe keeps a name from being a formula.
    const own = cells[columns.name]?.replace(/^'(?=\s*[=+\-@])/, "") ?? "";
    const said = cells[columns.role] ?? "";
    if (!roles.has(said)) roles.set(said, roleOf(said));
    // A kept primer that no pool needs has none.
    const pools = isBlank(cells[columns.pool])
      ? cells[kept] === "yes"
        ? []
        : undefined
      : poolLabels(cells[columns.pool]);
    if (!(cells[primers[0].at]?.length > 12) && isDecoration(row)) return;
    let filled = false;
    for (const [index, { at, role, oligo = -1 }] of primers.entries()) {
      if (isBlank(cells[at])) continue;
      filled = true;
      const suffix = several ? suffixes[index] : byRole && said;
      list.add({
        name: own && suffix ? `${own}_${suffix}` : own,
        sequence: cells[at],
        oligo: isBlank(cells[oligo]) ? undefined : cells[oligo],
        side: oligo >= 0 ? sideOf(cells[side]) : undefined,
        line,
        chosen: layout.chosen,
        pools,
        role: isBlank(cells[columns.blocker]) ? (roles.get(said) ?? (several ? role : undefined)) : "probe",
        assay: several ? `line ${line}` : byRole ? own : undefined,
      });
    }
    if (!filled && layout.primers.every(({ at }) => isBlank(cells[at]))) {
      file.fail(`the row ${quote(cells.join(", "))} has no sequence`, line);
    }
  });
}

/** Returns false where the file is no table of primers. */
export async function readPrimerTable(
  file: TextFile,
  list: PrimerList,
  chosen?: string,
  lookUp?: LookUp,
): Promise<boolean> {
  const table = await openTable<TableLayout | BedLayout>(
    file,
    (head: readonly Row[]) => (chosen === undefined ? bedLayout(head) : undefined),
    // Of a workbook's sheets, one with headings comes before one with only some bases in it.
    (head) => {
      const layout = tableLayout(file, head, chosen);
      return layout?.headings.length && layout.primers.length > 0 ? layout : undefined;
    },
    (head) => tableLayout(file, head, chosen),
  );
  if (table?.layout.kind === "bed") await readPrimerBed(file, table as Table<BedLayout>, list, lookUp);
  else if (table) await readRows(file, table as Table<TableLayout>, list);
  return table !== undefined;
}
