import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { readTargets } from "../../../bindings/formats/read/targets.js";
import { Job } from "../../../bindings/model/job.js";
import { LIMITS } from "../../../bindings/model/limits.js";
import { dataFile } from "../../support/environment.js";
import { bytes, listed, refusal, utf16, workbook } from "../../support/saved-files.js";

const read = (content, settings = {}, job = new Job()) => readTargets(bytes(content), "targets", settings, job);
const rows = async (...args) => listed(await read(...args));

const CLEAN = ["chr20 1234566 1234567 rs1", "chr20 99 100 rs2", "chrX 4999 5000 rs3"];
const HEADER = "##fileformat=VCFv4.2\n#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\n";
const BODY = "chr20\t1234567\trs1\tA\tG\t.\t.\t.\nchr20\t100\trs2\tc\tG,T\t.\tq10\t.\nchrX\t5000\trs3\tG\t.\t.\t.\t.\n";
const VCF = HEADER + BODY;
const BED = "chr20\t1234566\t1234567\trs1\nchr20\t99\t100\trs2\nchrX\t4999\t5000\trs3\n";
const CSV = "name,chrom,pos\nrs1,chr20,1234567\nrs2,chr20,100\nrs3,chrX,5000\n";
const SHEET = [
  ["SNP", "Chromosome", "Position (bp)"],
  ["rs1", "chr20", 1234567],
  [],
  ["rs2", "chr20", "100"],
  ["rs3", "chrX", 5000],
];

const TEXTS = {
  VCF,
  "VCF with samples": VCF.replaceAll("\t.\n", "\t.\tGT\t0/1\n"),
  "VCF with spaces": VCF.replaceAll("\t", "  "),
  "VCF without its header": BODY,
  "VCF saved by a spreadsheet": `"##INFO=<ID=A,Number=1>"\t\t\n${VCF.replace("G,T", '"G,T"')}`,
  "VCF saved as CSV": VCF.replace("G,T", '"G,T"').replaceAll("\t", ","),
  BED,
  "BED with track lines": `browser position chr20:1-9\ntrack name="my SNPs"\n# note\n\n${BED}track name=more\n`,
  "BED with a commented header": `#chrom\tstart\tend\tname\n${BED}`,
  "BED with a header": `chrom\tchromStart\tchromEnd\tname\n${BED}`,
  "BED with spaces": BED.replaceAll("\t", "   ").replace(/^/gm, " "),
  "BED with extra columns": BED.replaceAll("\n", "\t0\t+\tany text\n"),
  "BED with commas": BED.replaceAll("\t", ","),
  "BED with grouped digits": BED.replace("1234566", "1,234,566").replace("1234567", "1 234 567"),
  "BED with quotes": BED.replace(/(chr\w+|rs\d)/g, '"$1"'),
  "typed regions": "chr20:1,234,567 rs1\nchr20:100-100\trs2\n# last\nchrX:5000 rs3\n",
  ".bim": "chr20\trs1\t0\t1234567\tA\tG\nchr20\trs2\t0.25\t100\t0\tC\nchrX rs3 1e-05 5000 T G\n",
  ".map": "chr20 rs1 0 1234567\nchr20 rs2 0 100\nchrX rs3 0 5000\n",
  CSV,
  TSV: CSV.replaceAll(",", "\t"),
  "CSV with semicolons": `sep=;\n${CSV.replaceAll(",", ";").replace("1234567", "1.234.567").replace("100", "100,0")}`,
  "columns of words": CSV.replaceAll(",", "   "),
  "CSV with other headings": CSV.replace("name,chrom,pos", " RS_ID , Chr ,MapInfo"),
  "CSV with a title and empty rows": `My panel: chromosome, position\n,,\n\n${CSV.replace("rs2", ",,\n\nrs2")}`,
  "CSV with quoted cells": CSV.replace(/[^,\n]+/g, '"$&"').replace("1234567", "1,234,567"),
  "CSV with a cell of two lines": CSV.replace("pos", "pos,note").replace("100", '100,"one\nrs9,chr1,5"'),
  "CSV with every digit in its exponent form": CSV.replace("1234567", "1.234567E+06").replace("5000", "5000.0"),
  "CSV with its header repeated": CSV.replace("rs3", "name,chrom,pos\nrs3"),
  "CSV of 1-based starts and ends": CSV.replace("pos", "start,end").replace(/,(\d+)$/gm, ",$1,$1"),
  "CSV of regions": 'id,region\nrs1,"chr20:1,234,567"\nrs2,chr20:100\nrs3,chrX:5000-5000\n',
  "CSV without a header": CSV.slice(CSV.indexOf("\n") + 1),
  "a table under a commented header":
    "# made today\n# chr\tposition\tdepth\tid\nchr20\t1234567\t9999999\trs1\nchr20\t100\t200\trs2\nchrX\t5000\t7000\trs3\n",
};

