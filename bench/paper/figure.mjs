// The paper's Figure 3: the greedy algorithms on ever more random targets.
import { writeFileSync } from "node:fs";
import { duration, HARDWARE, markdownTable, rounded, writeSection } from "../lib/doc-section.mjs";
import { randomTargets } from "../lib/random-targets.mjs";
import { lineChart } from "./chart.mjs";
import { compare, LENGTHS, measure, NAMES, verdict, warmUp } from "./measure.mjs";

const SIZES = [50, 100, 200, 500, 1000, 2000, 5000];
const INSTANCES = 3;
const GREEDY = ["g-fix", "g-var", "g-pot"];
const ALGORITHMS = [...GREEDY, "auto"];
/** The paper plots times for this primer length only. */
const TIMED = 10;

async function measureAll() {
  await warmUp(randomTargets(200), GREEDY);
  const cases = [];
  for (const n of SIZES) {
    for (let seed = 1; seed <= INSTANCES; seed++) {
      const input = randomTargets(n, seed);
      for (const k of LENGTHS) {
        const own = { n, k };
        for (const algorithm of seed === 1 ? ALGORITHMS : GREEDY) own[algorithm] = await measure(input, k, algorithm);
        cases.push(own);
      }
    }
    console.error(`${n} targets done`);
  }
  return cases;
}

function meanOf(cases, k, n, algorithm, field) {
  const runs = cases.filter((own) => own.k === k && own.n === n && own[algorithm]);
  return runs.reduce((sum, own) => sum + own[algorithm][field], 0) / runs.length;
}

function plot(cases) {
  const save = (name, chart) => {
    writeFileSync(new URL(`../../docs/images/paper-${name}.svg`, import.meta.url), lineChart(chart));
    return `![${chart.title}](images/paper-${name}.svg)`;
  };
  const lines = (pointOf) =>
    ALGORITHMS.map((algorithm) => [NAMES[algorithm].replaceAll("`", ""), SIZES.map((n) => pointOf(n, algorithm))]);
  const images = LENGTHS.map((k) => {
    const series = lines((n, algorithm) => meanOf(cases, k, n, algorithm, "primers") / (2 * n));
    series.push(["Lower bound", SIZES.map((n) => meanOf(cases, k, n, "auto", "bound") / (2 * n))]);
    return save(`k${k}`, { title: `Primers per 2n, k = ${k}`, sizes: SIZES, series });
  });
  const series = lines((n, algorithm) => meanOf(cases, TIMED, n, algorithm, "ms") / 1000);
  return [...images, save("time", { title: `Seconds, k = ${TIMED}`, sizes: SIZES, series, logarithmic: true })];
}

function claims(cases) {
  const time = (n, algorithm) => meanOf(cases, TIMED, n, algorithm, "ms");
  const most = SIZES.at(-1);
  const slopes = GREEDY.map((algorithm) => Math.log10(time(most, algorithm) / time(most / 10, algorithm)));
  const factors = ["g-var", "g-pot"].map((algorithm) => time(most, algorithm) / time(most, "g-fix"));
  const fixed = compare(cases, "g-pot", "g-fix");
  const variable = LENGTHS.map((k) => {
    const own = cases.filter((one) => one.k === k);
    const { more, text } = compare(own, "g-pot", "g-var");
    return [`G-VAR seldom beats G-POT, k = ${k}`, `G-POT needs ${text}`, verdict(more <= own.length / 5)];
  });
  return [
    ["The paper's claim", "Measured here", "Holds"],
    ["G-FIX never beats G-POT", `G-POT needs ${fixed.text}`, verdict(fixed.more === 0)],
    ...variable,
    [
      "Time grows linearly",
      `From ${most / 10} to ${rounded(most)} targets, the log-log slopes of G-FIX, G-VAR and G-POT are ${slopes.map((slope) => slope.toFixed(2)).join(", ")}`,
      verdict(slopes.every((slope) => slope < 1.2)),
    ],
    [
      "G-VAR and G-POT take a small multiple of G-FIX's time",
      `${factors.map(rounded).join(" and ")} times, at ${rounded(most)} targets`,
      verdict(factors.every((factor) => factor < 5)),
    ],
  ];
}

export async function figure() {
  const cases = await measureAll();
  const rows = LENGTHS.flatMap((k) =>
    SIZES.map((n) => [
      k,
      rounded(n),
      ...ALGORITHMS.map((algorithm) => {
        const [primers, ms] = ["primers", "ms"].map((field) => meanOf(cases, k, n, algorithm, field));
        return `${primers.toFixed(algorithm === "auto" ? 0 : 1)} (${duration(ms)})`;
      }),
      meanOf(cases, k, n, "auto", "bound"),
    ]),
  );
  writeSection("paper.md", "figure", [
    plot(cases).join("\n"),
    markdownTable(claims(cases)),
    `Primers, and in brackets the time, on ${HARDWARE}:`,
    markdownTable([["k", "Targets", ...ALGORITHMS.map((algorithm) => NAMES[algorithm]), "Lower bound"], ...rows]),
  ]);
}
