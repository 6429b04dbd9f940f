// How many primers `auto` saves on G-POT, and how near its bound comes, with no filters.
import { duration, HARDWARE, markdownTable, rounded, times, writeSection } from "../lib/doc-section.mjs";
import { dataInput } from "../lib/public-data.mjs";
import { randomTargetFiles } from "../lib/random-targets.mjs";
import { designCommand, oneDesign, scratchFolder, sideBySide } from "../lib/side-by-side.mjs";
import { gPotCommand } from "./baseline.mjs";

const LENGTHS = [8, 10, 12];

const geometricMean = (values) => Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);

export function panels() {
  const cells = [50, 100, 1000].flatMap((size) =>
    LENGTHS.map((k) => {
      const { input } = dataInput(`panel-${size}`);
      const runs = [["--algorithm", "g-pot"], [], ["--time-limit", 30]].map((flags) =>
        oneDesign(input, "--no-filters", "-k", k, ...flags),
      );
      const [greedy, auto, longer] = runs.map(({ result }) => result.summary.primerCount);
      return { size, k, greedy, auto, longer, bound: runs[1].result.summary.lowerBound, ms: 1000 * runs[1].seconds };
    }),
  );
  const mean = (a, b) => geometricMean(cells.map((cell) => cell[a] / cell[b])).toFixed(3);
  writeSection("algorithms.md", "panels", [
    `Evenly spaced SNPs of human chromosome 20, on ${HARDWARE}:`,
    markdownTable([
      ["Targets", "k", "G-POT", "`auto`", "Its bound", "Its time", "`--time-limit 30`"],
      ...cells.map(({ size, k, greedy, auto, bound, ms, longer }) => [
        rounded(size),
        k,
        greedy,
        auto,
        bound,
        duration(ms),
        longer,
      ]),
    ]),
    `In the geometric mean \`auto\` needs ${mean("auto", "greedy")} of G-POT's primers, or ${mean("longer", "greedy")} ` +
      `with 30 seconds, and the bound is ${mean("bound", "auto")} of \`auto\`'s.`,
  ]);
}

export function large() {
  const input = randomTargetFiles(scratchFolder(), 100_000);
  const rows = LENGTHS.map((k) => {
    const [greedy, auto] = sideBySide([gPotCommand(input, k), designCommand(input, "--no-filters", "-k", k)], 3);
    const [before, after] = [greedy, auto].map(({ output }) => JSON.parse(output).summary);
    const saved = `${(100 - (100 * after.primerCount) / before.primerCount).toFixed(1)}%`;
    const counts = [before.primerCount, after.primerCount].map(rounded);
    return [k, ...counts, saved, rounded(after.lowerBound), times(auto.seconds / greedy.seconds)];
  });
  const header = ["k", "G-POT", "`auto`", "Saved", "Its bound", "Its time over G-POT's"];
  writeSection("algorithms.md", "large", [`100,000 random targets, on ${HARDWARE}:`, markdownTable([header, ...rows])]);
}
