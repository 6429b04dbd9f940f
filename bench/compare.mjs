// Prints the same jobs under two versions side by side. A version is a commit, which is built, or a folder that is.
// Usage: npm run bench:compare -- A B [--only TEXT] [--turns N] [--genome FILE] [--quick]
import { built } from "./lib/commits.mjs";
import { jobTable, ratio, time } from "./lib/format.mjs";
import { candidates, genome, human, random, spreadEvenly } from "./lib/inputs.mjs";
import { GT_SEQ, inPools, ORDINARY } from "./lib/matched.mjs";
import { NAMES, OPTIONS, turns } from "./lib/options.mjs";
import { design, inTurns } from "./lib/processes.mjs";
import { INPUTS } from "./parts/defaults.mjs";

const inGenome = (panel) => () => ({ ...human(panel), reference: genome() });
const TEN_POOLS = `${ORDINARY} ${inPools(100)}`;

/** Each job's input and flags, and then the second version's flags where they differ. */
const USUAL = {
  ...Object.fromEntries(Object.entries(INPUTS).map(([name, input]) => [`defaults: ${name}`, [input]])),
  "tm: panel-100": [() => human("panel-100"), ORDINARY],
  "tm: panel-1000": [() => human("panel-1000"), TEN_POOLS],
};
/** These take minutes, so they run once, and only where `--only` matches them. */
const LONG = {
  "million: defaults": [() => random(1_000_000)],
  "genome: panel-100": [inGenome("panel-100"), ORDINARY],
  "genome: panel-1000": [inGenome("panel-1000"), TEN_POOLS],
  "choosing: 300 of 600": [candidates, `${GT_SEQ} --max-primers 600`, `${GT_SEQ} --read-length 75 --max-targets 300`],
  "crowded: 4,000 in pools of 1,000": [() => spreadEvenly(4000), `${ORDINARY} ${inPools(1000)}`],
  "unique: 20,000 in pools of 1,000": [() => spreadEvenly(20_000), `--unique locus ${inPools(1000)}`],
};

if (NAMES.length !== 2) {
  console.error("Name two commits, as in: npm run bench:compare -- main HEAD");
  process.exit(2);
}
const [before, after] = NAMES.map(built);
const results = {};
for (const [name, [input, flags, later = flags]] of Object.entries({ ...USUAL, ...(OPTIONS.only && LONG) })) {
  if (!name.includes(OPTIONS.only ?? "")) continue;
  try {
    const files = input();
    const commands = { before: design(files, flags, before), after: design(files, later, after) };
    results[name] = inTurns(commands, turns(name in LONG ? 1 : 3));
    console.error(`${name}: done`);
  } catch (error) {
    console.error(`${name}: ${error.message}`);
    process.exitCode = 1;
  }
}
const header = ["Job", ...NAMES, "Faster", "Covered", "Primers", "Dimers", "MB"];
console.log(
  jobTable(header, results, ({ before, after }) => [
    ...[time(before), time(after), ratio(before, after)],
    ...["covered", "primerCount", "extensibleDimers"].map((key) => `${before.summary[key]} → ${after.summary[key]}`),
    `${Math.round(before.megabytes)} → ${Math.round(after.megabytes)}`,
  ]),
);
