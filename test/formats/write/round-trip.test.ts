// What a design writes is read back, by our own readers and by other people's.
import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { readTargets } from "../../../bindings/formats/read/targets.js";
import { checkFiles } from "../../../bindings/formats/write/check-outputs.js";
import { outputFiles } from "../../../bindings/formats/write/outputs.js";
import { runCheck } from "../../../bindings/jobs/check/index.js";
import { runDesign } from "../../../bindings/jobs/design/index.js";
import { Job } from "../../../bindings/model/job.js";
import { folderWith } from "../../support/command.js";
import { randomDna, randomInt, seededRandom } from "../../support/dna.js";
import { program } from "../../support/environment.js";
import { bytes, listed } from "../../support/saved-files.js";

const textsOf = (files) => Object.fromEntries(files.map(({ name, chunks }) => [name, [...chunks()].join("")]));

/** Each round takes another mix of tails, pools, primers and contigs. */
async function randomDesign(random, round) {
  const reference = { chr2: randomDna(random, 2500), chr10: randomDna(random, 1500) };
  const targets = Array.from({ length: 8 }, (_, at) => {
    const start = at < 2 ? randomInt(random, 0, 40) : randomInt(random, 100, 1400);
    return {
      name: `t${at}`,
      contig: at % 2 ? "chr2" : "chr10",
      start,
      end: start + randomInt(random, at < 2 ? 1 : 0, 3),
    };
  });
  const tail = () => randomDna(random, randomInt(random, 2, 30), "ACGTACGTN");
  const tails = [{}, { tail: tail() }, { leftTail: tail(), rightTail: tail() }][round % 3];
  const primers = [
    { primerLength: 6 },
    { tm: 50 },
    { primerLength: 12 },
    { primerLength: 9, degeneracy: 4 },
    { tm: 30 },
  ][round % 5];
  const shared = { maxAmplicon: 200, circular: round % 4 < 2, threads: 1 };
  const options = { ...shared, ...tails, ...primers, ...(round % 2 && { pools: randomInt(random, 2, 3) }) };
  return { reference, targets, tails, shared, design: await runDesign({ reference, targets }, options) };
}

test("every file that holds primers checks as its design does, with tails and pools", async () => {
  const random = seededRandom(14);
  const seen = new Set();
  for (let round = 0; round < 12; round++) {
    const { reference, targets, tails, shared, design } = await randomDesign(random, round);
    const files = textsOf(outputFiles(design));
    const { anchor, offTargetLength } = design.settings;
    for (const { sequence, side, pools = [] } of design.primers) {
      if (sequence.length !== design.primers[0].sequence.length) seen.add("mixed lengths");
      if (pools.length > 1) seen.add("shared by pools");
      if (side) seen.add(side);
    }
    const check = (primers, more) =>
      runCheck({ reference, primers, targets }, { ...shared, anchor, offTargetLength, ...more });
    const oligos = ({ primers }) =>
      primers.map(({ name, sequence, oligo, side, pools }) => [name, sequence, oligo, side, pools].join(" ")).sort();
    const expected = await runCheck({ reference, primers: design }, { threads: 1 });
    const { covered, offTarget, extensibleDimers, tmRange } = design.summary;
    expect(expected.summary, `round ${round}`).toMatchObject({ covered, offTarget, extensibleDimers, tmRange });
    expect(expected.warnings).toEqual([]);
    expect(expected.targets.map(({ end }) => end)).toEqual(targets.map(({ end }) => end));
    for (const name of ["design.json", "primers.fasta", "primers.tsv", "primer.bed", "order.csv", "plates.csv"]) {
      // A vendor's sheet has whole oligos, so it alone must be told where their tails end.
      const result = await check(bytes(files[name]), name.endsWith(".csv") ? tails : {});
      expect([oligos(result), result.summary], `${name}, round ${round}`).toEqual([oligos(design), expected.summary]);
    }
    const read = async (name) => listed(await readTargets(bytes(files[name]), "targets", {}, new Job()));
    expect(await read("design.json")).toEqual(
      targets.map(({ contig, start, end, name }) => [contig, start, end, name].join(" ")),
    );
    const spans = design.targets.flatMap(({ name, contig, amplicon: { start, end } = {} }) => {
      const { length } = reference[contig];
      const parts =
        end > length
          ? [
              [start, length],
              [0, end - length],
            ]
          : end
            ? [[start, end]]
            : [];
      return parts.map((part) => [contig, ...part, name].join(" "));
    });
    expect((await read("amplicons.bed")).sort()).toEqual(spans.sort());
  }
  expect([...seen].sort()).toEqual(["left", "mixed lengths", "right", "shared by pools"]);
});

test("bedtools, samtools and iVar accept the BED files of circles", async (context) => {
  for (const name of ["bedtools", "samtools", "ivar"]) program(context, name);
  const { reference, design } = await randomDesign(seededRandom(3), 1);
  expect(design.targets.some(({ contig, amplicon }) => amplicon?.end > reference[contig].length)).toBe(true);
  const checked = await runCheck({ reference, primers: design }, { listProducts: true, threads: 1 });
  const files = textsOf([...outputFiles(design), ...checkFiles(checked)]);
  const contigs = Object.entries(reference);
  const read = `r\t0\tchr2\t101\t60\t100M\t*\t0\t0\t${reference.chr2.slice(100, 200)}\t${"I".repeat(100)}\n`;
  const cwd = folderWith({
    ...files,
    "ref.fa": contigs.map(([name, bases]) => `>${name}\n${bases}\n`).join(""),
    "reads.sam": contigs.map(([name, { length }]) => `@SQ\tSN:${name}\tLN:${length}\n`).join("") + read,
  });
  const run = (line, quiet = true) => {
    const { status, stdout, stderr } = spawnSync("bash", ["-o", "pipefail", "-c", line], { cwd, encoding: "utf8" });
    expect([status, quiet ? stderr : ""], line).toEqual([0, ""]);
    return stdout + stderr;
  };
  run("samtools faidx ref.fa && samtools sort -o reads.bam reads.sam && samtools index reads.bam");
  const rowsOf = (name) => files[name].trim().split("\n").length;
  for (const name of ["amplicons.bed", "primer.bed", "products.bed"]) {
    expect(run(`bedtools getfasta -tab -fi ref.fa -bed ${name}`).trim().split("\n")).toHaveLength(rowsOf(name));
    expect(run(`samtools bedcov ${name} reads.bam`).trim().split("\n")).toHaveLength(rowsOf(name));
    if (name !== "primer.bed") run(`bedtools merge -i ${name} && LC_ALL=C sort -c -s -k1,1 -k2,2n ${name}`);
  }
  expect(files["products.bed"]).toMatch(/^(\w+\t\d+\t\d+\tP\d+\/P\d+\/pool\d\t\d+\t\+\n)+$/);
  run("samtools ampliconclip -b primer.bed -o clipped.bam reads.bam", false);
  const trimmed = run("ivar trim -i reads.bam -b primer.bed -p trimmed", false);
  expect(trimmed).toContain(`Found ${rowsOf("primer.bed")} primers`);
  expect(trimmed).not.toContain("Strand not found");
});
