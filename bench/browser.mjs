// The library in Chromium beside Node on the same files, and how long the page and the report keep a reader waiting.
// Usage: node bench/browser.mjs [solver] [page] [report]. `page` needs the human test data (PRIMERCOVER_DATA).
import { existsSync, statSync } from "node:fs";
import { delimiter, join } from "node:path";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import { preview } from "vite";
import { design } from "../dist/node.js";
import { BROWSERS, ISOLATION, QUIET_FLAGS } from "../test/support/chromium.mjs";
import { HARDWARE, recordTable, writeSection } from "./lib/doc-section.mjs";
import { dataFile } from "./lib/public-data.mjs";
import { randomTargetFiles } from "./lib/random-targets.mjs";
import { medianRun, PRIMERCOVER, run, scratchFolder } from "./lib/side-by-side.mjs";

const SCRATCH = scratchFolder();
const ROUNDS = 15;
const SOLVER_CASES = [
  { count: 100, options: {} },
  { count: 10_000, options: { algorithm: "g-pot", filters: false, primerLength: 10 } },
];

const round = (value, digits = 0) => Number(value.toFixed(digits));

function findChromium() {
  const paths = BROWSERS.flatMap((name) => process.env.PATH.split(delimiter).map((folder) => join(folder, name)));
  const path = paths.find(existsSync);
  if (!path) throw new Error("this benchmark needs Chromium or Chrome on PATH");
  return path;
}

/** Lends `work` a new tab that shows dist/. */
async function withPage(isolated, work) {
  const headers = isolated ? ISOLATION : {};
  const server = await preview({
    configFile: false,
    logLevel: "error",
    preview: { host: "127.0.0.1", port: 0, headers },
  });
  const page = await browser.newPage();
  page.setDefaultTimeout(600_000);
  await page.goto(server.resolvedUrls.local[0]);
  const result = await work(page);
  await page.close();
  await server.close();
  return result;
}

async function timeInNode({ reference, targets }, options) {
  const start = performance.now();
  const { primers } = await design({ reference, targets }, options);
  return { ms: performance.now() - start, primers: primers.map(({ sequence }) => sequence).join() };
}

function timeInChromium(page, options) {
  return page.evaluate(async (options) => {
    const { design } = await import("./browser.js");
    const [reference, targets] = document.querySelector("#inputs").files;
    const start = performance.now();
    const { primers } = await design({ reference, targets }, options);
    return { ms: performance.now() - start, primers: primers.map(({ sequence }) => sequence).join() };
  }, options);
}

/** One call of `design`, files to result. A page without isolation has one thread, so Node is given one too. */
async function solver() {
  const rows = [];
  for (const { count, options } of SOLVER_CASES) {
    const files = randomTargetFiles(SCRATCH, count);
    for (const isolated of [true, false]) {
      const runs = await withPage(isolated, async (page) => {
        await page.setContent('<input type="file" id="inputs" multiple>');
        await page.setInputFiles("#inputs", [files.reference, files.targets]);
        const runs = [];
        while (runs.length < ROUNDS) {
          runs.push([
            await timeInNode(files, { ...options, threads: isolated ? undefined : 1 }),
            await timeInChromium(page, options),
          ]);
        }
        return runs;
      });
      if (runs.some(([node, page]) => node.primers !== page.primers)) throw new Error("Chromium and Node disagree");
      const sides = [0, 1].map((side) => runs.map((pair) => pair[side]));
      const [node, page] = sides.map((own) => medianRun(own, "ms").ms);
      const algorithm = options.algorithm ?? "auto";
      rows.push({
        targets: count,
        algorithm,
        isolated,
        "Node ms": round(node),
        "Chromium ms": round(page),
        ratio: round(page / node, 2),
      });
    }
  }
  return rows;
}

/** The longest that a timer on the main thread is kept waiting, from the click to the drawn result. */
function page() {
  return withPage(true, async (page) => {
    await page.setInputFiles("#reference", dataFile("human/chr20.fa.gz"));
    await page.setInputFiles("#targets", dataFile("human/dense.vcf.gz"));
    const timing = await page.evaluate(async () => {
      const start = performance.now();
      let [running, drawing] = [0, 0];
      document.querySelector("#design").click();
      for (let last = start; !document.querySelector("#lengths svg, .error:not([hidden])"); last = performance.now()) {
        await new Promise((resolve) => setTimeout(resolve, 10));
        const stall = performance.now() - last - 10;
        if (document.querySelector("h2")) drawing = Math.max(drawing, stall);
        else running = Math.max(running, stall);
      }
      return { total: performance.now() - start, running, drawing };
    });
    const answer = await page.textContent("h2", { timeout: 1000 });
    return [
      {
        answer,
        seconds: round(timing.total / 1000, 1),
        "stall running, ms": round(timing.running),
        "stall drawing, ms": round(timing.drawing),
      },
    ];
  });
}

async function report() {
  const { reference, targets } = randomTargetFiles(SCRATCH, 100_000);
  const out = join(SCRATCH, "report");
  const flags = ["--algorithm", "g-pot", "--no-filters", "--quiet", "--out", out];
  run([...PRIMERCOVER, "design", "--reference", reference, "--targets", targets, ...flags]);
  const file = join(out, "report.html");
  const page = await browser.newPage();
  await page.goto(pathToFileURL(file).href);
  await page.waitForSelector("#lengths svg");
  const [open, sort, search] = await page.evaluate(() => {
    const timed = (action) => {
      const start = performance.now();
      action();
      return performance.now() - start;
    };
    const box = Object.assign(document.querySelector("#amplicons input"), { value: "r2:15" });
    const sorts = () =>
      [...document.querySelectorAll("#amplicons th button")].map((button) => timed(() => button.click()));
    return [performance.now(), Math.max(...sorts()), timed(() => box.dispatchEvent(new Event("input")))];
  });
  return [
    {
      targets: 100_000,
      MB: round(statSync(file).size / 1e6, 1),
      "open ms": round(open),
      "slowest sort ms": round(sort),
      "search ms": round(search),
    },
  ];
}

const browser = await chromium.launch({ executablePath: findChromium(), args: QUIET_FLAGS });
try {
  for (const [name, part] of Object.entries({ solver, page, report })) {
    if (process.argv.length > 2 && !process.argv.includes(name)) continue;
    writeSection("browser.md", name, [recordTable(await part()), `On ${HARDWARE}, Chromium ${browser.version()}.`]);
  }
} finally {
  await browser.close();
}
