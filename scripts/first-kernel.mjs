// Lets a page's job worker start on a kernel with only the functions that a default design's code names. Any other part
// that names a function waits for the whole kernel before it runs, so no job can call one that is missing.
// The small kernel is cut from the whole one, so both have the same static data and can work in the same memory.
import { readFileSync } from "node:fs";
import binaryen from "assemblyscript/binaryen";
import { withImports } from "./parts.mjs";

const ENTRY = "job-worker.js";
const DEFAULT_SOLVER = /^job-auto-/;
const FEATURES = "Atomics BulkMemory BulkMemoryOpt MutableGlobals NontrappingFPToInt SignExt SIMD128".split(" ");

const binaryOf = (target) =>
  Buffer.from(readFileSync(`bindings/kernel/generated/${target}.ts`, "utf8").split('"')[1], "base64");
const wordsOf = ({ body }) => new Set(body.match(/\w+/g));

/** Base64 hides a binary's patterns from gzip. With a character for each byte, a page downloads a fifth less of it. */
const asModule = (bytes) => ({
  contents: `export const BINARY = btoa(${JSON.stringify(Buffer.from(bytes).toString("latin1"))});`,
});

export const compressibleKernels = {
  name: "compressible-kernels",
  setup: ({ onLoad }) =>
    onLoad({ filter: /generated.(threaded|plain)\.ts$/ }, ({ path }) =>
      asModule(binaryOf(path.match(/(\w+)\.ts$/)[1])),
    ),
};

/** The parts that a default design runs: the worker's entry, the default solver, and what those import at once. */
export const firstParts = (parts) =>
  withImports(parts, [ENTRY, ...Object.keys(parts).filter((name) => DEFAULT_SOLVER.test(name))]);

/** The kernel's functions that those do not name. */
export function laterFunctions(parts) {
  const named = new Set([...firstParts(parts)].flatMap((name) => [...wordsOf(parts[name])]));
  const exports = WebAssembly.Module.exports(new WebAssembly.Module(binaryOf("threaded")));
  return exports.filter(({ name, kind }) => kind === "function" && !named.has(name)).map(({ name }) => name);
}

function without(functions, binary) {
  const module = binaryen.readBinary(binary);
  module.setFeatures(FEATURES.reduce((all, name) => all | binaryen.Features[name], 0));
  for (const name of functions) module.removeExport(name);
  // The last two only renumber, which helps gzip.
  module.runPasses(["remove-unused-module-elements", "reorder-functions", "reorder-locals"]);
  const bytes = module.emitBinary();
  if (!WebAssembly.validate(bytes)) throw new Error("the first kernel is not valid WebAssembly");
  return bytes;
}

/** Gives `firstBinary` kernels that lack the `later` functions. */
export const firstKernels = (later) => ({
  name: "first-kernels",
  setup({ onResolve, onLoad }) {
    onLoad({ filter: /first-binary\.ts$/ }, ({ path }) => {
      const loader = 'async (shared) => (await (shared ? import("threaded-first") : import("plain-first"))).BINARY';
      return { contents: readFileSync(path, "utf8").replace("= wholeBinary", `= ${loader}`), loader: "ts" };
    });
    onResolve({ filter: /^(threaded|plain)-first$/ }, ({ path }) => ({ namespace: "first", path }));
    onLoad({ namespace: "first", filter: /./ }, ({ path }) => asModule(without(later, binaryOf(path.split("-")[0]))));
  },
});

/** Makes each part that names one of the `later` functions wait for the whole kernel. */
export function awaitingWholeKernel(parts, later) {
  const first = firstParts(parts);
  const guarded = (name, part) => {
    const words = wordsOf(part);
    // A binary holds the names of its own functions.
    if (/^job-(threaded|plain)-/.test(name) || !later.some((word) => words.has(word))) return part;
    if (first.has(name)) throw new Error(`${name} is run before the whole kernel can be loaded`);
    const whole = `$host.load("${ENTRY}").then((worker)=>worker.loadWholeKernel())`;
    return { ...part, body: `return ${whole}.then(()=>{${part.body}})` };
  };
  return Object.fromEntries(Object.entries(parts).map(([name, part]) => [name, guarded(name, part)]));
}
