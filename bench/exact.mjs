// Which panels `exact` closes, with no filters, beside what `auto` finds and proves.
// Usage: node bench/exact.mjs [--time-limit 30] [--filters] [TARGETS:K ...], such as 50:12. All nine cells by default.
import { parseArgs } from "node:util";
import { oneDesign } from "./lib/one-design.mjs";
import { dataFile, MACHINE } from "./lib/side-by-side.mjs";

const { values, positionals } = parseArgs({
  options: { "time-limit": { type: "string", default: "30" }, filters: { type: "boolean", default: false } },
  allowPositionals: true,
});
const ALL = [50, 100, 1000].flatMap((size) => [8, 10, 12].map((k) => `${size}:${k}`));
const standing = ({ summary }) => `${summary.primerCount} | ${summary.lowerBound}`;

console.log(`${MACHINE}; --time-limit ${values["time-limit"]}\n`);
console.log("| Targets | k | `auto` | Its bound | `exact` | Its bound | Closed | Seconds | MB |");
console.log("| --- | --- | --- | --- | --- | --- | --- | --- | --- |");
for (const cell of positionals.length > 0 ? positionals : ALL) {
  const [size, primerLength] = cell.split(":").map(Number);
  const input = { reference: dataFile("human/chr20.fa.gz"), targets: dataFile(`human/panel-${size}.bed`) };
  const options = { primerLength, filters: values.filters };
  const auto = oneDesign(input, options);
  const timeLimit = Number(values["time-limit"]);
  const { result, seconds, megabytes } = oneDesign(input, { ...options, algorithm: "exact", timeLimit });
  const exact = result ? `${standing(result)} | ${result.summary.optimal ? "yes" : "no"}` : " |  | refused";
  console.log(
    `| ${size} | ${primerLength} | ${standing(auto.result)} | ${exact} | ${seconds.toFixed(1)} | ${megabytes} |`,
  );
}
