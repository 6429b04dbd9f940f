import { execFileSync } from "node:child_process";
import { cpSync, existsSync, mkdtempSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { CLI, ROOT } from "./environment.js";

const TARBALL = join(ROOT, "build/package.tgz");

/** The path of what `npm pack` makes. Every test file shares it, until the next build. */
export function tarball() {
  if (existsSync(TARBALL) && statSync(TARBALL).mtimeMs > statSync(CLI).ctimeMs) return TARBALL;
  // Packing the checkout itself would rebuild dist/ under the other tests, whatever the flags.
  const copy = mkdtempSync(join(ROOT, "build/pack-"));
  const manifest = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
  for (const name of [...manifest.files, "LICENSE"]) cpSync(join(ROOT, name), join(copy, name), { recursive: true });
  writeFileSync(join(copy, "package.json"), JSON.stringify({ ...manifest, scripts: {} }));
  const name = execFileSync("npm", ["pack", "--silent"], { cwd: copy, encoding: "utf8" }).trim();
  renameSync(join(copy, name), TARBALL);
  rmSync(copy, { recursive: true });
  return TARBALL;
}

/** Makes `folder` a project of ES modules that has the packed package installed. */
export function installPackage(folder) {
  writeFileSync(join(folder, "package.json"), JSON.stringify({ private: true, type: "module" }));
  execFileSync("npm", ["install", "--offline", "--no-audit", "--silent", tarball()], { cwd: folder });
}
