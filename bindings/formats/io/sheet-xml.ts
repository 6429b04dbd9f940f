// Puts the XML of a workbook into the plain form that read-excel-file expects. ECMA-376 allows more than it takes.

const ROW_OR_CELL = /<((?:\w+:)?(row|c))(?=[\s/>])([^<>]*)>/g;
const UNADDRESSED = /<(?:\w+:)?(?:row|c)(?=[\s/>])(?![^<>]*\sr\s*=)/;
const EMPTY_CELL = /<((?:\w+:)?c)\s[^<>]*(?:\/>|>\s*<\/\1>)/g;
const EMPTY_ROW = /<((?:\w+:)?row)\s[^<>]*(?:\/>|>\s*<\/\1>)/g;

export function attribute(tag: string, name: string): string | undefined {
  return new RegExp(String.raw`\s${name}\s*=\s*(["'])(.*?)\1`).exec(tag)?.[2];
}

function columnNumber(letters: string): number {
  let column = 0;
  for (let at = 0; at < letters.length; at++) column = column * 26 + letters.charCodeAt(at) - 64;
  return column;
}

function columnLetters(column: number): string {
  if (!(column > 0 && column < 2 ** 32)) return "";
  return columnLetters(Math.floor((column - 1) / 26)) + String.fromCharCode(65 + ((column - 1) % 26));
}

/** A row or cell without `r` follows the one before it. */
function withAddresses(xml: string): string {
  let [row, column] = [0, 0];
  return xml.replace(ROW_OR_CELL, (tag, name: string, kind: string, rest: string, at: number) => {
    const [, letters, digits] = /\sr\s*=\s*["']([A-Z]*)(\d*)/.exec(rest) ?? [];
    if (kind === "c") column = letters ? columnNumber(letters) : column + 1;
    else {
      const [, ofFirstCell] =
        /^\s*<(?:\w+:)?c\s[^<>]*?\br\s*=\s*["'][A-Z]+(\d+)/.exec(xml.slice(at + tag.length, at + tag.length + 200)) ??
        [];
      [row, column] = [Number(digits ?? ofFirstCell ?? row + 1), 0];
    }
    return digits === undefined ? `<${name} r="${kind === "c" ? columnLetters(column) : ""}${row}"${rest}>` : tag;
  });
}

/** Drops the cells and rows that have only a format. Formatting a column leaves them down to the sheet's last row. */
export function plainSheet(xml: string): string {
  return (UNADDRESSED.test(xml) ? withAddresses(xml) : xml).replace(EMPTY_CELL, "").replace(EMPTY_ROW, "");
}

export function hiddenRows(xml: string): number[] {
  const tags = xml.match(/<(?:\w+:)?row(?=\s)[^<>]*\shidden\s*=\s*["'](?:1|true)[^<>]*>/g) ?? [];
  return tags.map((tag) => Number(attribute(tag, "r")));
}

/** The cells of the rectangle that the library fills in for a sheet. */
export function cellCount(xml: string): number {
  let [rows, columns] = [0, 1];
  for (const [, letters, digits] of xml.matchAll(/\sr\s*=\s*["']([^"'\d]*)([^"']*)/g)) {
    columns = Math.max(columns, columnNumber(letters));
    // An address that is not plain digits makes the count NaN, which no limit admits.
    rows = Math.max(rows, Number(digits));
  }
  return rows * columns;
}
