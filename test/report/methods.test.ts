import { expect, test } from "vitest";
import { designSummary } from "../../bindings/cli/summary.js";
import { resolveOptions } from "../../bindings/model/options.js";
import { toReportData } from "../../bindings/report/data.js";
import { methodsParagraph } from "../../bindings/report/methods.js";
import { originOf } from "../../bindings/report/origin.js";
import { madeUpResult } from "./made-up.js";

const paragraph = (result, names) => methodsParagraph(toReportData(result, originOf(result, names)));

test("the methods claim no count that was not made, and no tail that is not there", () => {
  const text = paragraph(madeUpResult(40, 30), { reference: "genomes/hg38.fa" });
  expect(text).toContain("primercover 0.1.0 on a reference (hg38.fa).");
  expect(text).toContain(
    "30 primers of 12 bases in one tube, and covers 40 of 40 targets with products of 100 to 139 bases",
  );
  expect(text).toContain("Off-target products were not counted. Dimers were not counted.");
  expect(text).not.toMatch(/tail|predicts|read 1/);
});

test("the methods give the run's own conditions, rule, tails and counts", () => {
  const result = madeUpResult(4, 6);
  result.settings = resolveOptions({ tm: 60, magnesium: 3, tmDrop: 8, dimerLimit: -7 }, "design");
  Object.assign(result.summary, { tmRange: [59, 61.5], offTarget: 2, backgroundProducts: 1, extensibleDimers: 0 });
  result.primers[5].targets = 0;
  result.primers[0].oligo = `GGCC${result.primers[0].sequence}`;
  const text = paragraph(result);
  expect(text).toContain("5 primers of 12 bases");
  expect(text).toMatch(/3 mM Mg²⁺.* are 59.0 to 61.5 °C/);
  expect(text).toContain("Some oligos carry the 5′ tail GGCC");
  expect(text).toContain("and a background, for sites that melt within 8 °C of a perfect match, predicts 2 off-target");
  expect(text).toContain("0 extensible dimers at or below -7 kcal/mol");
});

test("a later round says what changed and what each pool needs, and its command starts from the earlier one", () => {
  const result = madeUpResult(4, 6);
  result.settings = { ...result.settings, replace: ["rs1", "my target"] };
  result.summary.newPrimerCount = 2;
  result.pools = [1, 2].map((pool) => ({ pool, primers: [], targets: 2, dimers: 0 }));
  const tubes = [{ pool: 2, remove: ["P7", "P8"], add: ["P1", "P2"] }];
  const names = { added: [], replaced: ["rs1"], dropped: [], lost: ["my target"] };
  result.round = { number: 2, unchanged: 3, ...names, tubes, retired: [], failedEnds: [], files: [] };
  const text = designSummary(result).join("\n");
  expect(text).toContain("  1 target replaced: rs1\n  1 target lost, as no other amplicon was found: my target\n");
  expect(text).toContain("  Pool 2: take out P7, P8; add P1, P2\n");
  expect(text).toContain("Round 2: 2 oligos to order (3 targets unchanged, 1 replaced, 1 lost");
  expect(originOf(result, { reference: "ref.fa" }).command).toBe(
    "primercover design --reference ref.fa --from FROM --replace rs1 'my target' --out results",
  );
  expect(text).toMatch(/Range of Tm.*\n.*unless --replace or --drop names them/);
  expect(originOf(result, { maxAmplicon: 1000 }).command).toContain("--max-amplicon 1000");
  result.filters = { sites: 9, removed: { excluded: 2 } };
  expect(originOf(result).command).not.toContain("--exclude");
  expect(paragraph(result)).toContain("as round 2 of a panel in which 3 targets kept the earlier primers");
});
