// Writes dist/types/, and keeps only the declarations that the package's entries lead to.
import { execSync } from "node:child_process";
import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";

execSync("npx tsc -p tsconfig.types.json", { stdio: "inherit" });

const reached = new Map();
function reach(file) {
  if (reached.has(file)) return;
  reached.set(file, readFileSync(file, "utf8"));
  for (const [, path] of reached.get(file).matchAll(/"(\.[^"]*)\.js"/g)) reach(join(dirname(file), `${path}.d.ts`));
}
const { exports } = JSON.parse(readFileSync("package.json", "utf8"));
for (const { types } of Object.values(exports)) if (types) reach(join(types));

rmSync("dist/types", { recursive: true });
for (const [file, text] of reached) {
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, text);
}
