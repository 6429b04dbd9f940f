import { describe, expect, test } from "vitest";
import { openReference } from "../../bindings/genome/reference.js";
import { loadLoci } from "../../bindings/problem/loci.js";
import { randomDna, randomInt, seededRandom } from "../support/dna.js";
import { BINARIES, withKernel } from "../support/kernel.js";
import { bgzip, fasta, MemoryFile, savedForms, targetTable, unpack } from "../support/references.js";

function load(input, targets, options = {}, binary = BINARIES.plain) {
  const settings = { maxAmplicon: 20, circular: false, allowRefMismatch: false, ...options };
  return withKernel(async (kernel) => {
    const { job } = kernel;
    const reference = await openReference(input, "reference", job);
    const table = targetTable(targets);
    const { loci } = await loadLoci(kernel, reference, table, settings, { lowercase: true, sample: false });
    const reach = settings.maxAmplicon;
    const windows = targets.map((_, t) => {
      const end = loci.offset[t] + table.end[t] - table.start[t];
      return loci.unplaced[t] ?? unpack(kernel, loci.sequence, loci.offset[t] - reach, end + reach);
    });
    return { windows, loci, warnings: job.warnings, notes: job.notes };
  }, binary);
}

function windowOf(sequence, { start, end = start + 1 }, reach = 20, circular = false) {
  const wrapped = (at) => (circular ? ((at % sequence.length) + sequence.length) % sequence.length : at);
  const letters = Array.from(
    { length: end - start + 2 * reach },
    (_, at) => sequence[wrapped(start - reach + at)] ?? "N",
  );
  return letters.join("").replace(/[RY]/g, "N").replace(/[ry]/g, "n");
}

const dna = (seed, length) => randomDna(seededRandom(seed), length);

describe("windows", () => {
  test.each(Object.keys(BINARIES))(
    "hold the true bases for every form of reference, on the %s binary",
    async (name) => {
      const random = seededRandom(1);
      for (let round = 0; round < 25; round++) {
        const lengths = [randomInt(random, 1, 40), randomInt(random, 100, 3000), round % 5 ? 20_000 : 300_000];
        const sequences = Object.fromEntries(
          lengths.map((n, c) => [`c${c}`, randomDna(random, n, "ACGTACGTacgtNnRy")]),
        );
        const targets = Array.from({ length: randomInt(random, 1, 20) }, () => {
          const c = randomInt(random, 0, 2);
          const start = [0, lengths[c] - 1][randomInt(random, 0, 6)] ?? randomInt(random, 0, lengths[c] - 1);
          return { contig: `c${c}`, start, end: Math.min(lengths[c], start + randomInt(random, 0, 9)) };
        });
        const options = { maxAmplicon: randomInt(random, 10, 200), circular: round % 2 === 1 };
        const expected = targets.map((t) => windowOf(sequences[t.contig], t, options.maxAmplicon, options.circular));
        for (const [form, input] of Object.entries(savedForms(sequences, randomInt(random, 1, 130)))) {
          const { windows, warnings } = await load(input, targets, options, BINARIES[name]);
          expect({ windows, warnings }, `${form}, round ${round}`).toEqual({ windows: expected, warnings: [] });
        }
      }
    },
  );

  test("that overlap are stored once", async () => {
    const targets = Array.from({ length: 10_000 }, (_, at) => ({ contig: "a", start: 2000 + (at % 50) }));
    const { loci } = await load({ a: dna(1, 5000) }, targets, { maxAmplicon: 100 });
    expect(loci.sequence.length).toBeLessThan(700);
  });

  test("are read through an index without reading the rest", async () => {
    const forms = savedForms({ a: dna(1, 3_000_000) });
    for (const form of ["indexed", "indexed bgzip", "2bit"]) {
      await load(forms[form], [{ contig: "a", start: 1_000_000 }]);
      expect(forms[form].bytesRead, form).toBeLessThan(forms[form].size / 10);
    }
  });

  test("are missing, with a reason, for a target past the end or longer than a product", async () => {
    const spans = [
      [99, 100],
      [100, 101],
      [10, 30],
      [10, 31],
      [9e15, 9e15 + 1],
    ];
    const { loci, warnings } = await load(
      { a: dna(1, 100) },
      spans.map(([start, end]) => ({ contig: "a", start, end })),
    );
    expect([...loci.unplaced]).toEqual([
      undefined,
      "the target lies past the end of the contig, which has 100 bases",
      undefined,
      "the target is 21 bases long, and a product may have only 20",
      "the target lies past the end of the contig, which has 100 bases",
    ]);
    expect(warnings).toEqual([expect.stringContaining("Past the end of a contig: 2 targets")]);
  });
});

