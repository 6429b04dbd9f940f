import Papa from "papaparse";
import { expect, test } from "vitest";
import { jsonChunks } from "../../../bindings/formats/write/json.js";
import { outputFiles } from "../../../bindings/formats/write/outputs.js";
import { sortedRows } from "../../../bindings/formats/write/sorting.js";
import { sequenceOf } from "../../../bindings/model/dna.js";
import { randomInt, seededRandom } from "../../support/dna.js";

const primer = (name, sequence, more = {}) => ({
  name,
  sequence,
  targets: 1,
  gc: 50,
  tm: -3.5,
  hairpin: 0,
  selfDimer: -1.25,
  ...more,
});

const covered = (name, contig, start, [from, to], more = {}) => ({
  name,
  contig,
  start,
  end: start + 1,
  status: "covered",
  amplicon: { start: from, end: to, left: "P1", right: "P2" },
  ...more,
});

const RESULT = {
  formatVersion: 1,
  settings: { primerConcentration: 50 },
  primers: [primer("P1", "ACGG", { oligo: "TTACGG", pools: [1, 2] }), primer("P2", "GGTA", { kept: true })],
  targets: [
    covered("far", "20", 550, [500, 600], { pool: 2 }),
    covered("other", "X", 15, [0, 30]),
    { name: "none", contig: "20", start: 1, end: 2, status: "uncovered", reason: "why" },
    covered("near", "20", 150, [100, 200]),
    covered("twin", "20", 160, [100, 200]),
  ],
};

const textOf = (result, name) =>
  [
    ...outputFiles({ settings: {}, targets: [], ...result })
      .find((file) => file.name === name)
      .chunks(),
  ].join("");
const linesOf = (result, name) => textOf(result, name).split("\n").slice(0, -1);

test("the primer lists give the binding bases, and the sheets each new oligo", () => {
  expect(textOf(RESULT, "primers.fasta")).toBe(">P1 pools=1,2 tail=TT\nACGG\n>P2\nGGTA\n");
  expect(linesOf(RESULT, "primers.tsv").map((line) => line.split("\t"))).toEqual([
    ["name", "sequence", "targets", "gc", "tm", "hairpin", "self_dimer", "degeneracy", "oligo", "kept", "pools"],
    ["P1", "ACGG", "1", "50", "-3.5", "0", "-1.25", "1", "TTACGG", "no", "1 2"],
    ["P2", "GGTA", "1", "50", "-3.5", "0", "-1.25", "1", "GGTA", "yes", "1"],
  ]);
  expect(textOf(RESULT, "order.csv")).toBe("Name,Sequence,Scale,Purification,Pools\nP1,TTACGG,250nm,STD,1 2\n");
  expect(linesOf({ primers: [primer("P1", "ACGG", { pools: [] })] }, "plates.csv")[1]).toBe("1,A1,P1,ACGG,none");
});

test("each oligo is ordered at the smallest scale that is made at its length", () => {
  const primers = [9, 10, 14, 15, 60, 61, 90, 91, 100, 101].map((length) =>
    primer("P", "AC", { oligo: "AC".padStart(length, "T") }),
  );
  const scales = linesOf({ primers }, "order.csv").map((line) => line.split(",")[2]);
  expect(scales.join(" ")).toBe("Scale 250nm 100nm 100nm 25nm 25nm 100nm 100nm 250nm 250nm 4nmU");
});

test("a pool's oligos follow each other, on as few plates as can hold them", () => {
  const pools = [60, 30, 10, 100, 5].flatMap((size, at) => Array(size).fill(at + 1));
  const primers = pools.map((_, at) =>
    primer(`P${at}`, sequenceOf(BigInt(at), 8), { pools: [pools[(at * 7) % pools.length]] }),
  );
  const rows = linesOf({ primers }, "plates.csv")
    .slice(1)
    .map((line) => line.split(","));
  expect(rows.map((cells) => Number(cells[4]))).toEqual(pools);
  const firsts = [1, 2, 3, 4, 5].map((pool) => rows[pools.indexOf(pool)].slice(0, 2).join(" "));
  expect(firsts).toEqual(["1 A1", "1 E8", "2 A1", "2 C2", "3 G2"]);
});

