// What filters, dimer avoidance and pools do to a set, on the public test data. Usage: node bench/lab.mjs
import { check } from "../dist/node.js";
import { recordTable, writeSection } from "./lib/doc-section.mjs";
import { dataInput } from "./lib/public-data.mjs";
import { oneDesign } from "./lib/side-by-side.mjs";

const RUNS = [
  ["panel-100", "--no-filters"],
  ["panel-100"],
  ["panel-1000"],
  ["panel-1000", "--avoid-dimers"],
  ["panel-1000", "--pools", 4],
  ["panel-1000", "--max-pool-size", 50],
  ["tuberculosis"],
];

const count = (value) => value.toLocaleString("en-US");
const rows = [];
for (const [name, ...options] of RUNS) {
  const { input, flags } = dataInput(name);
  const { result, output } = oneDesign(input, ...flags, ...options);
  const { summary, dimers } = await check({ reference: input.reference, primers: output });
  rows.push({
    Targets: `${count(result.targets.length)} ${name === "tuberculosis" ? name : "human"}`,
    Flags: options.length > 0 ? `\`${options.join(" ")}\`` : "",
    Covered: count(summary.covered),
    Primers: count(summary.primerCount),
    "Summed over tubes": count(result.primers.reduce((sum, { pools }) => sum + (pools?.length ?? 1), 0)),
    "Strong dimers": dimers.length < 1000 ? dimers.length : "1,000 or more",
    Products: count(summary.products),
  });
}
writeSection("lab.md", "effect", [recordTable(rows)]);
