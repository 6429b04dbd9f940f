// Rounds that start from a primer.bed, and kept primers that stand as tiles.
import { expect, test } from "vitest";
import { bytes } from "../../support/saved-files.js";
import { design, filesOf, LAB, named, reference, snps, TAILS, unread } from "./cases.js";

const REGION = { name: "virus", contig: "chr1", start: 1000, end: 3000 };
const TILING = { tile: true, tm: 60, minAmplicon: 200, maxAmplicon: 300 };
const first = await design({ targets: [REGION] }, { ...TILING, nameBy: "target" });
const lines = filesOf(first)["primer.bed"].trimEnd().split("\n");
const rows = lines.map((line) => line.split("\t").slice(0, 7));

const textOf = (own) => bytes(own.map((cells) => `${cells.join("\t")}\n`).join(""));
const amplicons = ({ targets }) => targets.map(({ amplicon: { start, end }, pool }) => [start, end, pool]);
const ordered = ({ primers }) => primers.flatMap(({ name, kept }) => (kept ? [] : name)).sort();

test("a scheme stands, however it is written", async () => {
  const spellings = {
    "with sequences": rows,
    "without them": rows.map((cells) => cells.slice(0, 6)),
    "in another order": rows.toReversed(),
    "with named pools": rows.map((cells) => cells.with(4, `pool_${cells[4]}`)),
    "with names that say nothing": rows.map((cells, at) => cells.with(3, `oligo${at}`)),
    "with a tail that nobody names": rows.map((cells) => cells.with(6, `ACACTGACGACATGG${cells[6]}`)),
    "on another name of the contig": rows.map((cells) => cells.with(0, "1")),
  };
  for (const [how, own] of Object.entries(spellings)) {
    const result = await design({}, { from: textOf(own) });
    expect([amplicons(result), ordered(result), result.regions[0].gaps], how).toEqual([amplicons(first), [], []]);
    expect(result.warnings.join(), how).not.toContain("do not match");
  }
});

test("replacing any one amplicon of a scheme orders two oligos and leaves no gap", async () => {
  for (const { name, pool } of first.targets) {
    const result = await design({}, { from: textOf(rows), replace: [name] });
    expect([ordered(result), named(result.targets)[name].pool]).toEqual([[`${name}_LEFT_2`, `${name}_RIGHT_2`], pool]);
    expect(unread(result, REGION.start, REGION.end)).toEqual([]);
  }
});

test("an alternate stands with its amplicon, and can be dropped alone; a mismatch is told", async () => {
  const mutated = (bases) => `${bases[0] === "A" ? "C" : "A"}${bases.slice(1)}`;
  const alternate = rows[2].with(3, "virus_2_LEFT_alt1").with(6, mutated(rows[2][6]));
  const from = textOf([...rows.with(0, rows[0].with(6, mutated(rows[0][6]))), alternate]);
  const result = await design({}, { from });
  expect(result.targets[0].amplicon.mismatches).toEqual({ left: 1, right: 0 });
  expect(result.warnings.join()).toMatch(/do not match the reference exactly: "?virus_1_LEFT"?\./);
  expect(filesOf(result)["primer.bed"].split("\n")[3]).toContain(alternate.join("\t"));
  const { round } = await design({}, { from: result, drop: ["virus_2_LEFT_alt1"] });
  expect([round.dropped, round.tubes]).toEqual([
    [],
    [{ pool: Number(alternate[4]), remove: ["virus_2_LEFT_alt1"], add: [] }],
  ]);
});

test("our own primer.bed gives back its names and tails", async () => {
  const panel = await design({ targets: snps(3) }, { ...LAB, ...TAILS });
  const result = await design({ targets: snps(4).slice(3) }, { from: bytes(filesOf(panel)["primer.bed"]) });
  expect([ordered(result), result.settings]).toEqual([["P7", "P8"], expect.objectContaining(TAILS)]);
  for (const { name, oligo } of panel.primers) expect(named(result.primers)[name].oligo).toBe(oligo);
});

test("tiles are cut to fit kept primers, and only what those miss gets new ones", async () => {
  const fasta = (nameOf) => bytes(rows.map((cells, at) => `>${nameOf(cells, at)}\n${cells[6]}\n`).join(""));
  const inner = { ...REGION, start: 1150, end: 2800 };
  for (const keep of [textOf(rows), fasta((cells) => cells[3]), fasta((_, at) => `oligo${at}`)]) {
    const result = await design({ targets: [inner] }, { ...TILING, keep });
    expect([ordered(result), unread(result, inner.start, inner.end)]).toEqual([[], []]);
    expect(result.targets.flatMap(({ concerns = [] }) => concerns.map(({ kind }) => kind))).not.toContain("overlap");
  }
  const keep = textOf(rows.filter((cells) => !cells[3].startsWith("virus_4_")));
  const longer = await design({ targets: [{ ...REGION, end: 3500 }] }, { ...TILING, keep });
  expect(longer.targets.filter(({ kept }) => kept)).toHaveLength(first.targets.length - 1);
  expect([ordered(longer).length <= 8, unread(longer, 1000, 3500)]).toEqual([true, []]);
});

test("a scheme grows along a region that is added to it", async () => {
  const result = await design({ targets: [{ ...REGION, end: 3500 }] }, { from: first });
  expect([ordered(result).length <= 6, unread(result, 1000, 3500)]).toEqual([true, []]);
  expect(result.round.unchanged).toBe(first.targets.length);
});

test("an amplicon across the origin of a circle stands", async () => {
  const ring = { ring: reference.chr1.slice(0, 1500) };
  const targets = [5, 700].map((start) => ({ contig: "ring", start, end: start + 1 }));
  const panel = await design({ reference: ring, targets }, { ...LAB, circular: true });
  expect(panel.targets[0].amplicon.end).toBeGreaterThan(1500);
  for (const from of [panel, bytes(filesOf(panel)["primer.bed"])]) {
    const result = await design({ reference: ring }, { from, circular: true });
    expect(result.targets.map(({ amplicon }) => amplicon)).toEqual(
      expect.arrayContaining(panel.targets.map(({ amplicon }) => amplicon)),
    );
  }
});
