// Holds docs/options.md to the code, by running every cell of its tables.
import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { flagOf, optionRows } from "../../bindings/model/option-table.js";
import { ALGORITHMS } from "../../bindings/model/settings.js";
import { formatCount } from "../../bindings/model/text.js";
// The built library, as workers cannot load TypeScript.
import { design } from "../../dist/index.js";
import { randomDna, seededRandom } from "../support/dna.js";
import { refusal } from "../support/saved-files.js";

const TABLES = readFileSync(new URL("../../docs/options.md", import.meta.url), "utf8")
  .match(/(^\|.*\n)+/gm)
  .map((table) => table.trim().split("\n").toSpliced(1, 1))
  .map((lines) =>
    lines.map((line) =>
      line
        .split("|")
        .slice(1, -1)
        .map((cell) => cell.trim()),
    ),
  );
const [[heading, ...byAlgorithm], [, ...conflicts], ...listings] = TABLES;
const flagsIn = (cell) => cell.match(/--[a-z-]+/g);

const SEQUENCE = randomDna(seededRandom(3), 900);
const INPUT = { reference: { c: SEQUENCE }, targets: ["c:150", "c:350", "c:550", "c:750"] };
const sequences = ({ primers }) => primers.map(({ sequence }) => sequence);
const amplicons = ({ targets }) => targets.flatMap(({ amplicon }) => amplicon ?? []);
const OWNED = SEQUENCE.slice(135, 141);

/** For each flag, options that use it and what shows that it was honoured. */
const USES = {
  "--unique": [{ unique: "locus" }, ({ targets }) => targets.every(({ products }) => products === 1)],
  "--degeneracy": [{ degeneracy: 8 }, ({ primers }) => primers.some(({ degeneracy }) => degeneracy > 1)],
  "--total-degeneracy": [
    { totalDegeneracy: 12 },
    ({ primers }) => primers.reduce((sum, { degeneracy = 1 }) => sum + degeneracy, 0) <= 12,
  ],
  "--mismatches": [{ mismatches: 1 }, (result) => amplicons(result).every(({ mismatches }) => mismatches)],
  "--time-limit": [{ timeLimit: 0.2 }],
  "--beam": [{ beam: 3 }],
  "--keep": [{ keep: [OWNED] }, ({ primers }) => primers.some(({ sequence, kept }) => kept && sequence === OWNED)],
  "--exclude": [
    { exclude: ["ANNNNN", "CNNNNN"] },
    (result) => sequences(result).every((primer) => /^[GT]/.test(primer)),
  ],
  "--max-primers": [{ maxPrimers: 2 }, ({ primers }) => primers.length <= 2],
  "--no-filters": [{ filters: false }, ({ settings }) => settings.minGc === undefined],
  "--min-tm": [{ minTm: -10 }, ({ primers }) => primers.every(({ tm }) => tm >= -10)],
  "--mask": [{ mask: ["c:125-149"] }, (result) => amplicons(result)[0].start + 6 <= 124],
  "--relax": [{ mask: ["c:1-149"], relax: true }, ({ targets }) => targets.some(({ relaxed }) => relaxed)],
  "--avoid-dimers": [{ avoidDimers: true }, ({ dimers }) => dimers.length === 0],
  "--pools": [{ pools: 2 }, ({ pools }) => pools.length === 2],
  "--max-pool-size": [{ maxPoolSize: 2 }, ({ pools }) => pools.every(({ targets }) => targets <= 2)],
  "--tail": [{ tail: "GGATCC" }, ({ primers }) => primers.every(({ oligo }) => oligo.startsWith("GGATCC"))],
  "--jordan": [{ jordan: 2 }, ({ primers }) => primers.every(({ oligo }) => oligo.startsWith("CTCGAGNN"))],
};

const run = (...options) => design(INPUT, Object.assign({ primerLength: 6, maxAmplicon: 100 }, ...options));

test("the table has a column for every algorithm", () => {
  expect(heading.slice(1)).toEqual(ALGORITHMS);
});

describe.each(byAlgorithm.flatMap(([flags, ...cells]) => flagsIn(flags).map((flag) => [flag, cells])))(
  "%s",
  (flag, cells) => {
    const [options, honoured = () => true] = USES[flag];
    test.each(ALGORITHMS.map((algorithm, at) => [algorithm, cells[at] || "no"]))(
      "with %s: %s",
      async (algorithm, cell) => {
        const running = run(options, { algorithm });
        if (cell === "no")
          return expect(await refusal(running)).toMatch(new RegExp(`^UNSUPPORTED: ${flag}.* ${algorithm};`));
        const result = await running;
        expect(result.summary.covered).toBeGreaterThanOrEqual(flag === "--max-primers" ? 1 : 4);
        expect(honoured(result)).toBe(true);
      },
    );
  },
);

const flags = Object.keys(USES).filter((flag) => flag !== "--beam" && flag !== "--time-limit");
const conflicting = conflicts.flatMap(([one, others]) =>
  flagsIn(others).map((other) => [flagsIn(one)[0], other].sort().join()),
);

test.each(flags.flatMap((one, at) => flags.slice(at + 1).map((other) => [one, other])))(
  "%s with %s",
  async (...pair) => {
    const outcome = await refusal(run(...pair.map((flag) => USES[flag][0])));
    if (!conflicting.includes(pair.toSorted().join())) return expect(outcome).toBe("accepted");
    expect(outcome).toMatch(/^UNSUPPORTED: .* cannot be combined/);
    for (const flag of pair) expect(outcome).toContain(flag);
  },
);

test("every option is listed with its range and default", () => {
  const listed = listings.flatMap((table) => table.slice(1));
  expect(listed.map(([flag]) => flagsIn(flag)[0].replace("--no-", "--"))).toEqual(
    optionRows().map(({ name }) => flagOf(name)),
  );
  for (const [at, row] of optionRows().entries()) {
    const [, values, fallback] = listed[at];
    if ("min" in row) expect(values).toContain(`${formatCount(row.min)} to ${formatCount(row.max)}`);
    if (row.type !== "switch") expect(fallback, row.name).toBe(String(row.default ?? row.filterDefault ?? ""));
  }
});
