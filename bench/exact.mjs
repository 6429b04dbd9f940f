// Which panels `exact` closes, with no filters. Usage: node bench/exact.mjs [seconds]
import { duration, HARDWARE, markdownTable, rounded, writeSection } from "./lib/doc-section.mjs";
import { dataInput } from "./lib/public-data.mjs";
import { oneDesign } from "./lib/side-by-side.mjs";

const limit = process.argv[2] ?? 30;
const rows = [["Targets", "k", "Primers", "Bound", "Closed", "Time", "MB"]];
for (const size of [50, 100, 1000]) {
  for (const k of [8, 10, 12]) {
    const flags = ["--no-filters", "-k", k, "--algorithm", "exact", "--time-limit", limit];
    const { result, seconds, megabytes } = oneDesign(dataInput(`panel-${size}`).input, ...flags);
    const { primerCount, lowerBound, optimal } = result?.summary ?? {};
    const figures = result && [
      primerCount,
      lowerBound,
      optimal ? "**yes**" : "no",
      duration(1000 * seconds),
      rounded(megabytes),
    ];
    rows.push([rounded(size), k, ...(figures ?? ["", "", "refused", "", ""])]);
  }
}
writeSection("exact.md", "panels", [`With \`--time-limit ${limit}\`, on ${HARDWARE}:`, markdownTable(rows)]);
