import { readFileSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { check, design } from "../../bindings/node/index.js";
import { nearDrop } from "../oracles/near-sites.js";
import { folderWith, shell } from "../support/command.js";
import { randomDna, reverseComplement, seededRandom } from "../support/dna.js";

const dna = (seed, length) => randomDna(seededRandom(seed), length);
const [F, R] = ["GATTACAGGCTTCAGCTTGGAC", "CCATGAGTTCGATCCGTAGCA"];
const primers = [
  { name: "F", sequence: F },
  { name: "R", sequence: R },
];
const changed = (bases, ...places) =>
  [...bases].map((base, at) => (places.includes(bases.length - at) ? "CATG"["ACGT".indexOf(base)] : base)).join("");
const locus = (seed, left = F) => dna(seed, 200) + left + dna(seed + 1, 63) + reverseComplement(R) + dna(seed + 2, 200);
const targetOn = (contig) => [{ name: "snp", contig, start: 250, end: 251 }];
const ONE = { threads: 1 };
const PANEL = { ...ONE, tm: 60, minAmplicon: 100, maxAmplicon: 300 };

describe("a site with one mismatch", () => {
  const place = [...F].map((_, at) => at + 2).find((at) => Math.abs(nearDrop(F, changed(F, at)) - 7.5) < 2);
  const near = changed(F, place);
  const drop = nearDrop(F, near);
  const reference = { a: locus(1), b: locus(4, near) };

  test("is counted by strength without asking, and primes under --tm-drop", async () => {
    const input = { reference, primers, targets: targetOn("a") };
    const offTargetWithin = { 0: 0, 5: 0, 10: 1, 15: 1 };
    expect((await check(input, ONE)).summary).toMatchObject({ offTarget: 0, offTargetWithin });
    expect((await check(input, { ...ONE, tmDrop: drop - 0.1 })).summary.offTarget).toBe(0);
    const result = await check(input, { ...ONE, tmDrop: drop, listProducts: true });
    expect(result.summary).toMatchObject({ offTarget: 1, offTargetWithin });
    const ends = { start: 200, end: 306, left: "F", right: "R" };
    expect(result.listed).toEqual([
      { contig: "b", ...ends, onTarget: false, mismatches: { left: 1, right: 0 }, drop: { left: drop, right: 0 } },
      { contig: "a", ...ends, onTarget: true },
    ]);
    expect(result.products[1].mismatchPositions).toEqual({ left: [place], right: [] });
  });

  test("covers no target, until --mismatches allows it", async () => {
    const input = { reference, primers, targets: targetOn("b") };
    const [target] = (await check(input, { ...ONE, tmDrop: 10 })).targets;
    expect(target).toMatchObject({ status: "uncovered", reason: expect.stringContaining("near site") });
    expect((await check(input, { ...ONE, tmDrop: 10, mismatches: 1 })).summary.covered).toBe(1);
  });
});

test("--mismatches goes up to 4", async () => {
  const input = { reference: { a: locus(1, changed(F, 5, 6, 11, 20)) }, primers };
  for (const mismatches of [3, 4])
    expect((await check(input, { ...ONE, mismatches })).summary.products).toBe(mismatches - 3);
  await expect(check(input, { mismatches: 5 })).rejects.toThrow("mismatches");
});

test("products of a background are listed where there are no targets", async () => {
  const { listed } = await check({ reference: { a: dna(1, 99) }, primers }, { ...ONE, background: { host: locus(1) } });
  expect(listed).toMatchObject([{ contig: "host", start: 200, end: 306, background: true }]);
});

test("of many products the worst primer's come first, and a rare primer's are not crowded out", async () => {
  const crowd = dna(9, 20);
  const reference = { a: `${crowd}AA${reverseComplement(crowd)}${dna(3, 200)}`.repeat(1200), b: locus(1) };
  const input = { reference, primers: [...primers, { name: "crowd", sequence: crowd }] };
  const { listed, summary } = await check(input, { ...ONE, maxAmplicon: 110 });
  expect([summary.products, listed.length]).toEqual([1201, 1000]);
  expect([listed[0].left, listed[998].left, listed[999].left]).toEqual(["crowd", "crowd", "F"]);
});

test("a design lists its off-target products, and is checked by its own rule", async () => {
  const own = dna(11, 600);
  const input = { reference: { X: own, Y: dna(12, 50) + own }, targets: [{ contig: "X", start: 300, end: 301 }] };
  const result = await design(input, PANEL);
  const { start, end, left, right } = result.targets[0].amplicon;
  expect(result.listed).toEqual([{ contig: "Y", start: start + 50, end: end + 50, left, right, onTarget: false }]);
  expect(result.primers.map(({ sites, offTarget }) => `${sites} ${offTarget}`)).toEqual(["2 1", "2 1"]);
  expect(result.summary.offTargetWithin).toEqual({ 0: 1, 5: 1, 10: 1, 15: 1 });
  expect(result.notes.join()).toContain("pseudo-autosomal");
  const masked = await design({ ...input, reference: { X: own, Y: "N".repeat(650) } }, PANEL);
  expect([masked.summary.offTarget, masked.listed]).toEqual([0, undefined]);

  const { tmDrop, ...earlier } = result.settings;
  const rule = async (settings, options) =>
    (await check({ reference: input.reference, primers: { ...result, settings } }, { ...ONE, ...options })).settings
      .tmDrop;
  expect([await rule(result.settings), await rule(earlier), await rule(result.settings, { anchor: 12 })]).toEqual([
    ...[10, undefined, undefined],
  ]);
});

describe("alternate haplotypes and patches", () => {
  const products = async (names, { target, ...options } = {}) => {
    const reference = Object.fromEntries(names.map((name, at) => [name, locus(10 * at + 1)]));
    const { listed, notes } = await check(
      { reference, primers, targets: target && targetOn(target) },
      { ...ONE, ...options },
    );
    return [listed.map(({ contig }) => contig).sort(), notes.some((note) => note.includes("haplotype"))];
  };
  const ALTERNATE = [
    "chr6_GL000250v2_alt",
    "chr1_KN196472v1_fix",
    "chr6_apd_hap1",
    "HLA-A*01:01",
    "CHR_HSCHR6_MHC_COX_CTG1",
    "HG1287_PATCH",
  ];

  test("are left out with a note, and unplaced contigs are not", async () => {
    const others = ["HSCHRUN_RANDOM_CTG2", "chr6", "chrUn_KI270302v1"];
    expect(await products([...ALTERNATE, ...others])).toEqual([others, true]);
  });

  test("are searched where --contig or a target names them, or where a primer has no other site", async () => {
    expect(await products(["chr6", "x_alt"], { contig: "x_alt" })).toEqual([["x_alt"], false]);
    expect(await products(["chr6", "x_alt", "y_alt"], { target: "x_alt" })).toEqual([["chr6", "x_alt"], true]);
    expect(await products(["1_hap1", "2_hap1"], { target: "1_hap1" })).toEqual([["1_hap1", "2_hap1"], false]);
    expect(await products(["HLA-A", "HLA-B"])).toEqual([["HLA-A", "HLA-B"], false]);
  });

  test("that a primer needs are searched, and the others are not", async () => {
    const reference = { chr6: dna(1, 300), x_alt: locus(1), y_alt: dna(2, 300) };
    const { listed, notes, warnings } = await check({ reference, primers }, ONE);
    expect([listed.map(({ contig }) => contig), warnings]).toEqual([["x_alt"], []]);
    expect(notes).toEqual([expect.stringMatching(/1 contig .* y_alt/)]);
  });

  test("do not move a design's primers", async () => {
    const own = dna(21, 800);
    const other = changed(own, ...Array.from({ length: 12 }, (_, at) => 63 * at + 5));
    const targets = [{ contig: "chr6", start: 400, end: 401 }];
    const alone = await design({ reference: { chr6: own }, targets }, PANEL);
    const beside = await design({ reference: { chr6: own, chr6_x_alt: other }, targets }, PANEL);
    expect([beside.primers, beside.summary.offTarget]).toEqual([alone.primers, 0]);
    expect(beside.notes.join()).toContain("chr6_x_alt");
  });
});

test.each([
  ["check", "checking", (reference, options) => check({ reference, primers }, options)],
  ["design", "verifying", (reference, options) => design({ reference, targets: targetOn("a") }, options)],
])("a reference that is cut short during %s is an error that names it", async (_, stage, run) => {
  const path = join(folderWith(), "shrinking.fa");
  writeFileSync(path, `>a\n${locus(1)}\n>b\n${`${dna(5, 60)}\n`.repeat(40_000)}`);
  const onProgress = (progress) => progress.stage === stage && truncateSync(path, 5000);
  await expect(run(path, { ...ONE, onProgress })).rejects.toMatchObject({
    code: "IO_ERROR",
    message: expect.stringMatching(/shrinking\.fa.*shorter/),
  });
});

test("a stopped design that has no time to count its products says so, and claims no count", async () => {
  const controller = new AbortController();
  const onProgress = ({ stage }) => {
    if (stage !== "verifying" || controller.signal.aborted) return;
    controller.abort();
    // From here on, every look at the clock finds it two seconds on.
    let now = Date.now();
    const clock = vi.spyOn(Date, "now").mockImplementation(() => (now += 2000));
    onTestFinished(() => clock.mockRestore());
  };
  const input = { reference: { a: dna(31, 600) }, targets: targetOn("a") };
  const { summary, warnings } = await design(input, { ...PANEL, onProgress, signal: controller.signal });
  expect(summary).toMatchObject({ covered: 1, offTarget: null });
  expect(warnings.join()).toContain("run check");
});

test("the command names the product of two typed primers", async () => {
  const folder = folderWith({ "ref.fa": `>chr9\n${dna(41, 1762)}${locus(1)}\n` });
  const { stderr } = await shell(folder, `$primercover check -r ref.fa --primers ${F},${R} --list-products --out out`);
  expect(stderr).toContain("106 bases at chr9:1,963-2,068: P1 and P2");
  expect(JSON.parse(readFileSync(join(folder, "out/check.json"), "utf8")).products).toMatchObject([
    { start: 1962, end: 2068 },
  ]);
});
