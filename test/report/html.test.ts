import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { outputFiles } from "../../bindings/formats/write/outputs.js";
import { reportHtml } from "../../bindings/report/html.js";
import { download, IN_FIREFOX, openPage, overflowOf } from "../support/browser.js";
import { madeUpResult } from "./made-up.js";

function leaveUncovered(result, target) {
  result.targets.push({ name: "lost", contig: "chr2", start: 9, end: 10, status: "uncovered", ...target });
  result.summary.uncovered++;
}

function openReport(context, result, { names, ...options } = {}) {
  const folder = mkdtempSync(join(tmpdir(), "primercover-"));
  context.onTestFinished(() => rmSync(folder, { recursive: true }));
  writeFileSync(join(folder, "report.html"), [...reportHtml(result, names)].join(""));
  return openPage(context, pathToFileURL(join(folder, "report.html")).href, options);
}

const column = (page, section, at) => page.locator(`#${section} td:nth-child(${at})`).allTextContents();
/** The first column of the amplicons has each target's position under its name. */
const targetsShown = (page) =>
  page.locator("#amplicons td.name > span").evaluateAll((cells) => cells.map((cell) => cell.firstChild.textContent));
const search = (page, query) => page.getByLabel("Search the results").fill(query);

test("leads with the verdict, then says what to do about each uncovered target", async (context) => {
  const result = madeUpResult(40, 30);
  leaveUncovered(result, { reason: "the filters leave no site", advice: "use --relax" });
  Object.assign(result.summary, { offTarget: 1200, extensibleDimers: 0 });
  const page = await openReport(context, result, { names: { reference: "my ref.fa", targets: "snps.vcf" } });
  expect(await page.textContent("h2")).toBe("30 primers cover 40 of 41 targets");
  expect(await page.locator(".figures strong").allTextContents()).toEqual(["1,200", "30.0–52.0 °C", "0", "25 primers"]);
  expect(await page.locator("section").first().locator("td").allTextContents()).toEqual([
    "lost",
    "chr2:10",
    "The filters leave no site",
    "Use --relax",
  ]);
  await page.waitForSelector("#coverage [aria-label=area] path");
  await page.waitForSelector("#lengths [aria-label=rect]");
  expect(await page.textContent("#lengths .lead")).toContain("from 100 to 139 bases");
  await page.waitForSelector("#melting [aria-label=rect]");
  expect(await page.textContent(".command")).toBe(
    "primercover design --reference 'my ref.fa' --targets snps.vcf --out results",
  );
  expect(await page.textContent("#method")).toMatch(/my ref\.fa.*0123456789abcdef.*primercover 0\.1\.0/);
  const order = outputFiles(result).find(({ name }) => name === "order.csv");
  expect(await download(page, "order.csv")).toBe([...order.chunks()].join(""));
});

test("draws each amplicon to scale around its target", async (context) => {
  const result = madeUpResult(400, 30);
  for (const start of [4965, 5030, 5999]) leaveUncovered(result, { contig: "chr1", start, end: start + 1, reason: "" });
  const page = await openReport(context, result);
  const [product, target] = await Promise.all(
    [".product", ".target"].map((bar) => page.locator(bar).first().boundingBox()),
  );
  expect((target.x - product.x) / product.width).toBeCloseTo(0.4, 1);
  const track = page.locator(".track").first();
  expect(await track.getAttribute("aria-label")).toBe("40 bases before the target, 59 after; a primer lies on lost");
  const [near, ...others] = await track.locator(".variant:not(.under)").all();
  expect(others).toEqual([]);
  expect(((await near.boundingBox()).x - product.x) / product.width).toBeCloseTo(0.7, 1);
});

test("tables sort, turn pages and search from the keyboard", async (context) => {
  const page = await openReport(context, madeUpResult(40, 30));
  const press = (section, name) =>
    page.locator(`#${section}`).getByRole("button", { name, exact: true }).press("Enter");
  await press("primers", "Name");
  await press("primers", "Name");
  expect((await column(page, "primers", 1)).slice(0, 3)).toEqual(["P30", "P29", "P28"]);
  await press("primers", "Next");
  expect((await column(page, "primers", 1))[0]).toBe("P20");
  await press("primers", "Tm");
  const melting = (await column(page, "primers", 5)).map(Number);
  expect(melting).toEqual(melting.toSorted((a, b) => a - b));

  await search(page, "p3");
  expect(await column(page, "primers", 1)).toEqual(["P3"]);
  await search(page, "");
  await press("primers", "Name");
  await page.getByTitle("Show the amplicons of P3", { exact: true }).press("Enter");
  expect(await targetsShown(page)).toEqual(["rs2", "rs3", "rs32", "rs33"]);
  await search(page, "chr1:9,001");
  expect(await targetsShown(page)).toEqual(["rs3"]);
  await search(page, "nothing");
  expect(await page.textContent("search [role=status]")).toBe("Nothing matches");
});

