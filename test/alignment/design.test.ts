import { expect, test } from "vitest";
import { check, design, resultFiles } from "../../dist/node.js";
import { randomDna, seededRandom } from "../support/dna.js";
import { dataFile } from "../support/environment.js";
import { ampliconsOf, changed, evenScheme, family, fateOf, membersOf, replaced } from "./strains.js";

const TILES = { tile: true, tm: 60, maxAmplicon: 500 };
const ROWS = family(seededRandom(1), 1500, 18, true);
const bedOf = async (result) => (await resultFiles(result))["primer.bed"];

function meanRead(bed, rows) {
  const shares = Object.values(rows).map((row) => fateOf(ampliconsOf(bed), row).recovered);
  return shares.reduce((sum, share) => sum + share) / shares.length;
}

test.each([{ degeneracy: 4 }, { alternates: 3 }])(
  "a scheme with %j reads the strains that one for the consensus loses",
  async (options) => {
    const result = await design({ alignment: ROWS }, { ...TILES, ...options });
    const files = await resultFiles(result);
    const read = meanRead(files["primer.bed"], ROWS);
    expect(result.summary.recovered).toBeCloseTo(read, 1);
    const plain = await design({ reference: new Blob([files["consensus.fasta"]]), targets: ["consensus"] }, TILES);
    expect(read).toBeGreaterThan(Math.max(85, meanRead(await bedOf(plain), ROWS) + 10));
    for (const side of ampliconsOf(files["primer.bed"]).flatMap(({ left, right }) => [left, right])) {
      expect(side.length).toBeLessThanOrEqual(options.alternates ?? 1);
      for (const primer of side) expect(membersOf(primer).length).toBeLessThanOrEqual(options.degeneracy ?? 1);
    }
    expect((await check({ genomes: ROWS, primers: result })).genomes).toEqual(result.genomes);
  },
);

test("a target's primers keep off a deletion and a changed base that a third of the genomes have", async () => {
  const root = randomDna(seededRandom(2), 700, "ACGTAT");
  let odd = root;
  for (let at = 150; at < 550; at += 15)
    if (Math.abs(at - 225) > 25 && Math.abs(at - 435) > 25) odd = at % 2 ? changed(odd, at) : replaced(odd, at, "-");
  const result = await design(
    { alignment: { a: root, b: root, odd }, targets: ["consensus:350"] },
    { tm: 60, maxAmplicon: 280 },
  );
  expect(fateOf(ampliconsOf(await bedOf(result)), odd).failing).toEqual([]);
});

// The left primer of s_2 lies from 320 up to 342, and the right one of s_3 from 998 up to 1,020.
const ROOT = randomDna(seededRandom(3), 1400, "ACGTAT");
const BED = evenScheme("root", ROOT);
const drifted = replaced(ROOT, 1005, "------");
const NEWER = {
  a: changed(drifted, 339),
  b: changed(drifted, 335),
  c: changed(drifted, 330),
  d: replaced(drifted, 600, "N".repeat(60)),
};
const rowsOf = (bed) =>
  bed
    .split("\n")
    .filter((line) => /^\w/.test(line))
    .map((line) => line.split("\t").slice(0, 7).join(" "));

test.each([
  ["in the alignment", { alignment: { root: ROOT, ...NEWER } }],
  ["given", { alignment: NEWER, reference: { root: ROOT } }],
  ["absent", { alignment: NEWER }],
])(
  "a repair adds one oligo for each failing primer and changes nothing else, with the scheme's reference %s",
  async (_, input) => {
    const result = await design(input, { from: new Blob([BED]) });
    const bed = await bedOf(result);
    expect(rowsOf(bed)).toEqual(expect.arrayContaining(rowsOf(BED)));
    expect(result.round.tubes).toEqual([
      { pool: 1, remove: [], add: ["s_3_RIGHT_2"] },
      { pool: 2, remove: [], add: ["s_2_LEFT_2"] },
    ]);
    expect(Object.values(NEWER).map((row) => fateOf(ampliconsOf(bed), row).failing)).toEqual([[], [], [], ["s_3"]]);
    expect(result.genomes.flatMap(({ lost }) => lost)).toEqual([]);
    expect((await design(input, { from: result })).summary.newPrimerCount).toBe(0);
  },
);

test("a repair keeps off a mask, and says what it could not win back", async () => {
  const result = await design(
    { alignment: { root: ROOT, ...NEWER } },
    { from: new Blob([BED]), mask: ["root:200-400"] },
  );
  expect(result.primers.filter(({ kept }) => !kept).map(({ name }) => name)).toEqual(["s_3_RIGHT_2"]);
  expect(result.warnings).toContainEqual(expect.stringContaining("still lose 1 amplicon"));
});

test.each([
  [{}, { tile: true }, /needs --tm/],
  [{}, { tm: 60 }, /needs --tile/],
  [{ reference: { ROOT } }, TILES, /only with --from/],
  [{}, { ...TILES, circular: true }, /--circular/],
])("what an alignment cannot serve is refused", async (input, options, message) => {
  await expect(design({ alignment: ROWS, ...input }, options)).rejects.toThrow(message);
});

test("a scheme for 309 hepatitis A genomes reads more of them than the published one", async (context) => {
  const alignment = dataFile(context, "viruses/hav.aligned.fa.gz");
  const { summary, variation } = await design({ alignment }, { ...TILES, maxAmplicon: 1500, degeneracy: 16 });
  expect(summary.recovered).toBeGreaterThanOrEqual(85);
  expect(variation.amplicons.length).toBeLessThanOrEqual(8);
  expect(summary.extensibleDimers).toBeLessThanOrEqual(3);
});
