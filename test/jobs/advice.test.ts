// Advice is a claim. Each test here reads it off a result, follows it, and sees it work.
import { describe, expect, test } from "vitest";
import { runCheck } from "../../bindings/jobs/check/index.js";
import { runDesign } from "../../bindings/jobs/design/index.js";
import { randomDna, randomInt, reverseComplement, seededRandom } from "../support/dna.js";
import { bytes } from "../support/saved-files.js";

const BASES = randomDna(seededRandom(15), 20_000);
const [TAIL, OTHER_TAIL] = ["TCGTCGGCAGCGTCAGATGTGTATAAGAGACAG", "GTCTCGTGGGCTCGGAGATGTGTATAAGAGACAG"];
const left = (at, length = 24) => BASES.slice(at, at + length);
const right = (end, length = 24) => reverseComplement(BASES.slice(end - length, end));
const changed = (bases, ...places) =>
  [...bases].map((base, at) => (places.includes(at) ? reverseComplement(base) : base)).join("");
const spliced = (text, at, count, put = "") => text.slice(0, at) + put + text.slice(at + count);
const fasta = (records) =>
  Object.entries(records)
    .map(([name, bases]) => `>${name}\n${bases}\n`)
    .join("");
const [F, R] = [left(1000), right(1400)];

const check = ({ primers, bases = BASES, options, targets }) =>
  runCheck({ reference: { c: bases }, primers: bytes(primers), targets }, { threads: 1, maxAmplicon: 500, ...options });

/** The options that the flags in a sentence stand for. */
function flagsIn(advice) {
  const flags = advice
    .replace("-L ", "--max-amplicon ")
    .matchAll(/--([a-z-]+)(?: (?:from \d+ to at least )?(\d+|[ACGT]+)\b)?/g);
  const camel = (flag) => flag.replace(/-(.)/g, (_, letter) => letter.toUpperCase());
  return Object.fromEntries(
    [...flags].map(([, flag, value = true]) => [camel(flag), /\d/.test(value) ? Number(value) : value]),
  );
}

