// The experiments of Konwar, Măndoiu, Russell and Shvartsman: their Table 1 and Figure 3.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { design } from "../../dist/node.js";
import { lineChart } from "../lib/chart.mjs";
import { count, median, percent, rounded, sum, table, time } from "../lib/format.mjs";
import { chromosome, human, rowsOf } from "../lib/inputs.mjs";
import { cached, QUICK, ROOT, turns } from "../lib/options.mjs";
import { callsInTurns } from "../lib/processes.mjs";
import { randomTargets } from "../lib/random-targets.mjs";

const LENGTHS = [8, 10, 12];
const NAMES = { "g-fix": "G-FIX", "g-var": "G-VAR", mips: "MIPS-PT", "g-pot": "G-POT", auto: "auto" };
const GREEDY = ["g-fix", "g-var", "g-pot"];
const SIZES = QUICK ? [2, 20] : [50, 100, 200, 500, 1000, 2000, 5000];
/** The paper plots times for this primer length only. */
const TIMED = 10;
const FLANK = 1000;

/** Designs under the paper's rules. Only `auto` gets threads. */
function measure(input, primerLength, algorithms, count) {
  const call = (algorithm) => async () => {
    const threads = algorithm === "auto" ? undefined : 1;
    const { summary } = await design(input, { primerLength, algorithm, filters: false, threads });
    if (summary.uncovered > 0) throw new Error(`${algorithm} left ${summary.uncovered} targets uncovered`);
    return summary;
  };
  return callsInTurns(Object.fromEntries(algorithms.map((algorithm) => [algorithm, call(algorithm)])), count);
}

/** Runs the algorithms until V8 has compiled them well. */
async function warmUp() {
  for (const k of LENGTHS) await measure(randomTargets(QUICK ? 2 : 200), k, GREEDY, turns());
}

/** Each SNP's flanks are a contig of their own, so that reading the chromosome is not timed. */
function cutOut(panel) {
  const { bases } = chromosome();
  const places = rowsOf(human(panel).targets).map(([, start]) => Number(start));
  return {
    reference: Object.fromEntries(places.map((at) => [`snp${at}`, bases.slice(at - FLANK, at + FLANK + 1)])),
    targets: places.map((at) => ({ contig: `snp${at}`, start: FLANK, end: FLANK + 1 })),
  };
}

export const jobs = {
  "Table 1": async () => {
    await warmUp();
    const cases = [];
    for (const n of [50, 100]) {
      const input = cutOut(`panel-${n}`);
      for (const k of LENGTHS) cases.push({ n, k, ...(await measure(input, k, Object.keys(NAMES))) });
    }
    return cases;
  },
  "Figure 3": async () => {
    await warmUp();
    const cases = [];
    for (const n of SIZES) {
      for (const seed of [1, 2, 3]) {
        const [input, algorithms] = [randomTargets(n, seed), seed === 1 ? [...GREEDY, "auto"] : GREEDY];
        for (const k of LENGTHS) cases.push({ n, k, ...(await measure(input, k, algorithms, 1)) });
      }
    }
    return cases;
  },
};

const primers = (side) => side.value.primerCount;
const seconds = (side) => median(side.seconds);

/** In how many cases one algorithm needs fewer primers than another, as many, and more. */
function compare(cases, one, other) {
  const signs = cases.map((own) => Math.sign(primers(own[one]) - primers(own[other])));
  const [fewer, same, more] = [-1, 0, 1].map((wanted) => signs.filter((sign) => sign === wanted).length);
  return { fewer, more, text: `${NAMES[one]} needs fewer in ${fewer}, the same in ${same}, more in ${more}` };
}

function claimTable(claims) {
  const rows = claims.map(([claim, measured, holds]) => [claim, measured, holds ? "yes" : "**no**"]);
  return table(["The paper's claim", "Measured here", "Holds"], rows);
}

