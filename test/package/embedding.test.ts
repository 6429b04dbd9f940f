// The example of docs/browser.md, against the packed package, in each kind of app.
import { execFileSync, spawnSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { build, createServer } from "vite";
import { afterAll, beforeAll, expect, test } from "vitest";
import webpack from "webpack";
import { openPage, serveFolder } from "../support/browser.js";
import { ROOT } from "../support/environment.js";
import { designInNode, REFERENCE } from "../support/example.js";
import { workbook } from "../support/saved-files.js";

const guide = readFileSync(join(ROOT, "docs/browser.md"), "utf8");
const [html, script] = ["html", "js"].map((language) => guide.split(`\`\`\`${language}\n`)[1].split("```")[0]);
const folder = realpathSync(mkdtempSync(join(tmpdir(), "primercover-")));
const app = join(folder, "app");
const rows = [["contig", "position"], ...[1, 2, 3, 4, 5, 6, 7, 8].map((at) => ["chr20_slice", 5000 * at])];
const snps = { name: "snps.xlsx", mimeType: "application/zip", buffer: Buffer.from(workbook({ Targets: rows })) };
let expected = "";

beforeAll(async () => {
  // A copy without scripts is packed, as `prepare` would rebuild dist/ under the other tests.
  const manifest = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
  const source = join(folder, "source");
  cpSync(join(ROOT, "dist"), join(source, "dist"), { recursive: true });
  writeFileSync(join(source, "package.json"), JSON.stringify({ ...manifest, scripts: {} }));
  mkdirSync(app);
  writeFileSync(join(app, "package.json"), JSON.stringify({ type: "module" }));
  const tarball = execFileSync("npm", ["pack", "--silent", source], { cwd: folder, encoding: "utf8" }).trim();
  execFileSync("npm", ["install", "--offline", "--no-audit", "--silent", join(folder, tarball)], { cwd: app });
  writeFileSync(join(app, "index.html"), html);
  writeFileSync(join(app, "main.js"), script);
  const { primers } = await designInNode(snps, { algorithm: "lp-rounding" });
  expected = primers.map(({ name, sequence }) => `${name} ${sequence}`).join("\n");
});

afterAll(() => rmSync(folder, { recursive: true }));

/** Runs what needs every file that loads on demand, lp-rounding on a workbook, and then a job that fails. */
async function expectToWork(context, address) {
  const page = await openPage(context, address);
  const submit = async (algorithm, targets) => {
    await page.evaluate("document.querySelector('pre').textContent = ''");
    await page.setInputFiles("[name=targets]", targets);
    await page.selectOption("select", algorithm);
    await page.getByRole("button", { name: "Design" }).click();
    return page.textContent("pre:not(:empty)");
  };
  await page.setInputFiles("[name=reference]", REFERENCE);
  expect(await submit("lp-rounding", snps)).toBe(expected);
  expect(await submit("auto", { ...snps, buffer: Buffer.from("") })).toMatch(/^INVALID_INPUT: snps\.xlsx/);
}

test("a plain module script", async (context) => {
  await expectToWork(context, await serveFolder(context, app));
});

test("Vite's development server", async (context) => {
  const server = await createServer({ root: app, logLevel: "error", server: { host: "127.0.0.1", port: 0 } });
  context.onTestFinished(() => server.close());
  await expectToWork(context, (await server.listen()).resolvedUrls.local[0]);
});

test("a Vite build", async (context) => {
  await build({ root: app, logLevel: "error" });
  await expectToWork(context, await serveFolder(context, join(app, "dist"), { isolated: true }));
});

test("a webpack build", async (context) => {
  const path = join(app, "webpack");
  const entry = ["primercover/graph", "./main.js"];
  const stats = await promisify(webpack)({ mode: "production", context: app, entry, output: { path } });
  const { errors, warnings } = stats.toJson({ all: false, errors: true, warnings: true });
  expect([...errors, ...warnings].filter(({ message }) => !/size limit|performance/.test(message))).toEqual([]);
  writeFileSync(join(path, "index.html"), html.replace('type="module" src', "src"));
  await expectToWork(context, await serveFolder(context, path, { isolated: true }));
});

test("the types resolve without those of Node", () => {
  const compilerOptions = { strict: true, noEmit: true, module: "nodenext", target: "es2022", types: [] };
  writeFileSync(join(app, "tsconfig.json"), JSON.stringify({ compilerOptions, files: ["typed.ts"] }));
  writeFileSync(
    join(app, "typed.ts"),
    `import { check, cover, design, type DesignResult, readDesign } from "primercover";
    import { minimumColouredSubgraph } from "primercover/graph";
    import { design as designFromPaths } from "primercover/node";
    const result: DesignResult = await design({ reference: new Blob(), targets: ["chr1:5"] }, { primerLength: 10 });
    await designFromPaths({ reference: "ref.fa", targets: "snps.vcf" });
    // @ts-expect-error
    await design({ reference: "ref.fa", targets: [] });
    // @ts-expect-error
    await design({ flanks: [] }, { algorithm: "magic" });
    export { check, cover, minimumColouredSubgraph, readDesign, result };`,
  );
  const tsc = join(ROOT, "node_modules/.bin/tsc");
  expect(spawnSync(tsc, ["-p", app], { encoding: "utf8" })).toMatchObject({ status: 0, stdout: "" });
});