describe("a check's advice gives the missing product", () => {
  const pairs = (tailOf) =>
    [2000, 4000, 6000].flatMap((at, pair) => [tailOf(2 * pair) + left(at), tailOf(2 * pair + 1) + right(at + 300)]);
  const random = seededRandom(1);

  test.each([
    ["mismatch", [changed(F, 1), R]],
    ["mismatch", [changed(F, 23), R]],
    ["mismatch", [changed(R, 0, 22), F]],
    ["mismatch", [changed(F, 0, 2, 4), R]],
    ["tail", [TAIL + F, R]],
    ["tail", [TAIL + F, TAIL + R]],
    ["tail", [TAIL + F, OTHER_TAIL + R]],
    ["tail", [`GTTTCTTGTTT${R}`, F]],
    ["tail", pairs((at) => (at % 2 ? OTHER_TAIL : TAIL)), 3],
    ["tail", pairs(() => "ACGTTGGATG"), 3],
    ["tail", pairs(() => randomDna(random, 16)), 3],
    ["circle", [BASES.slice(-5) + left(0, 19), right(300)]],
    ["circle", [reverseComplement(BASES.slice(-20) + left(0, 4)), left(19_700)]],
    ["circle", [left(19_900), right(200)]],
    ["length", [F, right(3000)]],
  ])("by its flags: %s (%#)", async (kind, primers, products = 1) => {
    const before = await check({ primers });
    const { nearMiss } = before.primers[0];
    expect([before.summary.products, nearMiss.kind]).toEqual([0, kind]);
    expect((await check({ primers, options: flagsIn(nearMiss.advice) })).summary.products).toBe(products);
  });

  const pooled = (pool) => `name,pool,seq\nf,1,${F}\nr,${pool},${R}\n`;
  test.each([
    ["gap", { bases: spliced(BASES, 1004, 0, "-") }, {}],
    ["gap", { bases: spliced(BASES, 1020, 0, "-".repeat(90)) }, {}],
    ["gap", { primers: [R, F], bases: spliced(BASES, 1388, 0, "--") }, {}],
    ["ambiguity", { bases: spliced(BASES, 990, 18, "N".repeat(18)) }, {}],
    ["end", { bases: BASES.slice(1007) }, {}],
    ["end", { primers: [R, F], bases: BASES.slice(0, 1391) }, {}],
    ["indel", { primers: [spliced(F, 7, 1), R] }, {}],
    ["indel", { primers: [spliced(R, 15, 0, "TT"), F] }, {}],
    [
      "spliced",
      { primers: [left(489, 11) + left(1011, 13), R] },
      { primers: [left(489, 11) + left(1011, 13), R], bases: spliced(BASES, 500, 511) },
    ],
    ["backwards", { primers: [[...F].reverse().join(""), R] }, {}],
    ["strand", { primers: [F, reverseComplement(R)] }, {}],
    ["overlap", { primers: [F, right(1030)] }, {}],
    ["pool", { primers: pooled(2) }, { primers: pooled(1) }],
    ["alone", { primers: [F] }, {}],
    ["absent", { bases: BASES.slice(5000) }, {}],
  ])("by mending the files: %s (%#)", async (kind, faulty, mended) => {
    const before = await check({ primers: [F, R], ...faulty });
    expect([before.summary.products, before.primers[0].nearMiss.kind]).toEqual([0, kind]);
    expect((await check({ primers: [F, R], ...mended })).summary.products).toBe(1);
  });

  test("for a target", async () => {
    const input = { primers: [F, right(2500)], targets: ["c:1200"] };
    const options = flagsIn((await check(input)).targets[0].advice.split("; ")[1]);
    expect((await check({ ...input, options })).summary.covered).toBe(1);
  });

  test("for pairs that overlap in one tube", async () => {
    const records = { a_1_F: F, a_1_R: R, a_2_F: left(1050), a_2_R: right(1450) };
    const before = await check({ primers: fasta(records) });
    expect([before.summary.products, before.warnings.join()]).toEqual([
      4,
      expect.stringMatching(/alternatives.*"pool"/),
    ]);
    const after = await check({ primers: fasta(records).replace(/^>a_(\d).*/gm, "$& pool=$1") });
    expect([after.summary.products, after.warnings]).toEqual([2, []]);
  });
});

test("no fault in a primer of the reference is called a tail", async () => {
  const random = seededRandom(6);
  const faults = [
    (bases, at) => changed(bases, at),
    (bases, at) => changed(bases, at, at + 1, at + 3),
    (bases, at) => spliced(bases, at + 6, randomInt(random, 1, 3)),
    (bases, at) => spliced(bases, at + 6, 0, randomDna(random, randomInt(random, 1, 3))),
  ];
  const primers = Array.from({ length: 32 }, (_, at) => {
    const bases = (at % 3 ? left : right)(500 + 400 * at, 34);
    const faulty = faults[at % 4](bases, randomInt(random, 0, 4));
    // Longer and shorter forms of a primer begin alike, as tailed ones do.
    return [faulty, faulty.slice(0, -4), faulty.slice(0, -8)];
  }).flat();
  const kinds = (await check({ primers })).primers.map(({ nearMiss }) => nearMiss?.kind);
  expect(new Set(kinds)).toEqual(new Set(["mismatch", "indel"]));
});

