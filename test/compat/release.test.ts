// A program written against each release, run on the packed package under this Node and others.
import { execFile, spawnSync } from "node:child_process";
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { afterAll, beforeAll, expect, test } from "vitest";
import { otherNodes, ROOT } from "../support/environment.js";
import { installPackage } from "../support/package.js";

const RELEASES = ["06f6103", "b014083"];
const storedBy = (release) => join(ROOT, "test/fixtures", release);
const app = mkdtempSync(join(tmpdir(), "primercover-"));
let compiled = {};
const underThisNode = {};

async function runUnder(node, release) {
  return JSON.parse((await promisify(execFile)(node, [`${release}.js`, storedBy(release)], { cwd: app })).stdout);
}

function seenHere(release) {
  underThisNode[release] ??= runUnder(process.execPath, release);
  return underThisNode[release];
}

beforeAll(() => {
  installPackage(app);
  const files = ["recording", ...RELEASES].map((name) => `${name}.ts`);
  for (const file of files) cpSync(join(ROOT, "test/compat", file), join(app, file));
  const typeRoots = [join(ROOT, "node_modules/@types")];
  const compilerOptions = {
    strict: true,
    module: "nodenext",
    target: "es2022",
    types: ["node"],
    typeRoots,
    skipLibCheck: true,
  };
  writeFileSync(join(app, "tsconfig.json"), JSON.stringify({ compilerOptions, files }));
  compiled = spawnSync(join(ROOT, "node_modules/.bin/tsc"), ["-p", app], { encoding: "utf8" });
});

afterAll(() => rmSync(app, { recursive: true }));

test("programs written against the earlier releases compile", () => {
  expect(compiled).toMatchObject({ status: 0, stdout: "" });
});

test.each(RELEASES)("that of %s opens its stored designs, and finds every field, file and column", async (release) => {
  const then = JSON.parse(readFileSync(join(storedBy(release), "fields.json"), "utf8"));
  const now = await seenHere(release);
  // Another set of primers may have no dimer or warning.
  const mayBeEmpty = (name, field) => {
    const [list] = /^\.(dimers|warnings|notes)\[\]/.exec(field) ?? [];
    return list && !now[name].fields.some((found) => found.startsWith(list));
  };
  const lost = Object.entries(then).flatMap(([name, fields]) =>
    fields
      .filter((field) => !now[name].fields.includes(field) && !mayBeEmpty(name, field))
      .map((field) => `${name}: ${field}`),
  );
  expect(lost).toEqual([]);
});

test("other releases of Node give the same results", { timeout: 900_000 }, async (context) => {
  const [release] = RELEASES;
  for (const node of otherNodes(context)) expect(await runUnder(node, release), node).toEqual(await seenHere(release));
});
