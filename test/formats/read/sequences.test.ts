import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { readFlanks } from "../../../bindings/formats/read/flanks.js";
import { readPrimers } from "../../../bindings/formats/read/primers.js";
import { Job } from "../../../bindings/model/job.js";
import { dataFile } from "../../support/environment.js";
import { bytes, listed, refusal, utf16, workbook } from "../../support/saved-files.js";

const primers = (content, job = new Job()) => readPrimers(bytes(content), "primers", job);
const flanks = (content) => readFlanks(bytes(content), new Job());

describe("primers", () => {
  const CLEAN = [
    { name: "one", sequence: "ACGTTGCAAGGC" },
    { name: "two", sequence: "GGRTTNCA" },
  ];

  test.each(
    Object.entries({
      FASTA: ">one first primer\nACGTTG\ncaaggc\n\n>two\nGGRUUNCA",
      "FASTA as UTF-16": utf16(">one\r\nACGTTGCAAGGC\r\n>two\r\nGGRTTNCA\r\n"),
      "a table": "Primers\n\nWell;Sequence Name;Sequence (5'-3')\nA1;one;5'-ACG TTG CAA GGC-3'\nA2;two;GGRTTNCA\n",
      "a table with an oligo beside the sequence":
        "name\tsequence\toligo\none\tACGTTGCAAGGC\tTTACGTTGCAAGGC\ntwo\tGGRTTNCA\tTTGGRTTNCA\n",
      "a table without a header": "one ACGTTGCAAGGC\ntwo GGRTTNCA\n",
      "primer.bed": "# scheme\nc\t1\t13\tone\t1\t+\tACGTTGCAAGGC\nc\t50\t58\ttwo\t1\t-\tGGRTTNCA\n",
      "a workbook": workbook({ Order: [["Primer", "Seq"], ...CLEAN.map(Object.values)] }),
      "a list": CLEAN.map(({ name, sequence }) => ({ name, sequence: sequence.toLowerCase() })),
    }),
  )("%s", async (_, content) => {
    expect(await primers(content)).toEqual(CLEAN);
  });

  test("a table of pairs gives both of each", async () => {
    const read = await primers("id,Forward,Reverse\na,ACGTAC,TTGGCC\nb,CCCCGG,\n");
    expect(read.map(Object.values).join(" ")).toBe("a_Forward,ACGTAC a_Reverse,TTGGCC b_Forward,CCCCGG");
  });

  test("every primer gets a name of its own", async () => {
    const job = new Job();
    const named = { name: "P1", sequence: "ACGT" };
    expect((await primers(["ACGT", named, named], job)).map(({ name }) => name)).toEqual(["P1_3", "P1", "P1_2"]);
    expect(job.warnings).toEqual(["primers: 1 repeated name got a suffix such as _2"]);
    expect((await primers("ACGTAC\nGGCCAA\n")).map(({ name }) => name)).toEqual(["P1", "P2"]);
  });

  test.each([
    ["", /there are no primers/],
    [">a\nACGT\n>b\nACXT\n", /line 3: the primer "b" holds "X"/],
    [">a\n>b\nACGT\n", /line 1: the primer "a" has no sequence/],
    ["name,sequence\na,ACGT\nb,\n", /line 3: the row "b" has no sequence/],
    ["a,ACGTXACGT\nb,ACGTACGT\n", /called "sequence"|holds "X"/],
    [`>chr1\n${"ACGT\n".repeat(500)}`, /is this a reference/],
    ["a,ACGTACGT\nname,sequence\nb,ACGTAC\n", /line 1: this row lies above the header/],
    ["##fileformat=VCFv4.2\n", /this is a VCF/],
    ["chr1\t5\t6\n", /column called "sequence"/],
    [[5], /primers\[0\]: expected a sequence/],
  ])("%j is refused", async (content, message) => {
    expect(await refusal(primers(content))).toMatch(new RegExp(`^INVALID_INPUT: .*(${message.source})`));
  });
});

describe("flanks", () => {
  const MARKERS = [
    ["m1", "ACGTAC[A/G]ttRca"],
    ["m2", "GGCC[-/AT]CCAAT"],
  ];

  test.each(
    Object.entries({
      "a table without a header": MARKERS.map(([name, sequence]) => `${name},1A,${sequence}\n`).join(""),
      "a table with the names last": MARKERS.map(([name, sequence]) => `1A,${sequence},${name}\n`).join(""),
      "a table with a title": `Wheat\nchr;Sequence;SNP ID\n${MARKERS.map(([name, sequence]) => `1A;${sequence};${name}`).join("\r\n")}`,
      FASTA: ">m1 first\nACGTAC[A/\nG]ttRca\n>m2\nGGCC [-/AT] CCAAT\n",
      "a workbook": workbook({ Markers: MARKERS }),
      "a list": MARKERS.map(([name, sequence]) => ({ name, sequence })),
    }),
  )("%s", async (_, content) => {
    const { reference, targets } = await flanks(content);
    expect({ ...reference }).toEqual({ m1: "ACGTACAttRca", m2: "GGCCATCCAAT" });
    expect(listed(targets)).toEqual(["m1 6 7 m1", "m2 4 6 m2"]);
  });

  test("markers with the same name, an odd name or none get contigs of their own", async () => {
    const { reference, targets } = await flanks(
      ["a", "a", "__proto__", undefined].map((name) => ({ name, sequence: "AC[G]T" })),
    );
    expect(Object.keys(reference)).toEqual(["a", "a_2", "__proto__", "target4"]);
    expect(targets.names).toEqual(["a", "a", "__proto__", "target4"]);
  });

  test.each([
    ["", /there are no targets/],
    ["a,ACGTACGTACGTAC\nb,ACGT[A/G]ACGT\n", /line 1: the sequence of "a" has no target in brackets/],
    ["a,ACGT[A/G]ACGT\nb,ACGT[A/GACGT\n", /line 2: .*"b" has a bracket without its partner/],
    ["a,ACGT[A/GACGT\nb,ACGT[A/G]ACGT\n", /line 1: .*"a" has a bracket without its partner/],
    ["a,1A,\nb,1B,ACGT[A/G]ACGT\n", /line 1: the row "a, 1A" has no sequence/],
    ["a,ACGT[A/G]AC[C/T]GT\n", /more than one pair of brackets/],
    [">a\nMKLVE[A/G]ACGT\n", /holds "L", which is no base/],
    ["a,ACGT[-/-]ACGT\n", /no bases in its brackets/],
    ["chr1\t5\t6\n", /positions go with --targets/],
  ])("%j is refused", async (content, message) => {
    expect(await refusal(flanks(content))).toMatch(new RegExp(`^INVALID_INPUT: .*${message.source}`));
  });

  test("the 407 wheat markers are read", async (context) => {
    let count = 0;
    for (const name of ["short_primer_design_test", "some_tests", "test_iselect"]) {
      const text = readFileSync(dataFile(context, `flanks/polymarker_${name}.csv`), "utf8");
      const { targets } = await flanks(text);
      const lines = text
        .trim()
        .split("\n")
        .map((line) => line.split(","));
      expect(targets.names).toEqual(lines.map(([id]) => id));
      expect([...targets.start]).toEqual(lines.map(([, , sequence]) => sequence.indexOf("[")));
      count += targets.count;
    }
    expect(count).toBe(407);
  });
});
