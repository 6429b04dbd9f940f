import { join } from "node:path";
import { expect, test } from "vitest";
import { contentsOf, folderWith, jobFolder, primercover, shell } from "../support/command.js";

const GENES = ">=one\nTTTTGATTCGCAGTCC\n>two of two\nccgattcgcagtcc\n>stub\nACG\n";

test("cover prints its result and writes its files", async () => {
  const folder = folderWith({ "genes.fa": GENES });
  const { code, stdout, stderr } = await primercover(
    folder,
    "cover --templates genes.fa --window -12:-1 --json --out out --strict",
  );
  expect(code).toBe(3);
  expect(stderr).toContain("1 primer for 2 of 3 templates; no set has fewer.");
  const files = contentsOf(join(folder, "out"));
  expect(JSON.parse(files["cover.json"])).toEqual(JSON.parse(stdout));
  expect(files["primers.fasta"]).toBe(">P1\nGATTCGCAGTCC\n");
  expect(files["templates.tsv"].split("\n").slice(1, 3)).toEqual([
    "'=one\tcovered\tP1\t4\t16\tforward\t0\t",
    "two\tcovered\tP1\t2\t14\tforward\t0\t",
  ]);
});

test("the heuristic search gives the same primers on any number of threads and on both binaries", async () => {
  const folder = jobFolder(20);
  const job = "design --reference ref.fa --targets snps.bed --degeneracy 32 --mismatches 1 -L 500 --quiet";
  const one = await primercover(folder, `${job} --threads 1`);
  expect(one.stdout).toMatch(/[RYSWKM]/);
  expect((await primercover(folder, `${job} --threads 3`)).stdout).toBe(one.stdout);
  expect((await shell(folder, `PRIMERCOVER_KERNEL=plain $primercover ${job}`)).stdout).toBe(one.stdout);
});
