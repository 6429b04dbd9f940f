// What the form holds is what runs, and nothing else.
import { readFileSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { download, openPage, retype, startServe } from "../support/browser.js";
import { folderWith } from "../support/command.js";
import { randomDna, seededRandom } from "../support/dna.js";
import { designInNode, firstSnps, REFERENCE } from "../support/example.js";
import { choose, chooseFiles, errorOf, orderedOligos, press, runBy, shownDesign, textFile } from "../support/page.js";

const LEFT = "TCGTCGGCAGCGTCAGATGTGTATAAGAGACAG";
const RIGHT = "GTCTCGTGGGCTCGGAGATGTGTATAAGAGACAG";

test("a fixed primer keeps its adapter, takes a new one, and stays with its genome", async (context) => {
  const page = await openPage(context, await startServe(context));
  await choose(page, "Ordinary PCR");
  await chooseFiles(page, firstSnps(4));
  const [left, right] = ["Left adapter", "Right adapter"].map((label) => page.getByLabel(label));
  await left.fill(`5′-${LEFT.replace(/.../g, "$& ")}-3′`);
  await right.fill(RIGHT);
  expect(
    await left.evaluate((box) => [box.scrollWidth - box.clientWidth, box.scrollHeight - box.clientHeight]),
  ).toEqual([0, 0]);
  await runBy(page, "Design primers");
  const { primers } = await shownDesign(page);
  const fixed = ["left", "right"].map((side) => primers.find((primer) => primer.side === side));
  for (const { name } of fixed) await page.getByRole("button", { name: `Fix ${name}`, exact: true }).click();
  await runBy(page, "Design again");
  const ordered = await orderedOligos(page);
  expect(ordered).toEqual(expect.arrayContaining([LEFT + fixed[0].sequence, RIGHT + fixed[1].sequence]));
  expect(ordered.filter((oligo) => !oligo.startsWith(LEFT) && !oligo.startsWith(RIGHT))).toEqual([]);

  await left.fill("ACACTCTTTCCC");
  await runBy(page, "Design again");
  expect(await orderedOligos(page)).toContain(`ACACTCTTTCCC${fixed[0].sequence}`);

  const other = textFile("other.fa", `>chr1\n${randomDna(seededRandom(4), 3000)}\n`);
  expect(await page.locator("#chosen .chip").count()).toBe(2);
  await chooseFiles(page, textFile("one.bed", "chr1\t1500\t1501\n"), other);
  expect(await page.locator("#chosen .chip").count()).toBe(0);
  await runBy(page, "Design primers");
  expect((await shownDesign(page)).primers.map(({ targets }) => targets)).toEqual([1, 1]);
  expect(await orderedOligos(page)).toHaveLength(2);
});

test("each goal has settings of its own, and a result says when the form has left it behind", async (context) => {
  const page = await openPage(context, await startServe(context));
  await choose(page, "Check my primers");
  await retype(page.getByLabel("Mismatches", { exact: true }), "2");
  await choose(page, "Fewest primers");
  await chooseFiles(page, firstSnps(5));
  await runBy(page, "Design primers");
  expect((await shownDesign(page)).settings).toEqual((await designInNode(firstSnps(5))).settings);

  const isStale = () => page.getByText("The form has changed").isVisible();
  await expect.poll(isStale).toBe(false);
  await retype(page.getByLabel("Primer length"), "11");
  await expect.poll(isStale).toBe(true);
  await retype(page.getByLabel("Primer length"), "12");
  await expect.poll(isStale).toBe(false);
  await press(page, "Remove the file for Targets");
  await expect.poll(isStale).toBe(true);

  await choose(page, "Check my primers");
  expect(await page.getByLabel("Mismatches", { exact: true }).inputValue()).toBe("2");
  await choose(page, "Ordinary PCR");
  await page.setInputFiles("#targets", firstSnps(5));
  await retype(page.getByLabel("Melting temperature", { exact: true }), "");
  await press(page, "Design primers");
  expect(await errorOf(page, "option-tm")).toContain("Give a melting temperature");

  const shortest = page.getByLabel("Shortest product");
  await choose(page, "Bracket sequences");
  expect(await shortest.inputValue()).toBe("");
  await choose(page, "A reference");
  expect(await shortest.inputValue()).toBe("100");
  await retype(shortest, "70");
  await choose(page, "Bracket sequences");
  expect(await shortest.inputValue()).toBe("70");
});

test("leaving asks first until a file is saved, and Back finds the settings as they were", async (context) => {
  const url = await startServe(context);
  const page = await openPage(context, url);
  const wouldAsk = () => page.evaluate("!dispatchEvent(new Event('beforeunload', { cancelable: true }))");
  await choose(page, "Ordinary PCR");
  await retype(page.getByLabel("Melting temperature", { exact: true }), "62");
  await page.getByLabel("Number of pools").fill("2");
  await chooseFiles(page, firstSnps(3));
  expect(await wouldAsk()).toBe(false);
  await runBy(page, "Design primers");
  expect(await wouldAsk()).toBe(true);
  await download(page, "design.json");
  expect(await wouldAsk()).toBe(false);

  const typed = () =>
    page
      .locator(".setting > *:is(input, select, textarea), [type=radio]")
      .evaluateAll((all) => all.map(({ id, value, checked }) => [id, value, checked]));
  const before = await typed();
  // A page that is listened to for this is loaded afresh on the way back, as it is once the browser has dropped it.
  await page.evaluate("addEventListener('unload', () => {})");
  await page.goto(`${url}?elsewhere`);
  await page.evaluate("history.back()");
  await expect.poll(() => typed().catch(() => [])).toEqual(before);
});

test("a reopened design fills the form, which then makes it again", async (context) => {
  const options = {
    tm: 58,
    maxAmplicon: 250,
    pools: 2,
    leftTail: LEFT,
    rightTail: RIGHT,
    maxRun: 3,
    avoidDimers: false,
  };
  const result = await designInNode(firstSnps(4), options);
  const page = await openPage(context, await startServe(context));
  await page.setInputFiles("#design-file", textFile("design.json", JSON.stringify(result)));
  expect(await page.locator("#origin:visible").textContent()).toContain("give it “Reference”");
  expect(await page.getByLabel("Melting temperature", { exact: true }).inputValue()).toBe("58");
  await page.setInputFiles("#reference", REFERENCE);
  await runBy(page, "Design primers");
  const { settings, primers } = await shownDesign(page);
  expect({ settings, primers }).toEqual({ settings: result.settings, primers: result.primers });
});

test("a file that is edited after it was chosen is asked for again", async (context) => {
  const folder = folderWith({ "snps.vcf": firstSnps(3).buffer, "ref.fa.gz": readFileSync(REFERENCE) });
  const page = await openPage(context, await startServe(context));
  const [targets, reference] = ["snps.vcf", "ref.fa.gz"].map((name) => join(folder, name));
  await chooseFiles(page, targets, reference);
  writeFileSync(targets, firstSnps(5).buffer);
  utimesSync(targets, 1e9, 1e9);
  await press(page, "Design primers");
  expect(await errorOf(page, "targets")).toContain("choose it again");
  await page.setInputFiles("#targets", targets);
  expect(await runBy(page, "Design primers")).toContain("5 targets");
});
