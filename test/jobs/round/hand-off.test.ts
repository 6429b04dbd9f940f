import { expect, test } from "vitest";
import { outputFiles } from "../../../bindings/formats/write/outputs.js";
import { reverseComplement } from "../../support/dna.js";
import { design, filesOf, LAB, named, reference, rowsOf, snp, snps, TAILS } from "./cases.js";

/** Counts a read's alleles as GTseq_Genotyper_v3.pl describes: by its first 14 bases, then by each probe on either strand. */
function allelesIn(read, loci) {
  const [name, ...cells] = loci.findLast((row) => row[5].slice(0, 14) === read.slice(0, 14));
  const holds = (probe) => [read, reverseComplement(read)].some((strand) => new RegExp(probe).test(strand));
  return [name, ...[0, 1].flatMap((at) => (holds(cells[2 + at]) ? cells[at] : []))];
}

test("primers are named after their targets in every file, and repeated names are made distinct", async () => {
  const gene = { name: "rpoB", contig: "chr1", start: 5000, end: 5400 };
  const targets = [snp(1), snp(2, { name: "rs1" }), snp(3, { name: "=a b" }), gene];
  const result = await design({ targets }, { ...LAB, tile: true, nameBy: "target" });
  const names = result.primers.map(({ name }) => name);
  expect(names).toEqual(expect.arrayContaining(["rs1_F", "rs1_R", "rs1_2_F", "_a_b_R", "rpoB_1_LEFT", "rpoB_3_RIGHT"]));
  expect(result.notes.join()).toContain("as in rs1_2_F");
  for (const [file, text] of Object.entries(filesOf(result))) {
    if (file === "amplicons.bed" || file === "gtseq-loci.csv") continue;
    for (const name of names) expect(text, file).toContain(name);
    expect(text, file).not.toMatch(/\bP\d+\b/);
  }
});

test.for([{}, { readLength: 50 }])("reads of each allele are genotyped by the files, with %j", async (options) => {
  // Only a read from the right reaches the second SNP, and the last two lie in each other's probes.
  const { chr1 } = reference;
  const mask = ["chr1:741-795"];
  const beside = {
    ...snp(6),
    name: "beside",
    start: 2403,
    end: 2404,
    ref: chr1[2403],
    alt: chr1[2403] === "C" ? "T" : "C",
  };
  const targets = [...snps(6), beside];
  const result = await design({ targets }, { mask, ...LAB, ...TAILS, ...options, nameBy: "target" });
  const files = filesOf(result);
  const loci = files["gtseq-loci.csv"]
    .trimEnd()
    .split("\n")
    .map((line) => line.split(","));
  const rows = rowsOf(files["amplicons.tsv"], "\t");
  expect(rows.map(({ target, ref, alt }) => [target, ref, alt])).toEqual(
    targets.map(({ name, ref, alt }) => [name, ref, alt]),
  );
  expect(rows[1].read_one).toBe(options.readLength ? "right" : "left");
  for (const [at, row] of rows.entries()) {
    const [first, offset] = [row.product_position - 1, Number(row.offset_in_product)];
    expect(row.product_sequence).toBe(chr1.slice(first, first + Number(row.product_length)));
    expect(first + offset).toBe(targets[at].start);
    expect(row[`${row.read_one}_oligo`]).toBe(TAILS.leftTail + row[`${row.read_one}_sequence`]);
    expect(row[`${row.read_one}_name`]).toMatch(/_F$/);
    for (const allele of [row.ref, row.alt]) {
      const plus = [...row.product_sequence].with(offset, allele);
      if (at > 4) plus[targets[11 - at].start - first] = targets[11 - at].alt;
      const read = (row.read_one === "left" ? plus.join("") : reverseComplement(plus.join(""))).slice(
        0,
        options.readLength,
      );
      expect(read[row.offset_in_read_one]).toBe(row.read_one === "left" ? allele : reverseComplement(allele));
      expect(allelesIn(read, at > 4 ? [loci[at]] : loci)).toEqual([row.target, allele]);
    }
  }
  const { warning } = outputFiles(result).find(({ name }) => name === "gtseq-loci.csv");
  expect(warning()).toMatch(/counts only the last: .*rs6.*beside/);
});

test("pooling.csv has each stock once in each of its tubes, at the design's concentration", async () => {
  const options = { primerLength: 7, maxAmplicon: 300, filters: false, pools: 2, primerConcentration: 200 };
  const result = await design({ targets: snps(20) }, options);
  expect(result.primers.some(({ targets }) => targets > 1)).toBe(true);
  const files = filesOf(result);
  const [rows, wells] = [rowsOf(files["pooling.csv"], ","), rowsOf(files["plates.csv"], ",")];
  for (const { pool, primers } of result.pools) {
    const own = rows.filter((row) => Number(row.Pool) === pool);
    expect(own.map(({ Name }) => Name)).toEqual(primers);
    const volume = own.reduce((sum, row) => sum + Number(row["Volume (uL)"]), 0);
    for (const row of own) {
      const inPool = (1000 * row["Stock (uM)"] * row["Volume (uL)"]) / volume;
      expect((inPool * row["Pool per 25 uL reaction (uL)"]) / 25 / 200).toBeCloseTo(1, 1);
      expect(row["Well Position"]).toBe(wells.find(({ Name }) => Name === row.Name)["Well Position"]);
    }
  }
});

test("targets without alleles have no locus file, and an uncovered one has its reason in the table", async () => {
  const result = await design({ targets: ["chr1:3", "chr1:900"] }, LAB);
  const files = filesOf(result);
  expect(files).not.toHaveProperty("gtseq-loci.csv");
  expect(rowsOf(files["amplicons.tsv"], "\t")[0]).toMatchObject({
    status: "uncovered",
    concerns: named(result.targets)["chr1:3"].reason,
  });
});
