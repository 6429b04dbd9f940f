// The licence notices of the packages that a bundle contains.
import { readdirSync, readFileSync } from "node:fs";

/** The folders of the packages that put code into any output of these esbuild results. */
function bundledPackages(results) {
  const folders = results
    .flatMap(({ metafile }) => Object.values(metafile.outputs))
    .flatMap(({ inputs }) => Object.entries(inputs))
    .filter(([, { bytesInOutput }]) => bytesInOutput > 0)
    .map(([path]) => path.match(/^.*node_modules\/(@[^/]+\/)?[^/]+/)?.[0]);
  return [...new Set(folders.filter(Boolean))].sort();
}

function licenceOf(folder) {
  const { name, version, license } = JSON.parse(readFileSync(`${folder}/package.json`, "utf8"));
  // The loader is published without its licence, which is that of the compiler.
  const home = name === "@assemblyscript/loader" ? "node_modules/assemblyscript" : folder;
  const file = readdirSync(home).find((entry) => /^licen[cs]e/i.test(entry));
  if (!file) throw new Error(`${name} is bundled but has no licence file`);
  return {
    title: `${name} ${version}${license ? ` (${license})` : ""}`,
    text: readFileSync(`${home}/${file}`, "utf8").trim(),
  };
}

/** Each distinct notice once, under the packages that it covers. */
export function licenceNotices(results) {
  const titles = new Map();
  for (const { title, text } of bundledPackages(results).map(licenceOf)) {
    titles.set(text, [...(titles.get(text) ?? []), title]);
  }
  return [...titles].map(([text, names]) => `== ${names.join(", ")} ==\n\n${text}\n`).join("\n");
}
