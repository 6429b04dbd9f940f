// Every method on the same targets, with and without --unique, at k = 12 with the default filters. Unique targets are
// counted by `check` from the primers alone, so the count does not rest on what a solver claims.
// Usage: node bench/unique.mjs [panel-100] [panel-1000] [tuberculosis]. All by default.
import { check } from "../dist/node.js";
import { duration, HARDWARE, markdownTable, rounded, writeSection } from "./lib/doc-section.mjs";
import { dataInput } from "./lib/public-data.mjs";
import { oneDesign } from "./lib/side-by-side.mjs";

const RIVALS = ["lp-rounding", "pair-greedy", "densest-subgraph"];
const inModes = (modes, algorithms) => modes.flatMap((mode) => algorithms.map((algorithm) => [algorithm, mode]));
const LARGE = [["g-pot"], ["auto"], ...inModes(["locus"], ["auto", ...RIVALS]), ["auto", "genome"]];
const METHODS = {
  "panel-100": [["g-pot"], ...inModes([undefined, "locus", "genome"], ["auto", "exact", ...RIVALS])],
  "panel-1000": LARGE,
  tuberculosis: LARGE,
};

/** How many targets are unique at their locus, and in the genome. */
async function countUnique(reference, { primers, targets: designed }) {
  const { targets, products } = await check({ reference, primers, targets: designed }, { listProducts: true });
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

for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(METHODS)) {
  const { input, flags } = dataInput(name);
  const rows = [["`--unique`", "`--algorithm`", "Primers", "Bound", "Locus-unique", "Genome-unique", "Time", "MB"]];
  let count;
  for (const [algorithm, unique] of METHODS[name]) {
    const more = [...(unique ? ["--unique", unique] : []), ...(algorithm === "exact" ? ["--time-limit", 30] : [])];
    const { result, seconds, megabytes } = oneDesign(input, ...flags, "--algorithm", algorithm, ...more);
    const figures = result && [
      ...[result.summary.primerCount, result.summary.lowerBound, ...(await countUnique(input.reference, result))],
      ...[duration(1000 * seconds), rounded(megabytes)],
    ];
    rows.push([unique ?? "off", `\`${algorithm}\``, ...(figures ?? ["refused", "", "", "", "", ""])]);
    count ??= result.targets.length;
  }
  const what = name === "tuberculosis" ? "lineage SNPs of tuberculosis" : "SNPs of human chromosome 20";
  writeSection("unique.md", name, [`${rounded(count)} ${what}, on ${HARDWARE}:`, markdownTable(rows)]);
}
