// Lets a benchmark reach code that is not part of the package's interface.
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { buildSync } from "esbuild";
import { scratchFolder } from "./side-by-side.mjs";

let bundles = 0;

/** Bundles the exports of these modules of bindings/, and imports them. */
export function fromSource(...modules) {
  const contents = modules.map((path) => `export * from "./${path}.ts";`).join("\n");
  const stdin = { contents, resolveDir: fileURLToPath(new URL("../../bindings", import.meta.url)) };
  const outfile = join(scratchFolder(), `source-${bundles++}.mjs`);
  buildSync({ stdin, bundle: true, format: "esm", external: ["node:*"], outfile });
  return import(pathToFileURL(outfile));
}
