import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { ALGORITHMS } from "../../bindings/model/settings.js";
import { minimumColouredSubgraph } from "../../dist/graph.js";
import { check, cover, design } from "../../dist/index.js";
import { IN_FIREFOX, openPage, serveFolder } from "../support/browser.js";
import { randomDna, seededRandom } from "../support/dna.js";
import { ROOT } from "../support/environment.js";
import { LARGE_JOB, SMALL_JOB } from "../support/threads.mjs";

const reference = { chr1: randomDna(seededRandom(1), 2_000_000) };
const NOT_ISOLATED =
  "Threads need a page that is cross-origin isolated, so this job ran on one. The result is the same.";
const evenTargets = (count) =>
  Array.from({ length: count }, (_, at) => {
    const start = 2000 + at * Math.floor(1_990_000 / count);
    return { name: `t${at}`, contig: "chr1", start, end: start + 1 };
  });

/** A page with the library as `primercover`, in which any use of WebAssembly on the main thread fails. */
async function libraryPage(context, isolated, entry = "browser.js", without = undefined) {
  const page = await openPage(context, await serveFolder(context, join(ROOT, "dist"), { isolated, without }));
  await page.evaluate(
    `delete window.WebAssembly; import("./${entry}").then((library) => { window.primercover = library })`,
  );
  return page;
}

describe.for([
  { isolated: true, kernel: "threaded" },
  { isolated: false, kernel: "plain" },
])("isolated: $isolated", ({ isolated, kernel }) => {
  test(`a large design runs on the ${kernel} kernel and equals Node's`, async (context) => {
    const page = await libraryPage(context, isolated);
    const job = [
      { reference, targets: evenTargets(20_000) },
      { algorithm: "g-pot", primerLength: 10, threads: 2 },
    ];
    const { json, reports } = await page.evaluate(async ([input, options]) => {
      const reports = [];
      const result = await primercover.design(input, { ...options, onProgress: (report) => reports.push(report) });
      return { json: JSON.stringify(result), reports };
    }, job);
    const inNode = await design(...job);
    if (!isolated) inNode.warnings.unshift(NOT_ISOLATED);
    expect(json).toBe(JSON.stringify(inNode));
    expect(reports.map(({ stage }) => stage)).toContain("selecting");
    expect(reports.at(-1)).toMatchObject({ kernel, threads: isolated ? 2 : 1 });
  });

  test("design, check and cover run side by side and equal Node's", async (context) => {
    const page = await libraryPage(context, isolated, "index.js");
    const templates = Object.fromEntries([0, 1, 2, 3].map((at) => [`gene${at}`, reference.chr1.substr(150 * at, 200)]));
    const jobs = [
      ["design", { reference, targets: evenTargets(20) }, { seed: 7 }],
      ["check", { reference, primers: ["ACGTAC", "GGATCN"], targets: evenTargets(20) }, {}],
      ["cover", { templates }, { primerLength: 18 }],
    ];
    const results = await page.evaluate(
      (jobs) => Promise.all(jobs.map(([command, input, options]) => primercover[command](input, options))),
      jobs,
    );
    expect(results).toEqual(
      await Promise.all(jobs.map(([command, input, options]) => ({ design, check, cover })[command](input, options))),
    );
  });

  test("an abort rejects before there is a set, and delivers the best one during the search", async (context) => {
    const page = await libraryPage(context, isolated);
    const [early, late] = await page.evaluate(
      async ([large, small]) => {
        const abortedAt = (stage, input) => {
          const controller = new AbortController();
          const onProgress = (report) => report.stage === stage && controller.abort();
          return primercover.design(input, { timeLimit: 600, primerLength: 8, signal: controller.signal, onProgress });
        };
        return [await abortedAt("reading", large).catch(({ code }) => code), await abortedAt("searching", small)];
      },
      [20_000, 100].map((count) => ({ reference, targets: evenTargets(count) })),
    );
    expect(early).toBe("ABORTED");
    expect(late).toMatchObject({ method: { interrupted: true }, summary: { covered: 100 } });
  });
});

test("every algorithm and every kind of primer gives Node's result", async (context) => {
  const page = await libraryPage(context, true);
  const input = { reference: { chr1: reference.chr1.slice(0, 12_000) }, targets: evenTargets(2000).slice(0, 8) };
  const features = [
    { unique: "locus" },
    { unique: "genome" },
    { degeneracy: 4 },
    { mismatches: 1 },
    { avoidDimers: true, pools: 2 },
    { maxPrimers: 4, minTm: 15, hairpinLimit: -1, relax: true },
  ];
  for (const choice of [...ALGORITHMS.map((algorithm) => ({ algorithm })), ...features]) {
    const job = [input, { primerLength: 8, maxAmplicon: 200, ...choice }];
    const result = await page.evaluate((job) => primercover.design(...job), job);
    expect(result, JSON.stringify(choice)).toEqual(await design(...job));
  }
});

