// Lets a benchmark keep its own part of a page under docs/ up to date.
import { readFileSync, writeFileSync } from "node:fs";
import { cpus } from "node:os";

export const HARDWARE = `${cpus().length} vCPU ${cpus()[0].model.trim()}, Node ${process.versions.node}`;

/** Its columns are padded as Biome wants them. */
export function markdownTable(table) {
  const [header, ...rows] = table.map((cells) => cells.map((cell) => `${cell ?? ""}`));
  const widths = header.map((_, at) => Math.max(3, ...[header, ...rows].map((cells) => cells[at]?.length ?? 0)));
  const line = (cells) => `| ${widths.map((width, at) => (cells[at] ?? "").padEnd(width)).join(" | ")} |`;
  return [header, widths.map((width) => "-".repeat(width)), ...rows].map(line).join("\n");
}

/** Two significant digits, or a whole number. */
export function rounded(value) {
  return value < 9.95 ? value.toPrecision(2) : Math.round(value).toLocaleString("en-US");
}

export function times(ratio, decimals = 1) {
  return `${ratio.toFixed(decimals)}×`;
}

/** A table of records that all have the same keys. */
export function recordTable(records) {
  return markdownTable([Object.keys(records[0]), ...records.map(Object.values)]);
}

export function duration(ms) {
  return ms < 999.5 ? `${rounded(ms)} ms` : `${rounded(ms / 1000)} s`;
}

/** Prints paragraphs, and puts them between the page's `<!-- name -->` and `<!-- /name -->`. */
export function writeSection(page, name, paragraphs) {
  const text = paragraphs.join("\n\n");
  console.log(`${text}\n`);
  const path = new URL(`../../docs/${page}`, import.meta.url);
  const [open, close] = [`<!-- ${name} -->`, `<!-- /${name} -->`];
  const old = readFileSync(path, "utf8");
  const [from, to] = [old.indexOf(open), old.indexOf(close)];
  if (from < 0 || to < from) throw new Error(`docs/${page} has no section ${open}`);
  writeFileSync(path, `${old.slice(0, from)}${open}\n\n${text}\n\n${old.slice(to)}`);
}
