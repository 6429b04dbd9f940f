import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { runCover } from "../../bindings/jobs/cover/index.js";
import { verifyCover } from "../../bindings/verify/cover.js";
import { allPrimers, fewestSets, mismatchesAt, mixtureOf } from "../oracles/patterns.js";
import { randomDna, randomInt, reverseComplement, seededRandom } from "../support/dna.js";
import { dataFile } from "../support/environment.js";

const cover = (templates, options) => runCover({ templates }, { threads: 1, ...options });

/** `count` copies of one sequence, each with this share of its bases drawn afresh. */
function family(seed, count, length, change) {
  const random = seededRandom(seed);
  const ancestor = [...randomDna(random, length)];
  const member = () => ancestor.map((base) => (random() < change ? randomDna(random, 1) : base)).join("");
  return Object.fromEntries(Array.from({ length: count }, (_, at) => [`g${at}`, member()]));
}

function wordsOf(sequence, k, strand) {
  const words = Array.from({ length: sequence.length - k + 1 }, (_, at) => sequence.slice(at, at + k).toUpperCase());
  const clean = words.filter((word) => /^[ACGT]+$/.test(word));
  return [...(strand === "reverse" ? [] : clean), ...(strand === "forward" ? [] : clean.map(reverseComplement))];
}

describe("cover", () => {
  test("greedy takes a best primer at each step, and bound ≤ brute force = exact ≤ auto ≤ greedy", async () => {
    const rules = [{}, { degeneracy: 2 }, { mismatches: 1, exactEnd: 2 }, { degeneracy: 2, mismatches: 1 }];
    for (let seed = 1; seed <= 36; seed++) {
      const random = seededRandom(seed);
      const sequences = Array.from({ length: 9 }, () =>
        randomDna(random, randomInt(random, 4, 16), "ACGTacgtACGTacgtN"),
      );
      const strand = ["forward", "reverse", "both"][seed % 3];
      const options = { primerLength: 5, filters: false, strand, window: "2:-2", ...rules[seed % 4] };
      const words = sequences.map((sequence) => wordsOf(sequence.slice(1, -1), 5, strand));
      const setOf = (primer) =>
        words.reduce(
          (set, own, at) => set | (own.some((word) => mismatchesAt(primer, word, options) < Infinity) << at),
          0,
        );
      const sets = allPrimers(5, options.degeneracy ?? 1).map(setOf);
      const size = (set) => set.toString(2).replaceAll("0", "").length;

      const results = [];
      for (const algorithm of ["greedy", "auto", "exact"])
        results.push(await cover({ ...sequences }, { ...options, algorithm }));
      const [greedy, auto, exact] = results;
      let covered = 0;
      for (const { sequence, templates } of greedy.primers) {
        expect(templates).toBe(size(setOf(sequence)));
        expect(size(setOf(sequence) & ~covered), `seed ${seed}`).toBe(
          Math.max(...sets.map((set) => size(set & ~covered))),
        );
        covered |= setOf(sequence);
      }
      const fewest = fewestSets(sets);
      expect(exact.summary, `seed ${seed}`).toMatchObject({
        primerCount: fewest,
        optimal: true,
        covered: size(covered),
      });
      expect(auto.summary.lowerBound).toBeLessThanOrEqual(fewest);
      expect(auto.primers.length).toBeLessThanOrEqual(greedy.primers.length);
      expect(auto.templates.map(({ status }) => status === "covered")).toEqual(words.map((own) => own.length > 0));
    }
  });

  test.each(["forward", "reverse"])("finds a shared %s site wherever it lies in a long template", async (strand) => {
    const random = seededRandom(1);
    const shared = randomDna(random, 20);
    const starts = [0, 460, 461, 479, 480, 481, 960, 69_980];
    const templates = starts.map((start) => `${"N".repeat(start)}${shared}${"N".repeat(69_980 - start)}`);
    const result = await cover({ ...templates }, { primerLength: 20, strand, filters: false });
    expect(result.primers.map(({ sequence }) => sequence)).toEqual([
      strand === "forward" ? shared : reverseComplement(shared),
    ]);
    expect(result.templates.map(({ site }) => site.start)).toEqual(starts);
  });

  test("uses a longer primer where only that is warm enough", async () => {
    const templates = { cool: "ATTATCAGTTAACTGATATTAC", warm: "GCCAGTCGGACCTGAGCGTCAC" };
    const options = { primerLength: 14, minTm: 45, maxTm: 54, filters: false };
    const fixed = await cover(templates, options);
    expect(fixed.templates[0]).toMatchObject({ status: "uncovered", reason: expect.stringContaining("filters") });
    const { primers, summary } = await cover(templates, { ...options, maxPrimerLength: 22 });
    expect(summary.covered).toBe(2);
    expect(new Set(primers.map(({ sequence }) => sequence.length)).size).toBe(2);
    for (const { tm } of primers) expect(tm >= 45 && tm <= 54).toBe(true);
  });

  test("searches where primers are too many to list, and then claims no bound", async () => {
    const templates = family(2, 60, 80, 0.2);
    const options = { primerLength: 18, maxPrimerLength: 19, degeneracy: 256 };
    const [plain, greedy, auto] = [
      await cover(templates, { primerLength: 18 }),
      await cover(templates, { ...options, algorithm: "greedy" }),
      await cover(templates, options),
    ];
    expect(auto).toMatchObject({
      method: { degenerateSearch: "heuristic" },
      summary: { covered: 60, lowerBound: null },
    });
    expect(auto.primers.length).toBeLessThanOrEqual(greedy.primers.length);
    expect(auto.primers.length).toBeLessThan(plain.primers.length / 3);
    for (const plain of auto.primers.flatMap(({ sequence }) => mixtureOf(sequence)))
      expect(plain).not.toMatch(/(.)\1{4}/);
    await expect(cover(templates, { ...options, algorithm: "exact" })).rejects.toMatchObject({
      code: "LIMIT_EXCEEDED",
    });
  });

  test("spends no mismatch that buys nothing", async () => {
    const result = await cover(
      { a: "GATTCGCAGT", b: "GATTCGCAGT", c: "GAATCGCAGT" },
      { primerLength: 10, mismatches: 2 },
    );
    expect(result.primers.map(({ sequence }) => sequence)).toEqual(["GATTCGCAGT"]);
    expect(result.templates.map(({ site }) => site.mismatches)).toEqual([0, 0, 1]);
  });

  test("says why a template has no site", async () => {
    const templates = { fine: "TTACGTCAGC", short: "ACG", early: "ACGTCAG", gappy: "TTACGNCAGC", banned: "TTGGACTAGC" };
    const result = await cover(templates, { primerLength: 6, window: "3-8", exclude: ["GGACTA"] });
    expect(result.templates.map(({ reason }) => reason)).toEqual([
      undefined,
      "it is shorter than a primer of 6 bases",
      "fewer than 6 of its bases lie in the window",
      "no 6 bases in a row in the window are free of N and other unknown bases",
      "the filters or --exclude remove every one of its sites in the window",
    ]);
    await expect(cover({ short: "ACG" }, {})).rejects.toMatchObject({ code: "NOTHING_COVERABLE" });
  });

  test.each([{ window: "0:5" }, { window: "9:5" }, { window: "start" }, { maxPrimerLength: 8 }, { algorithm: "mips" }])(
    "refuses %o",
    (options) => expect(cover({ a: "ACGT" }, options)).rejects.toMatchObject({ code: "INVALID_OPTION" }),
  );

  test("covers the 155 antibody leaders", async (context) => {
    const leaders = readFileSync(dataFile(context, "antibody/Homo_sapiens_IGH_functional_leader.fasta"));
    const { summary } = await cover(leaders, { primerLength: 18, maxPrimerLength: 22, algorithm: "exact" });
    expect(summary).toMatchObject({ covered: 155, uncovered: 0, optimal: true });
  });
});