test("plates fill down the columns and go on to the next plate", () => {
  const primers = Array.from({ length: 5000 }, (_, at) => primer(`P${at + 1}`, sequenceOf(BigInt(at), 8)));
  const wells = linesOf({ primers }, "plates.csv").map((line) => line.split(",", 3).join(" "));
  expect(wells).toHaveLength(5001);
  expect([1, 2, 9, 96, 97].map((at) => wells[at])).toEqual(["1 A1 P1", "1 B1 P2", "1 A2 P9", "1 H12 P96", "2 A1 P97"]);
});

test("amplicons.bed has a line for each covered target, in order of contig and position", () => {
  expect(linesOf(RESULT, "amplicons.bed")).toEqual([
    "20\t100\t200\tnear\t0\t+\t150\t151",
    "20\t100\t200\ttwin\t0\t+\t160\t161",
    "20\t500\t600\tfar\t0\t+\t550\t551",
    "X\t0\t30\tother\t0\t+\t15\t16",
  ]);
});

test("rows are sorted as a comparison would sort them, however large their numbers", () => {
  const random = seededRandom(1);
  for (const most of [1, 300, 2 ** 16, 2 ** 17, 2 ** 40]) {
    const columns = [3, most, most].map((top) => Array.from({ length: 500 }, () => randomInt(random, 0, top)));
    const expected = [...columns[0].keys()].sort(
      (a, b) => columns.map((column) => column[a] - column[b]).find(Boolean) ?? 0,
    );
    expect([...sortedRows(500, ...columns)]).toEqual(expected);
  }
});

test("across the origin of a circle, an amplicon is written in two parts and a primer in one", () => {
  const targets = [covered("a", "c", 3, [98, 130]), covered("b", "c", 60, [50, 110])];
  const result = { ...RESULT, targets, contigs: [{ name: "c", length: 100 }] };
  const columns = (name, ...kept) =>
    linesOf(result, name).map((line) => kept.map((at) => line.split("\t")[at].replace(/^\w{8}-1_/, "")).join(" "));
  expect(columns("amplicons.bed", 1, 2, 3, 6, 7)).toEqual([
    "0 10 b 0 0",
    "0 30 a 3 4",
    "50 100 b 60 61",
    "98 100 a 98 98",
  ]);
  expect(columns("primer.bed", 1, 2, 3)).toEqual([
    "50 54 1_LEFT_1",
    "6 10 1_RIGHT_1",
    "98 100 2_LEFT_1",
    "26 30 2_RIGHT_1",
  ]);
});

test("in primer.bed a marker's contig takes a name that ARTIC allows; a reference's stays, with a warning", () => {
  const file = (...targets) => outputFiles({ ...RESULT, targets }).find(({ name }) => name === "primer.bed");
  const markers = file(...["AX-1", "AX:1"].map((name) => covered(name, name, 15, [0, 30])));
  expect([[...markers.chunks()].join("").match(/^\S+/gm), markers.warning()]).toEqual([
    ["AX_1", "AX_1", "AX_1_2", "AX_1_2"],
    undefined,
  ]);
  const placed = file(covered("rs1", "gi|5", 15, [0, 30]));
  expect([[...placed.chunks()][0], placed.warning()]).toEqual([
    expect.stringMatching(/^gi\|5\t/),
    expect.stringContaining("gi|5"),
  ]);
});

test("names of any length and script, and positions past 2^31, come through a BED file of many chunks", () => {
  const names = ["é🧬", "n".repeat(200_000), ...Array.from({ length: 5000 }, (_, at) => `rs${at}`)];
  const targets = names.map((name, at) => covered(name, "染色体", 2 ** 31 - at, [9, 2 ** 32]));
  expect(linesOf({ targets }, "amplicons.bed")).toEqual(
    targets.map(({ name, start, end }) => `染色体\t9\t4294967296\t${name}\t0\t+\t${start}\t${end}`),
  );
});

