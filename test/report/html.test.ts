import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { resolveOptions } from "../../bindings/model/options.js";
import { reportHtml } from "../../bindings/report/html.js";
import { openPage } from "../support/browser.js";
import { randomDna, seededRandom } from "../support/dna.js";

/** Target i is rs(i + 1), with a product of 100 + i % 900 bases from primers i and i + 1, counted round the list. */
function madeUpResult(targetCount, primerCount) {
  const random = seededRandom(1);
  const primers = Array.from({ length: primerCount }, (_, at) => {
    const scores = { targets: 2, gc: 50, tm: 30 + ((at * 7) % 23), hairpin: 0, selfDimer: -1.5 };
    return { name: `P${at + 1}`, sequence: randomDna(random, 12), ...scores };
  });
  const targets = Array.from({ length: targetCount }, (_, at) => {
    const start = 5000 + 2000 * at;
    const [left, right] = [at, at + 1].map((primer) => primers[primer % primerCount].name);
    const amplicon = { start: start - 40, end: start + 60 + (at % 900), left, right };
    return { name: `rs${at + 1}`, contig: "chr1", start, end: start + 1, status: "covered", amplicon };
  });
  return {
    formatVersion: 1,
    settings: resolveOptions({}, "design"),
    summary: { primerCount, covered: targetCount, uncovered: 0, lowerBound: primerCount - 5, optimal: false },
    primers,
    targets,
    coverage: primers.map((_, at) => Math.round((targetCount * (at + 1)) / primerCount)),
    method: {},
    warnings: [],
    notes: [],
  };
}

function leaveUncovered(result, target) {
  result.targets.push({ name: "lost", contig: "chr2", start: 9, end: 10, status: "uncovered", ...target });
  result.summary.uncovered++;
}

function openReport(context, result, options = {}) {
  const folder = mkdtempSync(join(tmpdir(), "primercover-"));
  context.onTestFinished(() => rmSync(folder, { recursive: true }));
  writeFileSync(join(folder, "report.html"), [...reportHtml(result)].join(""));
  return openPage(context, pathToFileURL(join(folder, "report.html")).href, options);
}

const column = (page, section, at) => page.locator(`#${section} td:nth-child(${at})`).allTextContents();

test("leads with the answer, then says what to do about each uncovered target", async (context) => {
  const result = madeUpResult(40, 30);
  leaveUncovered(result, { reason: "the filters leave no site", advice: "use --relax" });
  const page = await openReport(context, result);
  expect(await page.textContent("h2")).toBe("30 primers cover 40 of 41 targets");
  expect(await page.locator(".figures strong").allTextContents()).toEqual(["30", "25", "40", "63%"]);
  expect(await page.locator("section").first().locator("td").allTextContents()).toEqual([
    "lost",
    "chr2:10",
    "The filters leave no site",
    "Use --relax",
  ]);
  await page.waitForSelector("#coverage [aria-label=area] path");
  await page.waitForSelector("#lengths [aria-label=rect]");
  expect(await page.textContent("#lengths .lead")).toContain("from 100 to 139 bases");
});

test("draws each amplicon to scale around its target", async (context) => {
  const page = await openReport(context, madeUpResult(400, 30));
  const [product, target] = await Promise.all(
    [".product", ".target"].map((bar) => page.locator(bar).first().boundingBox()),
  );
  expect((target.x - product.x) / product.width).toBeCloseTo(0.4, 1);
  expect(await page.locator(".track").first().getAttribute("aria-label")).toBe("40 bases before the target, 59 after");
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

  await page.getByLabel("Search primers").fill("p3");
  expect((await column(page, "primers", 1)).sort()).toEqual(["P3", "P30"]);
  await page.getByTitle("Show the amplicons of P3", { exact: true }).press("Enter");
  expect(await column(page, "amplicons", 1)).toEqual(["rs2", "rs3", "rs32", "rs33"]);
  await page.getByLabel("Search amplicons").fill("chr1:9,001");
  expect(await column(page, "amplicons", 1)).toEqual(["rs3"]);
  await page.getByLabel("Search amplicons").fill("nothing");
  expect(await page.textContent("#amplicons [role=status]")).toBe("No amplicons match");
});

test("shows pools, dimers and relaxed targets only where there are any", async (context) => {
  const result = madeUpResult(4, 6);
  expect(await (await openReport(context, result)).locator("#pools, #dimers").count()).toBe(0);
  result.pools = [{ pool: 1, primers: ["P1", "P2"], targets: 4, dimers: 1 }];
  result.dimers = [{ a: "P1", b: "P2", deltaG: -9.5 }];
  result.targets[2].relaxed = ["gc", "run"];
  const page = await openReport(context, result);
  expect(await page.locator("#pools td").allTextContents()).toEqual(["1", "4", "2", "1", "P1, P2"]);
  expect(await column(page, "dimers", 5)).toEqual(["−9.5"]);
  expect(await column(page, "amplicons", 7)).toEqual(["", "", "GC content, Run of one base", ""]);
});

test("markup in any name or message stays text, with or without JavaScript", async (context) => {
  const markup = `</script></noscript><!--<script>alert(1)</script><img src=x onerror=alert(2)>"'&amp;`;
  const result = madeUpResult(4, 6);
  result.targets[0].name = result.targets[0].contig = result.primers[5].name = markup;
  result.settings.alias = { [markup]: markup };
  result.warnings = result.notes = [markup];
  leaveUncovered(result, { name: markup, reason: markup, advice: markup });
  const page = await openReport(context, result);
  expect((await column(page, "amplicons", 1))[0]).toBe(markup);
  expect((await column(page, "primers", 1))[5]).toBe(markup);
  expect(await column(page, "uncovered", 3)).toEqual([markup]);
  expect(await page.locator("main script, img").count()).toBe(0);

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
  await page.getByLabel("Search amplicons").fill("rs100000");
  expect(await column(page, "amplicons", 6)).toEqual(["chr1:200,003,001"]);
});

test("fits a phone, and prints every row", async (context) => {
  const result = madeUpResult(40, 30);
  leaveUncovered(result, { name: "a".repeat(200), reason: "b".repeat(200) });
  const page = await openReport(context, result, { viewport: { width: 340, height: 700 } });
  await page.waitForSelector("#lengths svg");
  expect(await page.evaluate("document.documentElement.scrollWidth")).toBe(340);
  const countRows = "document.querySelectorAll('#amplicons tbody tr').length";
  await page.evaluate(`addEventListener("beforeprint", () => { window.printedRows = ${countRows} })`);
  await page.pdf();
  expect(await page.evaluate("printedRows")).toBe(40);
  expect(await page.evaluate(countRows)).toBe(15);
});
