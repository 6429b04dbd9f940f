// The library call of the built package.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { design } from "../../dist/index.js";
import { plainProblem, sequencesOf } from "../support/problems.js";

const GREEDY = { algorithm: "g-pot", filters: false };

test("a result names the package's version", async () => {
  const { version } = JSON.parse(readFileSync(new URL("../../package.json", import.meta.url), "utf8"));
  expect((await design(plainProblem(1, 2), GREEDY)).version).toBe(version);
});

test("calls that overlap give what each gives alone", async () => {
  const jobs = [400, 5, 60, 1500].map((count, at) => [plainProblem(at, count), { ...GREEDY, primerLength: 8 + at }]);
  const alone = [];
  for (const job of jobs) alone.push(await design(...job));
  expect(await Promise.all(jobs.map((job) => design(...job)))).toEqual(alone);
});

test.each([
  [100, undefined],
  [1200, 48],
])(
  "auto gives the same result on 1, 2 and 5 threads, for %i targets with --max-memory %s",
  async (count, maxMemory) => {
    const input = plainProblem(2, count, 400);
    const options = { primerLength: 9, maxAmplicon: 200, maxMemory };
    const alone = await design(input, { ...options, threads: 1 });
    for (const threads of [2, 5]) expect(await design(input, { ...options, threads })).toEqual(alone);
  },
);

test("an abort before there is a set rejects, and the next call works", async () => {
  const input = plainProblem(3, 3000);
  const expected = sequencesOf(await design(input, GREEDY));
  const controller = new AbortController();
  const onProgress = ({ stage }) => stage === "selecting" && controller.abort();
  await expect(design(input, { ...GREEDY, signal: controller.signal, onProgress })).rejects.toMatchObject({
    code: "ABORTED",
  });
  await expect(design(input, { signal: AbortSignal.abort() })).rejects.toMatchObject({ code: "ABORTED" });
  expect(sequencesOf(await design(input, GREEDY))).toEqual(expected);
});

test("progress goes through the stages in order, and a small job starts no worker", async () => {
  const seen = [];
  await design(plainProblem(4, 20), { algorithm: "g-pot", onProgress: (progress) => seen.push(progress) });
  expect([...new Set(seen.map(({ stage }) => stage))]).toEqual(["reading", "filtering", "selecting", "verifying"]);
  expect(seen.at(-1)).toMatchObject({ fraction: 1, threads: 1, kernel: "threaded" });
});

test("targets that cannot be covered get their reason, and the rest are solved", async () => {
  const { reference } = plainProblem(5, 3);
  const c = `${reference.c.slice(0, 4000)}${"N".repeat(1000)}${reference.c.slice(5000)}`;
  const targets = [
    [10, 11],
    [2000, 2001],
    [5000, 5001],
    [6000, 6990],
    [1000, 3000],
    [7995, 7996],
  ].map(([start, end]) => ({ contig: "c", start, end }));
  const result = await design({ reference: { c }, targets }, GREEDY);
  expect(result.targets.map(({ reason, advice }) => reason && `${reason}; ${advice}`)).toEqual([
    expect.stringContaining("only 10 bases lie between the target and the start of the contig"),
    undefined,
    expect.stringContaining("free of N"),
    expect.stringContaining("--max-amplicon from 1000 to at least 1014"),
    expect.stringContaining("--max-amplicon from 1000 to at least 2024"),
    expect.stringContaining("only 4 bases lie between the target and the end of the contig"),
  ]);
  expect(result.summary).toMatchObject({ covered: 1, uncovered: 5, primerCount: 2 });
});

test("checksums tell which part of the input differs", async () => {
  const input = plainProblem(6, 3);
  const differing = async (other, options) => {
    const [a, b] = [await design(input, GREEDY), await design({ ...input, ...other }, { ...GREEDY, ...options })];
    return Object.keys(a.checksums).filter((part) => a.checksums[part] !== b.checksums[part]);
  };
  const { c } = input.reference;
  expect(await differing({ reference: { c: c.toLowerCase() } })).toEqual([]);
  expect(
    await differing({ reference: { c: c.slice(0, 1900) + (c[1900] === "A" ? "C" : "A") + c.slice(1901) } }),
  ).toEqual(["sequence"]);
  expect(await differing({}, { maxRun: 3 })).toEqual(["candidates"]);
  expect(await differing({ targets: input.targets.slice(1) })).toContain("targets");
});
