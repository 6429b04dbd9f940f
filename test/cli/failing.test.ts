// How the process ends when its surroundings fail.
import { existsSync, readdirSync, writeFileSync } from "node:fs";
import { open } from "node:fs/promises";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, test } from "vitest";
import { LEAST_LIMIT } from "../../bindings/cli/address-space.js";
import { formatCount } from "../../bindings/model/text.js";
import { contentsOf, jobFolder, primercover, shell } from "../support/command.js";
import { program } from "../support/environment.js";

const JOB = "design --reference ref.fa --targets snps.bed";
const QUICK = `${JOB} --algorithm g-pot -k 8 --no-filters`;
const onLinux = test.runIf(process.platform === "linux");

/** A job folder that already has results, and a check that they are still as they were. */
async function withEarlierResults(count, files) {
  const folder = jobFolder(count, files);
  await primercover(folder, "design --reference ref.fa --targets chr1:1000 --algorithm g-pot --out results");
  const earlier = contentsOf(join(folder, "results"));
  expect(earlier).toHaveProperty(["design.json"]);
  return { folder, expectUntouched: () => expect(contentsOf(join(folder, "results"))).toEqual(earlier) };
}

test("a closed pipe ends quietly", async () => {
  const { code, stdout, stderr } = await shell(jobFolder(3000), `$primercover ${QUICK} --json | head -c 1`);
  expect([code, stdout, stderr]).toEqual([0, "{", ""]);
});

test("a slow reader gets all of --json", async () => {
  const { stdout } = await shell(jobFolder(3000), `$primercover ${QUICK} --json | (sleep 1; cat)`);
  expect(JSON.parse(stdout).targets).toHaveLength(3000);
});

onLinux("a full disk under standard output is an error", async () => {
  const { code, stderr } = await primercover(jobFolder(2), `${QUICK} --json > /dev/full`);
  expect([code, stderr]).toEqual([2, "error: standard output: cannot write to it: the disk is full\n"]);
});

test("a write that fails half way leaves earlier results", async () => {
  const { folder, expectUntouched } = await withEarlierResults(300);
  const { code, stderr } = await shell(folder, `ulimit -f 100; $primercover ${QUICK} --out results`);
  expect(code).toBe(2);
  expect(stderr).toMatch(/^error: results: cannot write results there: .*file size\n$/);
  expectUntouched();
});

test("a file that is not ours is refused before any input is read", async () => {
  const folder = jobFolder(2, { "report.html": "mine" });
  // Standard input is never closed, so a run that began to read would never end.
  const { code, stderr } = await primercover(folder, "design --reference ref.fa --targets - --out .");
  expect([code, contentsOf(folder)["report.html"]]).toEqual([2, "mine"]);
  expect(stderr).toMatch(/report.html: primercover did not write this/);
});

test("a crashed worker is reported as a bug, and leaves earlier results", async () => {
  const { folder, expectUntouched } = await withEarlierResults(20_000);
  // Each worker gets a kernel whose functions all trap.
  const crash = `
    const threads = require("node:worker_threads");
    threads.Worker = class extends threads.Worker {
      constructor(script, options) {
        const trap = () => { throw new WebAssembly.RuntimeError("unreachable"); };
        super(\`const Real = WebAssembly.Instance;
          WebAssembly.Instance = function (...given) { return { exports: Object.fromEntries(
            Object.entries(new Real(...given).exports).map(([name, f]) => [name, typeof f === "function" && !name.startsWith("_") ? \${trap} : f])) }; };
          \${script}\`, { ...options, eval: true, env: {} });
      }
    };`;
  writeFileSync(join(folder, "crash.cjs"), crash);
  const { code, stderr } = await shell(
    folder,
    `NODE_OPTIONS="-r ./crash.cjs" $primercover ${QUICK} --threads 2 --out results`,
  );
  expect(stderr).toMatch(/bug in primercover.*worker thread crashed/s);
  expect(code).toBe(1);
  expectUntouched();
});