describe("the verifier of covers", () => {
  const templates = { a: "TTGATTCGCAGT", b: "TTGAATCGCAGT" };
  const windows = Object.values(templates).map((sequence) => ({ offset: 2, letters: Buffer.from(sequence.slice(2)) }));

  test.each([
    ["leaves the window", ({ templates }) => Object.assign(templates[0].site, { start: 1, end: 11 })],
    ["wrong strand", ({ templates }) => Object.assign(templates[0].site, { strand: "reverse" })],
    [
      "miscounted",
      ({ templates }) => Object.assign(templates[0].site, { mismatches: 1 - templates[0].site.mismatches }),
    ],
    ["not in the set", ({ templates }) => Object.assign(templates[0].site, { primer: "P9" })],
    ["3' end", ({ primers }) => Object.assign(primers[0], { sequence: "GATTCGCTGT" })],
    ["too many mismatches", ({ primers }) => Object.assign(primers[0], { sequence: "CCTTCGCAGT" })],
    ["too degenerate", ({ primers }) => Object.assign(primers[0], { sequence: "GAWTCGCAGT" })],
    ["does not add up", ({ summary }) => Object.assign(summary, { covered: 1 })],
  ])("rejects: %s", async (fault, spoil) => {
    const result = await cover(templates, { primerLength: 10, mismatches: 1, window: "3:12" });
    verifyCover(result, windows);
    spoil(result);
    expect(() => verifyCover(result, windows)).toThrow(fault);
  });
});

describe("aligned templates", () => {
  test("need the primers of their bases alone, and their sites count columns", async () => {
    const random = seededRandom(4);
    for (const strand of ["forward", "reverse", "both"]) {
      const plain = family(strand.length, 12, 60, 0.1);
      const gapped = (bases) =>
        bases.replace(/./g, (base) => "-.-".slice(0, randomInt(random, 0, 9) - 6 > 0 ? 2 : 0) + base);
      const aligned = Object.fromEntries(Object.entries(plain).map(([name, bases]) => [name, `${gapped(bases)}--`]));
      const options = { primerLength: 10, filters: false, strand };
      const result = await cover(aligned, options);
      expect(result.primers).toEqual((await cover(plain, options)).primers);
      for (const { name, site } of result.templates) {
        const columns = aligned[name].slice(site.start, site.end);
        const bases = columns.replace(/[-.]/g, "");
        const { sequence } = result.primers.find((primer) => primer.name === site.primer);
        expect(columns).toMatch(/^\w.*\w$/);
        expect(site.strand === "forward" ? bases : reverseComplement(bases)).toBe(sequence);
      }
    }
  });

  test("have a window of columns, in which N is still a base", async () => {
    const templates = { a: "TT..ACG-TCAGGG", b: "TTGGAC--GTCAGG", c: "TTGGACNGTC-AGG" };
    const result = await cover(templates, { primerLength: 6, filters: false, window: "5:12" });
    expect(result.primers.map(({ sequence }) => sequence)).toEqual(["ACGTCA"]);
    expect(result.templates.map(({ site }) => site && [site.start, site.end])).toEqual([[4, 11], [4, 12], undefined]);
  });
});