const SAVINGS = {
  "as it is": (text) => text,
  "with CRLF": (text) => text.replaceAll("\n", "\r\n"),
  "with CR": (text) => text.replaceAll("\n", "\r"),
  "with no last newline": (text) => text.trimEnd(),
  "with a byte-order mark": (text) => `\ufeff${text}`,
  "as UTF-16": (text) => utf16(text.replaceAll("\n", "\r\n")),
  "as big-endian UTF-16": (text) => utf16(text, "be"),
  "as UTF-16 with no mark": (text) => utf16(text, "le", ""),
  gzipped: (text) => gzipSync(text),
  "in two gzip members": (text) => Buffer.concat([gzipSync(text.slice(0, 30)), gzipSync(text.slice(30))]),
  "as a Blob": (text) => new Blob([text]),
};

describe("the same targets, however they were saved", () => {
  test.each(Object.entries(TEXTS))("%s", async (_, text) => {
    for (const [saving, save] of Object.entries(SAVINGS)) expect(await rows(save(text)), saving).toEqual(CLEAN);
  });

  test("a workbook, on whichever sheet", async () => {
    const job = new Job();
    expect(await rows(workbook({ About: [["Ordered in May"]], SNPs: [["Panel"], ...SHEET] }), {}, job)).toEqual(CLEAN);
    expect(job.notes).toContain('targets: read the sheet "SNPs"');
    await read(workbook({ One: SHEET, Two: SHEET }), {}, job);
    expect(job.warnings).toEqual(['targets: only the sheet "One" was read, not "Two"']);
  });

  test("a list of objects and typed regions", async () => {
    const list = [{ contig: "chr20", start: 99, end: 100, name: "rs2" }, "HLA-A*01:01:1,000-2,000", " a|b:5..6 "];
    expect(await rows(list)).toEqual([CLEAN[1], "HLA-A*01:01 999 2000", "a|b 4 6"]);
  });

  test.each([
    ["BED", "", (at) => `c${at % 3}\t${at}\t${at + 1}\tné${at}\r\n`],
    ["CSV", "chr,pos,id,note\r\n", (at) => `c${at % 3},${at + 1},né${at},"two\r\nlines"\r\n`],
  ])("%s of many blocks", async (_, header, line) => {
    const all = Array.from({ length: 40_000 }, (_, at) => at);
    const text = header + all.map(line).join("");
    const expected = all.map((at) => `c${at % 3} ${at} ${at + 1} né${at}`).join();
    for (const content of [text, utf16(text), gzipSync(text), text.replaceAll("\n", "")]) {
      const table = await read(content);
      expect(listed(table).join() === expected).toBe(true);
      expect(table.line.at(-1)).toBe(header ? 80_000 : 40_000);
    }
  });

  test("a line in another encoding leaves the other lines alone", async () => {
    const mixed = Buffer.concat([bytes(CSV.replace("rs2", "gène\ufffd")), Buffer.from("caf\xe9,chr1,5\n", "latin1")]);
    expect((await read(mixed)).names).toEqual(["rs1", "gène\ufffd", "rs3", "café"]);
  });

  test("names in Windows-1252, which is said", async () => {
    for (const text of [CSV, BED]) {
      const job = new Job();
      expect((await read(Buffer.from(text.replace("rs2", "\x80 caf\xe9"), "latin1"), {}, job)).names[1]).toBe("€ café");
      expect(job.notes).toContain("targets: not UTF-8, so read as Windows-1252");
    }
  });
});

test("a VCF record spans its REF, or what END or SVLEN says of a symbolic allele", async () => {
  const records = [
    ["10 . CAG C . . .", "1 9 12"],
    ["10 a C CTT,CT . . END=99", "1 9 10 a"],
    ["10 a C <DEL> . . CIEND=5;END=50", "1 9 50 a"],
    ["10 . C <INS>,<DEL> . . SVLEN=300,-20", "1 9 30"],
    ["10 . C <INS> . . SVLEN=300", "1 9 10"],
    ["10 . C C[2:5[ . . END=5", "1 9 10"],
    ["0 . N .A . . .", "1 0 0"],
  ];
  const table = await read(HEADER + records.map(([record]) => `1 ${record}\n`.replaceAll(" ", "\t")).join(""));
  expect(listed(table)).toEqual(records.map(([, row]) => row));
  expect([table.refs[0], table.line[0], table.unusable[0]]).toEqual(["CAG", 3, undefined]);
  expect(table.unusable[6]).toMatch(/telomere/);
});

test("PLINK rows with numbers for names, long alleles or no position", async () => {
  const table = await read("1 1234 0 500 A G\n1 b 0 600 A ACG\n0 c 0 0 A G\n1 d 0 -7 A G\n");
  expect(listed(table)).toEqual(["1 499 500 1234", "1 599 602 b", "0 0 0 c", "1 0 0 d"]);
  expect(table.unusable[3]).toMatch(/no position/);
});