function tableOne(cases) {
  const inEvery = (holds) => [`In ${cases.filter(holds).length} of ${cases.length} cases`, cases.every(holds)];
  const counts = (own) => [...GREEDY, "mips"].map((algorithm) => primers(own[algorithm]));
  const saved = (other) => Math.max(...cases.map((own) => 1 - primers(own["g-pot"]) / primers(own[other])));
  const variable = compare(cases, "g-var", "g-fix");
  const slower = cases.map((own) => seconds(own.mips) / seconds(own["g-pot"]));
  const cells = (own) =>
    Object.keys(NAMES).map((name) => `**${primers(own[name])}**, ${time({ seconds: [seconds(own[name])] })}`);
  return [
    "Table 1 is rerun on panel-50 and panel-100, as the paper does not list its SNPs. A cell has the primers, then the median time.",
    table(
      ["SNPs", "k", ...Object.values(NAMES), "Lower bound"],
      cases.map((own) => [own.n, own.k, ...cells(own), own.auto.value.lowerBound]),
    ),
    claimTable([
      [
        "No other needs fewer primers than G-POT",
        ...inEvery((own) => primers(own["g-pot"]) <= Math.min(...counts(own))),
      ],
      [
        "G-POT saves up to 24% on G-FIX and up to 30% on G-VAR",
        `Up to ${percent(saved("g-fix"))} and ${percent(saved("g-var"))}`,
        saved("g-fix") >= 0.24 && saved("g-var") >= 0.3,
      ],
      ["Neither G-VAR nor G-FIX always wins", variable.text, variable.fewer > 0 && variable.more > 0],
      ["None needs more primers than MIPS-PT", ...inEvery((own) => primers(own.mips) >= Math.max(...counts(own)))],
      [
        "MIPS-PT takes 150 to 4,300 times as long as G-POT",
        `${rounded(Math.min(...slower))} to ${rounded(Math.max(...slower))} times`,
        Math.min(...slower) >= 150,
      ],
    ]),
  ];
}

function savedPlot(name, chart) {
  const file = `paper-${name}.svg`;
  writeFileSync(QUICK ? cached(file) : join(ROOT, "docs/images", file), lineChart({ sizes: SIZES, ...chart }));
  return `![${chart.title}](images/${file})`;
}

function figureThree(cases) {
  const mean = (k, n, algorithm, valueIn) => {
    const values = cases.filter((own) => own.k === k && own.n === n && own[algorithm]).map((own) => own[algorithm]);
    return sum(values.map(valueIn)) / values.length;
  };
  const lines = (pointOf) => [...GREEDY, "auto"].map((name) => [NAMES[name], SIZES.map((n) => pointOf(n, name))]);
  const images = LENGTHS.map((k) => {
    const bounds = SIZES.map((n) => mean(k, n, "auto", ({ value }) => value.lowerBound) / (2 * n));
    const series = [...lines((n, name) => mean(k, n, name, primers) / (2 * n)), ["Lower bound", bounds]];
    return savedPlot(`k${k}`, { title: `Primers per 2n, k = ${k}`, series });
  });
  const timeOf = (n, algorithm) => mean(TIMED, n, algorithm, seconds);
  images.push(savedPlot("time", { title: `Seconds, k = ${TIMED}`, series: lines(timeOf), logarithmic: true }));
  const most = SIZES.at(-1);
  const slopes = GREEDY.map((name) => Math.log10(timeOf(most, name) / timeOf(most / 10, name)));
  const factors = ["g-var", "g-pot"].map((name) => timeOf(most, name) / timeOf(most, "g-fix"));
  const [fixed, variable] = ["g-fix", "g-var"].map((other) => compare(cases, "g-pot", other));
  return [
    "Figure 3 is on random targets, and divides the count by 2n: two primers a target. The greedy figures are means of " +
      "three instances, with one turn each. Those of `auto` and its bound are for the first instance.",
    images.join("\n"),
    claimTable([
      ["G-FIX never beats G-POT", fixed.text, fixed.more === 0],
      ["G-VAR seldom beats G-POT (read as: in at most a fifth)", variable.text, variable.more <= cases.length / 5],
      [
        "Time grows linearly (a log-log slope below 1.2)",
        `G-FIX, G-VAR and G-POT have ${slopes.map((slope) => slope.toFixed(2)).join(", ")}, from ${most / 10} to ${count(most)} targets`,
        slopes.every((slope) => slope < 1.2),
      ],
      [
        "G-VAR and G-POT take a small multiple of G-FIX's time (below 5)",
        `${factors.map(rounded).join(" and ")} times, at ${count(most)} targets`,
        factors.every((factor) => factor < 5),
      ],
    ]),
  ];
}

export const section = ({ "Table 1": snps, "Figure 3": random }) => [
  "The experiments of Konwar, Măndoiu, Russell and Shvartsman ([2004](https://arxiv.org/abs/cs/0406053)), with `auto` " +
    "and its bound added. There are no filters. A time is for a call of `design()` in a warm process, on sequence in " +
    "memory; `auto` has every core and the others one. MIPS-PT is rebuilt from descriptions, so its figures say little " +
    "about its authors' program.",
  ...(snps ? tableOne(snps) : []),
  ...(random ? figureThree(random) : []),
];
