// .xlsx, through read-excel-file. That library expands whatever it is given and checks no checksum, so the archive is
// measured and checked here first.
import { strFromU8, strToU8, unzipSync, zipSync } from "fflate";
import readXlsxFile from "read-excel-file/universal";
import { listNames } from "../../model/contig-names.js";
import { PrimercoverError } from "../../model/errors.js";
import { LIMITS } from "../../model/limits.js";
import { formatCount } from "../../model/text.js";
import { startsWith } from "./encoding.js";
import { crc32 } from "./gzip-portable.js";
import { attribute, cellCount, hiddenRows, plainSheet } from "./sheet-xml.js";
import type { TextFile } from "./text-file.js";

const PART = /^xl\/.*\.xml(\.rels)?$/;
const SHEET = /<((?:\w+:)?sheet)\s[^<>]*>(?:\s*<\/\1>)?/g;

export interface Sheet {
  name: string;
  rows: string[][];
  /** The numbers of the rows that are hidden, by hand or by a filter. */
  hidden: number[];
}

/** The checksums in the archive's directory. */
function listedChecksums(archive: Uint8Array): Set<number> {
  const view = new DataView(archive.buffer, archive.byteOffset, archive.length);
  const checksums = new Set<number>();
  for (let at = archive.indexOf(0x50); at >= 0 && at + 20 <= archive.length; at = archive.indexOf(0x50, at + 1)) {
    if (startsWith(archive, "PK\x01\x02", at)) checksums.add(view.getUint32(at + 16, true));
  }
  return checksums;
}

/** The part of each sheet that the user sees and that has cells, by its name. The workbook is left with only those. */
function keepWorksheets(file: TextFile, parts: Record<string, Uint8Array>): string[] {
  const links = strFromU8(parts["xl/_rels/workbook.xml.rels"]).match(/<(?:\w+:)?Relationship\s[^<>]*>/g) ?? [];
  const linkOf = new Map(links.map((link) => [attribute(link, "Id"), link]));
  const [kept, hidden]: string[][] = [[], []];
  const book = strFromU8(parts["xl/workbook.xml"]).replace(SHEET, (sheet) => {
    const link = linkOf.get(attribute(sheet, String.raw`\w+:id`)) ?? "";
    // A sheet may be a chart, a dialogue or a macro.
    if (!attribute(link, "Type")?.endsWith("/worksheet")) return "";
    // A hidden one holds what the user does not see, such as an old version or a list of choices.
    if (/hidden/i.test(attribute(sheet, "state") ?? "")) {
      hidden.push(attribute(sheet, "name") ?? "");
      return "";
    }
    const target = attribute(link, "Target") ?? "";
    kept.push(target.startsWith("/") ? target.slice(1) : `xl/${target}`);
    return sheet;
  });
  parts["xl/workbook.xml"] = strToU8(book);
  if (hidden.length > 0)
    file.note(`skipped what is hidden: the sheet${hidden.length > 1 ? "s" : ""} ${listNames(hidden)}`);
  if (kept.length === 0) file.fail("the workbook shows no sheet with cells");
  return kept;
}

/** The parts that the library needs, and the hidden rows of each sheet. */
function unpack(file: TextFile, archive: Uint8Array): [Record<string, Uint8Array>, number[][]] {
  const tooLarge = (what: string) => file.fail(`${what}; save the sheet as CSV`, undefined, "LIMIT_EXCEEDED");
  // No part can grow past its declared size, as that is the buffer which it is inflated into.
  let size = 0;
  unzipSync(archive, {
    filter: ({ name, size: stored, originalSize }) => {
      size += 1024 + (PART.test(name) ? Math.max(stored, originalSize) : 0);
      if (size > LIMITS.heldBytes) tooLarge(`the workbook expands past the limit of ${LIMITS.heldBytes / 2 ** 20} MB`);
      return false;
    },
  });
  const parts = unzipSync(archive, { filter: ({ name }) => PART.test(name) });
  if (!parts["xl/workbook.xml"])
    file.fail("this is a zip archive but no .xlsx workbook; unpack it, or save it as .xlsx or CSV");
  const checksums = listedChecksums(archive);
  if (!Object.values(parts).every((part) => checksums.has(crc32(part)))) throw new Error("a checksum is wrong");
  let cells = 0;
  const hidden = keepWorksheets(file, parts).map((name) => {
    const xml = strFromU8(parts[name]);
    const plain = plainSheet(xml);
    if (plain !== xml) parts[name] = strToU8(plain);
    cells += cellCount(plain);
    if (!(cells <= LIMITS.sheetCells))
      tooLarge(`the sheets span more than the limit of ${formatCount(LIMITS.sheetCells)} cells`);
    return hiddenRows(plain);
  });
  return [parts, hidden];
}

function cellText(cell: unknown): string {
  if (cell instanceof Date) return Number.isNaN(cell.getTime()) ? "" : cell.toISOString().slice(0, 10);
  return String(cell ?? "");
}

export async function readWorkbook(file: TextFile): Promise<Sheet[]> {
  const archive = await file.whole(LIMITS.heldBytes);
  try {
    const [parts, hidden] = unpack(file, archive);
    // Stored without compression, the parts are not inflated again, for which the library would start workers.
    const stored = zipSync(parts, { level: 0 });
    const sheets = await readXlsxFile(new Blob([stored as Uint8Array<ArrayBuffer>]));
    return sheets.map(({ sheet, data }, at) => ({
      name: sheet,
      rows: data.map((row) => row.map(cellText)),
      hidden: hidden[at],
    }));
  } catch (cause) {
    if (cause instanceof PrimercoverError) throw cause;
    throw new PrimercoverError("INVALID_INPUT", "the workbook is cut off or corrupt", { file: file.name, cause });
  }
}