describe("coordinates", () => {
  test.each([
    ["chr,pos\n1,10\n", "1 9 10", '"pos" was taken as 1-based'],
    ["chr,pos,ref\n1,10,ACG\n", "1 9 12", '"pos" was taken as 1-based'],
    ["chr,pos (0-based)\n1,10\n", "1 10 11", "taken as 0-based"],
    ["chr,start,end\n1,10,20\n", "1 10 20", '"start" was taken as 0-based, with "end" left out'],
    ["chr,start,end\n1,10,10\n", "1 9 10", '"start" was taken as 1-based, with "end" included'],
    ["1\t10\n", "1 9 10", "column 2 was taken as 1-based"],
    ["1:10-20\n", "1 9 20", "typed regions were taken as 1-based"],
  ])("of %j are said", async (text, row, note) => {
    const job = new Job();
    expect(await rows(text, {}, job)).toEqual([row]);
    expect(job.notes.join()).toContain(note);
  });

  test("can be overridden for targets, and the override leaves masks alone", async () => {
    expect(await rows("chr,pos\n1,10\n", { coordinates: "0-based" })).toEqual(["1 10 11"]);
    expect(await rows("1\t10\t10\n", { coordinates: "1-based" })).toEqual(["1 9 10"]);
    expect(await refusal(read(VCF, { coordinates: "0-based" }))).toMatch(
      /^UNSUPPORTED: .*VCF file, which counts from 1/,
    );
    expect(listed(await readTargets(bytes("1\t10\t20\n"), "mask", { coordinates: "1-based" }, new Job()))).toEqual([
      "1 10 20",
    ]);
  });
});

const damaged = workbook({ A: SHEET }, 0);
damaged[Buffer.from(damaged).indexOf("1234567")] = 0x39;

test.each([
  ["an empty file", "", /targets: there are no targets/],
  ["a header alone", HEADER, /there are no targets/],
  ["a rounded position", CSV.replace("1234567", "1.23E+07"), /line 2: the position "1.23E\+07" has been rounded/],
  ["a rounded BED start", BED.replace("99", "1e+05"), /line 2: the start "1e\+05" has been rounded/],
  ["a rounded POS", VCF.replace("5000", "1,23E+07"), /line 5: the POS "1,23E\+07" has been rounded/],
  ["a decimal point", CSV.replace("5000", "5.000"), /line 4: .*could be a decimal or 5000/],
  ["a fraction", CSV.replace("100", "100.5"), /line 3: the position "100.5" is not a whole number/],
  ["a negative start", BED.replace("99", "-9"), /line 2: the start "-9" is negative/],
  ["a huge position", BED.replace("100", "9".repeat(17)), /line 2: .*too large/],
  ["a missing position", CSV.replace("100", ""), /line 3: the position is missing/],
  ["a missing contig", CSV.replace("chrX", ""), /line 4: the contig is missing/],
  ["position 0", CSV.replace("100", "0"), /line 3: there is no position 0.*--coordinates 0-based/],
  ["an end before its start", BED.replace("100", "98"), /line 2: the end, 98, lies before the start, 99/],
  ["a BED counted from 1", "1\t10\t10\n1\t20\t20\n", /every row starts where it ends.*--coordinates 1-based/],
  [
    "a BED whose first start is missing",
    "1\t\t10\ta\n1\t19\t20\tb\n",
    /line 2: .*a start and an end, and the first only/,
  ],
  ["a cut-off BED", `${BED}chr1\t5`, /line 4: the end is missing/],
  ["a cut-off VCF", `${VCF}chr1\t5\trs4`, /line 6: .*cut off/],
  ["a bad REF", VCF.replace("\tc\t", "\t-\t"), /line 4: the REF allele "-"/],
  ["an END before POS", `${HEADER}1\t50\t.\tA\t<DEL>\t.\t.\tEND=5\n`, /line 3: END, 5, lies before POS, 50/],
  ["unquoted commas in a number", CSV.replace("1234567", "1,234,567"), /line 2: the row has 5 cells and the header 3/],
  ["an open quotation", CSV.replace("rs2", '"rs2'), /line 3: a quotation mark is not closed/],
  ["totals among the rows", `${CSV}Total,3,1239667\nrs4,chr1,5\n`, /line 5: this is a row of totals/],
  ["a header sorted among the rows", `a,chr1,5\n${CSV}`, /line 1: this row lies above the header/],
  ["two builds", "chr,pos_hg19,pos_hg38\n1,5,6\n", /line 1: "pos_hg19" and "pos_hg38" could each be the position/],
  ["unknown headings", "a,b,c\n1,2,3\n", /no row names a contig and a position column.*"a,b,c"/],
  ["FASTA", ">chr1\nACGT\n", /this is FASTA.*swapped/],
  ["flanks", "m1,ACGT[A/G]ACGT\n", /give it as --flanks/],
  ["JSON", '{\n"rs1":1}', /this is JSON/],
  ["BCF", gzipSync("BCF\x02\x02"), /BCF file.*bcftools view/],
  ["PLINK's .bed", Uint8Array.of(0x6c, 0x1b, 1, 255), /give the .bim/],
  ["an .xls", Uint8Array.of(0xd0, 0xcf, 0x11, 0xe0), /save it as .xlsx or CSV/],
  ["other binary data", Uint8Array.of(1, 0, 0, 2, 9), /binary file/],
  ["cut-off gzip", gzipSync(BED).subarray(0, -12), /cut off/],
  ["a cut-off workbook", workbook({ A: SHEET }).subarray(0, 400), /the workbook is cut off or corrupt/],
  ["a workbook with a changed digit", damaged, /the workbook is cut off or corrupt/],
  ["a bad item", ["1:5", { contig: "1", start: 2.5, end: 3 }], /targets\[1\]: start and end must be whole numbers/],
  ["a bad region", ["chr1"], /targets\[0\]: "chr1" is not a region/],
])("%s is refused with its cause", async (_, content, message) => {
  const outcome = await refusal(read(content));
  expect(outcome).toMatch(/^INVALID_INPUT: targets/);
  expect(outcome).toMatch(message);
});

