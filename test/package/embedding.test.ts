// The manual's example of a page, against the packed package, in each kind of app.
import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import * as esbuild from "esbuild";
import { build, createServer } from "vite";
import { afterAll, beforeAll, expect, test } from "vitest";
import webpack from "webpack";
import { design } from "../../dist/index.js";
import { openPage, serveFolder } from "../support/browser.js";
import { folderWith } from "../support/command.js";
import { ROOT } from "../support/environment.js";
import { designInNode, REFERENCE } from "../support/example.js";
import { installPackage } from "../support/package.js";
import { workbook } from "../support/saved-files.js";
import { designOnTwoThreads, LARGE_JOB } from "../support/threads.mjs";

// The first block of HTML, and the first block of JavaScript after it.
const manual = join(ROOT, "docs/library.md");
const [, html, script] = /```html\n(.*?)```.*?```js\n(.*?)```/s.exec(readFileSync(manual, "utf8"));
const app = realpathSync(mkdtempSync(join(tmpdir(), "primercover-")));
const rows = [["contig", "position"], ...[1, 2, 3, 4, 5, 6, 7, 8].map((at) => ["chr20_slice", 5000 * at])];
const snps = { name: "snps.xlsx", mimeType: "application/zip", buffer: Buffer.from(workbook({ Targets: rows })) };
/** What the manual says that a page must allow. */
const POLICY = "script-src 'self' 'wasm-unsafe-eval'; connect-src 'self'";
const withoutImportMap = (page) => page.replace(/<script type="importmap">.*?<\/script>/s, "");
let expected = "";
let largePrimers = [];

beforeAll(async () => {
  installPackage(app);
  writeFileSync(join(app, "index.html"), html);
  writeFileSync(join(app, "main.js"), `${script}\nimport { design as run } from "primercover"; window.design = run;`);
  const { primers } = await designInNode(snps, { algorithm: "lp-rounding" });
  expected = primers.map(({ name, sequence }) => `${name} ${sequence}`).join("\n");
  largePrimers = (await design(...LARGE_JOB)).primers;
});

afterAll(() => rmSync(app, { recursive: true }));

/** Runs what needs every file that loads on demand, lp-rounding on a workbook, and then a job that fails. */
async function expectToWork(context, address) {
  const page = await openPage(context, address);
  const missing = [];
  page.context().on("response", (reply) => reply.status() === 404 && missing.push(reply.url()));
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
  expect(missing.filter((url) => !url.endsWith("favicon.ico"))).toEqual([]);
  return page;
}

async function expectToWorkOnThreads(context, folder, policy) {
  const page = await expectToWork(context, await serveFolder(context, folder, { isolated: true, policy }));
  const outcome = await page.evaluate(`(${designOnTwoThreads})(design, ${JSON.stringify(LARGE_JOB)})`);
  expect(outcome).toMatchObject({ threads: 2, primers: largePrimers });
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
  const page = join(app, "dist/index.html");
  writeFileSync(page, withoutImportMap(readFileSync(page, "utf8")));
  await expectToWorkOnThreads(context, join(app, "dist"), POLICY);
});

test("a webpack build", async (context) => {
  const path = join(app, "webpack");
  const entry = ["primercover/graph", "./main.js"];
  const stats = await promisify(webpack)({ mode: "production", context: app, entry, output: { path } });
  const { errors, warnings } = stats.toJson({ all: false, errors: true, warnings: true });
  expect([...errors, ...warnings].filter(({ message }) => !/size limit|performance/.test(message))).toEqual([]);
  writeFileSync(join(path, "index.html"), withoutImportMap(html).replace('type="module" src', "src"));
  await expectToWorkOnThreads(context, path, POLICY);
});

test.for([
  ["a script", {}],
  ["modules", { format: "esm", splitting: true, minify: true }],
])("esbuild, to %s", async ([name, options], context) => {
  const outdir = join(app, `esbuild ${name}`);
  const { warnings } = await esbuild.build({ entryPoints: [join(app, "main.js")], bundle: true, outdir, ...options });
  expect(warnings).toEqual([]);
  writeFileSync(join(outdir, "index.html"), withoutImportMap(html));
  await expectToWorkOnThreads(context, outdir);
});

test.for([
  ["cjs", "app.cjs", "primercover/node"],
  ["esm", "app.mjs", "primercover"],
])("esbuild, to one %s file for Node", async ([format, name, entry]) => {
  const contents = `
    import { design } from "${entry}";
    (async () => {
      const [input, options] = ${JSON.stringify(LARGE_JOB)};
      const large = await (${designOnTwoThreads})(design, [input, options]);
      const small = await design({ ...input, targets: input.targets.slice(0, 3) }, { algorithm: "lp-rounding" });
      console.log(JSON.stringify({ large, small }));
    })();`;
  // Away from the package, as on a server that is given only the bundle.
  const outfile = join(folderWith(), name);
  await esbuild.build({ stdin: { contents, resolveDir: app }, bundle: true, platform: "node", format, outfile });
  expect(JSON.parse(execFileSync(process.execPath, [outfile], { encoding: "utf8" }))).toMatchObject({
    large: { threads: 2, primers: largePrimers },
    small: { summary: { covered: 3 }, method: { lpValue: expect.any(Number) } },
  });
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
