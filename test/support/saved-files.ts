// Files as other programs save them.
import { strToU8, zipSync } from "fflate";

export function bytes(content) {
  return typeof content === "string" ? new TextEncoder().encode(content) : content;
}

export function utf16(text, order = "le", mark = "\ufeff") {
  const buffer = Buffer.from(mark + text, "utf16le");
  return order === "le" ? buffer : buffer.swap16();
}

function cellXml(value, column, row) {
  const place = `r="${String.fromCharCode(65 + column)}${row}"`;
  if (typeof value === "number") return `<c ${place}><v>${value}</v></c>`;
  const text = value.replaceAll("&", "&amp;").replaceAll("<", "&lt;");
  return `<c ${place} t="inlineStr"><is><t>${text}</t></is></c>`;
}

/** An .xlsx file. Each sheet is a list of rows, or the XML of its rows. */
export function workbook(sheets, level = 6) {
  const schema = "http://schemas.openxmlformats.org";
  const names = Object.keys(sheets);
  const rowXml = (cells, at) =>
    `<row r="${at + 1}">${cells.map((value, column) => cellXml(value, column, at + 1)).join("")}</row>`;
  const link = (at) =>
    `<Relationship Id="r${at}" Type="${schema}/officeDocument/2006/relationships/worksheet" Target="worksheets/sheet${at}.xml"/>`;
  const listed = names.map((name, at) => `<sheet name="${name}" sheetId="${at + 1}" r:id="r${at}"/>`).join("");
  const parts = {
    "xl/workbook.xml": `<workbook xmlns:r="${schema}/officeDocument/2006/relationships"><sheets>${listed}</sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": `<Relationships>${names.map((_, at) => link(at)).join("")}</Relationships>`,
  };
  for (const [at, rows] of Object.values(sheets).entries()) {
    const xml = typeof rows === "string" ? rows : rows.map(rowXml).join("");
    parts[`xl/worksheets/sheet${at}.xml`] = `<worksheet><sheetData>${xml}</sheetData></worksheet>`;
  }
  const entries = Object.entries(parts).map(([name, xml]) => [name, strToU8(xml)]);
  return zipSync(Object.fromEntries(entries), { level, mtime: "2020-01-01" });
}

/** The rows of a target table as "contig start end name". */
export function listed({ count, contigNames, contig, start, end, names }) {
  return Array.from({ length: count }, (_, row) =>
    [contigNames[contig[row]], start[row], end[row], names[row] ?? ""].join(" ").trim(),
  );
}

/** "CODE: message" of the error that a call ends in. */
export function refusal(promise) {
  return promise.then(
    () => "accepted",
    (error) => `${error.code}: ${error.message}`,
  );
}
