// .xlsx, through read-excel-file. That library expands whatever it is given and checks no checksum, so the archive is
// measured and checked here first.
import { strFromU8, strToU8, unzipSync, zipSync } from "fflate";
import readXlsxFile from "read-excel-file/universal";
import { listNames } from "../../model/contig-names.js";
import { PrimercoverError } from "../../model/errors.js";
import { LIMITS } from "../../model/limits.js";
import { formatCount } from "../../model/text.js";
import { startsWith } from "./encoding.js";
import { attribute, cellCount, plainSheet } from "./sheet-xml.js";
import type { TextFile } from "./text-file.js";

const PART = /^xl\/.*\.xml(\.rels)?$/;

function crc32(bytes: Uint8Array): number {
  const table = Int32Array.from({ length: 256 }, (_, byte) => {
    let crc = byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
    return crc;
  });
  let crc = -1;
  for (let at = 0; at < bytes.length; at++) crc = table[(crc ^ bytes[at]) & 255] ^ (crc >>> 8);
  return ~crc;
}

/** The checksums in the archive's directory. */
function listedChecksums(archive: Uint8Array): Set<number> {
  const view = new DataView(archive.buffer, archive.byteOffset, archive.length);
  const checksums = new Set<number>();
  for (let at = archive.indexOf(0x50); at >= 0 && at + 20 <= archive.length; at = archive.indexOf(0x50, at + 1)) {
    if (startsWith(archive, "PK\x01\x02", at)) checksums.add(view.getInt32(at + 16, true));
  }
  return checksums;
}

/** Takes the hidden sheets out. They hold what the user does not see, such as an old version or a list of choices. */
function dropHidden(file: TextFile, parts: Record<string, Uint8Array>): void {
  const links = strFromU8(parts["xl/_rels/workbook.xml.rels"]).match(/<(?:\w+:)?Relationship\s[^<>]*>/g) ?? [];
  const targets = new Map(links.map((link) => [attribute(link, "Id"), attribute(link, "Target")]));
  const hidden: string[] = [];
  for (const [sheet] of strFromU8(parts["xl/workbook.xml"]).matchAll(/<(?:\w+:)?sheet\s[^<>]*>/g)) {
    if (!/hidden/i.test(attribute(sheet, "state") ?? "")) continue;
    const target = targets.get(attribute(sheet, String.raw`\w+:id`)) ?? "";
    parts[target.startsWith("/") ? target.slice(1) : `xl/${target}`] = strToU8("<worksheet><sheetData/></worksheet>");
    hidden.push(attribute(sheet, "name") ?? "");
  }
  if (hidden.length > 0)
    file.note(`skipped what is hidden: the sheet${hidden.length > 1 ? "s" : ""} ${listNames(hidden)}`);
}

function unpack(file: TextFile, archive: Uint8Array): Record<string, Uint8Array> {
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
  dropHidden(file, parts);
  let cells = 0;
  for (const [name, part] of Object.entries(parts)) {
    const xml = strFromU8(part);
    if (!xml.includes("sheetData")) continue;
    const plain = plainSheet(xml);
    if (plain !== xml) parts[name] = strToU8(plain);
    cells += cellCount(plain);
    if (!(cells <= LIMITS.sheetCells))
      tooLarge(`the sheets span more than the limit of ${formatCount(LIMITS.sheetCells)} cells`);
  }
  return parts;
}

function cellText(cell: unknown): string {
  if (cell instanceof Date) return Number.isNaN(cell.getTime()) ? "" : cell.toISOString().slice(0, 10);
  return String(cell ?? "");
}

export async function readWorkbook(file: TextFile): Promise<{ name: string; rows: string[][] }[]> {
  const archive = await file.whole(LIMITS.heldBytes);
  try {
    // Stored without compression, the parts are not inflated again, for which the library would start workers.
    const stored = zipSync(unpack(file, archive), { level: 0 });
    const sheets = await readXlsxFile(new Blob([stored as Uint8Array<ArrayBuffer>]));
    return sheets.map(({ sheet, data }) => ({ name: sheet, rows: data.map((row) => row.map(cellText)) }));
  } catch (cause) {
    if (cause instanceof PrimercoverError) throw cause;
    throw new PrimercoverError("INVALID_INPUT", "the workbook is cut off or corrupt", { file: file.name, cause });
  }
}
