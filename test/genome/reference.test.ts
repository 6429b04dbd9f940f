import { readFileSync } from "node:fs";
import { gunzipSync, gzipSync } from "node:zlib";
import { describe, expect, onTestFinished, test } from "vitest";
import { LIMITS } from "../../bindings/model/limits.js";
import { randomDna, seededRandom } from "../support/dna.js";
import { dataFile } from "../support/environment.js";
import { BINARIES } from "../support/kernel.js";
import { fasta, MemoryFile, readSequences, twoBit } from "../support/references.js";

const random = seededRandom(1);
const SEQUENCES = {
  "HLA-A*01:01|x": randomDna(random, 500, "ACGTacgtNn"),
  ["long".repeat(500)]: randomDna(random, 300_000, "ACGTACGTRYSWKMBDHVNryswkmbdhv"),
  empty: "",
  é: "ACGT",
};
const CLEAN = fasta(SEQUENCES).text;
const read = (content, binary) => readSequences(new MemoryFile(content), binary);

function parseSimply(text) {
  const records = text.split(">").slice(1);
  return Object.fromEntries(records.map((record) => [/\S+/.exec(record)[0], record.replace(/^.*|\s/g, "")]));
}

describe("FASTA gives the clean file's sequences", () => {
  const forms = {
    "as it is": CLEAN,
    "with CRLF": CLEAN.replaceAll("\n", "\r\n"),
    "with CR alone": CLEAN.replaceAll("\n", "\r"),
    "on very long lines": fasta(SEQUENCES, { width: 1e6 }).text,
    "on ragged lines": CLEAN.replace(/^[^>].*/gm, (line) => line.replace(/.{7}T/g, "$&\n")),
    "with blank lines and trailing blanks": `\n \n${CLEAN.replaceAll("\n", " \t\n\n")}`,
    "with no last newline": CLEAN.trimEnd(),
    "joined from files with no last newline": CLEAN.replaceAll("\n>", ">").replace("empty>", "empty\n>"),
    "joined from files with byte-order marks": CLEAN.replaceAll(">", "\ufeff>"),
    "with descriptions": fasta(SEQUENCES, { description: `\t5'>3'; ${"word ".repeat(40_000)}` }).text,
    "with comments": `;a comment\n${CLEAN.replace(/^>.*\n/gm, "$&; > EEE\n")}`,
    "as RNA": CLEAN.replace(/^[^>].*/gm, (line) => line.replaceAll("T", "U").replaceAll("t", "u")),
    "in UTF-16": Buffer.from(`\ufeff${CLEAN}`, "utf16le"),
    "in big-endian UTF-16 with no mark": Buffer.from(CLEAN, "utf16le").swap16(),
    "in Windows-1252": Buffer.from(CLEAN, "latin1"),
    "gzipped with a byte-order mark": gzipSync(`\ufeff${CLEAN}`),
  };
  test.each(Object.keys(forms))("%s", async (form) => {
    for (const binary of [BINARIES.plain, BINARIES.scalar]) expect(await read(forms[form], binary)).toEqual(SEQUENCES);
  });

  test("from a Blob, bytes, an ArrayBuffer and strings with line breaks", async () => {
    const bytes = new TextEncoder().encode(CLEAN);
    const wrapped = Object.entries(SEQUENCES).map(([name, sequence]) => [name, sequence.replace(/.{50}/g, "$&\n")]);
    for (const input of [new Blob([CLEAN]), bytes, bytes.buffer, Object.fromEntries(wrapped)]) {
      expect(await readSequences(input)).toEqual(SEQUENCES);
    }
  });

  test("wherever a header meets the end of a read", async () => {
    for (let length = 2 ** 17 - 20; length < 2 ** 17; length++) {
      const sequences = await read(`>a\n${"C".repeat(length)}\r\n\ufeff> second one\r\nGT`);
      expect([Object.keys(sequences), sequences.a.length, sequences.second]).toEqual([["a", "second"], length, "GT"]);
    }
  });
});

test("gaps keep their positions, and can be told from N", async () => {
  expect(await read(">a\nAC--G..T\n")).toEqual({ a: "AC--G--T" });
});

test(".2bit reads alike in both byte orders", async () => {
  const sequences = { a: randomDna(random, 300_001, "ACGTacgtNn"), b: "", c: "ACG" };
  for (const bigEndian of [false, true]) expect(await read(twoBit(sequences, bigEndian))).toEqual(sequences);
});

