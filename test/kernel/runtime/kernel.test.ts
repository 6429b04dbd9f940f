// Memory and threads over many calls. Each case has a process to itself.
import { execFile } from "node:child_process";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { afterEach, expect, test, vi } from "vitest";
import { IdleStore } from "../../../bindings/kernel/runtime/idle-store.js";
import { design } from "../../../dist/index.js";
import { ROOT } from "../../support/environment.js";
import { LARGE_JOB, SMALL_JOB } from "../../support/threads.mjs";

const url = (path) => JSON.stringify(pathToFileURL(join(ROOT, path)));

/** What `body` returns, with the threads started and the peak memory. It resolves only if the process exits by itself. */
async function inProcess(body) {
  const program = `
    import { design } from ${url("dist/index.js")};
    import { designOnTwoThreads, LARGE_JOB, SMALL_JOB } from ${url("test/support/threads.mjs")};
    let started = 0;
    process.on("worker", () => started++);
    const value = await (async () => { ${body} })();
    console.log(JSON.stringify({ value, started, peak: 1024 * process.resourceUsage().maxRSS }));`;
  const { stdout } = await promisify(execFile)(process.execPath, ["--expose-gc", "--input-type=module", "-e", program]);
  return JSON.parse(stdout);
}

afterEach(() => vi.useRealTimers());

test("300 small calls share one thread, give one result and stay under 400 MB", async () => {
  const { value, started, peak } = await inProcess(`
    const results = new Set();
    for (let call = 0; call < 300; call++) results.add(JSON.stringify(await design(...SMALL_JOB)));
    return results.size;`);
  expect({ value, started }).toEqual({ value: 1, started: 1 });
  expect(peak).toBeLessThan(400e6);
});

test("300 calls that fail stay under 400 MB too", async () => {
  const { value, peak } = await inProcess(`
    const onProgress = ({ stage }) => { if (stage === "verifying") throw "failed" };
    const [input] = SMALL_JOB;
    const errors = new Set();
    for (let call = 0; call < 300; call++) {
      errors.add(await design(input, { algorithm: "g-pot", threads: 1, onProgress }).catch((error) => error));
    }
    return [...errors];`);
  expect(value).toEqual(["failed"]);
  expect(peak).toBeLessThan(400e6);
});

test("a kept kernel gives the results of a new one, for calls in turn and at once, on the threads asked for", async () => {
  const { value } = await inProcess(`
    const large = await designOnTwoThreads(design, LARGE_JOB);
    const small = await design(...SMALL_JOB);
    let threads;
    await design(LARGE_JOB[0], { ...LARGE_JOB[1], threads: 1, onProgress: (progress) => (threads = progress.threads) });
    const together = await Promise.all([design(...SMALL_JOB), design(...LARGE_JOB)]);
    return [large.threads, threads, ...[large, small, ...together].map(({ primers }) => primers)];`);
  const [small, large] = [(await design(...SMALL_JOB)).primers, (await design(...LARGE_JOB)).primers];
  expect(value).toEqual([2, 1, large, small, small, large]);
});

test("a process that lives on ends its idle thread and lets go of the memory", async () => {
  const { value } = await inProcess(`
    const { Memory } = WebAssembly;
    const state = { ended: false, freed: false };
    const registry = new FinalizationRegistry(() => (state.freed = true));
    WebAssembly.Memory = function (limits) {
      const memory = new Memory(limits);
      registry.register(memory);
      return memory;
    };
    process.on("worker", (worker) => worker.on("exit", () => (state.ended = true)));
    await design(...SMALL_JOB);
    for (let polls = 0; polls < 120 && !(state.ended && state.freed); polls++) {
      await new Promise((resolve) => setTimeout(resolve, 500));
      gc();
    }
    return state;`);
  expect(value).toEqual({ ended: true, freed: true });
});

test("threads that cannot start are a warning, and are tried again in the next call", async () => {
  const { value } = await inProcess(`
    const threads = process.getBuiltinModule("node:worker_threads");
    const { Worker } = threads;
    threads.Worker = function () { throw new Error("no more threads") };
    const refused = await design(...SMALL_JOB);
    threads.Worker = Worker;
    return [refused, await design(...SMALL_JOB)];`);
  const warning = "Threads could not start (no more threads), so this job ran on 1 of 2. The result is the same.";
  expect(value[0]).toEqual({ ...value[1], warnings: [...value[1].warnings, warning] });
});

test("where 4 GiB of address space is refused a job takes less, and where all is refused it says so", async () => {
  const { value } = await inProcess(`
    const { Memory } = WebAssembly;
    let pages = 0;
    WebAssembly.Memory = function (limits) {
      if (limits.maximum > pages) throw new RangeError("could not allocate memory");
      return new Memory(limits);
    };
    const { code } = await design(...SMALL_JOB).catch((error) => error);
    pages = 5000;
    const { primers } = await design(...SMALL_JOB);
    const targets = Array.from({ length: 30_000 }, () => "chr1:500");
    const { message } = await design({ ...SMALL_JOB[0], targets }, SMALL_JOB[1]).catch((error) => error);
    return { code, primers, message };`);
  const { primers } = await design(...SMALL_JOB);
  expect(value).toEqual({
    code: "LIMIT_EXCEEDED",
    primers,
    message: expect.stringMatching(/^targets: 30,000 targets .* need more than/),
  });
});

test("what lies idle rests after a pause, unless it is taken first, and can be taken afterwards too", () => {
  vi.useFakeTimers();
  const store = new IdleStore();
  const [first, second] = [{ rest: vi.fn() }, { rest: vi.fn() }];
  store.put(first);
  store.put(second);
  expect(store.take(() => false)).toBeUndefined();
  expect(store.take(() => true)).toBe(second);
  vi.runAllTimers();
  expect([first, second].map(({ rest }) => rest.mock.calls.length)).toEqual([1, 0]);
  expect(store.take(() => true)).toBe(first);
  expect(store.take(() => true)).toBeUndefined();
});
