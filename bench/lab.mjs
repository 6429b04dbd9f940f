// What filters, dimer avoidance and pools do to a set, on the public test data. These are counts, not times.
// Usage: node bench/lab.mjs
import { check, design } from "../dist/node.js";
import { dataFile } from "./lib/side-by-side.mjs";

const human = (name) => ({ reference: dataFile("human/chr20.fa.gz"), targets: dataFile(`human/${name}.bed`) });
const INPUTS = {
  "panel-100": human("panel-100"),
  "panel-1000": human("panel-1000"),
  barcode: { reference: dataFile("tuberculosis/H37Rv.fa.gz"), targets: dataFile("tuberculosis/barcode.bed") },
};
const RUNS = [
  ["panel-100", { filters: false }],
  ["panel-100", {}],
  ["panel-1000", {}],
  ["panel-1000", { avoidDimers: true }],
  ["panel-1000", { pools: 4 }],
  ["panel-1000", { maxPoolSize: 50 }],
  ["barcode", {}],
];

const sum = (counts) => counts.reduce((total, count) => total + count, 0);
const rows = [];
for (const [name, options] of RUNS) {
  const { reference } = INPUTS[name];
  const alias = name === "barcode" ? { Chromosome: "NC_000962.3" } : undefined;
  const result = await design(INPUTS[name], { ...options, alias });
  const checked = await check({ reference, primers: new Blob([JSON.stringify(result)]) });
  rows.push({
    targets: name,
    options: JSON.stringify(options),
    covered: checked.summary.covered,
    primers: result.summary.primerCount,
    "in all tubes": sum(result.primers.map(({ pools }) => pools?.length ?? 1)),
    "strong dimers": checked.dimers.length < 1000 ? checked.dimers.length : "1000 or more",
    "with itself": checked.dimers.filter(({ a, b }) => a === b).length,
    products: checked.summary.products,
  });
}
console.table(rows);
