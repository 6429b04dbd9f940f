// Runs every option with every algorithm and with every other option: each is honoured, or refused by name.
import { describe, expect, test } from "vitest";
import { flagOf } from "../../bindings/model/option-table.js";
import { ALGORITHMS } from "../../bindings/model/settings.js";
import { ALGORITHMS_OF, CONFLICTS } from "../../bindings/model/support.js";
import { design } from "../../dist/index.js";
import { randomDna, seededRandom } from "../support/dna.js";
import { refusal } from "../support/saved-files.js";

const SEQUENCE = randomDna(seededRandom(3), 900);
const INPUT = { reference: { c: SEQUENCE }, targets: ["c:150", "c:350", "c:550", "c:750"] };
const sequences = ({ primers }) => primers.map(({ sequence }) => sequence);
const amplicons = ({ targets }) => targets.flatMap(({ amplicon }) => amplicon ?? []);
const OWNED = SEQUENCE.slice(135, 141);

/** For each flag, options that use it and what shows that it was honoured. */
const USES = {
  "--unique": [{ unique: "locus" }, ({ targets }) => targets.every(({ products }) => products === 1)],
  "--tm": [{ tm: 25 }, ({ primers }) => primers.every(({ tm }) => tm >= 24 && tm <= 27)],
  "--min-amplicon": [{ minAmplicon: 80 }, (result) => amplicons(result).every(({ start, end }) => end - start >= 80)],
  "--max-off-target": [{ maxOffTarget: 0 }, ({ summary }) => summary.offTarget === 0],
  "--anchor": [{ anchor: 5 }],
  "--left-tail": [
    { leftTail: "AAC" },
    ({ primers }) => primers.every(({ side, oligo }) => (side === "left") === Boolean(oligo)),
  ],
  "--tile": [{ tile: true }, ({ pools }) => pools.length === 2],
  "--trade-off": [{ tradeOff: true }, ({ tradeOff }) => tradeOff.at(-1).offTarget === 0],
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

const nameOf = (flag) => flag.slice(2).replace(/-(.)/g, (_, letter) => letter.toUpperCase());

function run(...given) {
  const options = Object.assign({ maxAmplicon: 100 }, ...given);
  return design(INPUT, { ...(!options.tm && { primerLength: 6 }), ...options });
}

describe.each(Object.keys(USES))("%s", (flag) => {
  const [options, honoured = () => true] = USES[flag];
  test.each(ALGORITHMS)("with %s", async (algorithm) => {
    const running = run(options, { algorithm });
    if (ALGORITHMS_OF.design[nameOf(flag)]?.includes(algorithm) === false) {
      return expect(await refusal(running)).toMatch(new RegExp(`^UNSUPPORTED: ${flag}.* ${algorithm};`));
    }
    const result = await running;
    expect(result.summary.covered).toBeGreaterThanOrEqual(flag === "--max-primers" ? 1 : 4);
    expect(honoured(result)).toBe(true);
  });
});

const flags = Object.keys(USES).filter((flag) => flag !== "--beam" && flag !== "--time-limit");
/** One with degeneracy, and two pairs of flags that each say the same thing twice. */
const REFUSED = ["--degeneracy,--tm", "--tm,--total-degeneracy", "--max-pool-size,--pools", "--left-tail,--tail"];

test.each(flags.flatMap((one, at) => flags.slice(at + 1).map((other) => [one, other])))(
  "%s with %s",
  async (...pair) => {
    const outcome = await refusal(run(...pair.map((flag) => USES[flag][0])));
    const key = pair.toSorted().join();
    if (!REFUSED.includes(key)) return expect(outcome).toBe("accepted");
    // These two do combine under --alignment, so it is the job that refuses them and not the table.
    if (key !== "--degeneracy,--tm") expect(CONFLICTS.map((names) => names.map(flagOf).sort().join())).toContain(key);
    expect(outcome).toMatch(/^UNSUPPORTED: .* cannot be combined/);
    for (const flag of pair) expect(outcome).toContain(flag);
  },
);
