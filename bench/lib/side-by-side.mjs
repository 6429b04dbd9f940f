// Times whole processes against each other.
import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));
const DATA = process.env.PRIMERCOVER_DATA ?? join(ROOT, "../shared/data");

export const PRIMERCOVER = [process.execPath, join(ROOT, "dist/cli.js")];
export const MACHINE = `${cpus().length} × ${cpus()[0].model}, Node ${process.version}`;

export function dataFile(name) {
  if (!existsSync(join(DATA, name))) throw new Error(`${name} is not in the test data folder; set PRIMERCOVER_DATA`);
  return join(DATA, name);
}

/** A folder that is removed when the benchmark ends. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), "primercover-bench-"));
  process.on("exit", () => rmSync(folder, { recursive: true }));
  return folder;
}

/** Runs a command with only PATH set: NODE_OPTIONS and NODE_EXTRA_CA_CERTS would be timed too. */
export function run([program, ...words]) {
  const start = performance.now();
  const { status, error, stdout, stderr } = spawnSync(program, words.map(String), {
    env: { PATH: process.env.PATH },
    maxBuffer: 2 ** 30,
  });
  const seconds = (performance.now() - start) / 1000;
  if (status !== 0) throw error ?? new Error(`${program} failed: ${stderr}`);
  return { seconds, output: stdout.toString() };
}

/** Runs the commands in turn, so that a slow spell hits them alike. Gives each one's median time and its output. */
export function sideBySide(commands, rounds) {
  const runs = Array.from({ length: rounds }, () => commands.map(run));
  return commands.map((_, at) => runs.map((round) => round[at]).sort((a, b) => a.seconds - b.seconds)[rounds >> 1]);
}
