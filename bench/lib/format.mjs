// Figures and tables as the page shows them.

export function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

export const sum = (values) => values.reduce((total, value) => total + value, 0);

export const count = (value) => (value == null ? "" : Math.round(value).toLocaleString("en-US"));
export const percent = (share, decimals = 0) => `${(100 * share).toFixed(decimals)}%`;
export const coverage = ({ covered, uncovered }) => `${count(covered)} of ${count(covered + uncovered)}`;
export const code = (text) => (text ? `\`${text}\`` : "");

/** Two significant digits, or a whole number. */
export const rounded = (value) => (value < 9.95 ? value.toPrecision(2) : count(value));

/** The median, and in brackets the range where there are several values. */
function spread(values, unit, show) {
  const range = values.length > 1 ? ` (${show(Math.min(...values))}–${show(Math.max(...values))})` : "";
  return `${show(median(values))}${unit}${range}`;
}

export function time({ seconds }) {
  if (median(seconds) >= 0.9995) return spread(seconds, " s", rounded);
  return spread(seconds, " ms", (value) => rounded(1000 * value));
}

/** How many times as long `slow` takes as `fast`, turn by turn. A side with one turn stands in for all. */
export function ratio(slow, fast, factor = 1) {
  const at = ({ seconds }, turn) => seconds[turn % seconds.length];
  const length = Math.max(slow.seconds.length, fast.seconds.length);
  const ratios = Array.from({ length }, (_, turn) => (factor * at(slow, turn)) / at(fast, turn));
  return spread(ratios, "×", (value) => value.toFixed(median(ratios) < 3 ? 2 : 1));
}

/** Numbers in the cells are shown as whole. With no rows there is no table. */
export function table(header, rows) {
  if (rows.length === 0) return "";
  const cell = (value) => (typeof value === "string" ? value : count(value));
  const lines = [header, header.map(() => "---"), ...rows].map((row) => header.map((_, at) => cell(row[at])));
  return lines.map((cells) => `| ${cells.join(" | ")} |`).join("\n");
}

/** A table with a row for each finished job: its name, then the cells made from its result. */
export function jobTable(header, results, cells) {
  return table(
    header,
    Object.entries(results).map(([name, result]) => [name, ...cells(result)]),
  );
}

/** Jobs by name, from a list of cases. */
export function jobsOf(cases, nameOf, work) {
  return Object.fromEntries(cases.map((own) => [nameOf(own), () => work(own)]));
}
