import { expect, test } from "vitest";
import { readVariants } from "../../../bindings/formats/read/variants.js";
import { Job } from "../../../bindings/model/job.js";
import { bytes, listed, refusal } from "../../support/saved-files.js";

const vcf = (...records) =>
  bytes(`#CHROM POS ID REF ALT QUAL FILTER INFO\n${records.join("\n")}`.replaceAll(" ", "\t"));

test.each([
  ["a substitution", "A G", ["9 10"]],
  ["one inside a longer REF", "ACT AGT", ["10 11"]],
  ["a deletion, without the base before it", "ACT A", ["10 12"]],
  ["a deletion in a repeat, at its leftmost", "CAAA CAA", ["10 11"]],
  ["a deletion before the base that is given", "GA A", ["9 10"]],
  ["an insertion, on both sides", "A ATT", ["9 11"]],
  ["an insertion before the base", "A TA", ["8 10"]],
  ["each of several alleles", "AC A,ACG,GC,TC", ["10 11", "10 12", "9 10"]],
  ["a symbolic deletion", "A <DEL> . . END=20", ["10 20"]],
  ["a symbolic insertion", "A <INS>", ["9 11"]],
  ["a breakend", "A A[2:5[", ["9 11"]],
  ["no allele at all", "A .,*,<NON_REF> . . END=500", []],
])("%s masks the bases that it changes", async (_, alleles, spans) => {
  expect(listed(await readVariants(vcf(`1 10 . ${alleles}`), 0, new Job()))).toEqual(spans.map((span) => `1 ${span}`));
});

test("the frequency floor holds for each allele, and a variant without one counts", async () => {
  const job = new Job();
  const infos = [
    "AF=0.1",
    "EUR_AF=0.5;AF=0.09",
    "AC=1;AN=100",
    "AC=10;AN=100",
    "FREQ=a:0.99,0.01|b:0.8,0.2",
    "CAF=0.99,0.01",
    "DP=3",
  ];
  const file = vcf(...infos.map((info, at) => `1 ${at + 1} . A G . . ${info}`), "1 20 . AC GC,A . . AF=0.01,0.3");
  expect([...(await readVariants(file, 0.1, job)).end]).toEqual([1, 4, 5, 7, 21]);
  expect(job.warnings).toEqual(["avoidVariants: 1 variant with no allele frequency in INFO counted as common"]);
});

test("only wanted spans are kept", async () => {
  const file = vcf("1 10 . A G", "2 10 . A G", "2 50 . A G", "2 9 . A AT");
  const wanted = (contig, start, end) => contig === "2" && start < 10 && end > 9;
  expect(listed(await readVariants(file, 0, new Job(), wanted))).toEqual(["2 9 10", "2 8 10"]);
});

test("a file that is no VCF is refused", async () => {
  expect(await refusal(readVariants(bytes("1\t5\t6\n"), 0, new Job()))).toMatch(/^INVALID_INPUT: .*use --mask/);
  expect(await refusal(readVariants(bytes(""), 0, new Job()))).toMatch(/^INVALID_INPUT: .*empty/);
});

test.each([
  ["10 . A <DEL>,<DEL> . . END=90;SVLEN=-80,-5;AF=0.001,0.5", ["1 10 15"]],
  ["10 . A <DEL>,<INS> . . END=90;SVLEN=80,300;AF=0.001,0.5", ["1 9 11"]],
  ["10 . A <DEL>,<DUP> . . SVLEN=80,5;AF=0.001,0.5", ["1 10 15"]],
  ["0 . N <DEL> . . END=30;AF=0.5", ["1 0 30"]],
  ["0 . N .A . . AF=0.5", []],
  ["10 . A G . . AF=.;AC=1;AN=5000", []],
  ["10 . AC GC,A . . AF=0.5,.;AC=2500,1;AN=5000", ["1 9 10"]],
  ["10 . A G . . AF=.;AC=0;AN=0;CAF=0.999,0.001", []],
])("each allele of %s has its own length and frequency", async (record, spans) => {
  const job = new Job();
  expect(listed(await readVariants(vcf(`1 ${record}`), 0.01, job))).toEqual(spans);
  expect(job.warnings).toEqual([]);
});
