import { spawn } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { onTestFinished } from "vitest";
import { randomDna, seededRandom } from "./dna.js";
import { CLI } from "./environment.js";

/** A folder with these files in it, which is removed after the test. */
export function folderWith(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), "primercover-test-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  return folder;
}

/** Every entry of a folder, hidden ones too, with the content of those that are files. */
export function contentsOf(folder) {
  const entries = readdirSync(folder, { withFileTypes: true });
  const content = (entry) => (entry.isFile() ? readFileSync(join(folder, entry.name), "utf8") : null);
  return Object.fromEntries(entries.map((entry) => [entry.name, content(entry)]));
}

/** Starts a bash script in `cwd`, where `$primercover` is the built command. The promise also has the `child`. */
export function shell(cwd, script) {
  const env = { ...process.env, primercover: `${process.execPath} ${CLI}` };
  const child = spawn("bash", ["-o", "pipefail", "-c", script], { cwd, env });
  onTestFinished(() => void child.kill("SIGKILL"));
  const output = { stdout: "", stderr: "" };
  for (const stream of ["stdout", "stderr"]) {
    child[stream].setEncoding("utf8").on("data", (text) => {
      output[stream] += text;
    });
  }
  const ended = new Promise((resolve) => child.on("close", (code, signal) => resolve({ code, signal, ...output })));
  return Object.assign(ended, { child, output });
}

/** Runs the command itself as the child, so that signals reach it. */
export function primercover(cwd, words) {
  return shell(cwd, `exec $primercover ${words}`);
}

/** A folder with ref.fa and `count` single-base targets in snps.bed, beside any other files. */
export function jobFolder(count, files = {}) {
  const sequence = randomDna(seededRandom(7), 1000 * (count + 1));
  const rows = Array.from(
    { length: count },
    (_, at) => `chr1\t${1000 * at + 999}\t${1000 * at + 1000}\tsnp${at + 1}\n`,
  );
  return folderWith({ "ref.fa": `>chr1\n${sequence}\n`, "snps.bed": rows.join(""), ...files });
}
