// Lets a benchmark reach code that is not part of the package's interface.
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";

/** Bundles the exports of these modules of bindings/, and imports them. */
export function fromSource(...modules) {
  const contents = modules.map((path) => `export * from "./${path}.ts";`).join("\n");
  const stdin = { contents, resolveDir: fileURLToPath(new URL("../../bindings", import.meta.url)) };
  const [{ text }] = buildSync({ stdin, bundle: true, format: "esm", external: ["node:*"], write: false }).outputFiles;
  return import(`data:text/javascript,${encodeURIComponent(text)}`);
}
