// Holds bindings/ to its layers, which docs/development.md describes.
import { readdirSync, readFileSync } from "node:fs";
import { join, posix } from "node:path";
import { expect, test } from "vitest";
import { ROOT } from "../support/environment.js";

/** A folder may import only from those before it. */
const LAYERS =
  "model threads thermo lp graph formats report kernel genome pcr alignment candidates problem verify solvers jobs node browser cli index".split(
    " ",
  );

const layerOf = (path) => LAYERS.indexOf(path.split(/[/.]/)[0]);

function wrongImports(path, source) {
  const imported = [...source.matchAll(/(?:from |import\(?\s*)"(\.[^"]*)"/g)].map(([, to]) =>
    posix.join(posix.dirname(path), to),
  );
  return imported.filter((to) => layerOf(to) > layerOf(path)).map((to) => `${path} imports ${to}`);
}

const sources = readdirSync(join(ROOT, "bindings"), { recursive: true })
  .map((path) => path.replaceAll("\\", "/"))
  .filter((path) => path.endsWith(".ts"));

test("every source file lies in a layer", () => {
  expect(sources.length).toBeGreaterThan(100);
  expect(sources.filter((path) => layerOf(path) < 0)).toEqual([]);
});

test("no folder imports from a later one", () => {
  expect(sources.flatMap((path) => wrongImports(path, readFileSync(join(ROOT, "bindings", path), "utf8")))).toEqual([]);
});

test.each([
  'import { x } from "../solvers/index.js";',
  'import type { X } from "../solvers/index.js";',
  'export * from "../solvers/index.js";',
  'await import("../solvers/index.js");',
])("%s is caught in an earlier layer, and not in a later one", (source) => {
  expect(wrongImports("kernel/a.ts", source)).toEqual(["kernel/a.ts imports solvers/index.js"]);
  expect(wrongImports("jobs/a.ts", source)).toEqual([]);
});

test("no module exports a variable, since scripts/parts.mjs copies exports", () => {
  const exportsVariable = (path) => /^export (let|var) /m.test(readFileSync(join(ROOT, "bindings", path), "utf8"));
  expect(sources.filter(exportsVariable)).toEqual([]);
});
