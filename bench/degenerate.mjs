// Degenerate primers and mismatches on human SNPs, beside plain primers and MIPS. Rewrites the tables of
// docs/degenerate.md, and fails if a goal is missed. Usage: node bench/degenerate.mjs [100|1000]
import { duration, HARDWARE, markdownTable, writeSection } from "./lib/doc-section.mjs";
import { dataInput } from "./lib/public-data.mjs";
import { oneDesign } from "./lib/side-by-side.mjs";

const ALGORITHMS = ["g-pot", "auto", "mips"];

/** For each panel: options, and the most that G-POT and `auto` may take, in seconds and of plain G-POT's primers. */
const PANELS = {
  100: [
    [""],
    ["--degeneracy 4", { seconds: 10, share: 0.7 }],
    ["--degeneracy 16", { seconds: 10, share: 0.5 }],
    ["--degeneracy 256"],
    ["--degeneracy 4096"],
    ["--total-degeneracy 200"],
    ["--mismatches 1"],
    ["--mismatches 2"],
  ],
  1000: [[""], ["--degeneracy 16", { seconds: 60, share: 0.5 }]],
};

function run(panel, options, algorithm) {
  if (algorithm === "mips" && options.includes("--mismatches")) return undefined;
  const flags = `--no-filters --strict --algorithm ${algorithm} ${options}`.trim().split(" ");
  const { seconds, result } = oneDesign(dataInput(`panel-${panel}`).input, ...flags);
  return { ms: 1000 * seconds, primers: result.summary.primerCount };
}

for (const [panel, cases] of Object.entries(PANELS)) {
  if (![undefined, panel].includes(process.argv[2])) continue;
  const rows = [["Options", ...ALGORITHMS.map((algorithm) => `\`${algorithm}\``)]];
  let plain;
  for (const [options, goal] of cases) {
    const results = ALGORITHMS.map((algorithm) => run(panel, options, algorithm));
    const [greedy, auto, mips] = results;
    plain ??= greedy.primers;
    const cells = results.map((result) => (result ? `${result.primers} (${duration(result.ms)})` : ""));
    rows.push([options ? `\`${options}\`` : "Plain primers", ...cells]);
    for (const { primers, ms } of goal ? [greedy, auto] : []) {
      if (primers <= goal.share * plain && primers < mips.primers && ms < 1000 * goal.seconds) continue;
      console.error(`${panel} SNPs with ${options}: ${primers} primers in ${duration(ms)} miss the goal`);
      process.exitCode = 1;
    }
  }
  const caption = `${Number(panel).toLocaleString("en-US")} SNPs, on ${HARDWARE}:`;
  writeSection("degenerate.md", `panel-${panel}`, [caption, markdownTable(rows)]);
}