describe("a primer is told of its own partner", () => {
  const causeOf = async (primers) => (await check({ primers })).primers[0].nearMiss.cause;
  const [lost, others] = [changed(R, 20), { b_F: left(1700), b_R: right(2000) }];

  test.each([
    [{ "a-fwd-new": F, "a-fwd-old": changed(F, 20), "a-rev": lost, ...others }, /partner a-rev has no site/],
    [{ F_a: F, R_a: lost, ...others }, /partner R_a has no site/],
    [{ a_F2: left(100), a_F: F, a_R: R }, /a_F2 and a_R would make a product of 1,300/],
    [{ a_fw: F, b_fw: left(1100) }, /no primer of its tube faces it/],
    [{ a_F: F, ...others }, /no primer of its tube faces it/],
    [{ one: F, two: lost, three: others.b_F, four: others.b_R }, /no primer of its tube faces it/],
    [{ "16S_27F": F, "16S_1492R": right(2500) }, /16S_27F and 16S_1492R would make/],
  ])("(%#)", async (records, cause) => expect(await causeOf(fasta(records))).toMatch(cause));

  test("by a design's amplicons", async () => {
    const design = await runDesign(
      { reference: { c: BASES }, targets: ["c:1200", "c:2200"] },
      { threads: 1, tm: 60, maxAmplicon: 200 },
    );
    const { amplicon } = design.targets[0];
    const reference = { c: spliced(BASES, amplicon.end - 20, 20) };
    const { primers } = await runCheck({ reference, primers: design }, { threads: 1 });
    expect(primers.find(({ name }) => name === amplicon.left).nearMiss.cause).toContain(
      `partner ${amplicon.right} has no site`,
    );
  });
});

describe("a design's advice covers the target", () => {
  /** The target at 1,001 has `near` round it, as far as a product reaches. The other is always covered. */
  const around = (near) => spliced(BASES, 1000 - (near.length >> 1), near.length, near);
  const mixed = (alphabet) => around(randomDna(seededRandom(2), 420, alphabet));
  const variants = Array.from(
    { length: 60 },
    (_, at) => `c\t${801 + 7 * at}\t.\t${BASES[800 + 7 * at]}\tN\t.\t.\tAF=0.02\n`,
  );
  const insertion = (size) => [{ contig: "c", start: 1000, end: 1001, ref: BASES[1000], alt: "A".repeat(size) }];
  async function outcome({ bases = BASES, targets = ["c:1001"], ...options }) {
    const input = { reference: { c: bases, d: BASES.slice(10_000) }, targets: [...targets, "d:5000"] };
    return runDesign(input, { threads: 1, maxAmplicon: 200, ...options }).then(
      ({ targets: [first] }) => first,
      ({ code, message }) => ({ status: code, advice: message }),
    );
  }
  const RELAX = { "--relax": { relax: true } };

  // Each remedy is the words that the advice must hold, with what following them changes. `null` takes its own number.
  test.each([
    [
      { bases: mixed("AT"), filters: false, minGc: 30 },
      { "lower --min-gc": { minGc: 0 }, ...RELAX },
    ],
    [
      { bases: mixed("GC"), filters: false, maxGc: 70 },
      { "raise --max-gc": { maxGc: 100 }, ...RELAX },
    ],
    [
      { bases: around("AAAAAACCCCCC".repeat(35)), filters: false, maxRun: 4 },
      { "raise --max-run": { maxRun: 6 }, ...RELAX },
    ],
    [
      { bases: around("AC".repeat(210)), filters: false, maxDinucleotideRun: 4 },
      { "raise --max-dinucleotide-run": { maxDinucleotideRun: 6 }, ...RELAX },
    ],
    [
      { bases: around("ACGGTCA".repeat(60)), primerLength: 8, filters: false, maxRepeat: 5 },
      { "raise --max-repeat": { maxRepeat: 1000 }, ...RELAX },
    ],
    [
      { minTm: 59 },
      { "lower --min-tm": { minTm: 30 }, "--tm 60 in place of -k": { minTm: undefined, tm: 60 }, ...RELAX },
    ],
    [
      { primerLength: 30, maxTm: 52 },
      { "raise --max-tm": { maxTm: 80 }, "--tm 50 in place": { primerLength: undefined, maxTm: undefined, tm: 50 } },
    ],
    [
      { bases: mixed("AT"), filters: false, gcClamp: 2 },
      { "lower --gc-clamp": { gcClamp: 0 }, ...RELAX },
    ],
    [
      { bases: around("GC".repeat(210)), primerLength: 20, filters: false, hairpinLimit: -2 },
      { "lower --hairpin-limit": { hairpinLimit: -30 }, ...RELAX },
    ],
    [
      { targets: ["c:1001-1100"], padding: 45 },
      { "lower --padding": { padding: 20 }, ...RELAX },
    ],
    [{ mask: ["c:800-1000"] }, { "narrow --mask": { mask: ["c:950-1000"] }, ...RELAX }],
    [
      { avoidVariants: bytes(`#CHROM\tPOS\tID\tREF\tALT\n${variants.join("")}`) },
      { "raise --min-allele-frequency": { minAlleleFrequency: 0.05 }, ...RELAX },
    ],
    [
      { bases: around(left(790, 420).toLowerCase()), maskLowercase: true },
      { "drop --mask-lowercase": { maskLowercase: false }, ...RELAX },
    ],
    [
      { bases: around("AC".repeat(210)), filters: false, exclude: ["AC".repeat(6), "CA".repeat(6)] },
      { "shorten --exclude": { exclude: ["AC".repeat(6)] } },
    ],
    [
      { targets: ["c:5"] },
      { "--circular": { circular: true }, "more sequence": { bases: left(5000, 100) + BASES, targets: ["c:105"] } },
    ],
    [{ targets: ["c:5"], tm: 60 }, { "--circular": { circular: true } }],
    [
      { targets: ["c:1001-1400"], filters: false },
      { "--tile": { tile: true }, "--max-amplicon": null },
    ],
    [{ targets: ["c:1001-1400"] }, { "--max-amplicon": null }],
    [{ targets: ["c:1001-1400"], tm: 60 }, { "--max-amplicon": null }],
    [
      { targets: ["c:1001-1190"], filters: false },
      { "--tile": { tile: true }, "--max-amplicon": null },
    ],
    [{ bases: around("N".repeat(240)), filters: false }, { "--max-amplicon": null }],
    [{ targets: ["c:1001-1170"], tm: 60, filters: false }, { "--max-amplicon": null }],
    [{ targets: insertion(170), tm: 60, filters: false }, { "--max-amplicon": null }],
    [
      { bases: mixed("AT"), tm: 68, filters: false },
      { "raise --max-amplicon": { maxAmplicon: 600 }, "change --tm": { tm: 50 } },
    ],
    [{ bases: mixed("AT"), tm: 50, maxLength: 18, filters: false }, { "raise --max-length": { maxLength: 32 } }],
  ])("(%#)", async (job, remedies) => {
    const { status, advice } = await outcome(job);
    expect(status).not.toBe("covered");
    for (const [words, change] of Object.entries(remedies)) {
      expect(advice).toContain(words);
      const followed = change ?? { maxAmplicon: flagsIn(advice).maxAmplicon };
      expect(await outcome({ ...job, ...followed }), `${advice}: ${words}`).toMatchObject({ status: "covered" });
    }
  });
});