test("threads that began on the first kernel give way to the whole one", async (context) => {
  const page = await libraryPage(context, true);
  const fetched = [];
  page.context().on("request", (request) => fetched.push(request.url()));
  const hasWhole = () => fetched.some((url) => /job-threaded-(?!first)/.test(url));
  const later = [
    { reference, targets: evenTargets(60) },
    { tm: 60, maxAmplicon: 300, countProducts: false, threads: 2 },
  ];
  await page.evaluate((job) => primercover.design(...job).then(() => {}), LARGE_JOB);
  expect(hasWhole()).toBe(false);
  expect(await page.evaluate((job) => primercover.design(...job), later)).toEqual(await design(...later));
  expect(hasWhole()).toBe(true);
});

test("errors keep their class, code, file and line, and the next call works", async (context) => {
  const page = await libraryPage(context, false);
  const bed = "chr1\t5000\t5001\nchr1\tmany\t7\n";
  const input = { reference, targets: evenTargets(3) };
  const { errors, covered } = await page.evaluate(
    async ([input, bed]) => {
      const { design, PrimercoverError } = primercover;
      const calls = [
        design({ ...input, targets: new File([bed], "my.bed") }),
        design(input, { primerLength: 99 }),
        design(input, { onProgress: "yes" }),
        design(input, { seed: () => 1 }),
        design(input, { signal: AbortSignal.abort() }),
        design(input, { onProgress: () => JSON.parse("{") }),
      ];
      const fields = (error) => ({ ...error, message: error.message, typed: error instanceof PrimercoverError });
      const errors = await Promise.all(calls.map((call) => call.catch(fields)));
      const watched = new Proxy({ ...input, targets: new Proxy(input.targets, {}) }, {});
      return { errors, covered: (await design(watched)).summary.covered };
    },
    [input, bed],
  );
  const { message } = await design({ reference, targets: new File([bed], "my.bed") }).catch((error) => error);
  expect(errors).toMatchObject([
    { typed: true, code: "INVALID_INPUT", file: "my.bed", line: 2, message },
    { typed: true, code: "INVALID_OPTION" },
    { typed: true, code: "INVALID_OPTION" },
    { typed: true, code: "INVALID_OPTION" },
    { typed: true, code: "ABORTED" },
    { typed: false, message: expect.stringContaining("JSON") },
  ]);
  expect(covered).toBe(3);
});

test("primercover/graph runs HiGHS in a worker and equals Node's", async (context) => {
  const page = await libraryPage(context, false, "graph.js");
  const edges = Array.from({ length: 40 }, (_, at) => ({ u: at % 13, v: (7 * at) % 17, colours: [at % 11] }));
  const result = await page.evaluate((edges) => primercover.minimumColouredSubgraph(edges), edges);
  expect(result).toEqual(await minimumColouredSubgraph(edges));
});

test.for(["loader", "worker", "plain"])("a missing job-%s script is a typed error", async (name, context) => {
  const page = await libraryPage(context, false, "browser.js", RegExp(`job-${name}`));
  const error = await page.evaluate(() =>
    primercover.design({ flanks: [] }).catch(({ code, message }) => ({ code, message })),
  );
  expect(error).toEqual({ code: "IO_ERROR", message: expect.stringContaining("the worker did not start") });
});

test("threads that cannot start are a warning", async (context) => {
  const page = await libraryPage(context, true, "browser.js", /kernel-worker/);
  const { primers, warnings } = await page.evaluate(async (job) => {
    // A job does not wait for its threads, so the news may come during the next one.
    for (let tries = 1; ; tries++) {
      const result = await primercover.design(...job);
      if (result.warnings.length > 0 || tries === 10) return result;
    }
  }, LARGE_JOB);
  expect(warnings).toContainEqual(expect.stringMatching(/^Threads could not start .* on 1 of 2\./));
  expect(primers).toEqual((await design(...LARGE_JOB)).primers);
});

// Only Chromium tells Playwright which processes are its own.
if (!IN_FIREFOX)
  test("300 small calls that start threads keep the page's process under 400 MB", async (context) => {
    if (process.platform !== "linux") context.skip("needs Linux");
    const page = await libraryPage(context, true);
    const started = [];
    page.on("worker", (worker) => started.push(worker.url()));
    await page.evaluate(async (job) => {
      for (let call = 0; call < 300; call++) await primercover.design(...job);
    }, SMALL_JOB);
    const session = await page.context().browser().newBrowserCDPSession();
    const { processInfo } = await session.send("SystemInfo.getProcessInfo");
    const peaks = processInfo
      .filter(({ type }) => type === "renderer")
      .map(({ id }) => /VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${id}/status`, "utf8"))[1] * 1024);
    expect(started).toContainEqual(expect.stringContaining("kernel-worker.js"));
    expect(peaks).not.toEqual([]);
    expect(Math.max(...peaks)).toBeLessThan(400e6);
  });