describe("a stale index", () => {
  const sequences = { a: dna(1, 30_000), b: dna(2, 30_000), c: dna(3, 30_000) };
  const { text } = fasta(sequences);
  const target = { contig: "b", start: 15_000 };
  const lines = text.split("\n");
  [lines[510], lines[900]] = [lines[510].slice(0, -1), lines[899].at(-1) + lines[900]];
  for (let at = 511; at < 900; at++) lines[at] = sequences.b.substr((at - 502) * 60 - 1, 60);
  const cases = {
    "of another line width": [text, fasta(sequences, { width: 70 }).fai],
    "from before a contig was added": [text, fasta({ a: sequences.a, b: sequences.b }).fai],
    "from before a contig was removed": [text, fasta({ ...sequences, d: "ACGT" }).fai],
    "from before bases were inserted": [text, fasta({ ...sequences, a: sequences.a.slice(5) }).fai],
    "from before contigs were renamed": [text, fasta({ x: sequences.a, y: sequences.b, z: sequences.c }).fai],
    "from before contigs were reordered": [text, fasta({ b: sequences.b, a: sequences.a, c: sequences.c }).fai],
    "from before lines became ragged": [lines.join("\n"), fasta(sequences).fai],
    "that is not an index": [text, "<html>Not found</html>"],
    "that is empty": [text, ""],
  };
  const expectDetected = async (file) => {
    const { windows, warnings } = await load(file, [target], { maxAmplicon: 100 });
    expect(windows).toEqual([windowOf(sequences.b, target, 100)]);
    expect(warnings).toEqual([expect.stringMatching(/index of ref.fa does not match.*samtools faidx/)]);
  };

  test.each(Object.keys(cases))("%s is ignored with a warning", (name) =>
    expectDetected(new MemoryFile(cases[name][0], { ".fai": cases[name][1] })),
  );

  test("of bgzip blocks is ignored with a warning", () =>
    expectDetected(new MemoryFile(bgzip(text).bytes, { ".fai": fasta(sequences).fai, ".gzi": bgzip(text, 9000).gzi })));
});

describe("contig names", () => {
  const [x, y] = [dna(1, 100), dna(2, 100)];
  const at = (...contigs) => contigs.map((contig) => ({ contig, start: 50 }));
  const [inX, inY] = [x, y].map((sequence) => windowOf(sequence, { start: 50 }));

  test.each([
    ["20", "chr20"],
    ["chr20", "20"],
    ["Chr20", "chr20"],
    ["MT", "chrM"],
    ["chrM", "MT"],
    ["x", "chrX"],
  ])("%s matches %s, and a note says so", async (wanted, name) => {
    const { windows, loci, notes } = await load({ other: y, [name]: x }, at(wanted));
    expect(windows).toEqual([inX]);
    expect(loci.contigs).toEqual([{ name, length: 100 }]);
    expect(notes).toEqual([`Contig "${wanted}" of targets.vcf was matched to "${name}" of reference.`]);
  });

  test("the same spelling wins, wherever it comes in the file", async () => {
    for (const input of Object.values(savedForms({ chrA: x, A: y }))) {
      expect((await load(input, at("A", "chrA"))).windows).toEqual([inY, inX]);
    }
  });

  test("two spellings in one file both match", async () => {
    expect((await load({ chr1: x }, at("1", "chr1"))).windows).toEqual([inX, inX]);
  });

  test("a name that could be two contigs is not guessed", async () => {
    await expect(load({ chrA: x, ChrA: y }, at("A"))).rejects.toMatchObject({
      code: "CONTIG_MISMATCH",
      message: 'targets.vcf: "A" could be any of "chrA", "ChrA" in reference. Say which with --alias A=chrA',
    });
  });

  test("targets on a missing contig are unplaced while others match", async () => {
    const { windows, warnings } = await load({ a: x }, at("a", "constructor"), { alias: {} });
    expect(windows).toEqual([inX, 'the reference has no contig "constructor"']);
    expect(warnings).toEqual([expect.stringMatching(/"constructor", with 1 target.*--alias/)]);
  });

  test("when none matches, the error has names from both files and a flag that works", async () => {
    const error = await load({ "gi|1|NC_1": x }, at("Chromosome")).catch((thrown) => thrown);
    expect(error.code).toBe("CONTIG_MISMATCH");
    expect(error.message).toMatch(/"Chromosome".*"gi\|1\|NC_1".*--alias 'Chromosome=gi\|1\|NC_1'$/);
    const { windows } = await load({ "gi|1|NC_1": x }, at("Chromosome"), { alias: { Chromosome: "gi|1|NC_1" } });
    expect(windows).toEqual([inX]);
  });
});

describe("REF alleles", () => {
  const reference = { a: `${"acgt".repeat(25)}NN` };
  const snps = (right, wrong) =>
    Array.from({ length: right + wrong }, (_, at) => ({ contig: "a", start: 4 * at, ref: at < right ? "AC" : "AG" }));

  test("that agree in either case, or meet an N, pass in silence", async () => {
    const odd = [
      { contig: "a", start: 0, ref: "aNg" },
      { contig: "a", start: 100, ref: "T" },
    ];
    expect((await load(reference, [...snps(5, 0), ...odd])).warnings).toEqual([]);
  });

  test("a quarter that disagree give a warning with a count", async () => {
    expect((await load(reference, snps(9, 3))).warnings).toEqual([
      "REF disagrees with the reference for 3 of 12 targets (a:37 on line 10 has AG where the reference has AC).",
    ]);
    expect((await load(reference, snps(0, 2))).warnings).toHaveLength(1);
  });

  test("more stop the job, unless that is allowed", async () => {
    await expect(load(reference, snps(8, 3))).rejects.toMatchObject({
      code: "REFERENCE_MISMATCH",
      message: expect.stringMatching(/3 of 11 targets.*build is probably wrong.*--allow-ref-mismatch/),
    });
    expect((await load(reference, snps(8, 3), { allowRefMismatch: true })).warnings).toHaveLength(1);
  });
});
