import { describe, expect, test } from "vitest";
import { design } from "../../dist/index.js";
import { randomDna, seededRandom } from "../support/dna.js";
import { bytes, refusal } from "../support/saved-files.js";

const chr1 = randomDna(seededRandom(2), 3000);
/** Places whose base differs from both its neighbours, so that no REF fits one base over by chance. */
const SPOTS = [...Array(2600).keys()]
  .filter((at) => at > 300 && chr1[at] !== chr1[at - 1] && chr1[at] !== chr1[at + 1])
  .filter((_, rank) => rank % 30 === 0);
const QUICK = { algorithm: "g-pot", maxAmplicon: 200, filters: false, threads: 1 };
const run = (text, options = {}, reference = { chr1 }) =>
  design({ reference, targets: bytes(text) }, { ...QUICK, ...options });
const table = (header, spots, row) => [header, ...spots.map(row)].join("\n");

describe("REF shows how a table counts", () => {
  test.each([
    ["chr,pos,ref", (at) => `chr1,${at},${chr1[at]}`, "0-based"],
    ["chr,start,end,ref", (at) => `chr1,${at},${at},${chr1[at]}`, "0-based"],
    ["chr,start,end,ref", (at) => `chr1,${at + 1},${at + 2},${chr1[at]}`, "1-based"],
  ])("%s, one base off its custom (%#)", async (header, row, counted) => {
    const right = await run(table("chr,pos", SPOTS, (at) => `chr1,${at + 1}`));
    const result = await run(table(header, SPOTS, row));
    expect(result.targets).toEqual(right.targets.map((target) => ({ ...target, ref: chr1[target.start] })));
    expect(result.warnings).toEqual([expect.stringContaining(`taken as ${counted}`)]);
    expect(result.notes.join()).not.toContain("taken as");
  });

  const fromZero = (at) => `chr1,${at},${chr1[at]}`;
  test.each([
    ["two rows are too few to tell", SPOTS.slice(0, 2), fromZero, {}, /All agree if the starts are 0-based/],
    [
      "some rows differ",
      SPOTS,
      (at, rank) => `chr1,${at + Number(rank > 5)},${chr1[at]}`,
      {},
      /but the rest are 1-based/,
    ],
    ["the user has said otherwise", SPOTS, fromZero, { coordinates: "1-based" }, /REF disagrees/],
    ["it is another build", SPOTS, (at) => `chr1,${at + 7},${chr1[at]}`, {}, /build is probably wrong/],
  ])("it is refused where %s", async (_, spots, row, options, message) => {
    const outcome = await refusal(run(table("chr,pos,ref", spots, row), options));
    expect(outcome).toMatch(/^REFERENCE_MISMATCH/);
    expect(outcome).toMatch(message);
  });
});

test.for([false, true])("REF is checked in the variants to avoid, with circular %s", async (circular) => {
  const variants = (shift, wrong = 0) =>
    bytes(
      table("#CHROM\tPOS\tID\tREF\tALT", [...SPOTS, 2990], (at, rank) =>
        ["1", at + (rank < wrong ? 0 : shift), ".", chr1[at], "N"].join("\t"),
      ),
    );
  const avoiding = (avoidVariants, options = {}) =>
    run("chr1:100\nchr1:400\nchr1:2000", { avoidVariants, circular, maxAmplicon: 400, ...options });
  expect((await avoiding(variants(1))).warnings).toEqual([]);
  expect((await avoiding(variants(1, 1))).warnings).toEqual([expect.stringMatching(/REF disagrees .* 1 of .*line 2 /)]);
  expect(await refusal(avoiding(variants(0)))).toMatch(/^REFERENCE_MISMATCH: avoidVariants: .*build/);
  expect((await avoiding(variants(0), { allowRefMismatch: true })).warnings.join()).toContain("REF disagrees");
});

describe("PLINK's chromosome codes", () => {
  const genome = (...names) => Object.fromEntries(names.map((name) => [name, chr1]));
  const autosomes = (count) => Array.from({ length: count }, (_, at) => `chr${at + 1}`);
  const CODES = ["1", "23", "24", "25", "26", "XY"];
  const placed = async (text, reference) =>
    (await run(text, {}, reference)).targets.map(({ contig, status }) => (status === "covered" ? contig : "-")).join();
  const bim = CODES.map((code) => `${code} m${code} 0 500 A G`).join("\n");

  test("name a human's X, Y and MT", async () => {
    const human = genome("chrM", ...autosomes(22), "chrX", "chrY");
    expect(await placed(bim, human)).toBe("chr1,chrX,chrY,chrX,chrM,chrX");
    expect((await run(bim, {}, human)).notes.join()).toContain('"26" as "chrM"');
    const results = table("CHR BP", CODES, (code) => `${code} 500`);
    expect(await placed(results, genome("1", "X", "Y", "MT"))).toBe("1,X,Y,-,MT,X");
  });

  test("are not a human's in a sheep or a mouse", async () => {
    expect(await placed(bim, genome("chrX", "chrM", ...autosomes(26)))).toBe("chr1,chr23,chr24,chr25,chr26,-");
    expect(await placed(bim, genome(...autosomes(19), "chrX", "chrY", "chrM"))).toBe("chr1,-,-,-,-,-");
  });
});

test("a row without a position is uncovered, and is not taken for an unknown contig", async () => {
  const { targets, warnings } = await run("Name,Chr,MapInfo\na,1,500\nb,0,0\n");
  expect(targets[1]).toMatchObject({ status: "uncovered", reason: "the table has no position for it" });
  expect(warnings.join()).not.toContain("--alias");
});

test("a design.json gives its targets", async () => {
  const first = await run("Name,Chr,MapInfo\na,1,500\nb,0,0\nc,1,2\n");
  expect((await run(JSON.stringify(first))).targets).toEqual(first.targets);
});
