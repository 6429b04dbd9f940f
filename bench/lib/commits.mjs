// Builds other commits of the project, each once.
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { cached, ROOT } from "./options.mjs";

export function hashOf(revision) {
  const options = { cwd: ROOT, encoding: "utf8" };
  return execFileSync("git", ["rev-parse", "--verify", "--short=7", `${revision}^{commit}`], options).trim();
}

/** The folder in which a commit is built. A folder that is built already stands for itself. */
export function built(revision) {
  if (existsSync(join(revision, "dist/cli.cjs"))) return resolve(revision);
  const hash = hashOf(revision);
  const folder = cached(`commit-${hash}`);
  if (existsSync(join(folder, ".built"))) return folder;
  console.error(`Building ${hash}`);
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder);
  const inside = { cwd: folder, stdio: ["pipe", 2, 2] };
  const input = execFileSync("git", ["archive", hash], { cwd: ROOT, maxBuffer: 2 ** 30 });
  execFileSync("tar", ["-x"], { ...inside, input });
  const [theirs, ours] = [folder, ROOT].map((root) => readFileSync(join(root, "package-lock.json"), "utf8"));
  if (theirs === ours) symlinkSync(join(ROOT, "node_modules"), join(folder, "node_modules"));
  else execFileSync("npm", ["ci", "--ignore-scripts", "--no-audit"], inside);
  execFileSync("npm", ["run", "build"], inside);
  writeFileSync(join(folder, ".built"), "");
  return folder;
}
