import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { outputFiles } from "../../bindings/formats/write/outputs.js";
import { reportHtml } from "../../bindings/report/html.js";
import { check, design } from "../../dist/index.js";
import { download, openPage, overflowOf, retype, serveFolder, startServe } from "../support/browser.js";
import { randomDna, seededRandom } from "../support/dna.js";
import { ROOT } from "../support/environment.js";
import { designInNode, firstSnps, REFERENCE } from "../support/example.js";
import { chooseFiles, errorOf, press, runBy, shownDesign, textFile } from "../support/page.js";
import { workbook } from "../support/saved-files.js";

describe.for([
  { host: "primercover serve", isolated: true, start: startServe },
  {
    host: "a static host, in a subfolder",
    isolated: false,
    start: async (context) => `${await serveFolder(context, ROOT)}dist/`,
  },
])("from $host", ({ isolated, start }) => {
  test("designs from chosen files and downloads the files that Node writes", async (context) => {
    const page = await openPage(context, await start(context));
    expect(await page.evaluate("crossOriginIsolated")).toBe(isolated);
    await chooseFiles(page, firstSnps(25));
    await retype(page.getByLabel("Primer length"), "11");
    await press(page, "Design primers");
    const result = await designInNode(firstSnps(25), { primerLength: 11 });
    expect(await page.textContent("h2")).toContain(`${result.primers.length} primers cover`);
    for (const { name, chunks } of [
      ...outputFiles(result),
      { name: "report.html", chunks: () => reportHtml(result, { reference: "reference.fa.gz", targets: "snps.vcf" }) },
    ]) {
      expect(await download(page, name), name).toBe([...chunks()].join(""));
    }
  });

  test("cancels a job that has no set yet, and keeps the best set of a search", async (context) => {
    const page = await openPage(context, await start(context));
    const dense = Array.from({ length: 300_000 }, (_, at) => `chr20_slice\t${at + 2000}\t${at + 2001}\n`);
    await chooseFiles(page, textFile("dense.bed", dense.join("")));
    await press(page, "Design primers");
    await press(page, "Cancel");
    await page.getByText("Cancelled before there was a result").waitFor();

    await page.setInputFiles("#targets", firstSnps(100));
    await page.getByText("More settings").click();
    await page.fill("#option-timeLimit", "600");
    // At this length the bound stays far below the best set, so the search does not end by itself.
    await retype(page.getByLabel("Primer length"), "8");
    await press(page, "Design primers");
    await press(page, "Cancel and keep the best");
    expect(await page.textContent("#results .cautions")).toContain("The search was stopped early");
    expect(JSON.parse(await download(page, "design.json")).method.interrupted).toBe(true);
  });

  test("shows each error beside the input that caused it, and then recovers", async (context) => {
    const page = await openPage(context, await start(context));
    const submit = async (id) => {
      await press(page, "Design primers");
      const message = await errorOf(page, id);
      expect(await page.evaluate("document.activeElement.id")).toBe(id);
      return message;
    };
    expect(await submit("reference")).toContain("Choose a file");
    await chooseFiles(page, textFile("bad.bed", "chr20_slice\t5000\t5001\nchr20_slice\tmany\t7\n"));
    expect(await submit("targets")).toContain("bad.bed, line 2");
    await chooseFiles(page, textFile("other.bed", "chr7\t5000\t5001\n"), textFile("two.fa", ">a\nACGT\n>b\nACGT\n"));
    expect(await submit("targets")).toContain("chr7");
    await chooseFiles(page, firstSnps(5), textFile("cut.fa.gz", readFileSync(REFERENCE).subarray(0, 5000)));
    expect(await submit("reference")).toContain("cut.fa.gz");
    await chooseFiles(page, firstSnps(5));
    await page.evaluate("document.getElementById('option-minGc').value = 120");
    expect(await submit("option-minGc")).toContain("“Lowest GC” must be");
    await retype(page.locator("#option-minGc"), "");
    await press(page, "Design primers");
    expect(await page.textContent("h2")).toContain("5 targets");
    expect(await page.locator(".error:visible").count()).toBe(0);
  });
});

test("designs the example for ordinary PCR, bans and fixes a primer, and checks the order", async (context) => {
  const page = await openPage(context, await startServe(context));
  await page.getByRole("radio", { name: "Ordinary PCR" }).check();
  await press(page, "Try the example");
  expect(await page.textContent("h2")).toMatch(/^\d+ primers cover .*100 targets$/);
  const [banned, fixed] = await page.locator("#primers td.sequence").allTextContents();
  await page.getByRole("button", { name: "Ban P1", exact: true }).click();
  await page.getByRole("button", { name: "Fix P2", exact: true }).click();
  await press(page, "Design again");
  await page.locator(".command").getByText(banned).waitFor();

  const { settings, summary, primers } = JSON.parse(await download(page, "design.json"));
  const order = await download(page, "order.csv");
  const ordered = order
    .trim()
    .split("\n")
    .slice(1)
    .map((line) => line.split(",")[1]);
  expect(settings.tm).toBe(60);
  expect(ordered).toEqual(primers.map(({ sequence }) => sequence));
  expect([ordered.includes(banned), ordered.includes(fixed)]).toEqual([false, true]);

  await page.getByRole("radio", { name: "Check my primers" }).check();
  await page.setInputFiles("#own-primers", textFile("order.csv", order));
  await page.setInputFiles("#check-targets", firstSnps(100));
  await press(page, "Check primers");
  await page.getByText("Checked from").waitFor();
  const files = { reference: readFileSync(REFERENCE), primers: new Blob([order]), targets: firstSnps(100).buffer };
  const checked = (await check(files)).summary;
  expect(checked.covered).toBeGreaterThanOrEqual(summary.covered);
  expect(JSON.parse(await download(page, "check.json")).summary).toEqual(checked);
  const figures = await page.locator(".figures strong").allTextContents();
  expect(figures.slice(0, 2).map(Number)).toEqual([checked.products, checked.offTarget]);
});

