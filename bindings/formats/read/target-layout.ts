// Recognises a table of targets by its first rows, and says which column holds what.

import { isComment, type Recognise, type Row, refuseAbove } from "../io/table.js";
import { quote, type TextFile } from "../io/text-file.js";
import { columnsOf, headingKey, isTargetHeader, nameColumn, placeColumns } from "./columns.js";
import { looksNumeric, splitRegion, splitVariantId } from "./position.js";
import { annotatedKind } from "./row-shapes.js";
import type { Coordinates } from "./target-builder.js";

/**
 * Column numbers. Without `contig`, `start` holds typed regions; or with `ids` names such as 20:91508:G:A; or with
 * `bare` positions on the reference's only contig.
 */
export interface Layout {
  header?: Row;
  contig?: number;
  start: number;
  end?: number;
  name?: number;
  ref?: number;
  alt?: number;
  width?: number;
  /** Alleles of which the reference's may be any. */
  alleles?: number[];
  /** All the alleles in one cell, as in A/G. */
  allAlleles?: number;
  /** Where it is "-", `ref` is on the minus strand. */
  strand?: number;
  ids?: boolean;
  bare?: boolean;
  /** Rows may have more cells than the header. */
  ragged?: boolean;
  /** Position 0 stands for none. */
  zeroIsNowhere?: boolean;
  /** How the heading says that positions are counted, and how the tools that write such headings count them. */
  stated?: Coordinates;
  usual?: Coordinates;
}

/** Headings of ANNOVAR and of array manifests, which count from 1. */
const FROM_ONE = /^(?:func(?:ref|ens|known)gene\w*|ilmnid|probesetid)$/;
/** So does a MAF, but its other headings are borrowed by tables that have a start of their own. */
const MAF = /^(?:hugosymbol|tumorseqallele2|variantclassification)$/;
const BIOMART_CONTIG = /^(?:chr|chromosome|chromosomescaffold)name$/;
const BIOMART_START = /^(?:chrom_start|start_position|transcript_start|exon_chrom_start)$|\w start \(bp\)$/i;
/** Best first, for a table with no plainer column of names. */
const TOOL_NAMES =
  /^(?:probesetid|exonstableid|ensemblexonid|genename|externalgenename|hgncsymbol|genestableid|ensemblgeneid)$/;
const ID_HEADING = /^(?:markername|marker|snp|snpid|id|variant|variantid|varid|rsid|name)$/;
const COARSE_UNIT = /[([](?:in )?([km]bp?|cm)[)\]]/i;

/** A line such as [Assay] or [Controls], which opens a section of an Illumina manifest. */
export function isSection({ cells }: Row): boolean {
  return cells.length === 1 && /^\[\w+\]$/.test(cells[0]);
}

export function statedIn(text: string): Coordinates | undefined {
  const [, from] = /\b([01]|zero|one)[- _]?(?:based|indexed)/i.exec(text.replace(/_|(?<=[a-z])(?=\d)/gi, " ")) ?? [];
  return from ? (/0|zero/i.test(from) ? "0-based" : "1-based") : undefined;
}