describe("limits", () => {
  test("the count of targets, from both sides", async () => {
    const many = Buffer.alloc(6 * (LIMITS.targets + 1), "1\t1\t2\n");
    expect((await read(many.subarray(6))).count).toBe(LIMITS.targets);
    expect(await refusal(read(many))).toMatch(/^LIMIT_EXCEEDED: targets, line 4000001: .* 4,000,000 records/);
  });

  test("the length of a name, from both sides", async () => {
    const line = (length) => `1\t1\t2\t${"n".repeat(length)}\n`;
    expect((await read(line(LIMITS.nameLength))).names[0]).toHaveLength(LIMITS.nameLength);
    expect(await refusal(read(line(LIMITS.nameLength + 1)))).toMatch(/^LIMIT_EXCEEDED: .*characters in the name/);
  });

  test("the length of a line, from both sides", async () => {
    const line = (length) => Buffer.concat([bytes(`${BED}1\t1\t2\tn\t`), Buffer.alloc(length, "x")]);
    expect((await read(line(LIMITS.lineBytes - 8))).count).toBe(4);
    expect(await refusal(read(line(LIMITS.lineBytes - 7)))).toMatch(/^LIMIT_EXCEEDED: .*a line is longer/);
  });

  test("a workbook that would expand too far, or has a cell far out", async () => {
    const swollen = Buffer.from(workbook({ A: SHEET }));
    const entry = swollen.lastIndexOf("PK\x01\x02");
    const padded = Buffer.concat([swollen.subarray(0, -22), Buffer.alloc(2 ** 19), swollen.subarray(-22)]);
    padded.writeUInt32LE(2 ** 19, entry + 20);
    padded.writeUInt32LE(2 ** 28, entry + 24);
    expect(await refusal(read(padded))).toMatch(/^LIMIT_EXCEEDED: .*expands past the limit of 256 MB/);
    const far = workbook({ A: '<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>' });
    expect(await refusal(read(far))).toMatch(/^LIMIT_EXCEEDED: .*16,000,000 cells/);
  });

  test("an abort stops the reading", async () => {
    expect(await refusal(read(BED, {}, new Job({ signal: AbortSignal.abort() })))).toMatch(/^ABORTED/);
  });
});

describe("public files", () => {
  test("the 50 VCFs of the specification have the counts that bcftools finds, less reference blocks", async (context) => {
    const counts = readFileSync(dataFile(context, "formats/vcf/counts.tsv"), "utf8").trim().split("\n").slice(1);
    expect(counts).toHaveLength(50);
    for (const [name, count] of counts.map((line) => line.split("\t"))) {
      const content = readFileSync(dataFile(context, `formats/vcf/${name}`));
      const blocks = String(content).match(/^(?:[^\t\n]+\t){4}<\*>\t/gm)?.length ?? 0;
      expect((await readTargets(content, "mask", {}, new Job())).count, name).toBe(Number(count) - blocks);
    }
  });

  test.for([3, 4, 5, 6, 7, 8, 9, 12, "_file"])("bed%s.bed", async (kind, context) => {
    const text = readFileSync(dataFile(context, `formats/bed/bed${kind}.bed`), "utf8");
    const lines = text.split("\n").filter((line) => /^\w/.test(line));
    expect(await rows(text)).toEqual(lines.map((line) => line.split("\t", 4).join(" ")));
  });
});
