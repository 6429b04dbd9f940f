// Targets in CSV, TSV or a workbook.

import { isComment, openTable, type Row, refuseAbove, type Table } from "../io/table.js";
import { quote, type TextFile } from "../io/text-file.js";
import { columnsOf, headingKey, isTargetHeader, nameColumn, type Role } from "./columns.js";
import { looksNumeric, parsePosition, splitRegion } from "./position.js";
import { type Coordinates, detached, type TargetBuilder } from "./target-builder.js";

/** Column numbers. Without `contig`, `start` holds typed regions. */
interface Layout {
  header?: Row;
  contig?: number;
  start: number;
  end?: number;
  name?: number;
  ref?: number;
  /** How positions are counted, where the kind of column settles that. */
  coordinates?: Coordinates;
}

function headed(file: TextFile, header: Row): Layout {
  const keys = header.cells.map(headingKey);
  const only = (columns: number[], what: string) => {
    if (columns.length < 2) return columns.at(0);
    const headings = columns.map((column) => quote(header.cells[column])).join(" and ");
    return file.fail(`${headings} could each be the ${what}; rename or remove all but one`, header.line);
  };
  const find = (role: Role) => columnsOf(role, keys);
  // "Region" and "Locus" often label a row, so they count as its place only where nothing else does.
  const places = [...find("position"), ...find("start")];
  const firm = places.filter((column) => !/^(region|locus|location)$/.test(keys[column]));
  const start = only(firm.length > 0 ? firm : places, "position") as number;
  const end = only(find("end"), "end");
  const stated = /([01])[- _]?based/i.exec(header.cells[start]);
  let coordinates: Coordinates | undefined;
  if (stated) coordinates = stated[1] === "0" ? "0-based" : "1-based";
  else if (keys[start] === "chromstart") coordinates = "0-based";
  else if (end === undefined || find("position").includes(start)) coordinates = "1-based";
  const name = nameColumn(keys);
  const contig = only(find("contig"), "contig");
  return { header, contig, start, end, name: name < 0 ? undefined : name, ref: find("ref")[0], coordinates };
}

function withHeader(file: TextFile, head: readonly Row[]): Layout | undefined {
  const at = head.findIndex(({ cells }) => isTargetHeader(cells));
  if (at < 0) return undefined;
  // A title or a remark may happen to read like a header, and then the true one follows it.
  const next = head.slice(at + 1).find((row) => !isComment(row));
  const isTitle = next && isTargetHeader(next.cells) && next.cells.join() !== head[at].cells.join();
  const layout = headed(file, isTitle ? next : head[at]);
  const { contig = 0, start } = layout;
  refuseAbove(file, head.slice(0, at), ({ cells }) => /^\S+$/.test(cells[contig] ?? "") && /^\d+$/.test(cells[start]));
  return layout;
}

function withRegions(head: readonly Row[]): Layout | undefined {
  const at = head.findIndex((row) => !isComment(row) && row.cells.some(splitRegion));
  if (at < 0) return undefined;
  const start = head[at].cells.findIndex(splitRegion);
  const above = head[at - 1];
  const keys = above?.cells.map(headingKey) ?? [];
  if (columnsOf("position", keys).includes(start)) {
    const name = nameColumn(keys);
    return { header: above, start, name: name < 0 ? undefined : name, coordinates: "1-based" };
  }
  if (!head.slice(0, at).every(isComment) || start > 1) return undefined;
  return { start, name: 1 - start, coordinates: "1-based" };
}

function withoutHeader(head: readonly Row[]): Layout | undefined {
  const [first, second = "", third = ""] = head.find((row) => !isComment(row))?.cells ?? [];
  if (/^rs\d+$/.test(first) && looksNumeric(third)) return { name: 0, contig: 1, start: 2, coordinates: "1-based" };
  if (!first || /\s/.test(first) || !looksNumeric(second)) return undefined;
  if (looksNumeric(third)) return { contig: 0, start: 1, end: 2, name: 3 };
  return { contig: 0, start: 1, name: /^[ACGTN]$/i.test(third) ? undefined : 2, coordinates: "1-based" };
}

