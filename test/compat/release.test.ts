// ./program.ts against the packed package, which was built under this Node, under this Node and others.
import { execFile, spawnSync } from "node:child_process";
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { afterAll, beforeAll, expect, test } from "vitest";
import { otherNodes, ROOT } from "../support/environment.js";
import { installPackage } from "../support/package.js";

const STORED = join(ROOT, "test/fixtures/06f6103");
const app = mkdtempSync(join(tmpdir(), "primercover-"));
let compiled = {};
let underThisNode: Promise<object> | undefined;

async function runUnder(node) {
  return JSON.parse((await promisify(execFile)(node, ["program.js", STORED], { cwd: app })).stdout);
}

function seenHere() {
  underThisNode ??= runUnder(process.execPath);
  return underThisNode;
}

beforeAll(() => {
  installPackage(app);
  cpSync(join(ROOT, "test/compat/program.ts"), join(app, "program.ts"));
  const typeRoots = [join(ROOT, "node_modules/@types")];
  const compilerOptions = {
    strict: true,
    module: "nodenext",
    target: "es2022",
    types: ["node"],
    typeRoots,
    skipLibCheck: true,
  };
  writeFileSync(join(app, "tsconfig.json"), JSON.stringify({ compilerOptions, files: ["program.ts"] }));
  compiled = spawnSync(join(ROOT, "node_modules/.bin/tsc"), ["-p", app], { encoding: "utf8" });
});

afterAll(() => rmSync(app, { recursive: true }));

test("a program written against release 06f6103 compiles", () => {
  expect(compiled).toMatchObject({ status: 0, stdout: "" });
});

test("it runs, opens that release's designs, and finds every field, file and column that it found there", async () => {
  const then = JSON.parse(readFileSync(join(STORED, "fields.json"), "utf8"));
  const now = await seenHere();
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
  for (const node of otherNodes(context)) expect(await runUnder(node), node).toEqual(await seenHere());
});
