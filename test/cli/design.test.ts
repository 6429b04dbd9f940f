import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { contentsOf, folderWith, jobFolder, primercover, shell } from "../support/command.js";
import { dataFile, program, ROOT } from "../support/environment.js";
import { utf16, workbook } from "../support/saved-files.js";

const QUICK = "--algorithm g-pot -k 8";
const JOB = "design --reference ref.fa --targets snps.bed";
const answer = ({ stdout }) =>
  JSON.parse(stdout, (key, value) => (["notes", "inputs", "ref", "alt"].includes(key) ? undefined : value));

test("prints the primer table, and the summary apart from it", async () => {
  const folder = jobFolder(5);
  const { code, stdout, stderr } = await primercover(folder, `${JOB} -k 8`);
  const json = await primercover(folder, `${JOB} -k 8 --json --quiet`);
  const { primers, summary, filters } = JSON.parse(json.stdout);
  expect([code, json.code, json.stderr]).toEqual([0, 0, ""]);
  const rows = stdout
    .trimEnd()
    .split("\n")
    .map((line) => line.split("\t").slice(0, 2));
  expect(rows).toEqual([["name", "sequence"], ...primers.map(({ name, sequence }) => [name, sequence])]);
  const lines = stderr.trimEnd().split("\n");
  expect(lines.filter((line) => !line.startsWith(" ")).at(-2)).toBe(`${primers.length} primers cover all 5 targets.`);
  expect(stderr).toContain(`Range of Tm: ${summary.tmRange.map((tm) => tm.toFixed(1)).join("–")} °C`);
  expect(stderr).toContain(`Proved minimum: ${summary.lowerBound} primers`);
  expect(stderr).toContain(` ${filters.removed.run.toLocaleString("en")} by --max-run\n`);
});

test("--out holds the result that --json prints, and a second run replaces it", async () => {
  const folder = jobFolder(5);
  await primercover(folder, `${JOB} --algorithm g-fix --out results`);
  const { code, stdout } = await primercover(folder, `${JOB} ${QUICK} --out results --json`);
  const files = contentsOf(join(folder, "results"));
  expect([code, files["design.json"]]).toEqual([0, stdout]);
  expect(Object.keys(files)).toEqual(
    expect.arrayContaining(["primers.fasta", "primers.tsv", "amplicons.bed", "report.html"]),
  );
  const kept = await primercover(folder, `${JOB} ${QUICK} --keep results/design.json --out results --json`);
  expect(JSON.parse(kept.stdout).summary.newPrimerCount).toBe(0);
});

test("the same targets give the same result however they arrive", async () => {
  const places = [1000, 2000, 3000];
  const lines = (line) => places.map((place) => `${line(place)}\n`).join("");
  const folder = jobFolder(3, {
    bed: lines((place) => `chr1\t${place - 1}\t${place}`),
    vcf: gzipSync(`#CHROM\tPOS\tID\tREF\tALT\n${lines((place) => `1\t${place}\t.\tN\tA`)}`),
    bim: lines((place) => `1 . 0 ${place} A G`),
    csv: utf16(`Panel\nCHR;Position\n${lines((place) => `Chr1;${place}`)}`),
    xlsx: workbook({ A: [["chrom", "pos"], ...places.map((place) => [1, place])] }),
  });
  const design = `$primercover design ${QUICK} --json`;
  const clean = answer(await shell(folder, `${design} --reference ref.fa --targets bed`));
  expect(clean.summary.covered).toBe(3);
  for (const script of [
    ...[
      "vcf",
      "bim",
      "csv",
      "xlsx",
      "- < bed",
      "chr1:1,000 chr1:2000-2000 --targets chr1:3,000",
      "chr1:1,000,chr1:2,000,chr1:3,000",
    ].map((targets) => `${design} --reference ref.fa --targets ${targets}`),
    `cat xlsx | ${design} --reference ref.fa --targets -`,
    `gzip < ref.fa | ${design} --reference /dev/stdin --targets <(cat vcf)`,
    `mkfifo fifo; cat bed > fifo & ${design} --reference <(cat ref.fa) --targets fifo`,
  ]) {
    expect(answer(await shell(folder, script)), script).toEqual(clean);
  }
});

