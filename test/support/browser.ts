import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, statSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { extname, join } from "node:path";
import { chromium, firefox } from "playwright-core";
import { afterAll, expect } from "vitest";
import { BROWSERS, ISOLATION, QUIET_FLAGS } from "./chromium.mjs";
import { CLI, program } from "./environment.js";

const TYPES = {
  ".txt": "text/plain",
  ".html": "text/html",
  ".js": "text/javascript",
  ".css": "text/css",
  ".wasm": "application/wasm",
};

let launched: ReturnType<typeof chromium.launch> | undefined;
/** Where Firefox puts downloads. */
let downloadsPath: string | undefined;
afterAll(async () => {
  await (await launched)?.close();
  if (downloadsPath) rmSync(downloadsPath, { recursive: true, force: true });
});

/** The tests run in Firefox where PRIMERCOVER_BROWSER says so, and otherwise in Chromium. */
export const IN_FIREFOX = process.env.PRIMERCOVER_BROWSER === "firefox";

function launch(context) {
  if (!IN_FIREFOX) return chromium.launch({ executablePath: program(context, ...BROWSERS), args: QUIET_FLAGS });
  downloadsPath = mkdtempSync(join(tmpdir(), "primercover-"));
  // The panel that opens at a download would take the next click or key.
  const firefoxUserPrefs = { "browser.download.alwaysOpenPanel": false, "browser.download.panel.shown": true };
  // This channel drives an ordinary Firefox, by WebDriver BiDi.
  return firefox.launch({
    executablePath: program(context, "firefox-esr", "firefox"),
    channel: "moz-firefox",
    firefoxUserPrefs,
    downloadsPath,
  });
}

/** Clicks the button of a file, and returns the text that the browser saves under that name. */
export async function download(page, name) {
  const click = () => page.locator("#downloads").getByText(name, { exact: true }).click();
  if (!downloadsPath) {
    // Chromium drops a page's downloads after ten in one second.
    await page.waitForTimeout(120);
    const [file] = await Promise.all([page.waitForEvent("download"), click()]);
    expect(file.suggestedFilename()).toBe(name);
    return readFile(await file.path(), "utf8");
  }
  // Playwright does not hear of Firefox's downloads from a Blob. The file is empty until all of it is there.
  const path = join(downloadsPath, name);
  await click();
  await expect.poll(() => statSync(path, { throwIfNoEntry: false })?.size ?? 0).toBeGreaterThan(0);
  return readFile(path, "utf8").finally(() => rmSync(path));
}

/** Playwright's `fill` adds to what a box for numbers holds in Firefox, so this empties it first. */
export async function retype(box, text) {
  await box.press("ControlOrMeta+a");
  await box.press("Delete");
  await box.pressSequentially(text);
}

/** How far the page could be scrolled sideways. */
export const overflowOf = (page) =>
  page.evaluate("document.documentElement.scrollWidth - document.documentElement.clientWidth");

/** Opens `url`. The test fails if the page throws, opens a dialog or asks any other origin for anything. */
export async function openPage(context, url, options = {}) {
  launched ??= launch(context);
  const session = await (await launched).newContext(options);
  const faults = [];
  const own = url.startsWith("file:") ? url : `${new URL(url).origin}/`;
  session.setDefaultTimeout(60_000);
  session.on(
    "request",
    (request) =>
      request
        .url()
        .replace(/^blob:/, "")
        .startsWith(own) || faults.push(request.url()),
  );
  session.on("weberror", (error) => faults.push(String(error.error())));
  // A test that leaves a page answers its question itself.
  session.on(
    "dialog",
    (dialog) => dialog.type() !== "beforeunload" && faults.push(dialog.message()) && dialog.dismiss(),
  );
  session.on("console", (line) => /Content Security Policy/.test(line.text()) && faults.push(line.text()));
  context.onTestFinished(async () => {
    await session.close();
    expect(faults).toEqual([]);
  });
  const page = await session.newPage();
  await page.goto(url);
  return page;
}

/** Serves a folder as any static host would, until the test ends. Returns its address. */
export async function serveFolder(context, folder, { isolated = false, policy = "", without = /^$/ } = {}) {
  const server = createServer(async (request, response) => {
    const path = new URL(request.url, "http://127.0.0.1").pathname.replace(/\/$/, "/index.html");
    const body = without.test(path) ? undefined : await readFile(join(folder, path)).catch(() => undefined);
    const type = TYPES[extname(path)] ?? "application/octet-stream";
    const headers = { ...(isolated && ISOLATION), ...(policy && { "Content-Security-Policy": policy }) };
    response.writeHead(body ? 200 : 404, { "Content-Type": type, ...headers }).end(body);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  context.onTestFinished(() => void server.close());
  return `http://127.0.0.1:${server.address().port}/`;
}

/** Runs `primercover serve` until the test ends. Returns its address. */
export async function startServe(context) {
  const child = spawn(process.execPath, [CLI, "serve", "--port", "0"], { stdio: ["ignore", "pipe", "ignore"] });
  context.onTestFinished(() => void child.kill());
  const [line] = await once(child.stdout, "data");
  return String(line).trim();
}
