// Turns the chunks of a split bundle into parts: bodies of functions of `$host` and `$imported` that return their exports.
// A small loader compiles a part only when it is needed. The command does so without the cost of Node's module loader, and
// the job worker without imports between files, which our users' bundlers rename. An export is a copy, not a live binding.
import { basename } from "node:path";

const IMPORT = /\bimport\s*(?:(\{[^}]*\}|\*\s*as\s+[\w$]+)\s*from\s*)?"([^"]+)"\s*;/g;
const ON_DEMAND = /\bimport\(\s*"([^"]+)"\s*\)/g;
const EXPORT = /\bexport\s*(\{[^}]*\})\s*;\s*$/;
const RENAMED = /([\w$]+)\s+as\s+([\w$]+)/g;

/** The line limit may have broken a name in two. */
const nameOf = (specifier) => specifier.replaceAll("\\\n", "").replace("./", "");

function toPart(code) {
  const imports = [];
  let bindings = "";
  const rest = code
    .replace(IMPORT, (_, names, from) => {
      const pattern = names?.replace(/^\*\s*as\s+/, "").replace(RENAMED, "$1:$2");
      if (pattern) bindings += `var ${pattern}=$imported[${imports.length}];`;
      imports.push(nameOf(from));
      return "";
    })
    .replace(ON_DEMAND, (_, from) => `$host.load("${nameOf(from)}")`)
    .replace(EXPORT, (_, names) => `return${names.replace(RENAMED, "$2:$1")}`);
  const body = `"use strict";${bindings}${rest}`;
  // Any form of import or export that was missed is a syntax error here.
  new Function(body);
  return { imports, body };
}

/** The parts of an esbuild result, by name. */
export function partsOf({ outputFiles }) {
  return Object.fromEntries(outputFiles.map(({ path, text }) => [basename(path), toPart(text)]));
}

/** For bindings/cli/launch.cjs: a line that gives each part's imports and place, and then their bodies. */
export function commandText(parts) {
  let end = 0;
  const index = {};
  for (const [name, { imports, body }] of Object.entries(parts)) {
    const start = end;
    end += Buffer.byteLength(body);
    index[name] = [start, end, imports];
  }
  const bodies = Object.values(parts).map(({ body }) => body);
  return `${JSON.stringify(index)}\n${bodies.join("")}`;
}

/** These parts and all that they import at once. */
export function withImports(parts, names) {
  const all = new Set(names);
  for (const name of all) for (const imported of parts[name].imports) all.add(imported);
  return all;
}

/** For bindings/threads/job-loader.ts: one script with the parts in `core`, named for the first, and one for each other. */
export function jobScripts(parts, core) {
  const member = (name) =>
    `"${name}":[${JSON.stringify(parts[name].imports)},($host,$imported)=>{${parts[name].body}}]`;
  const groups = [[...core], ...Object.keys(parts).flatMap((name) => (core.has(name) ? [] : [[name]]))];
  return Object.fromEntries(groups.map((names) => [names[0], `export default{${names.map(member)}};\n`]));
}