test("pasted bracket sequences design, and a script tag in a name shows as text", async (context) => {
  const random = seededRandom(3);
  const name = "<script>alert(1)</script>";
  const text = [name, "plain"].map((id) => `${id},${randomDna(random, 200)}[A/G]${randomDna(random, 200)}`).join("\n");
  const page = await openPage(context, await startServe(context));
  await page.getByRole("radio", { name: "Bracket sequences" }).check();
  await page.fill("#flanks-text", text);
  await press(page, "Design primers");
  expect(await page.textContent("#amplicons td")).toContain(name);
  const { primers } = await design({ flanks: new Blob([text]) });
  expect(await page.locator("#primers td.sequence").allTextContents()).toEqual(primers.map(({ sequence }) => sequence));
});

test("takes a dropped reference with its index, and typed targets", async (context) => {
  const bases = randomDna(seededRandom(4), 6000);
  const page = await openPage(context, await startServe(context));
  const drop = async (index) => {
    const dataTransfer = await page.evaluateHandle(
      (files) => {
        const transfer = new DataTransfer();
        for (const [name, text] of files) transfer.items.add(new File([text], name));
        return transfer;
      },
      [
        ["my.fa.fai", index],
        ["my.fa", `>chr1\n${bases}\n`],
      ],
    );
    await page.dispatchEvent(".drop:has(#reference)", "drop", { dataTransfer });
    await press(page, "Design primers");
  };
  await page.fill("#targets-text", "chr1:2,000\nchr1:4000-4010");
  await drop("chr1\t6000\t6\t6000\t6001\n");
  expect(await page.textContent("h2")).toContain("both targets");
  await drop("chr1\t9000\t6\t60\t61\n");
  await page.locator(".cautions").getByText("The index of my.fa does not match").waitFor();
});

test("says what to do with files and text that are in the wrong place", async (context) => {
  const page = await openPage(context, await startServe(context));
  await page.setInputFiles("#reference", [textFile("my.fa", ">a\nACGT\n"), firstSnps(1)]);
  expect(await errorOf(page, "reference")).toBe("This takes one file, not my.fa and snps.vcf");
  await page.setInputFiles("#reference", textFile("my.fa.fai", "a\t4\t3\t4\t5\n"));
  expect(await errorOf(page, "reference")).toContain("choose it together with my.fa");
  await page.setInputFiles("#reference", REFERENCE);
  await page.fill("#targets-text", "m1,ACGTACGTAGCTAGCTGACT[A/G]ACGTAGCTAGCTAGCTAGCTAG");
  await press(page, "Design primers");
  expect(await errorOf(page, "targets")).toContain("“Bracket sequences”");
});

test("advice names the page's own controls, and its buttons apply it", async (context) => {
  const page = await openPage(context, await startServe(context));
  for (const label of ["Number of pools", "Left adapter", "Tile long regions", "Keep the best N", "Second round"]) {
    expect(await page.getByLabel(label).isVisible(), label).toBe(true);
  }
  const rows = [
    ["contig", "position"],
    ["chr20_slice", 3],
    ["chr20_slice", 5000],
  ];
  await chooseFiles(page, textFile("targets.xlsx", workbook({ Targets: rows })));
  expect(await runBy(page, "Design primers")).toContain("1 of 2 targets");
  expect(await page.locator("#results header, #uncovered").allTextContents()).not.toContainEqual(
    expect.stringMatching(/--\w/),
  );
  await page.locator("#uncovered").getByRole("link", { name: "Circular contigs" }).press("Enter");
  await page.waitForSelector("#option-circular:focus");
  expect(await runBy(page, "Turn on “Circular contigs”")).toContain("both targets");

  expect(await runBy(page, "Set “Melting temperature” to 60")).toContain("both targets");
  expect(await page.getByRole("radio", { name: "Ordinary PCR" }).isChecked()).toBe(true);
  expect((await shownDesign(page)).settings).toMatchObject({ tm: 60, circular: true });
});

test("reopens a design.json, and says what is wrong with another file", async (context) => {
  const result = await designInNode(firstSnps(10), { algorithm: "g-pot" });
  const page = await openPage(context, await serveFolder(context, join(ROOT, "dist")));
  await page.setInputFiles("#design-file", textFile("notes.json", "{}"));
  expect(await errorOf(page, "opening")).toContain("notes.json");
  await page.setInputFiles("#design-file", textFile("design.json", JSON.stringify(result)));
  expect(await page.textContent("h2")).toContain(`${result.primers.length} primers cover`);
  expect(JSON.parse(await download(page, "design.json"))).toEqual(result);
});

test("nothing is wider than a phone, with every setting open", async (context) => {
  const page = await openPage(context, await startServe(context), { viewport: { width: 340, height: 700 } });
  await page.getByText("More settings").click();
  await chooseFiles(page, { ...firstSnps(5), name: `${"long".repeat(30)}.vcf` });
  await press(page, "Design primers");
  await page.waitForSelector("#lengths svg");
  expect(await overflowOf(page)).toBe(0);
});
