// The licence notices of the packages that a bundle contains, and of the code that those carry inside them.
import { readdirSync, readFileSync } from "node:fs";

const read = (file) => readFileSync(file, "utf8").trim();

/** The MIT licence for another holder. Its terms are the same for all, so they are taken from a package that has them. */
const mit = (holder) =>
  `Copyright (c) ${holder}\n\n${read("node_modules/highs/LICENSE").replace(/^.*?(?=Permission)/s, "")}`;

/** Code that is compiled or copied into a package, which no bundler can see: each title with its notice. */
const CARRIED = {
  "@assemblyscript/loader": () => ({
    "AssemblyScript's standard library, in the kernel (Apache-2.0, as the loader)": read(
      "node_modules/assemblyscript/NOTICE",
    ),
  }),
  highs: () => ({
    "filereaderlp (MIT), in highs": mit("2020 Michael Feldmeier"),
    "cuPDLP-C (MIT), in highs": mit("2023 COPT-Public"),
    "Emscripten's runtime (MIT), in highs": mit("2010-2014 Emscripten authors"),
    "musl libc (MIT), in highs": mit("Rich Felker, et al."),
  }),
  "read-excel-file": () => ({ "saxen (MIT), in read-excel-file": read("node_modules/saxen/LICENSE") }),
};

/** The folders of the packages that put code into any output of these esbuild results. */
function bundledPackages(results) {
  const folders = results
    .flatMap(({ metafile }) => Object.values(metafile.outputs))
    .flatMap(({ inputs }) => Object.entries(inputs))
    .filter(([, { bytesInOutput }]) => bytesInOutput > 0)
    .map(([path]) => path.match(/^.*node_modules\/(@[^/]+\/)?[^/]+/)?.[0]);
  return [...new Set(folders.filter(Boolean))].sort();
}

/** A package's title with its notice, then those of what it carries. */
function noticesOf(folder) {
  const { name, version, license } = JSON.parse(read(`${folder}/package.json`));
  // The loader is published without its licence, which is that of the compiler.
  const home = name === "@assemblyscript/loader" ? "node_modules/assemblyscript" : folder;
  const file = readdirSync(home).find((entry) => /^licen[cs]e/i.test(entry));
  if (!file) throw new Error(`${name} is bundled but has no licence file`);
  const title = `${name} ${version}${license ? ` (${license})` : ""}`;
  return Object.entries({ [title]: read(`${home}/${file}`), ...CARRIED[name]?.() });
}

/** Each distinct notice once, under the packages that it covers. */
export function licenceNotices(results) {
  const titles = new Map();
  for (const [title, text] of bundledPackages(results).flatMap(noticesOf)) {
    titles.set(text, [...(titles.get(text) ?? []), title]);
  }
  return [...titles].map(([text, names]) => `== ${names.join(", ")} ==\n\n${text}\n`).join("\n");
}
