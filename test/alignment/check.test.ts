import { expect, test } from "vitest";
import { checkFiles } from "../../bindings/formats/write/check-outputs.js";
import { check } from "../../dist/node.js";
import { randomDna, reverseComplement, seededRandom } from "../support/dna.js";
import { dataFile } from "../support/environment.js";
import { ampliconsOf, changed, evenScheme, family, fateOf, replaced } from "./strains.js";

const ROOT = randomDna(seededRandom(1), 1400);
const BED = evenScheme("root", ROOT);
const primers = new Blob([BED]);

test.each([1, 2, 3])("each genome fares as plain string search says, aligned or not (seed %i)", async (seed) => {
  const rows = family(seededRandom(seed), 2000, 12, true);
  const bed = evenScheme("g0", rows.g0.replaceAll("-", ""));
  const result = await check({ genomes: rows, primers: new Blob([bed]) });
  for (const { name, recovered, lost, noData } of result.genomes) {
    const fate = fateOf(ampliconsOf(bed), rows[name]);
    expect({ lost, noData }).toEqual({ lost: fate.failing, noData: [] });
    expect(recovered).toBeCloseTo(fate.recovered, 1);
  }
  expect(result.genomes.filter(({ lost }) => lost.length > 0).length).toBeGreaterThan(6);
  const turned = Object.entries(rows).map(([name, row]) => [
    name,
    reverseComplement(row.replaceAll("-", "")).toLowerCase(),
  ]);
  expect((await check({ genomes: Object.fromEntries(turned), primers: new Blob([bed]) })).genomes).toEqual(
    result.genomes,
  );
});

// The left primer of s_2 lies from 320 up to 342, and its right one from 698 up to 720.
test.each([
  [
    "a changed base",
    changed(ROOT, 339),
    { primer: "s_2_LEFT_1", mismatches: 1, fromEnd: 3, change: expect.stringMatching(/^[ACGT]340[ACGT],/) },
  ],
  ["two under a right primer", changed(changed(ROOT, 703), 712), { primer: "s_2_RIGHT_1", mismatches: 2, fromEnd: 6 }],
  ["a deletion", replaced(ROOT, 328, "", 3), { mismatches: 3, change: expect.stringContaining("3 bases deleted") }],
  [
    "an insertion",
    replaced(ROOT, 330, "GGGG", 0),
    { mismatches: 4, change: expect.stringContaining("4 bases inserted") },
  ],
  ["the loss of the site", replaced(ROOT, 300, "", 60), { mismatches: null }],
])("%s is named as the cause of a lost amplicon", async (_, odd, cause) => {
  const { genomes, variation } = await check({ genomes: { ROOT, odd }, primers });
  expect(genomes.map(({ lost }) => lost)).toEqual([[], ["s_2"]]);
  expect(variation.changes).toMatchObject([{ amplicon: "s_2", lost: true, genomes: 1, ...cause }]);
});

test("N and ragged ends are no data, and are kept apart from what is lost", async () => {
  const result = await check({
    genomes: { masked: replaced(ROOT, 310, "N".repeat(60)), short: ROOT.slice(30), one: replaced(ROOT, 330, "N") },
    primers,
  });
  expect(result.genomes.map(({ lost, noData }) => [lost, noData])).toEqual([
    [[], ["s_2"]],
    [[], ["s_1"]],
    [[], ["s_2"]],
  ]);
  expect(result.summary.recovered + result.summary.noData).toBeCloseTo(fateOf(ampliconsOf(BED), ROOT).recovered, -0.5);
});

test("a mismatch that is allowed is reported, unless it is at the 3' end", async () => {
  const result = await check(
    { genomes: { "=far": changed(ROOT, 325), near: changed(ROOT, 341) }, primers },
    { mismatches: 1 },
  );
  expect(result.genomes).toMatchObject([
    { mismatched: ["s_2"], lost: [] },
    { mismatched: [], lost: ["s_2"] },
  ]);
  const table = [
    ...checkFiles(result)
      .find(({ name }) => name.endsWith("dropouts.tsv"))
      .chunks(),
  ].join("");
  expect(table).toMatch(/^'=far\ts_2\tmismatched\ts_2_LEFT_1\t1\t17\t.*\nnear\ts_2\tlost\ts_2_LEFT_1\t1\t1\t/m);
});

test("primers without places are paired by their names", async () => {
  const listed = ampliconsOf(BED).flatMap(({ name, left, right }) => [
    { name: `${name}_F`, sequence: left[0] },
    { name: `${name}_R`, sequence: right[0] },
  ]);
  const { genomes } = await check({ genomes: { odd: changed(ROOT, 339), ROOT }, primers: listed });
  expect(genomes.map(({ lost }) => lost)).toEqual([["s_2"], []]);
});

test("tails are suspected where nothing binds, and naming them helps", async () => {
  const tail = "GTCTCGTGGGCTCGGAGATG";
  const [{ left, right }] = ampliconsOf(BED);
  const input = { genomes: { ROOT }, primers: [tail + left[0], tail + right[0]] };
  expect((await check(input)).warnings).toContainEqual(expect.stringContaining("--tail"));
  expect((await check(input, { tail })).genomes[0].lost).toEqual([]);
});

test("a plain check says when its reference is many genomes, and only then", async () => {
  const warningsFor = async (reference) => (await check({ reference, primers })).warnings.join("\n");
  const gapped = (row) => row.replace(/.{10}/g, "$&-");
  const aligned = await warningsFor({ a: gapped(ROOT), b: gapped(changed(ROOT, 339)) });
  expect(aligned).toMatch(/an alignment of 2 records.*--genomes.*s_2 in 1 of 2/);
  expect(aligned).not.toMatch(/tail/);
  expect(await warningsFor({ a: ROOT, b: changed(ROOT, 339).slice(5) })).toMatch(/alike.*s_2 in 1 of 2/);
  expect(await warningsFor({ a: ROOT, b: randomDna(seededRandom(2), 1400) })).not.toMatch(/--genomes/);
});

test.each([
  [{ reference: { ROOT } }, {}],
  [{}, { background: { ROOT } }],
  [{}, { tmDrop: 5 }],
])("what cannot go with genomes is refused", async (input, options) => {
  await expect(check({ genomes: { ROOT }, primers, ...input }, options)).rejects.toMatchObject({ code: "UNSUPPORTED" });
});

test.for([
  ["hav", 77.7],
  ["hev", 69.8],
  ["bodv", 87.8],
])("varVAMP's scheme for %s reads what an outside count says", async ([virus, share], context) => {
  const [genomes, bed] = ["aligned.fa.gz", "varvamp.bed"].map((end) => dataFile(context, `viruses/${virus}.${end}`));
  expect((await check({ genomes, primers: bed })).summary.recovered).toBeCloseTo(share, 1);
});