describe("public files", () => {
  test.for(["bigendian", "littleendian", "long"])("the %s .2bit equals its FASTA", async (kind, context) => {
    const expected = parseSimply(readFileSync(dataFile(context, "formats/2bit/sequence.fa"), "latin1"));
    // The file with 64-bit offsets was made without the last sequence.
    if (kind === "long") delete expected.seq6;
    expect(await read(readFileSync(dataFile(context, `formats/2bit/sequence.${kind}.2bit`)))).toEqual(expected);
  });

  test("htslib's FASTA files read as samtools reads them", async (context) => {
    const [ce, xx, odd] = ["ce.fa.gz", "xx.fa", "faidx.fa"].map((name) =>
      readFileSync(dataFile(context, `formats/fasta/${name}`)),
    );
    expect(await read(ce)).toEqual(parseSimply(gunzipSync(ce).toString()));
    expect(await read(xx)).toEqual(parseSimply(xx.toString()));
    const lengths = Object.entries(await read(odd)).map(([name, { length }]) => `${name}:${length}`);
    expect(lengths.join()).toBe(":4,trailingblank1:33,trailingblank2:72,trailingblank3:5,foo:8,bar:8");
  });
});

test.each([
  ["an empty file", "", /^ref.fa: it is empty$/],
  ["an empty gzip file", gzipSync("\n"), /it is empty/],
  ["names alone", ">a\n>b", /names but no sequence/],
  ["a repeated name", ">a one\nAC\n>b\nGG\n>a two\nGT\n", /^ref.fa, line 5: two contigs are called "a"/],
  ["protein", ">p53\nMAAA\nMEEPQSDPSV\n", /^ref.fa, line 3: "p53" holds "E".*protein/],
  ["numbered lines", ">a\n1 ACGT\n", /line 2: "a" holds "1", which is no base/],
  ["zero bytes", ">a\nACGT\0\0\0\0ACGT", /the byte 0x00/],
  ["part of a byte-order mark", Buffer.from(">a\nAC\xef\xbbGT", "latin1"), /the byte 0xef/],
  ["bracket sequences", ">a\nACGT[A/G]ACGT\n", /--flanks/],
  ["a VCF", "##fileformat=VCFv4.2\n", /looks like a VCF.*swapped/],
  ["a gzipped VCF", gzipSync("##fileformat=VCFv4.2\n"), /looks like a VCF.*swapped/],
  ["a BED file", "chr1\t10\t11\n", /looks like a BED file.*swapped/],
  ["a table", "name,chrom,pos\n", /looks like a table.*swapped/],
  ["FASTQ", "@r\nACGT\n+\nIIII\n", /FASTQ/],
  ["GenBank", "LOCUS       X\n", /GenBank/],
  ["bases with no header", "ACGT\nACGT\n", /no name/],
  ["a cut-off .2bit", twoBit({ a: "ACGT".repeat(9) }).subarray(0, -1), /cut off/],
])("%s is refused with its cause", (_, content, message) =>
  expect(read(content)).rejects.toMatchObject({ code: "INVALID_INPUT", message: expect.stringMatching(message) }),
);

test("a name of 10,000 bytes is read and a longer one is refused", async () => {
  expect(Object.keys(await read(`>${"x".repeat(10_000)}\nA`))[0]).toHaveLength(10_000);
  await expect(read(`>${"x".repeat(10_001)}\nA`)).rejects.toMatchObject({ code: "LIMIT_EXCEEDED", line: 1 });
});

test("contigs and their names are limited, here to a few", async () => {
  const real = { ...LIMITS };
  onTestFinished(() => void Object.assign(LIMITS, real));
  Object.assign(LIMITS, { contigs: 2, contigNameBytes: 100 });
  for (const save of [(sequences) => fasta(sequences).text, twoBit]) {
    expect(await read(save({ a: "A", b: "C" }))).toEqual({ a: "A", b: "C" });
    for (const sequences of [
      { a: "A", b: "C", c: "G" },
      { ["a".repeat(100)]: "A", b: "C" },
    ]) {
      await expect(read(save(sequences))).rejects.toMatchObject({ code: "LIMIT_EXCEEDED" });
    }
  }
});

test.each([[{}], [{ a: 5 }], [{ a: "MEEP" }], [{ a: "ACé" }], ["ref.fa"], [["ACGT"]], [null]])(
  "%j is no reference",
  (input) => expect(readSequences(input)).rejects.toMatchObject({ code: "INVALID_INPUT" }),
);
