// How a run on random targets grows, where its time goes, and how far that is from one pass over the sites.
import { design } from "../../dist/node.js";
import { buildNative } from "../lib/baseline.mjs";
import { duration, HARDWARE, markdownTable, rounded, times, writeSection } from "../lib/doc-section.mjs";
import { randomTargetFiles } from "../lib/random-targets.mjs";
import { designCommand, run, scratchFolder, sideBySide } from "../lib/side-by-side.mjs";
import { gPotCommand } from "./baseline.mjs";

const COUNT = 100_000;

export function floor() {
  const program = buildNative(scratchFolder(), "floor");
  const input = randomTargetFiles(scratchFolder(), COUNT);
  const rows = [8, 10, 12].map((k) => {
    const pass = Number.parseFloat(run([program, k, 2 * COUNT * (1000 - 2 * k)]).output);
    const [ours] = sideBySide([gPotCommand(input, k, "--threads", 1)], 3);
    return [k, duration(1000 * pass), rounded(ours.seconds / pass)];
  });
  const header = ["k", "One native pass", "A whole run on one thread, in passes"];
  writeSection("performance.md", "floor", [
    `100,000 random targets, on ${HARDWARE}:`,
    markdownTable([header, ...rows]),
  ]);
}

export function growth() {
  const cells = ({ seconds, megabytes, output }) => {
    const { primerCount, uncovered } = JSON.parse(output).summary;
    if (uncovered > 0) throw new Error(`${uncovered} targets are uncovered`);
    return [rounded(primerCount), duration(1000 * seconds), rounded(megabytes)];
  };
  const inputs = [2, 3, 4, 5, 6].map((power) => randomTargetFiles(scratchFolder(), 10 ** power));
  const greedy = sideBySide(
    inputs.map((input) => gPotCommand(input, 12)),
    3,
  );
  const rows = inputs.map((input, at) => [
    rounded(10 ** (at + 2)),
    ...cells(greedy[at]),
    at > 0 ? times(greedy[at].seconds / greedy[at - 1].seconds) : "",
    ...cells(run(designCommand(input))),
  ]);
  const header = ["Targets", "G-POT: primers", "Time", "MB", "Growth", "Default settings: primers", "Time", "MB"];
  const [fewer, more] = [2, 3].map((at) => duration(1000 * run(gPotCommand(inputs[at], 16)).seconds));
  const longer = `At k = 16, G-POT takes ${fewer} for 10,000 targets and ${more} for 100,000.`;
  writeSection("performance.md", "growth", [`k = 12, on ${HARDWARE}:`, markdownTable([header, ...rows]), longer]);
}

/** Milliseconds by stage, from the library's reports of progress. */
async function stageTimes(input, options) {
  const spent = {};
  let [current, since] = ["reading", performance.now()];
  const onProgress = ({ stage }) => {
    spent[current] = (spent[current] ?? 0) + performance.now() - since;
    [current, since] = [stage, performance.now()];
  };
  await design(input, { ...options, onProgress });
  return spent;
}

export async function stages() {
  const input = randomTargetFiles(scratchFolder(), COUNT);
  const names = ["reading", "filtering", "selecting", "bounding", "searching", "verifying"];
  const jobs = [8, 10, 12].map((k) => [`G-POT, k = ${k}`, { algorithm: "g-pot", filters: false, primerLength: k }]);
  const rows = [];
  for (const [name, options] of [...jobs, ["Default settings", {}]]) {
    const spent = await stageTimes(input, options);
    const total = Object.values(spent).reduce((sum, ms) => sum + ms);
    rows.push([name, ...names.map((stage) => (spent[stage] ? `${Math.round((100 * spent[stage]) / total)}%` : ""))]);
  }
  const table = markdownTable([["Job", ...names], ...rows]);
  writeSection("performance.md", "stages", [
    `Shares of the library's call for 100,000 random targets, on ${HARDWARE}:`,
    table,
  ]);
}
