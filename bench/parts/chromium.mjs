import { strictEqual } from "node:assert";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";
import { preview } from "vite";
import { design } from "../../dist/node.js";
import { BROWSERS, ISOLATION, QUIET_FLAGS } from "../../test/support/chromium.mjs";
import { jobTable, ratio, time } from "../lib/format.mjs";
import { random } from "../lib/inputs.mjs";
import { ROOT, turns } from "../lib/options.mjs";
import { callsInTurns } from "../lib/processes.mjs";

function findChromium() {
  const paths = BROWSERS.flatMap((name) => process.env.PATH.split(delimiter).map((folder) => join(folder, name)));
  const path = paths.find(existsSync);
  if (!path) throw new Error("this part needs Chromium or Chrome on PATH");
  return path;
}

/** Lends `work` a tab that shows dist/, and the browser's version. */
async function withPage(isolated, work) {
  const serving = { host: "127.0.0.1", port: 0, headers: isolated ? ISOLATION : {} };
  const browser = await chromium.launch({ executablePath: findChromium(), args: QUIET_FLAGS });
  const server = await preview({ root: ROOT, configFile: false, logLevel: "error", preview: serving });
  try {
    const page = await browser.newPage();
    await page.goto(server.resolvedUrls.local[0]);
    return await work(page, browser.version());
  } finally {
    await browser.close();
    await server.close();
  }
}

async function designInPage(options) {
  const { design } = await import("./browser.js");
  const [reference, targets] = document.querySelector("#inputs").files;
  return (await design({ reference, targets }, options)).primers.map(({ sequence }) => sequence).join();
}

const measure = (count, options, isolated) => () =>
  withPage(isolated, async (page, version) => {
    const files = random(count);
    await page.setContent('<input type="file" id="inputs" multiple>');
    await page.setInputFiles("#inputs", [files.reference, files.targets]);
    const calls = {
      node: async () => {
        const { primers } = await design(files, { ...options, threads: isolated ? undefined : 1 });
        return primers.map(({ sequence }) => sequence).join();
      },
      browser: () => page.evaluate(designInPage, options),
    };
    const { node, browser } = await callsInTurns(calls, turns(5));
    strictEqual(browser.value, node.value);
    return { version, node: { seconds: node.seconds }, browser: { seconds: browser.seconds } };
  });

const GREEDY = { algorithm: "g-pot", filters: false, primerLength: 10 };

export const jobs = {
  "100 random, defaults": measure(100, {}, true),
  "10,000 random, G-POT at k = 10": measure(10_000, GREEDY, true),
  "10,000 random, G-POT at k = 10, one thread": measure(10_000, GREEDY, false),
};

export const section = (results) => [
  `A call of \`design()\`, from files to result, in Node and in Chromium ${Object.values(results)[0].version}. Both give ` +
    "the same primers. A page that is not cross-origin isolated has one thread, so there Node is given one too.",
  jobTable(["Job", "Node", "Chromium", "Chromium over Node"], results, ({ node, browser }) => [
    ...[time(node), time(browser), ratio(browser, node)],
  ]),
];