test("an uncovered target is a warning with its reason, and with --strict exit code 3", async () => {
  const folder = jobFolder(2, { "snps.bed": "chr1\t999\t1000\nchr1\t2\t3\tedge\n" });
  const { code, stderr } = await primercover(folder, `${JOB} ${QUICK}`);
  expect(code).toBe(0);
  expect(stderr).toMatch(/warning: 1 target not covered:\n {2}edge: .*contig/);
  const strict = await primercover(folder, `${JOB} ${QUICK} --strict --json`);
  expect([strict.code, JSON.parse(strict.stdout).summary.uncovered]).toEqual([3, 1]);
});

test("with --strict, a missed --max-off-target is exit code 3", async () => {
  // The background is a copy of the reference, so whatever amplifies a target amplifies there too.
  const words = `${JOB} --background ref.fa --json`;
  const folder = jobFolder(2);
  const missed = await primercover(folder, `${words} --max-off-target 1 --strict`);
  expect([missed.code, answer(missed).summary.uncovered]).toEqual([3, 0]);
  expect((await primercover(folder, `${words} --max-off-target 1`)).code).toBe(0);
  expect((await primercover(folder, `${words} --max-off-target 100 --strict`)).code).toBe(0);
});

test("names and paths cannot drive the terminal", async () => {
  const name = "\x1b]0;title\x07\x9b31m\u202e";
  const folder = jobFolder(2, {
    "snps.bed": `chr1\t999\t1000\nchr1\t2\t3\t${name}\nc${name}\t2\t3\n`,
    own: `>${name}\nACGTTGCA\n`,
  });
  for (const words of [`${JOB} ${QUICK} --keep own`, `${JOB} --mask '${name}'`, `${JOB} '--${name}'`]) {
    const { stdout, stderr } = await primercover(folder, words);
    expect(stderr).toContain("\\u001b]0;title");
    expect((stdout + stderr).replace(/[\t\n]/g, "")).not.toMatch(/[\p{Cc}\u202e]/u);
  }
});

test("a terminal gets a progress bar with the best so far, and lined-up columns", async (context) => {
  const script = program(context, "script");
  const { stdout } = await shell(
    jobFolder(100),
    `TERM=xterm ${script} -qec "stty cols 100; $primercover ${JOB} -k 8 --time-limit 1.5" /dev/null`,
  );
  expect(stdout).toMatch(/searching [█░]{20} +\d+% {2}best so far \d+ primers/);
  expect(stdout).toMatch(/name {2}sequence {2}targets/);
  const count = Number(/(\d+) primers cover/.exec(stdout)[1]);
  expect(stdout.match(/^P\d+ /gm)).toHaveLength(10);
  expect(stdout).toContain(`and ${count - 10} more`);
});

test("-r, -t and -o stand for their flags, and a flag given twice gets a warning", async () => {
  const folder = jobFolder(2);
  const words = "design -r ref.fa -t snps.bed -o out -k 10 --primer-length 8 --alias a=b --alias c=d --algorithm g-pot";
  const { code, stderr } = await primercover(folder, `${words} --count-products --no-count-products`);
  expect(code, stderr).toBe(0);
  expect(stderr.match(/^warning: --.*given.*/gm)).toEqual([
    "warning: --primer-length was given twice; the last one counts: --primer-length 8",
    "warning: --count-products was given twice; the last one counts: --no-count-products",
  ]);
  const { settings } = JSON.parse(contentsOf(join(folder, "out"))["design.json"]);
  expect(settings).toMatchObject({ primerLength: 8, countProducts: false });
});

test("--force replaces a result that has been edited", async () => {
  const folder = jobFolder(2);
  await primercover(folder, `${JOB} ${QUICK} --out out`);
  const written = contentsOf(join(folder, "out"));
  writeFileSync(join(folder, "out/order.csv"), "edited");
  expect((await primercover(folder, `${JOB} ${QUICK} --out out`)).code).toBe(2);
  expect((await primercover(folder, `${JOB} ${QUICK} --out out --force`)).code).toBe(0);
  expect(contentsOf(join(folder, "out"))).toEqual(written);
});