function eachTarget({ layout: { header }, each }: Table<Layout>, visit: (row: Row) => void): Promise<void> {
  const headings = header?.cells.join();
  return each((row) => {
    const repeated = row.cells[0] === header?.cells[0] && row.cells.join() === headings;
    if (row.line > (header?.line ?? 0) && !repeated && !(isComment(row) && isRemark(row, header))) visit(row);
  });
}

/** A name may begin with "#", as "#12" does, so a comment in a column of names must also lack the other cells. */
function isRemark({ cells }: Row, header?: Row): boolean {
  return !header || !/^#(\d|[A-Z/]+[!?]?$)/.test(cells[0]) || cells.length < 2;
}

/** A row that starts where it ends can only be 1-based. Otherwise it is taken to be BED by another name. */
async function guessCoordinates(table: Table<Layout>): Promise<Coordinates> {
  const { start, end = start } = table.layout;
  let [single, zero] = [false, false];
  await eachTarget(table, ({ cells }) => {
    single ||= cells[start] === cells[end];
    zero ||= cells[start] === "0";
  });
  return single && !zero ? "1-based" : "0-based";
}

function describe({ header, start, end }: Layout, coordinates: Coordinates): string {
  const called = (column: number) => (header ? quote(header.cells[column]) : `column ${column + 1}`);
  const other = coordinates === "0-based" ? "1-based" : "0-based";
  const ends = end === undefined ? "" : `, with ${called(end)} ${coordinates === "0-based" ? "left out" : "included"}`;
  return `${called(start)} was taken as ${coordinates}${ends}; for targets, --coordinates ${other} overrides that`;
}

/** Returns false where the file is no table of targets. */
export async function readTargetTable(file: TextFile, rows: TargetBuilder, chosen?: Coordinates): Promise<boolean> {
  const table = await openTable(file, (head) => withHeader(file, head), withRegions, withoutHeader);
  if (!table) return false;
  const { layout } = table;
  const coordinates = chosen ?? layout.coordinates ?? (await guessCoordinates(table));
  const width = layout.header?.cells.length ?? Infinity;
  await eachTarget(table, ({ cells, line }) => {
    rows.line = line;
    const cell = (column: number | undefined) => cells[column ?? -1] ?? "";
    if (cells.length > width) {
      rows.fail(`the row has ${cells.length} cells and the header ${width}; does a cell hold the separator?`);
    }
    if (/^(grand )?(total|sum)s?:?$/i.test(cells[0])) rows.fail("this is a row of totals, not a target; remove it");
    // Or a list of spans whose first row lacks a cell would be read as one of positions, with the ends for names.
    if (!layout.header && layout.contig === 0 && layout.end === undefined && looksNumeric(cell(2))) {
      rows.fail("this row seems to have a start and an end, and the first only a position; mend it, or add a header");
    }
    const ref = /^[ACGTN]+$/i.test(cell(layout.ref)) ? cell(layout.ref).toUpperCase() : "";
    if (layout.contig === undefined || cell(layout.start).includes(":"))
      rows.addRegion(cell(layout.start), coordinates);
    else {
      // A column of numbers that has a gap comes out of pandas as 20.0.
      const contig = rows.contigIndex(detached(cell(layout.contig).replace(/^(\d+)\.0$/, "$1")));
      const first = parsePosition(cell(layout.start), layout.end === undefined ? "position" : "start", rows.fail);
      const refEnd = ref ? first + ref.length - Number(coordinates === "1-based") : undefined;
      const last = layout.end === undefined ? refEnd : parsePosition(cell(layout.end), "end", rows.fail);
      rows.addWritten(contig, first, last, coordinates);
      if (ref && last === refEnd) rows.ref(detached(ref));
    }
    rows.name(detached(cell(layout.name)));
  });
  if (!chosen) file.note(describe(layout, coordinates));
  return true;
}