describe("signals", () => {
  test("Ctrl-C during the search delivers the best set so far", async (context) => {
    const folder = jobFolder(200);
    const command = `stty cols 100; exec $primercover ${JOB} -k 8 --time-limit 150 --out results`;
    const run = shell(folder, `TERM=xterm exec ${program(context, "script")} -qec "${command}" /dev/null`);
    await expect.poll(() => run.output.stdout, { timeout: 60_000 }).toMatch(/searching.*best so far/);
    run.child.stdin.write("\x03");
    const { code, stdout } = await run;
    expect(stdout).toContain("The search was stopped early");
    const { summary, method } = JSON.parse(contentsOf(join(folder, "results"))["design.json"]);
    expect([code, summary.covered, method.interrupted]).toEqual([0, 200, true]);
  });

  test.each([
    ["SIGINT", ""],
    ["SIGTERM", ""],
    ["SIGINT", "ulimit -v 8000000;"],
  ])("%s before there is a result writes nothing (%s)", async (signal, limit) => {
    const folder = jobFolder(2);
    await shell(folder, "mkfifo pipe");
    const run = shell(folder, `${limit} exec $primercover design --reference ref.fa --targets pipe --out results`);
    const writer = await open(join(folder, "pipe"), "w");
    run.child.kill(signal);
    expect(await run).toMatchObject({ signal, stdout: "" });
    await writer.close();
    expect(existsSync(join(folder, "results"))).toBe(false);
  });

  test("SIGTERM while the files are written leaves one whole set and nothing else", async () => {
    const { folder } = await withEarlierResults(1, { "snps.bed": "chr1\t999\t1000\n".repeat(100_000) });
    const results = join(folder, "results");
    const earlier = contentsOf(results);
    const run = primercover(folder, `${QUICK} -L 100 --out results`);
    const isWriting = (name) => existsSync(join(results, name, "new"));
    while (!readdirSync(results).some(isWriting)) await sleep(1);
    run.child.kill("SIGTERM");
    expect((await run).signal).toBe("SIGTERM");
    expect(contentsOf(results)).toEqual(earlier);
  });
});

onLinux("under a virtual memory limit the command recovers, pipes and all", async () => {
  const folder = jobFolder(20);
  const free = await primercover(folder, `${QUICK} --json`);
  const piped = QUICK.replace("ref.fa", "/dev/fd/3").replace("snps.bed", "-");
  const limited = await shell(folder, `ulimit -v 4000000; cat snps.bed | $primercover ${piped} --json 3< ref.fa`);
  expect(limited.code, limited.stderr).toBe(0);
  expect(JSON.parse(limited.stdout).primers).toEqual(JSON.parse(free.stdout).primers);
  expect((await shell(folder, `ulimit -v 4000000; $primercover ${QUICK} -k 2`)).code).toBe(2);
});

onLinux("under a tight virtual memory limit, threads and the LP solver still start", async () => {
  const folder = jobFolder(5000);
  const small = "design --reference ref.fa --targets chr1:1000 chr1:2000 chr1:3000 -k 6 -L 200 --algorithm lp-rounding";
  for (const words of [`${QUICK} --threads 64`, small]) {
    const { code, stderr } = await shell(folder, `ulimit -v ${1024 * (LEAST_LIMIT + 265)}; $primercover ${words}`);
    expect(code, stderr).toBe(0);
  }
});

onLinux.each([
  [LEAST_LIMIT - 125, `^error: ulimit -v allows LIMIT MB .* needs at least ${formatCount(LEAST_LIMIT)} MB`],
  [LEAST_LIMIT + 20, "^error: this job needs at least \\d+ MB .* ulimit -v allows LIMIT MB.*: raise it"],
])("a virtual memory limit of %i MB is too low, and the message says what to do", async (limit, message) => {
  const folder = jobFolder(20, { "snps.bed": "chr1\t9999\t10000\n".repeat(20_000) });
  const { code, stderr } = await shell(folder, `ulimit -v ${1024 * limit}; $primercover ${QUICK} -L 20000`);
  expect(stderr).toMatch(new RegExp(message.replace("LIMIT", formatCount(limit))));
  expect(code).toBe(2);
});