describe("advice on a concern clears it", () => {
  async function concerns({ bases = BASES, targets, ...options }) {
    const result = await runDesign({ reference: { c: bases }, targets }, { threads: 1, tm: 60, ...options });
    expect(result.summary.uncovered).toBe(0);
    return result.targets.flatMap(({ concerns = [] }) => concerns);
  }
  const every = (step, count) => Array.from({ length: count }, (_, at) => `c:${1000 + step * at}`);

  test.each([
    [
      "overlap",
      { targets: ["c:1001-1100", "c:1121-1220"], maxAmplicon: 200 },
      { "--pools 2": { pools: 2 }, "longer --max-amplicon": { maxAmplicon: 400 } },
    ],
    [
      "variant",
      { targets: every(12, 20), maxAmplicon: 120, pools: 20 },
      { "longer --max-amplicon": { maxAmplicon: 400 }, apart: { targets: every(120, 2) } },
    ],
    [
      "offTarget",
      { bases: spliced(BASES, 9000, 500, left(750, 500)), targets: ["c:1001"], maxAmplicon: 200 },
      { "longer --max-amplicon": { maxAmplicon: 700 } },
    ],
  ])("%s", async (kind, job, remedies) => {
    const ofKind = async (options) => (await concerns(options)).filter((concern) => concern.kind === kind);
    const [{ advice }] = await ofKind(job);
    for (const [words, change] of Object.entries(remedies)) {
      expect(advice).toContain(words);
      expect(await ofKind({ ...job, ...change }), words).toEqual([]);
    }
  });
});
