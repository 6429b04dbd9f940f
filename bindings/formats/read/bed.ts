import type { TextFile } from "../io/text-file.js";
import { Cursor } from "./cursor.js";
import { PlainRun } from "./plain-run.js";
import { type RankColumns, rankWritten } from "./ranks.js";
import { mostlyPoints, pointsWarning } from "./row-shapes.js";
import type { Coordinates, TargetBuilder } from "./target-builder.js";
import { Totals } from "./totals.js";

const LOWER_B = 98;
const LOWER_T = 116;
const LOWER_CASE = 32;
/** Of "total", "sum" and "grand total". */
const TOTAL_INITIALS = [LOWER_T, 115, 103];

export function isTrackLine(text: string): boolean {
  return /^(track|browser)(\s+[^\d\s]|\s*$)/.test(text);
}

/** Reads the cells after a row's end, where a heading says that some of them rank it. */
function readRanked(cursor: Cursor, { priority, required }: RankColumns): void {
  const cells = ["", "", ""];
  while (cells.length <= Math.max(priority, required)) cells.push(cursor.cell() ? cursor.text() : "");
  if (priority !== 3 && required !== 3) cursor.rows.name(cells[3] ?? "");
  rankWritten(cursor.rows, cells[priority], cells[required]);
}

/** Reads contig, start, end and name, and of further columns only `ranks`. `chosen` overrides BED's way of counting. */
export async function readBed(
  file: TextFile,
  rows: TargetBuilder,
  isMask: boolean,
  chosen?: Coordinates,
  ranks?: RankColumns,
): Promise<void> {
  const cursor = new Cursor(file, rows);
  const coordinates = chosen ?? "0-based";
  const run = new PlainRun(file, cursor, rows);
  const totals = new Totals(file);
  let empty = 0;
  await cursor.eachRecord(() => {
    const { bytes, to } = cursor;
    if (
      (bytes[to] === LOWER_T || bytes[to] === LOWER_B) &&
      (cursor.opensWith("track") || cursor.opensWith("browser"))
    ) {
      if (isTrackLine(file.text(bytes, to, bytes.indexOf(10, to)))) return;
    }
    if (totals.met || TOTAL_INITIALS.includes(bytes[to] | LOWER_CASE)) {
      if (totals.skips(file.text(bytes, to, Math.min(to + 16, bytes.indexOf(10, to))).trim(), rows.line)) return;
    }
    const contig = cursor.contig();
    const start = cursor.position("start");
    const end = cursor.position("end");
    rows.addWritten(contig, start, end, coordinates);
    if (start === end) empty++;
    if (ranks) return readRanked(cursor, ranks);
    if (cursor.cell()) rows.name(cursor.text());
    if (coordinates === "0-based") run.read("bed", contig);
  });
  if (chosen || empty === 0) return;
  const advice = "BED counts from 0 and leaves out the end, so that is no base at all";
  if (isMask || !mostlyPoints(empty, rows.count)) {
    rows.widenPoints();
    return file.warn(pointsWarning(empty, rows.count));
  }
  file.fail(
    `${empty < rows.count ? `${empty} of ${rows.count} rows start where they end` : "every row starts where it ends"}; ${advice}. ` +
      "For targets counted from 1 use --coordinates 1-based, and for points between bases --coordinates 0-based",
  );
}