test("the command in the report repeats the design, whose JSON names no file", async () => {
  const folder = jobFolder(3, { "my mask's.bed": "chr1\t900\t950\n" });
  const options = `${QUICK} -L 300 --mask "my mask's.bed" --exclude ACGTTGCA GGATCCAT --hairpin-limit -2 --no-filters`;
  await primercover(folder, `${JOB} ${options} --out first`);
  const first = contentsOf(join(folder, "first"));
  const command = JSON.parse(/"command":("(?:[^"\\]|\\.)*")/.exec(first["report.html"])[1]);
  await shell(folder, `$${command}`);
  expect(contentsOf(join(folder, "results"))).toEqual(first);
  expect(first["design.json"]).not.toMatch(/ref\.fa|snps\.bed|mask's/);
});

test("--help has flags with their defaults and examples, and --version the package's version", async () => {
  const help = await primercover(ROOT, "design --help");
  expect(help.code).toBe(0);
  expect(help.stdout).toMatch(/-k, --primer-length <N> +specified bases of a primer \(default 12\)/);
  expect(help.stdout).toMatch(/Examples:\n {2}primercover design --reference/);
  expect((await primercover(ROOT, "--help")).stdout).toMatch(
    /\n {2}design .*\n {2}check .*\n {2}cover .*\n {2}serve /s,
  );
  const { version } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
  expect(await primercover(ROOT, "--version")).toMatchObject({ code: 0, stdout: `${version}\n` });
});

test.each([
  ["desing", /unknown command 'desing'/],
  [`${JOB} --primer-lenght 8`, /unknown option '--primer-lenght'/],
  ["design --reference ref.fa", /design needs --reference and --targets, or --flanks/],
  [`${JOB} --flanks snps.bed`, /--flanks .* cannot be combined/],
  [`${JOB} -k 3`, /--primer-length must be a whole number from 4 to 32, not 3$/],
  [`${JOB} -L 1e3x`, /--max-amplicon must be a whole number from 8 to 20,000, not "1e3x"/],
  [`${JOB} --seed ''`, /--seed must be a whole number/],
  [`${JOB} --algorithm g-fix --degeneracy 4`, /--degeneracy does not work with --algorithm g-fix/],
  [`${JOB} --force`, /--force has no effect without --out/],
  [`${JOB} --alias chr1`, /--alias must be A=B/],
  [`${JOB} --out ref.fa`, /ref.fa: cannot write results there: it is a file/],
  ["design --flanks flanks --circular", /--circular has no effect with --flanks/],
  ["design --reference gone.fa --targets snps.bed", /gone.fa: cannot read it: no such file/],
  ["design --reference ref.fa --targets .", /this is a folder/],
  ["design --reference ref.fa --targets empty", /empty: there are no targets/],
  ["design --reference snps.bed --targets ref.fa", /swapped/],
  ["design --reference ref.fa --targets cut.gz", /cut.gz: .*cut off/],
  ["design --reference ref.fa --targets rounded", /rounded, line 2: the position "1.23E\+07" has been rounded/],
  ["design --reference - --targets - < <(cat ref.fa)", /a pipe can stand for only one input/],
  ["design --reference ref.fa --targets other:500", /--alias/],
  ["design --reference ref.fa --targets chr1:2", /cover/],
])("%s exits 2 with one message", async (words, message) => {
  const folder = jobFolder(2, {
    empty: "",
    flanks: "a,ACGT[A/G]ACGT\n",
    "cut.gz": gzipSync("chr1\t999\t1000\n").subarray(0, -10),
    rounded: "chr,pos\nchr1,1.23E+07\n",
  });
  const { code, stdout, stderr } = await primercover(folder, words);
  expect([code, stdout]).toEqual([2, ""]);
  expect(stderr).toMatch(/^error: .*\n(\(Did you mean .*\n)?$/);
  expect(stderr.trimEnd()).toMatch(message);
});

describe("public files design", () => {
  test.for(["short_primer_design_test", "some_tests", "test_iselect"])(
    "the wheat markers of %s",
    async (name, context) => {
      const file = dataFile(context, `flanks/polymarker_${name}.csv`);
      const { summary, targets } = answer(
        await primercover(folderWith(), `design --flanks ${file} --algorithm g-pot --json`),
      );
      expect(targets).toHaveLength(readFileSync(file, "utf8").trim().split("\n").length);
      expect(summary.covered).toBeGreaterThan(0.95 * targets.length);
    },
  );

  test("the identity SNPs, whose allele columns are no REF", async (context) => {
    const [reference, targets] = ["chr20.fa.gz", "identity-snps.bed"].map((name) => dataFile(context, `human/${name}`));
    const result = answer(
      await primercover(folderWith(), `design --reference ${reference} --targets ${targets} --algorithm g-pot --json`),
    );
    expect([result.summary.covered, result.targets[0].name, result.warnings]).toEqual([356, "rs2223665", []]);
  });
});

test("-k beside --tm gets a warning even at its default", async () => {
  const { code, stderr } = await primercover(jobFolder(2), "design -r ref.fa -t snps.bed --tm 60 -k 12");
  expect([code, stderr]).toEqual([0, expect.stringMatching(/warning: -k .* no effect beside --tm/)]);
});
