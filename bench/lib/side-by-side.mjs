// Times whole processes against each other.
import { spawnSync } from "node:child_process";
import { closeSync, mkdtempSync, openSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const PRIMERCOVER = [process.execPath, fileURLToPath(new URL("../../dist/cli.cjs", import.meta.url))];

let scratch;

/** A folder that is removed when the benchmark ends. */
export function scratchFolder() {
  if (!scratch) {
    scratch = mkdtempSync(join(tmpdir(), "primercover-bench-"));
    process.on("exit", () => rmSync(scratch, { recursive: true }));
  }
  return scratch;
}

export function designCommand({ reference, targets }, ...flags) {
  return [...PRIMERCOVER, "design", "--reference", reference, "--targets", targets, "--json", ...flags];
}

/**
 * Runs a command under GNU time, for its peak memory. Only PATH is set, as NODE_OPTIONS and NODE_EXTRA_CA_CERTS would
 * be timed too, and the output goes to a file, as a reader of a pipe would take a core.
 */
export function run(command) {
  const [outputPath, memoryPath] = ["output", "memory"].map((name) => join(scratchFolder(), name));
  const output = openSync(outputPath, "w");
  const start = performance.now();
  const { status, error, stderr } = spawnSync("time", ["-f", "%M", "-o", memoryPath, ...command.map(String)], {
    env: { PATH: process.env.PATH },
    stdio: ["ignore", output, "pipe"],
  });
  const seconds = (performance.now() - start) / 1000;
  closeSync(output);
  if (error) throw new Error("the benchmarks need GNU time on PATH", { cause: error });
  if (status !== 0) throw Object.assign(new Error(`${command.join(" ")} failed: ${stderr}`), { status });
  const megabytes = Number(readFileSync(memoryPath, "utf8")) / 1024;
  return { seconds, megabytes, output: readFileSync(outputPath) };
}

/** The run of median time, which each run holds in the field `unit`. */
export function medianRun(runs, unit = "seconds") {
  return runs.toSorted((a, b) => a[unit] - b[unit])[runs.length >> 1];
}

/** Runs the commands in turn, so that a slow spell hits them alike. Gives each one's run of median time. */
export function sideBySide(commands, rounds) {
  const runs = Array.from({ length: rounds }, () => commands.map(run));
  return commands.map((_, at) => medianRun(runs.map((round) => round[at])));
}

/** One run of `primercover design`, with its `result`; without one where the job is refused. */
export function oneDesign(input, ...flags) {
  try {
    const measured = run(designCommand(input, ...flags));
    return { ...measured, result: JSON.parse(measured.output) };
  } catch (error) {
    if (error.status !== 2) throw error;
    console.error(error.message);
    return {};
  }
}
