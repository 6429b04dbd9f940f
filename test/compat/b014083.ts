// A user's program, written against release b014083 and never to be changed but by adding to it. It uses every export,
// option and flag that was new in that release, and prints what it saw. Its argument is the folder of that release's
// stored designs.
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type * as types from "primercover";
import { design, dimerEnergy, meltingTemperature, openReference, readDesign, resultFiles } from "primercover";
import * as node from "primercover/node";
import { alsoByCommand, record, reference, run, saved, seen } from "./recording.js";

/** The types that were new. */
export type Named = [
  [types.CheckSettings, types.CheckSummary, types.NearMiss, types.CoverPrimer, types.CoverSettings],
  [types.TemplateResult, types.TemplateSite, types.ErrorPlace, types.JobControls, types.Stage, types.Contig],
  [types.Checksums, types.Concern, types.CoveredTarget, types.Dimer, types.FilterName, types.Method, types.Pool],
  [types.Summary, types.TiledRegion, types.TradeOffPoint, types.UncoveredTarget, types.FileOptions, types.Resources],
  [types.ReferenceInput, types.TargetsInput, types.PrimersInput, types.Region],
];

const STORED = process.argv[2];
const small = { reference, targets: join(STORED, "../06f6103/snps.vcf") };
const ordinary = { tm: 60, minAmplicon: 100, maxAmplicon: 300 };
const tails = { leftTail: "TCGTCGGCAGCGTC", rightTail: "GTCTCGTGGGCTCGG" };
const gff = saved(
  "genes.gff3",
  "##gff-version 3\nchr20_slice\t.\tgene\t100\t900\t.\t+\t.\tID=g\nchr20_slice\t.\texon\t5000\t5040\t.\t+\t.\tID=e\n",
);
const sheet = saved("primers.csv", "name,old,new\np,ACGTTGCAAGGC,GATTACAGGCTC\n");

const DESIGNS: Record<string, [types.DesignInput<string>, types.DesignOptions<string>]> = {
  verdict: [small, {}],
  matched: [small, ordinary],
  tailed: [small, { ...ordinary, ...tails, anchor: 14, offTargetLength: 1500, maxPoolSize: 4 }],
  tiled: [
    { reference, targets: saved("region.bed", "chr20_slice\t5000\t6500\n") },
    { ...ordinary, tile: true, pools: 2 },
  ],
  specific: [small, { primerLength: 10, maxAmplicon: 300, maxOffTarget: 0, tradeOff: true }],
  uncounted: [small, { ...ordinary, countProducts: false, avoidDimers: false }],
  feature: [
    { reference, targets: gff },
    { feature: "exon", keep: sheet, primerColumns: "new" },
  ],
};
for (const [name, [input, options]] of Object.entries(DESIGNS)) {
  alsoByCommand(name, "design", input, options, await node.design(input, options));
}

const checked = { reference, primers: join(STORED, "tailed.json") };
const judging = { ...tails, anchor: 12, offTargetLength: 2000, background: reference };
alsoByCommand("check", "check", checked, judging, await node.check(checked, judging));

// Stored designs open whole, give their files again, and are judged by the rule that they were made under.
for (const name of readdirSync(STORED).filter((file) => file !== "fields.json")) {
  const stored: types.DesignResult = JSON.parse(readFileSync(join(STORED, name), "utf8"));
  const opened = await readDesign(readFileSync(join(STORED, name)));
  assert.deepEqual(opened, stored);
  const names: types.InputNames = { reference: "reference.fa.gz" };
  const files = await resultFiles(opened, names);
  assert.deepEqual(JSON.parse(files["design.json"]), stored);
  const { summary } = await node.check({ reference, primers: opened });
  assert.deepEqual([summary.covered, summary.offTarget], [stored.summary.covered, stored.summary.offTarget], name);
  record(`stored ${name}`, summary, [`products ${summary.products}`, ...Object.keys(files)]);
}
const again = await node.design(small, { ...ordinary, keep: join(STORED, "matched.json") });
assert.equal(again.summary.newPrimerCount, 0);

// An open reference serves many calls, until it is closed.
const opened: types.OpenReference[] = [
  await openReference(readFileSync(reference)),
  await node.openReference(reference, { threads: 1 }),
];
for (const open of opened) {
  const input = { reference: open, targets: ["chr20_slice:5000"] };
  assert.deepEqual([(await design(input)).summary.covered, typeof open.name], [1, "string"]);
  await open.close();
  await assert.rejects(design(input), { name: "PrimercoverError" });
}

const buffer: Partial<types.Conditions> = { sodium: 60, magnesium: 2 };
const oligo = "GATTACAGGCTCATGCAAGT";
const figures = [
  meltingTemperature(oligo),
  meltingTemperature(oligo, buffer),
  dimerEnergy(oligo, "TTTACTTGCATG", buffer),
];
record("thermo", figures, [`figures ${figures.map((figure) => figure.toFixed(1))}`]);

const folder = saved("old.txt", "").replace("old.txt", "forced");
const words = ["design", "-r", reference, "-t", "chr20_slice:5000", "-o", folder, "--force"];
assert.deepEqual([run(...words).status, run(...words).status], [0, 0]);

console.log(JSON.stringify(seen));