/** UCSC's Table Browser may put the database and the table before a heading. */
function bareHeadings({ cells }: Row): string[] {
  return cells.map((cell) => cell.replace(/^#?[a-z]+[A-Za-z]*\d+\.\w+\.(?=\w+$)/, ""));
}

function alleleColumns(keys: readonly string[]): Pick<Layout, "ref" | "alt" | "alleles" | "allAlleles"> {
  const [ref, alt, allAlleles] = (["ref", "alt", "alleles"] as const).map((role) => columnsOf(role, keys).at(0));
  return { ref, alt, allAlleles, alleles: columnsOf("allele", keys) };
}

function headed(file: TextFile, header: Row, head: readonly Row[]): Layout {
  const headings = bareHeadings(header);
  const keys = headings.map(headingKey);
  const only = (columns: number[], what: string) => {
    if (columns.length < 2) return columns.at(0);
    const rivals = columns.map((column) => quote(header.cells[column])).join(" and ");
    return file.fail(`${rivals} could each be the ${what}; rename or remove all but one`, header.line);
  };
  const places = placeColumns(keys.map((key, column) => (COARSE_UNIT.test(headings[column]) ? "" : key)));
  if (!places) {
    const coarse = headings[placeColumns(keys)?.starts[0] ?? 0];
    file.fail(`${quote(coarse)} is not in bases; give positions in whole bases`, header.line);
  }
  const start = only(places.starts, "position") as number;
  const contig = only(columnsOf("contig", keys), "contig") as number;
  const typed = head.find(({ line }) => line > header.line)?.cells[start]?.includes(":");
  const end = typed ? undefined : only(places.ends, "end");
  const fromBiomart = BIOMART_CONTIG.test(keys[contig]) && BIOMART_START.test(headings[start]);
  const fromOne =
    end === undefined ||
    fromBiomart ||
    columnsOf("position", keys).includes(start) ||
    keys.some((key) => FROM_ONE.test(key) || (MAF.test(key) && keys[start] === "startposition")) ||
    head.some((row) => row.line < header.line && isSection(row));
  const fromZero =
    /^(?:chrom|tx|geno)start$/i.test(headings[start]) || (keys[start] === "chromstart" && end === undefined);
  const names = [nameColumn(keys)];
  if (fromBiomart || keys.includes("probesetid")) names.push(keys.findIndex((key) => TOOL_NAMES.test(key)));
  return {
    header,
    contig,
    start,
    end,
    name: names.find((column) => column >= 0),
    ...alleleColumns(keys),
    width: columnsOf("width", keys)[0],
    ragged: keys.at(-1) === "otherinfo",
    zeroIsNowhere: keys[start] === "mapinfo" || keys.includes("probesetid"),
    stated: statedIn(headings[start]),
    usual: fromZero && !fromBiomart ? "0-based" : fromOne ? "1-based" : undefined,
  };
}

/** R's write.table numbers the rows, and gives that column no heading. */
function withRowNumbers(file: TextFile, header: Row, head: readonly Row[]): Row {
  const body = head.filter((row) => row.line > header.line);
  const numbered = ({ cells }: Row, at: number) =>
    cells.length === header.cells.length + 1 &&
    /^\d+$/.test(cells[0]) &&
    Number(cells[0]) > Number(body[at - 1]?.cells[0] ?? 0);
  // A comma inside a number also makes one cell too many.
  const fits = header.cells.length > 2 && body.length > 1 && !/^.*,/.test(file.opening) && body.every(numbered);
  return fits ? { ...header, cells: ["", ...header.cells] } : header;
}

function withHeader(file: TextFile, head: readonly Row[]): Layout | undefined {
  const at = head.findIndex((row) => isTargetHeader(bareHeadings(row)));
  if (at < 0) return undefined;
  // A title or a remark may happen to read like a header, and then the true one follows it.
  const next = head.slice(at + 1).find((row) => !isComment(row));
  const isTitle = next && isTargetHeader(next.cells) && next.cells.join() !== head[at].cells.join();
  const layout = headed(file, withRowNumbers(file, isTitle ? next : head[at], head), head);
  const { contig = 0, start } = layout;
  refuseAbove(file, head.slice(0, at), ({ cells }) => /^\S+$/.test(cells[contig] ?? "") && /^\d+$/.test(cells[start]));
  return layout;
}

/** The row that Markdown draws under a header. */
export function isRule({ cells }: Row): boolean {
  return /-$|-:$/.test(cells[cells.length - 1]) && cells.every((cell) => /^(?::?-+:?)?$/.test(cell));
}

function withRegions(rows: readonly Row[]): Layout | undefined {
  const head = rows.filter((row) => !isRule(row));
  const at = head.findIndex((row) => !isComment(row) && row.cells.some(splitRegion));
  if (at < 0) return undefined;
  const above = head[at - 1];
  const keys = above?.cells.map(headingKey) ?? [];
  const placed = columnsOf("position", keys).find((column) => splitRegion(head[at].cells[column] ?? ""));
  if (placed !== undefined) {
    const name = nameColumn(keys);
    return {
      header: above,
      start: placed,
      name: name < 0 ? undefined : name,
      ...alleleColumns(keys),
      usual: "1-based",
    };
  }
  const start = head[at].cells.findIndex(splitRegion);
  if (!head.slice(0, at).every(isComment) || start > 1) return undefined;
  return { start, name: 1 - start, usual: "1-based" };
}

/** METAL's results, and lists from gnomAD or GTEx, place a variant only by its name. */
function withVariantIds(head: readonly Row[]): Layout | undefined {
  for (const [at, header] of head.entries()) {
    const holdsIds = (column: number) => head.slice(at + 1).some(({ cells }) => splitVariantId(cells[column] ?? ""));
    const start = header.cells.findIndex((cell, column) => ID_HEADING.test(headingKey(cell)) && holdsIds(column));
    if (start < 0 || head.slice(0, at).some(({ cells }) => splitVariantId(cells[start] ?? ""))) continue;
    const alleles = columnsOf("allele", header.cells.map(headingKey));
    return { header, start, name: start, alleles, ids: true, usual: "1-based" };
  }
  const [first = ""] = head.find((row) => !isComment(row))?.cells ?? [];
  return splitVariantId(first) ? { start: 0, name: 0, ids: true, usual: "1-based" } : undefined;
}

/** Positions with no contig: under a heading, or alone on their lines. */
function withoutContig(file: TextFile, head: readonly Row[]): Layout | undefined {
  const rows = head.filter((row) => !isRule(row));
  for (const [at, header] of rows.entries()) {
    const keys = header.cells.map(headingKey);
    const start = placeColumns(keys)?.starts[0] ?? -1;
    // A region or a locus that is a number is more likely a row's label.
    if (start < 0 || /^(?:region|locus)$/.test(keys[start])) continue;
    if (!rows.slice(at + 1, at + 3).some(({ cells }) => looksNumeric(cells[start] ?? ""))) continue;
    refuseAbove(file, rows.slice(0, at), ({ cells }) => cells.length === keys.length && /^\d+$/.test(cells[start]));
    return { ...headed(file, header, head), bare: true };
  }
  const alone = !/[,;]/.test(file.opening) && rows.every((row) => isComment(row) || /^\d+$/.test(row.cells.join()));
  return alone && !rows.every(isComment) ? { start: 0, bare: true, usual: "1-based" } : undefined;
}

function withoutHeader(head: readonly Row[]): Layout | undefined {
  const cells = head.find((row) => !isComment(row))?.cells ?? [];
  const [first, second = "", third = ""] = cells;
  if (/^rs\d+$/.test(first) && looksNumeric(third)) return { name: 0, contig: 1, start: 2, usual: "1-based" };
  if (!first || /\s/.test(first) || !looksNumeric(second)) return undefined;
  const kind = annotatedKind(cells);
  if (kind === "annovar") return { contig: 0, start: 1, end: 2, ref: 3, alt: 4, usual: "1-based" };
  if (kind === "vep") return { contig: 0, start: 1, end: 2, ref: 3, strand: 4, name: 5, usual: "1-based" };
  if (looksNumeric(third)) return { contig: 0, start: 1, end: 2, name: 3 };
  return { contig: 0, start: 1, name: /^[ACGTN]$/i.test(third) ? undefined : 2, usual: "1-based" };
}

/** The kinds of table, surest first. */
export function layoutsOf(file: TextFile): Recognise<Layout>[] {
  return [
    (head) => withHeader(file, head),
    withRegions,
    withVariantIds,
    (head) => withoutContig(file, head),
    withoutHeader,
  ];
}
