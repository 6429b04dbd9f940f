import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { readFlanks } from "../../../bindings/formats/read/flanks.js";
import { Job } from "../../../bindings/model/job.js";
import { dataFile } from "../../support/environment.js";
import { bytes, listed, refusal, workbook } from "../../support/saved-files.js";

const flanks = (content) => readFlanks(bytes(content), new Job());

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
      "Markdown with a row of units": `|n|SNP|seq|\n|-|-|-|\n|||(5'-3')|\n${MARKERS.map((cells, at) => `|${at}|${cells.join("|")}|\n`).join("")}`,
      "a table with a total": `id,seq,score\n${MARKERS.map((cells) => `${cells},1\n`).join("")}Total,,2\n`,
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
