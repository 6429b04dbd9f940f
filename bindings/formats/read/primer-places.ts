// Primers that a table gives only by their places: one or a pair in each row, with headings or without, as in BEDPE.
// Each is rewritten as a row of a primer.bed.
import type { Row, Table } from "../io/table.js";
import { quote, type TextFile } from "../io/text-file.js";
import { columnsOf, headingKey, nameColumn } from "./columns.js";
import { basesIn } from "./oligo-text.js";
import { looksNumeric, parsePosition } from "./position.js";
import type { BedLayout } from "./primer-bed.js";
import { isRecord } from "./primer-columns.js";
import { roleInCell, splitName } from "./primer-words.js";
import { statedIn } from "./target-layout.js";

/** The columns of one primer. Its end follows its start. */
interface Place {
  contig: number;
  start: number;
  strand?: number;
}

export interface PlacesLayout {
  kind: "places";
  header?: Row;
  places: Place[];
  /** -1 where there is none. */
  name: number;
  pool: number;
}

/** Two numbers side by side are taken for a primer's ends if they lie this far apart. */
const [SHORTEST, LONGEST] = [10, 60];

function strandIn(cell: string = ""): string | undefined {
  if (/^(?:\+1?|plus|top)$/i.test(cell)) return "+";
  if (/^(?:[-−–]1?|minus|bottom)$/i.test(cell)) return "-";
  return { left: "+", right: "-", probe: "probe" }[roleInCell(cell) as string];
}

function startsIn(cells: readonly string[]): number[] {
  // How a number is written is judged when its row is read.
  const numbers = cells.slice(0, 50).map((cell) => {
    const grouped = looksNumeric(cell) && /^\d{1,3}(?:\D\d{3})+$/.test(cell);
    return grouped ? Number(cell.replace(/\D/g, "")) : /^\d/.test(cell) ? Number(cell) : Number.NaN;
  });
  const starts: number[] = [];
  for (let at = 1; at < numbers.length; at++) {
    const length = Math.abs(numbers[at + 1] - numbers[at]);
    if (length >= SHORTEST && length <= LONGEST) starts.push(at++);
  }
  return starts;
}

export function placesLayout(head: readonly Row[]): PlacesLayout | undefined {
  const first = head.findIndex((row) => isRecord(row) && startsIn(row.cells).length > 0);
  if (first < 0 || head.some(({ cells }) => cells.some((cell) => basesIn(cell).length >= 6))) return undefined;
  const { cells } = head[first];
  const header = head
    .slice(0, first)
    .findLast((row) => row.cells.length >= 3 && /\w/.test(row.cells.join()) && !row.cells.some(looksNumeric));
  const keys = header?.cells.map(headingKey) ?? [];
  const [start, second] = startsIn(cells);
  const contig = columnsOf("contig", keys).at(0) ?? start - 1;
  const strands = [...cells.keys()].filter((at) => at !== contig && strandIn(cells[at]));
  const pool = keys.findIndex((key) => /^(?:primer)?pool/.test(key));
  const isName = (cell: string, at: number) =>
    /[a-z]/i.test(cell) && !looksNumeric(cell) && cell !== cells[contig] && ![pool, ...strands].includes(at);
  const name = nameColumn(keys) >= 0 ? nameColumn(keys) : cells.findIndex(isName);
  const places: Place[] = [{ contig, start, strand: strands[0] }];
  // Numbers such as a Tm and a GC content may follow a single primer, which has a side of its own.
  if (second - start <= 4 && strands.length !== 1 && !splitName(cells[name] ?? "").role) {
    places.push({
      contig: cells[second - 1] === cells[contig] ? second - 1 : contig,
      start: second,
      strand: strands[1],
    });
  }
  return { kind: "places", header, places, name, pool };
}

export function asPrimerBed(file: TextFile, { layout, each }: Table<PlacesLayout>): Table<BedLayout> {
  const { header, places, name, pool } = layout;
  const heading = header?.cells[places[0].start] ?? "";
  const first = statedIn(heading) === "1-based" ? 1 : 0;
  if (header && !statedIn(heading) && heading !== "chromStart") {
    file.warn(`${quote(heading)} was taken to count from 0; if it counts from 1, add "(1-based)" to that heading`);
  }
  const rowsOf = ({ cells, line }: Row): Row[] => {
    const fail = (problem: string) => file.fail(problem, line);
    const ends = places.map(({ start }) =>
      [start, start + 1].map((at) => parsePosition(cells[at] ?? "", "position", fail)).sort((a, b) => a - b),
    );
    const own = cells[name] && cells[name] !== "." ? cells[name] : `line${line}`;
    return places.map(({ contig, strand = -1 }, at) => {
      // The two primers of a pair face each other.
      const facing = ends.length === 2 && (ends[at][0] < ends[1 - at][0] ? "+" : "-");
      const side = strandIn(cells[strand]) ?? (facing || "");
      const suffix = side === "probe" ? "_PROBE" : facing ? (side === "+" ? "_LEFT" : "_RIGHT") : "";
      const bed = [cells[contig], ends[at][0] - first, ends[at][1], own + suffix, cells[pool] || ".", side];
      return { cells: bed.map(String), line };
    });
  };
  return {
    layout: { kind: "bed", firstLine: 0, sequence: -1, strand: 5, first },
    each: (visit) => each((row) => row.line > (header?.line ?? 0) && isRecord(row) && rowsOf(row).forEach(visit)),
  };
}
