// No file may import itself by way of others. Types count too: a reader of either file must still know the other.
import { readdirSync, readFileSync } from "node:fs";
import { join, posix } from "node:path";
import { expect, test } from "vitest";
import { ROOT } from "../support/environment.js";

/** The files that a source imports by a relative path, as paths from the root without an extension. */
function importsOf(path, source) {
  const found = source.matchAll(/(?:from |import\(?\s*)"(\.[^"]*)"/g);
  return [...found].map(([, to]) => posix.join(posix.dirname(path), to).replace(/\.[jt]s$/, ""));
}

/** A circle for each import that leads back to a file that is still being followed. */
function circlesIn(sources) {
  const circles = [];
  const done = new Set();
  const follow = (path, trail) => {
    if (trail.includes(path)) circles.push([...trail.slice(trail.indexOf(path)), path].join(" → "));
    else if (!done.has(path)) {
      for (const next of new Set(importsOf(path, sources[path] ?? ""))) follow(next, [...trail, path]);
      done.add(path);
    }
  };
  for (const path of Object.keys(sources).sort()) follow(path, []);
  return circles;
}

function sourcesIn(folder) {
  const paths = readdirSync(join(ROOT, folder), { recursive: true })
    .map((path) => posix.join(folder, path.replaceAll("\\", "/")))
    .filter((path) => path.endsWith(".ts"));
  return Object.fromEntries(paths.map((path) => [path.slice(0, -3), readFileSync(join(ROOT, path), "utf8")]));
}

test.each(["bindings", "assembly", "web"])("%s has no circle of imports", (folder) => {
  const sources = sourcesIn(folder);
  expect(Object.keys(sources).length).toBeGreaterThan(5);
  expect(circlesIn(sources)).toEqual([]);
});

test.each([
  'import { a } from "./a.js";',
  'import type { A } from "./a.js";',
  'export * from "./a";',
  'await import("../x/a.js");',
])("a circle that %s closes is found", (closing) => {
  const open = { "x/a": 'import "./b.js"; import "./c.js";', "x/b": 'import { c } from "./c.js";', "x/c": "" };
  expect(circlesIn(open)).toEqual([]);
  expect(circlesIn({ ...open, "x/c": closing })).toEqual(["x/a → x/b → x/c → x/a"]);
});
