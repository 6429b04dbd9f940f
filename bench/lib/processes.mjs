// Times whole processes, which take turns so that a slow spell hits them alike.
import { spawnSync } from "node:child_process";
import { closeSync, mkdtempSync, openSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { OPTIONS, ROOT, turns } from "./options.mjs";

export const SCRATCH = mkdtempSync(join(tmpdir(), "primercover-bench-"));
process.on("exit", () => rmSync(SCRATCH, { recursive: true }));

export function scratchFile(name, content) {
  writeFileSync(join(SCRATCH, name), content);
  return join(SCRATCH, name);
}

/** The command that is built in `root`. `flags` is as typed; `files` are flags that take a path. */
export function primercover(job, files, flags = "", root = ROOT) {
  const named = Object.entries(files).flatMap(([name, path]) => [`--${name}`, path]);
  return [process.execPath, join(root, "dist/cli.cjs"), job, ...named, "--json", ...flags.split(" ").filter(Boolean)];
}

export const design = (files, flags, root) => primercover("design", files, flags, root);
export const gPot = (files, k, flags = "") => design(files, `--algorithm g-pot --no-filters -k ${k} ${flags}`);

/** Where the last turn of the side of this name left its standard output. */
export const outputPath = (side) => join(SCRATCH, `${side}.out`);
export const outputOf = (side) => readFileSync(outputPath(side), "utf8");
export const resultOf = (side) => JSON.parse(outputOf(side));

/**
 * Runs a command under GNU time, for its peak memory. Only PATH is set, as NODE_OPTIONS and NODE_EXTRA_CA_CERTS would
 * be timed too, and the output goes to a file, as a reader of a pipe would take a core.
 */
function run(side, command) {
  const memoryPath = join(SCRATCH, "memory");
  const output = openSync(outputPath(side), "w");
  const guarded = ["timeout", "--foreground", "--signal=KILL", OPTIONS.limit, ...command.map(String)];
  const start = performance.now();
  const { status, error, stderr } = spawnSync("time", ["-f", "%M", "-o", memoryPath, ...guarded], {
    env: { PATH: process.env.PATH },
    stdio: ["ignore", output, "pipe"],
  });
  const seconds = (performance.now() - start) / 1000;
  closeSync(output);
  if (error) throw new Error(`GNU time could not run ${side}: ${error.message}`);
  if (seconds >= Number(OPTIONS.limit)) throw new Error(`${side} was stopped after ${OPTIONS.limit} s`);
  if (status !== 0) throw new Error(`${side} ended with status ${status}\n${command.join(" ")}\n${stderr}`);
  return { seconds, megabytes: Number(readFileSync(memoryPath, "utf8")) / 1024 };
}

/**
 * Runs named commands in turn. Each side comes back as `{ seconds, megabytes }`: the time of every turn and the
 * highest peak of memory. Ours also have their result's `summary`.
 */
export function inTurns(commands, count = turns()) {
  const sides = Object.fromEntries(Object.keys(commands).map((side) => [side, { seconds: [], megabytes: 0 }]));
  for (let turn = 0; turn < count; turn++) {
    for (const [side, command] of Object.entries(commands)) {
      const { seconds, megabytes } = run(side, command);
      sides[side].seconds.push(seconds);
      sides[side].megabytes = Math.max(sides[side].megabytes, megabytes);
    }
  }
  for (const [side, command] of Object.entries(commands)) {
    if (command.includes("--json")) sides[side].summary = resultOf(side).summary;
  }
  return sides;
}

/** One turn of one command, as the side `ours`. */
export const once = (command) => inTurns({ ours: command }, 1).ours;

/** For what no process can show: takes turns of named functions within this one. Each side has its last `value`. */
export async function callsInTurns(calls, count = turns()) {
  const sides = Object.fromEntries(Object.keys(calls).map((side) => [side, { seconds: [] }]));
  for (let turn = 0; turn < count; turn++) {
    for (const [side, call] of Object.entries(calls)) {
      const start = performance.now();
      sides[side].value = await call();
      sides[side].seconds.push((performance.now() - start) / 1000);
    }
  }
  return sides;
}
