import { readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { openPage, serveFolder } from "../support/browser.js";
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

function expectSmall(files) {
  const texts = [...new Set(files)].map(read);
  // How a binary begins, in base64 or as characters.
  const wasm = /AGFzbQEAAAA|\\0asm/g;
  expect(texts.join("").replaceAll("\\\n", "").match(wasm)).toHaveLength(1);
  expect(texts.reduce((sum, text) => sum + gzipSync(text).length, 0)).toBeLessThanOrEqual(150_000);
}

test("the main entry is at most 150 kB gzipped, WebAssembly included", () => {
  const kernel = readdirSync(join(ROOT, "dist")).find((name) => name.startsWith("threaded-"));
  expectSmall(withImports("index.js", kernel, "kernel-worker.js"));
});

test.for([true, false])("so is all that a page fetches for a design, isolated: %s", async (isolated, context) => {
  const page = await openPage(context, `${await serveFolder(context, join(ROOT, "dist"), { isolated })}licences.txt`);
  const fetched = isolated ? ["kernel-worker.js"] : [];
  page.context().on("request", (request) => fetched.push(basename(request.url())));
  const covered = await page.evaluate(`(async () => {
    const { design } = await import("./browser.js");
    const [reference, vcf] = await Promise.all(["reference.fa.gz", "snps.vcf"].map((name) => fetch("example-" + name)));
    const targets = new File([(await vcf.text()).split("\\n").slice(0, 20).join("\\n") + "\\n"], "snps.vcf");
    return (await design({ reference: await reference.blob(), targets })).summary.covered;
  })()`);
  expect(covered).toBeGreaterThan(10);
  expect(fetched).toContain("job-worker.js");
  expectSmall(fetched.filter((name) => !/^(example-|favicon)/.test(name)));
});

test("every bundled package has its licence notice", () => {
  for (const name of ["highs", "commander", "@observablehq/plot", "d3-scale", "papaparse", "read-excel-file"]) {
    expect(read("licences.txt")).toContain(` ${name} `);
  }
  for (const carried of ["saxen", "filereaderlp", "Emscripten", "AssemblyScript's"]) {
    expect(read("licences.txt")).toMatch(new RegExp(`^== ${carried}.* ==\n\n[^=]*Copyright`, "m"));
  }
  expect(read("report-assets.js")).toContain("Permission to use, copy, modify");
});