test("one search finds an uncovered target, and the amplicon and primers at a position", async (context) => {
  const result = madeUpResult(40, 30);
  leaveUncovered(result, { reason: "no site" });
  const page = await openReport(context, result);
  const sections = () => page.locator("section:visible").evaluateAll((all) => all.map(({ id }) => id));
  await search(page, "LOST");
  expect(await sections()).toEqual(["uncovered"]);
  await search(page, "1:8,975");
  expect(await sections()).toEqual(["amplicons", "primers"]);
  const [, , product, pair] = await page.locator("#amplicons td").allTextContents();
  expect(product).toBe("102 baseschr1:8,961-9,062");
  expect(pair).toBe(`P3${result.primers[2].sequence}P4${result.primers[3].sequence}`);
  expect(await column(page, "primers", 1)).toEqual(["P3", "P4"]);
});

test("shows pools, dimers, concerns, gaps and the trade-off only where there are any", async (context) => {
  const result = madeUpResult(4, 6);
  const optional = "#pools, #dimers, #concerns, #regions, #trade-off, #off-target";
  expect(await (await openReport(context, result)).locator(optional).count()).toBe(0);
  result.primers[0].sequence = "TTTTTTGCGGCC";
  result.primers[1].sequence = "TTTTTTGGCCGC";
  result.primers[3].offTarget = 7;
  result.targets[0].concerns = [{ kind: "dimer", cause: "a cause", advice: "try --pools 2" }];
  const gaps = [{ start: 150, end: 160 }];
  result.regions = [{ name: "exon", contig: "chr1", start: 100, end: 200, amplicons: 2, coveredBases: 90, gaps }];
  result.tradeOff = [
    { maxOffTarget: null, primerCount: 6, covered: 4, offTarget: 70, extensibleDimers: null },
    { maxOffTarget: 0, primerCount: 8, covered: 4, offTarget: 0, extensibleDimers: null },
  ];
  result.pools = [{ pool: 1, primers: ["P1", "P2"], targets: 4, dimers: 1 }];
  result.dimers = [{ a: "P1", b: "P2", deltaG: -9.5 }];
  result.targets[2].relaxed = ["gc", "run"];
  const page = await openReport(context, result);
  expect(await page.locator("#pools td").allTextContents()).toEqual(["1", "4", "2", "1", "P1, P2"]);
  expect(await column(page, "dimers", 3)).toEqual(["−9.5"]);
  expect(await page.textContent(".duplex")).toContain("5′ TTTTTTGCGGCC 3′\n         ||||||\n      3′ CGCCGGTTTTTT 5′");
  expect(await column(page, "concerns", 3)).toEqual([
    "A cause",
    "Its primers break filters: GC content, run of one base",
  ]);
  expect(await page.textContent("#regions td")).toContain("exon 2 amplicons hold 90% of 100 bases1 gap: chr1:151-160");
  expect(await column(page, "trade-off", 3)).toEqual(["no --max-off-target", "--max-off-target 0"]);
  await page.waitForSelector("#trade-off circle");
  expect(await column(page, "off-target", 1)).toEqual(["P4"]);
});

test("markup in any name or message stays text, with or without JavaScript", async (context) => {
  const markup = `</script></noscript><!--<script>alert(1)</script><img src=x onerror=alert(2)>"'&amp;`;
  const result = madeUpResult(4, 6);
  result.targets[0].name = result.targets[0].contig = result.primers[5].name = markup;
  result.settings.alias = { [markup]: markup };
  result.warnings = result.notes = [markup];
  leaveUncovered(result, { name: markup, reason: markup, advice: markup });
  const page = await openReport(context, result, { names: { reference: markup } });
  expect((await targetsShown(page))[0]).toBe(markup);
  expect((await column(page, "primers", 1))[5]).toBe(markup);
  expect(await column(page, "uncovered", 3)).toEqual([markup]);
  expect(await page.locator("main script, img").count()).toBe(0);

  // Playwright cannot turn JavaScript off in Firefox.
  if (IN_FIREFOX) return;
  const plain = await openReport(context, result, { javaScriptEnabled: false });
  expect(await plain.textContent("pre")).toContain(`${markup}\t${result.primers[5].sequence}`);
  expect(await plain.locator("main script, img").count()).toBe(0);
});

test("100,000 targets make a small file and a small document", async (context) => {
  const result = madeUpResult(100_000, 20_000);
  expect([...reportHtml(result)].join("").length).toBeLessThan(10e6);
  const page = await openReport(context, result);
  await page.waitForSelector("#lengths svg");
  expect(await page.locator("*").count()).toBeLessThan(1500);
  await search(page, "rs100000");
  expect(await column(page, "amplicons", 1)).toEqual(["rs100000chr1:200,003,001"]);
});

test("fits a phone, and prints every row", async (context) => {
  const result = madeUpResult(40, 30);
  leaveUncovered(result, { name: "a".repeat(200), reason: "b".repeat(200) });
  const page = await openReport(context, result, { viewport: { width: 340, height: 700 } });
  await page.waitForSelector("#lengths svg");
  expect(await overflowOf(page)).toBe(0);
  const countRows = "document.querySelectorAll('#amplicons tbody tr').length";
  await page.evaluate(`addEventListener("beforeprint", () => { window.printedRows = ${countRows} })`);
  // Playwright prints only in Chromium.
  if (IN_FIREFOX)
    await page.evaluate("for (const type of ['beforeprint', 'afterprint']) dispatchEvent(new Event(type))");
  else await page.pdf();
  expect(await page.evaluate("printedRows")).toBe(40);
  expect(await page.evaluate(countRows)).toBe(10);
});
