import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { ROOT } from "../support/environment.js";

const read = (name) => readFileSync(join(ROOT, "dist", name), "utf8");

/** These files of dist/ and all that they import at once. */
function withImports(...entries) {
  const files = new Set(entries);
  for (const file of files) {
    for (const [, imported] of read(file)
      .replaceAll("\\\n", "")
      .matchAll(/(?:from|import)\s*"\.\/([^"]+)"/g))
      files.add(imported);
  }
  return [...files];
}

test.for([
  ["the main entry", ["index.js", "kernel-worker.js"], 2],
  ["what an isolated page loads", ["browser.js", "threaded-worker.js", "kernel-worker.js"], 1],
  ["what any other page loads", ["browser.js", "plain-worker.js"], 1],
])("%s is at most 150 kB gzipped, WebAssembly included", ([, entries, kernels]) => {
  const texts = withImports(...entries).map(read);
  const wasmInBase64 = /AGFzbQEAAAA/g;
  expect(texts.join("").replaceAll("\\\n", "").match(wasmInBase64)).toHaveLength(kernels);
  expect(texts.reduce((sum, text) => sum + gzipSync(text).length, 0)).toBeLessThanOrEqual(150_000);
});

test("every bundled package has its licence notice", () => {
  for (const name of ["highs", "commander", "@observablehq/plot", "d3-scale", "papaparse", "read-excel-file"]) {
    expect(read("licences.txt")).toContain(` ${name} `);
  }
  expect(read("report-assets.js")).toContain("Permission to use, copy, modify");
});
