// The paper's Table 1: four algorithms on human SNPs.
import { duration, HARDWARE, markdownTable, rounded, writeSection } from "../lib/doc-section.mjs";
import { humanPanel } from "../lib/public-data.mjs";
import { compare, LENGTHS, measure, NAMES, verdict, warmUp } from "./measure.mjs";

const RUNS = { "g-fix": 11, "g-var": 11, mips: 3, "g-pot": 11, auto: 1 };
const GREEDY = ["g-fix", "g-var", "g-pot"];

function claims(cases) {
  const count = (holds) => cases.filter(holds).length;
  const best = count((own) => ["g-fix", "g-var", "mips"].every((other) => own["g-pot"].primers <= own[other].primers));
  const worst = count((own) => GREEDY.every((other) => own.mips.primers >= own[other].primers));
  const [overFix, overVar] = ["g-fix", "g-var"].map((other) =>
    Math.round(100 * Math.max(...cases.map((own) => 1 - own["g-pot"].primers / own[other].primers))),
  );
  const variable = compare(cases, "g-var", "g-fix");
  const slower = cases.map((own) => own.mips.ms / own["g-pot"].ms);
  return [
    ["The paper's claim", "Measured here", "Holds"],
    [
      "None of the other three needs fewer primers than G-POT",
      `In ${best} of ${cases.length} cases`,
      best === cases.length,
    ],
    [
      "G-POT saves up to 24% on G-FIX and up to 30% on G-VAR",
      `Up to ${overFix}% and ${overVar}%`,
      overFix >= 24 && overVar >= 30,
    ],
    ["Neither G-VAR nor G-FIX always wins", `G-VAR needs ${variable.text}`, variable.fewer > 0 && variable.more > 0],
    ["None needs more primers than MIPS-PT", `In ${worst} of ${cases.length} cases`, worst === cases.length],
    [
      "MIPS-PT takes 150 to 4,300 times as long as G-POT",
      `${rounded(Math.min(...slower))} to ${rounded(Math.max(...slower))} times`,
      Math.min(...slower) >= 150,
    ],
  ].map(([claim, measured, holds], at) => [claim, measured, at === 0 ? holds : verdict(holds)]);
}

export async function table() {
  await warmUp(humanPanel(100), GREEDY);
  const cases = [];
  for (const snps of [50, 100]) {
    const input = humanPanel(snps);
    for (const k of LENGTHS) {
      const own = { snps, k };
      for (const [algorithm, runs] of Object.entries(RUNS)) own[algorithm] = await measure(input, k, algorithm, runs);
      cases.push(own);
    }
  }
  const rows = cases.map((own) => [
    own.snps,
    own.k,
    ...Object.keys(NAMES).map((algorithm) => `${own[algorithm].primers} (${duration(own[algorithm].ms)})`),
    own.auto.bound,
  ]);
  writeSection("paper.md", "table", [
    `Primers, and in brackets the time, on ${HARDWARE}:`,
    markdownTable([["SNPs", "k", ...Object.values(NAMES), "Lower bound"], ...rows]),
    markdownTable(claims(cases)),
  ]);
}
