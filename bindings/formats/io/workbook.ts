// .xlsx, through read-excel-file. That library expands whatever it is given and checks no checksum, so the archive is
// measured and checked here first.
import { unzipSync, zipSync } from "fflate";
import readXlsxFile from "read-excel-file/universal";
import { PrimercoverError } from "../../model/errors.js";
import { LIMITS } from "../../model/limits.js";
import { formatCount } from "../../model/text.js";
import { startsWith } from "./encoding.js";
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

/** The cells of the rectangle that the library fills in for a sheet. */
function cellCount(xml: string): number {
  let [rows, columns] = [0, 1];
  for (const [, letters, digits] of xml.matchAll(/\sr\s*=\s*["']([^"'\d]*)([^"']*)/g)) {
    let column = 0;
    for (let at = 0; at < letters.length; at++) column = column * 26 + letters.charCodeAt(at) - 64;
    columns = Math.max(columns, column);
    // An address that is not plain digits makes the count NaN, which no limit admits.
    rows = Math.max(rows, Number(digits));
  }
  return rows * columns;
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
  let cells = 0;
  for (const part of Object.values(parts)) {
    if (!checksums.has(crc32(part))) throw new Error("a checksum is wrong");
    const xml = new TextDecoder().decode(part);
    if (xml.includes("sheetData")) cells += cellCount(xml);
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
