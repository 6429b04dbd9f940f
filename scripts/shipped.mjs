// Writes the files that threads load, their packed copies, and the module through which the library finds either.
// bindings/threads/bundled-files.ts says why there are both.
import { writeFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";

/** Vite turns a smaller file into a data: URL, whose worker has no shared memory and breaks a content security policy. */
const LEAST_BYTES = 4097;

function writePacked(name, content) {
  writeFileSync(`dist/packed-${name}.js`, `export default "${gzipSync(content).toString("base64")}";\n`);
}

/** `scripts` has the text of each by its name. */
export async function ship(scripts, highs) {
  const loader = scripts["job-loader.js"].replace(/\bimport\(/, "import(/* @vite-ignore */");
  for (const [name, text] of Object.entries({ ...scripts, "job-loader.js": loader })) {
    writeFileSync(`dist/${name}`, text.padEnd(LEAST_BYTES));
  }
  writeFileSync("dist/highs.wasm", highs);
  writePacked("scripts", JSON.stringify(scripts));
  writePacked("highs", highs);

  const urls = [...Object.keys(scripts), "highs.wasm"].map(
    (name) => `  "${name}": () => new URL("./${name}", import.meta.url),\n`,
  );
  const tables = [
    `const FILE_URLS = {\n${urls.join("")}};`,
    'const PACKED = { scripts: () => import("./packed-scripts.js"), highs: () => import("./packed-highs.js") };',
    `const LOADER_TEXT = ${JSON.stringify(loader)};`,
  ];
  await build({
    entryPoints: ["bindings/threads/bundled-files.ts"],
    outfile: "dist/primercover-files.js",
    format: "esm",
    target: "es2022",
    minify: true,
    banner: { js: tables.join("\n") },
  });
}
