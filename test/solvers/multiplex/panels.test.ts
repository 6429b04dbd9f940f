// panel-100 on chromosome 20, through the built package, with `check` and ipcress as the judges.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { ipcressArguments, ipcressProducts } from "../../../bench/lib/ipcress.mjs";
import { check, design } from "../../../dist/node.js";
import { folderWith } from "../../support/command.js";
import { dataFile, program } from "../../support/environment.js";

const panel = (context, size = 100) => ({
  reference: dataFile(context, "human/chr20.fa.gz"),
  targets: dataFile(context, `human/panel-${size}.bed`),
});

/** For each target, the products that hold it, as ipcress finds them in the 1,000 bases on either side. */
function askIpcress(context, reference, { targets, primers }) {
  const lines = gunzipSync(readFileSync(reference)).toString("latin1");
  const chromosome = lines.slice(lines.indexOf("\n")).replaceAll("\n", "");
  const windows = targets.map(({ start, end }, at) => `>${at}\n${chromosome.slice(start - 1000, end + 1000)}\n`);
  const folder = folderWith({ "windows.fa": windows.join("") });
  const words = ipcressArguments(join(folder, "pairs.txt"), join(folder, "windows.fa"), primers);
  const output = execFileSync(program(context, "ipcress"), words, { stdio: "pipe", maxBuffer: 2 ** 28 });
  const holding = targets.map(() => []);
  for (const key of ipcressProducts(output.toString(), primers)) {
    const [at, from, to, left, right] = key.split(/[-: ]/);
    const [start, end] = [from, to].map((place) => Number(place) + targets[at].start - 1000);
    if (start + 12 <= targets[at].start && targets[at].end <= end - 12) holding[at].push({ start, end, left, right });
  }
  return holding;
}

test.for([
  ["auto", 1],
  ["lp-rounding", 1.15],
])("%s makes panel-100 unique with at most %d times G-POT's primers", async ([algorithm, ratio], context) => {
  const input = panel(context);
  const greedy = await design(input, { algorithm: "g-pot" });
  const result = await design(input, { algorithm, unique: "locus" });
  expect(result.summary.primerCount).toBeLessThanOrEqual(ratio * greedy.summary.primerCount);
  expect(result.summary.covered).toBeGreaterThanOrEqual(98);

  const checked = await check({ ...input, primers: result.primers });
  const holding = askIpcress(context, input.reference, result);
  for (const [at, { status, amplicon }] of result.targets.entries()) {
    if (status !== "covered") continue;
    const { sequence, ...placed } = amplicon;
    expect(checked.targets[at]).toMatchObject({ amplicon: placed, products: 1 });
    expect(holding[at]).toEqual([placed]);
  }
});

test("without --unique, check and ipcress agree that some targets of panel-100 have several products", async (context) => {
  const input = panel(context);
  const greedy = await design(input, { algorithm: "g-pot" });
  const counts = askIpcress(context, input.reference, greedy).map(({ length }) => length);
  const checked = await check({ ...input, primers: greedy.primers });
  expect(checked.targets.map(({ products }) => products)).toEqual(counts);
  expect(Math.max(...counts)).toBeGreaterThan(1);
});

test("exact proves 41 primers for panel-50, and refuses panel-1000 with short primers", async (context) => {
  const options = { algorithm: "exact", filters: false };
  const { summary } = await design(panel(context, 50), options);
  expect(summary).toMatchObject({ primerCount: 41, lowerBound: 41, optimal: true, covered: 50 });
  await expect(design(panel(context, 1000), { ...options, primerLength: 8 })).rejects.toMatchObject({
    code: "LIMIT_EXCEEDED",
    message: expect.stringContaining("Use --algorithm auto"),
  });
});
