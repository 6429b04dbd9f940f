// Lets a benchmark reach code that is not part of the package's interface.
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { buildSync } from "esbuild";
import { ROOT } from "./options.mjs";
import { SCRATCH } from "./processes.mjs";

let bundles = 0;

/** Bundles a module whose imports start from bindings/, and returns its path. */
export function bundled(contents, root = ROOT) {
  const outfile = join(SCRATCH, `source-${bundles++}.mjs`);
  const stdin = { contents, resolveDir: join(root, "bindings") };
  buildSync({ stdin, bundle: true, format: "esm", external: ["node:*"], outfile });
  return outfile;
}

/** Imports the exports of these modules of bindings/. */
export function fromSource(...modules) {
  return import(pathToFileURL(bundled(modules.map((path) => `export * from "./${path}.ts";`).join("\n"))));
}
