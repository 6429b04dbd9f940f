// Targets in CSV, TSV or a workbook.

import { listNames } from "../../model/contig-names.js";
import type { Contig } from "../../model/loci.js";
import { plural } from "../../model/text.js";
import { isComment, isFootnote, openTable, type Row, type Table } from "../io/table.js";
import { quote, type TextFile } from "../io/text-file.js";
import { Evidence } from "./counting.js";
import { looksNumeric, parsePosition, splitVariantId } from "./position.js";
import { type RankColumns, rankColumns, rankWritten } from "./ranks.js";
import { type Coordinates, detached, type TargetBuilder } from "./target-builder.js";
import { isRule, isSection, type Layout, layoutsOf, statedIn } from "./target-layout.js";
import { Totals } from "./totals.js";

/** How R, pandas, spreadsheets, Affymetrix and ClinVar write that there is no value. */
const NO_VALUE = /^(?:#?N\/?A|NaN|null|None|-+|\.|-1)$/i;
const UNIT = /^[([]?(?:in )?(?:bp|nt|bases?|base ?pairs?|nucleotides?|int(?:eger)?|(?:bp,? )?[01].based)[)\]]?$/i;
/** The GWAS Catalog lists the SNPs of a haplotype, or of an interaction, in one cell. */
const SEVERAL = /\s*;\s*|\s+x\s+/;

/** A name may begin with "#", as "#12" does, so a comment in a column of names must also lack the other cells. */
function isRemark({ cells }: Row, header?: Row): boolean {
  return !header || !/^#(\d|[A-Z/]+[!?]?$)/.test(cells[0]) || cells.length < 2;
}

/** Visits the rows that should be targets. A row of units that says how positions count sets `layout.stated`. */
function eachTarget(file: TextFile, { layout, each }: Table<Layout>, visit: (row: Row) => void): Promise<void> {
  const { header, start } = layout;
  const headings = header?.cells.join();
  const totals = new Totals(file);
  let state: "top" | "body" | "past" = "top";
  return each((row) => {
    const { cells, line } = row;
    if (state === "past" || line <= (header?.line ?? 0) || (isComment(row) && isRemark(row, header))) return;
    if (cells[0] === header?.cells[0] && cells.join() === headings) return;
    if (state === "top" && header) {
      if (isRule(row)) return;
      if (UNIT.test(cells[start] ?? "")) {
        layout.stated ??= statedIn(cells[start]);
        return file.note(`skipped the row of units on line ${line}`);
      }
    }
    if (!/\d/.test(cells[start] ?? "") && !cells.includes("", 1) && cells.length <= start + 1 && isFootnote(row)) {
      return file.note(`skipped the remark on line ${line}`);
    }
    state = isSection(row) ? "past" : "body";
    if (state === "past") file.note(`skipped the section ${cells[0]}, from line ${line} on`);
    else if (!totals.skips(cells[0] || (cells.find(Boolean) as string), line)) visit(row);
  });
}

function basesIn(cell: string): string {
  return /^[ACGTN]+$/i.test(cell) && !/^(?:NA|NaN)$/i.test(cell) ? cell.toUpperCase() : "";
}

/** The alleles that these cells list, as in "G", "G,T" or "[A/-]". None, unless each is bases or "-". */
function allelesIn(cells: readonly string[]): string[] {
  const alleles = cells.flatMap((cell) => (cell === "" ? [] : cell.replace(/^\[|\]$/g, "").split(/ ?[,/|>] ?/, 100)));
  const fit = !cells.some((cell) => /^#?N\/A$/i.test(cell)) && alleles.every((one) => one === "-" || basesIn(one));
  return fit ? alleles.map((allele) => allele.toUpperCase()) : [];
}

/** An ALT as VCF writes a structural variant: in angle brackets, or as a breakend. */
const STRUCTURAL = /^(?:<[A-Z][\w:]*>|[ACGTN]*([[\]])\S+:\d+\1[ACGTN]*)$/i;

/** Adds the rows of one table. Starts and ends go in as they were written, until all the evidence is in. */
class RowReader {
  readonly evidence: Evidence;
  unplaced: number = 0;
  private cells: readonly string[] = [];

  constructor(
    file: TextFile,
    private readonly layout: Layout,
    private readonly rows: TargetBuilder,
    private readonly chosen?: Coordinates,
    private readonly ranks?: RankColumns,
    private readonly onlyContig?: string,
  ) {
    this.evidence = new Evidence(file, layout);
  }

  /** How a table without ends counts. */
  get coordinates(): Coordinates {
    return this.chosen ?? this.layout.stated ?? this.layout.usual ?? "1-based";
  }

  read({ cells, line }: Row): void {
    const { layout, rows } = this;
    this.cells = cells;
    rows.line = line;
    const width = layout.header?.cells.length ?? Infinity;
    if (cells.length > width && !layout.ragged) {
      rows.fail(`the row has ${cells.length} cells and the header ${width}; does a cell hold the separator?`);
    }
    // Or a list of spans whose first row lacks a cell would be read as one of positions, with the ends for names.
    if (!layout.header && layout.contig === 0 && layout.end === undefined && looksNumeric(this.cell(2))) {
      rows.fail("this row seems to have a start and an end, and the first only a position; mend it, or add a header");
    }
    const [place, name] = [this.cell(layout.start), this.cell(layout.name)];
    const contig = this.onlyContig ?? this.cell(layout.contig);
    const placed = layout.contig !== undefined || layout.bare;
    const plain = placed && /^[1-9]\d*$/.test(place);
    if (plain) this.addPlace(contig, place);
    else if (this.isNowhere(contig, place)) this.setAside(contig);
    else if (layout.ids) this.addVariantId(place);
    else if (!placed || (layout.end === undefined && place.includes(":"))) {
      rows.addRegion(place, this.coordinates);
      this.addAlleles(allelesIn([this.cell(layout.ref), this.cell(layout.alt)]));
    } else if (SEVERAL.test(place) && this.addSeveral(contig, place, name)) return;
    else this.addPlace(contig, place);
    if (STRUCTURAL.test(this.cell(layout.alt))) rows.alt(detached(this.cell(layout.alt).toUpperCase()));
    if (name.length > 4 || !/^(?:#?N\/?A|-+)$/.test(name)) rows.name(detached(name));
    this.rank();
  }

  private rank(): void {
    if (this.ranks) rankWritten(this.rows, this.cell(this.ranks.priority), this.cell(this.ranks.required));
  }

  /** Lists the alleles of a row that does not say which is the reference's, from the first source that has two. */
  private addAlleles(otherwise: string[] = []): void {
    const { alleles = [], allAlleles } = this.layout;
    const sources = [
      otherwise,
      allelesIn(alleles.map((column) => this.cell(column))),
      allelesIn([this.cell(allAlleles)]),
    ];
    const found = sources.find(({ length }) => length > 1);
    if (found) this.rows.alt(detached([...new Set(found)].join()));
  }

  private cell(column: number | undefined): string {
    return column === undefined ? "" : (this.cells[column] ?? "");
  }

  private isNowhere(contig: string, place: string): boolean {
    const { layout } = this;
    if (!layout.header) return false;
    if (NO_VALUE.test(place) && (place !== "-1" || NO_VALUE.test(contig))) return true;
    if (layout.ids) return /^rs\d+$/.test(place);
    const noContig = layout.contig !== undefined && (contig === "" || contig === "0" || NO_VALUE.test(contig));
    // A remark under the table also lacks both, and is no target.
    if (place === "") return (noContig || !!layout.bare) && this.cells.length > 1;
    return place === "0" && (layout.zeroIsNowhere || (noContig && /^0?$/.test(this.cell(layout.end))));
  }

  private setAside(contig: string): void {
    this.unplaced++;
    this.rows.add(this.rows.contigIndex(contig === "" || NO_VALUE.test(contig) ? "0" : detached(contig)), 0, 0);
    this.rows.setAside("the table has no position for it");
  }

  /** Where it is not said which allele is the reference's, a variant spans as many bases as the longest. */
  private longestAllele(): number {
    let longest = 1;
    for (const column of this.layout.alleles ?? []) {
      if (this.cell(column).length > longest) longest = Math.max(longest, basesIn(this.cell(column)).length);
    }
    return longest;
  }

  /** The length that a row without an end gives, or 0. */
  private length(): number {
    const cell = this.cell(this.layout.width);
    return cell === "" || NO_VALUE.test(cell) ? 0 : parsePosition(cell, "length", this.rows.fail);
  }

  private addPosition(contig: number, first: number, length: number): void {
    const { coordinates } = this;
    this.rows.addWritten(contig, first, first + length - Number(coordinates === "1-based"), coordinates);
  }

  private addVariantId(id: string): void {
    const { rows } = this;
    const { contig, position, length, alleles } =
      splitVariantId(id) ?? rows.fail(`${quote(id)} does not give a position, as 20:91508:G:A does`);
    const first = parsePosition(position, "position", rows.fail);
    this.addPosition(rows.contigIndex(detached(contig)), first, Math.max(length, this.longestAllele()));
    this.addAlleles(allelesIn(alleles));
  }

  private addSeveral(contig: string, place: string, name: string): boolean {
    const [contigs, places, names] = [contig, place, name].map((cell) => cell.split(SEVERAL, 10_000));
    if (contigs.length !== places.length) return false;
    for (const [at, position] of places.entries()) {
      this.addPlace(contigs[at], position);
      this.rows.name(detached(names.length === places.length ? names[at] : name));
      this.rank();
    }
    return true;
  }

  private addPlace(contigName: string, place: string): void {
    const { layout, rows } = this;
    // A column of numbers that has a gap comes out of pandas as 20.0.
    const contig = rows.contigIndex(
      detached(contigName.endsWith(".0") ? contigName.replace(/^(\d+)\.0$/, "$1") : contigName),
    );
    const first = parsePosition(place, layout.end === undefined ? "position" : "start", rows.fail);
    // VEP writes all the alleles in one cell, REF first.
    const written = layout.strand === undefined ? this.cell(layout.ref) : this.cell(layout.ref).split("/", 1)[0];
    const ref = written && basesIn(written);
    let checkable = ref !== "" && !this.cell(layout.strand).startsWith("-");
    if (layout.end === undefined) this.addPosition(contig, first, ref.length || this.length() || this.longestAllele());
    else {
      const last = parsePosition(this.cell(layout.end), "end", rows.fail);
      if (last < first - 1) rows.fail(`the end, ${last}, lies before the start, ${first}`);
      // Some tools end an insertion that has a base before it one past its start, however they count.
      const inserts =
        written === "-" || (ref !== "" && last === first + 1 && basesIn(this.cell(layout.alt)).length > ref.length);
      const width = layout.width === undefined ? undefined : Number(this.cell(layout.width));
      this.evidence.add(rows.line, first, last, inserts ? "-" : ref, width);
      rows.add(contig, first, last);
      checkable &&= ref.length === last - first || ref.length === last - first + 1;
    }
    const alts =
      layout.strand === undefined ? allelesIn([this.cell(layout.alt)]) : allelesIn([this.cell(layout.ref)]).slice(1);
    const known = checkable || (written === "-" && alts.length > 0 && !this.cell(layout.strand).startsWith("-"));
    if (known) rows.ref(detached(ref || written));
    if (known && alts.length > 0) rows.alt(detached(alts.join()));
    else if (!known) this.addAlleles();
    else {
      const others = allelesIn([...(layout.alleles ?? []), layout.allAlleles].map((column) => this.cell(column)));
      if (others.includes(ref) && others.length > 1) rows.alt(detached(others.filter((one) => one !== ref).join()));
    }
  }
}

function describe({ header, start, end, width, ref }: Layout, coordinates: Coordinates, because?: string): string {
  const called = (column: number) => (header ? quote(header.cells[column]) : `column ${column + 1}`);
  const other = coordinates === "0-based" ? "1-based" : "0-based";
  const length = width === undefined || ref !== undefined ? "" : `, with ${called(width)} as the length`;
  const ends =
    end === undefined ? length : `, with ${called(end)} ${coordinates === "0-based" ? "left out" : "included"}`;
  const why = because ? `, as ${because}` : "";
  return `${called(start)} was taken as ${coordinates}${ends}${why}; for targets, --coordinates ${other} overrides that`;
}

function onlyContig(file: TextFile, contigs: readonly Contig[] = []): string {
  if (contigs.length !== 1) {
    const names = contigs.length > 0 ? `, and the reference has ${listNames(contigs.map(({ name }) => name))}` : "";
    file.fail(`no column names the contig${names}. Add one, headed "chrom"`);
  }
  file.note(`no column names the contig, so every row was put on the reference's only one, ${quote(contigs[0].name)}`);
  return contigs[0].name;
}

/** Returns false where the file is no table of targets. */
export async function readTargetTable(
  file: TextFile,
  rows: TargetBuilder,
  isMask: boolean,
  chosen?: Coordinates,
  contigs?: () => Promise<readonly Contig[]>,
): Promise<boolean> {
  const table = await openTable(file, ...layoutsOf(file));
  if (!table) return false;
  const { layout } = table;
  const contig = layout.bare ? onlyContig(file, await contigs?.()) : undefined;
  const ranks = isMask ? undefined : rankColumns(layout.header?.cells);
  const reader = new RowReader(file, layout, rows, chosen, ranks, contig);
  await eachTarget(file, table, (row) => reader.read(row));
  const spans = layout.end !== undefined;
  const decided = spans && !chosen ? reader.evidence.decide(isMask) : undefined;
  const coordinates = decided?.coordinates ?? reader.coordinates;
  if (spans) rows.settle(coordinates);
  if (decided?.points) rows.widenPoints();
  if (reader.unplaced > 0) file.warn(`no position is given in ${plural(reader.unplaced, "row")}`);
  if (chosen) return true;
  if (!layout.stated) rows.facts.assumed = coordinates;
  file.note(describe(layout, coordinates, decided?.because));
  return true;
}