test("primer.bed numbers each distinct amplicon along its contig, with ARTIC's names", () => {
  const lines = linesOf(RESULT, "primer.bed");
  for (const line of lines) expect(line.split("\t")[3]).toMatch(/^[a-zA-Z0-9-]+_\d+_(LEFT|RIGHT)_\d+$/);
  expect(lines.map((line) => line.replace(/\t[0-9a-f]{8}-/, "\t").replaceAll("\t", " "))).toEqual([
    "20 100 104 1_1_LEFT_1 1 + TTACGG id=P1;tail=TT",
    "20 196 200 1_1_RIGHT_1 1 - GGTA id=P2",
    "20 500 504 1_2_LEFT_1 2 + TTACGG id=P1;tail=TT",
    "20 596 600 1_2_RIGHT_1 2 - GGTA id=P2",
    "X 0 4 2_1_LEFT_1 1 + TTACGG id=P1;tail=TT",
    "X 26 30 2_1_RIGHT_1 1 - GGTA id=P2",
  ]);
});

test.for(["=1+1", "+A1", "-2", "@SUM(A1)", " \t=x", '"=1"', "a,=1", "a;=1", "a\tb", "a\r\n>b c", "a\u2028b", "\\", ""])(
  "the name %j stays one piece of text in every file",
  (name) => {
    const target = covered(name, name, 15, [0, 30]);
    target.amplicon.left = name;
    const result = {
      settings: {},
      primers: [primer(name, "ACGG"), primer("P2", "GGTA")],
      targets: Array(2001).fill(target),
    };
    expect(JSON.parse(textOf(result, "design.json"))).toEqual(result);
    expect(linesOf(result, "primers.fasta")[0]).toMatch(/^>\S+$/);
    expect(linesOf(result, "primers.fasta")).toHaveLength(4);
    const shapes = {
      "primers.tsv": ["\t", 3, 11],
      "order.csv": [",", 3, 4],
      "plates.csv": [",", 3, 4],
      "amplicons.bed": ["\t", 2001, 8],
      "primer.bed": ["\t", 2, 8],
      "amplicons.tsv": ["\t", 2002, 22],
      "pooling.csv": [",", 3, 9],
    };
    for (const [file, [delimiter, rows, columns]] of Object.entries(shapes)) {
      const { data, errors } = Papa.parse(textOf(result, file), { delimiter, comments: "#", skipEmptyLines: true });
      expect(errors).toEqual([]);
      expect(data.map((cells) => cells.length)).toEqual(Array(rows).fill(columns));
      const texts = data.flat().filter((cell) => !/^([+-]|-3\.5|-1\.25)$/.test(cell));
      expect(texts.filter((cell) => /^\s*[=+\-@]|[\r\n]/.test(cell))).toEqual([]);
    }
  },
);

test("jsonChunks gives what JSON.stringify does, however long the lists and whatever they hold", () => {
  const extras = [{ pool: 2 }, { relaxed: ["gc"] }, { pool: undefined }, { name: 'é"\n\ud800' }, { start: 2 ** 40 }];
  const targets = Array.from({ length: 2500 }, (_, at) =>
    at % 7 ? covered(`rs${at}`, `c${at >> 9}`, at, [0, 10 * at], extras[at % 50]) : RESULT.targets[2],
  );
  targets[1].amplicon.mismatches = { left: 1, right: 0 };
  const primers = Array.from(
    { length: 2100 },
    (_, at) => RESULT.primers[at % 3] ?? primer("P", "AC", { tm: (at - 900) / (at % 2 ? 100 : 7) }),
  );
  for (const result of [{}, RESULT, { ...RESULT, absent: undefined, empty: [], primers, targets }]) {
    expect([...jsonChunks(result)].join("").replaceAll("\n", "")).toBe(JSON.stringify(result));
  }
});
