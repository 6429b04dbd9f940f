import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { openPage } from "../support/browser.js";
import { folderWith, primercover } from "../support/command.js";
import { randomDna, seededRandom } from "../support/dna.js";
import { changed, evenScheme } from "./strains.js";

test("the report of a check draws the scheme, groups like genomes, and finds one by name", async (context) => {
  const root = randomDna(seededRandom(1), 1400);
  const records = Array.from({ length: 300 }, (_, at) => `><i>g${at}\n${at % 3 ? root : changed(root, 339)}\n`);
  const folder = folderWith({ "genomes.fa": records.join(""), "primer.bed": evenScheme("root", root) });
  const { code, stderr } = await primercover(
    folder,
    "check --genomes genomes.fa --primers primer.bed --out out --strict",
  );
  expect([code, stderr]).toEqual([3, expect.stringContaining("s_2 in 100 of 300")]);
  const page = await openPage(context, pathToFileURL(join(folder, "out/check.html")).href);
  expect(await page.locator("#genomes .tile").count()).toBe(4);
  expect(await page.locator("#genomes .tile.fault").allTextContents()).toEqual(["2"]);
  expect(await page.locator(".overview .lost").getAttribute("d")).toBe("M1 160h.9V240h-.9z");
  const counts = () => page.locator("#genome-map tbody td:first-child").allTextContents();
  expect(await counts()).toEqual(["200", "100"]);
  await page.getByRole("searchbox").fill("<i>g297");
  await expect.poll(counts).toEqual(["100"]);
});
