// Every method on the same targets, with and without --unique, at k = 12 with the default filters. Unique targets are
// counted by `check` from the primers alone, so the count does not rest on what a solver claims.
// Usage: node bench/unique.mjs [panel-100|panel-1000|tuberculosis] [ALGORITHM[:locus|:genome] ...]
import { check } from "../dist/node.js";
import { oneDesign } from "./lib/one-design.mjs";
import { dataFile, MACHINE } from "./lib/side-by-side.mjs";

const INPUTS = {
  "panel-100": ["human/chr20.fa.gz", "human/panel-100.bed"],
  "panel-1000": ["human/chr20.fa.gz", "human/panel-1000.bed"],
  tuberculosis: ["tuberculosis/H37Rv.fa.gz", "tuberculosis/barcode.bed", { Chromosome: "NC_000962.3" }],
};
const ALGORITHMS = ["auto", "exact", "lp-rounding", "pair-greedy", "densest-subgraph"];
const ALL = ["g-pot", ...["", ":locus", ":genome"].flatMap((mode) => ALGORITHMS.map((name) => name + mode))];

/** How many targets are unique at their locus, and in the genome. */
async function countUnique(input, { primers }, alias) {
  const { targets, products } = await check({ ...input, primers }, { alias, listProducts: true });
  const counts = new Map();
  for (const { left, right } of products) counts.set(`${left} ${right}`, (counts.get(`${left} ${right}`) ?? 0) + 1);
  const atLocus = targets.filter((target) => target.products === 1);
  const inGenome = atLocus.filter(({ amplicon }) => {
    const pair = [...new Set([amplicon.left, amplicon.right])];
    return (
      pair.flatMap((left) => pair.map((right) => counts.get(`${left} ${right}`) ?? 0)).reduce((a, b) => a + b) === 1
    );
  });
  return [atLocus.length, inGenome.length];
}

const [name = "panel-100", ...methods] = process.argv.slice(2);
if (!INPUTS[name]) throw new Error(`the inputs are ${Object.keys(INPUTS).join(", ")}`);
const [reference, targets, alias] = INPUTS[name];
const input = { reference: dataFile(reference), targets: dataFile(targets) };

console.log(`${MACHINE}; ${name}\n`);
console.log("| `--unique` | `--algorithm` | Primers | Bound | Locus-unique | Genome-unique | Seconds | MB |");
console.log("| --- | --- | --- | --- | --- | --- | --- | --- |");
for (const method of methods.length > 0 ? methods : ALL) {
  const [algorithm, unique] = method.split(":");
  const { result, seconds, megabytes } = oneDesign(input, { algorithm, unique, alias });
  const figures = result
    ? [result.summary.primerCount, result.summary.lowerBound, ...(await countUnique(input, result, alias))]
    : ["refused", "", "", ""];
  console.log(`| ${[unique ?? "off", `\`${algorithm}\``, ...figures, seconds.toFixed(1), megabytes].join(" | ")} |`);
}
