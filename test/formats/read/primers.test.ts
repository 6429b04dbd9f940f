import { describe, expect, test } from "vitest";
import { readPrimers } from "../../../bindings/formats/read/primers.js";
import { Job } from "../../../bindings/model/job.js";
import { bytes, refusal, utf16, workbook } from "../../support/saved-files.js";

const primers = (content, job = new Job()) => readPrimers(bytes(content), "primers", job);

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
    expect(await primers(content)).toMatchObject(CLEAN);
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
