// Each hot kernel beside its scalar twin: the same source, compiled with SIMD and without. One thread.
import { Bench } from "tinybench";
import { HARDWARE, markdownTable, times, writeSection } from "../lib/doc-section.mjs";
import { randomTargets } from "../lib/random-targets.mjs";
import { fromSource } from "../lib/source.mjs";

const source = await fromSource(
  ...["kernel", "place", "repeats", "sequence"].map((name) => `kernel/${name}`),
  ...["rounds", "shortlist"].map((name) => `kernel/greedy/${name}`),
  ...["model/job", "model/options", "problem/prepare", "solvers/greedy/paper", "solvers/greedy/objectives"],
);
const TARGETS = 5000;
const SITES = 2000 * TARGETS;
const INPUT = randomTargets(TARGETS);
const LINES = INPUT.reference.r1.slice(0, 120_000).replace(/.{80}/g, "$&\n");

async function problemAt(kernel, primerLength) {
  const settings = source.resolveOptions({ primerLength, filters: false }, "design");
  return (await source.prepare(kernel, INPUT, {}, settings)).problem;
}

async function roundsAt(kernel, primerLength) {
  const { flanks, targets } = await problemAt(kernel, primerLength);
  const start = { budgets: flanks.budgets, reach: await source.keptReach(flanks, []), targets };
  const rounds = new source.Rounds(flanks, source.POTENTIAL, start);
  await rounds.catchUp();
  return rounds;
}

function siftedLines(kernel) {
  const sieve = new source.Sieve(kernel);
  sieve.sift(0, sieve.encode(LINES).written);
  return sieve;
}

const tally = (k) => async (kernel) => {
  const { ranking, survey } = await roundsAt(kernel, k);
  return [SITES, () => ranking.update({ ...survey, movedSites: Infinity })];
};

/** Each sets itself up, and returns how many items a call handles and the call. */
const KERNELS = {
  "Sift FASTA text, a byte": (kernel) => {
    const sieve = siftedLines(kernel);
    return [LINES.length, () => sieve.sift(0, LINES.length)];
  },
  "Pack to 2 bits, a base": (kernel) => {
    const { lettersPtr, count } = siftedLines(kernel);
    const packer = new source.Packer(kernel, count);
    return [count, () => packer.pack(lettersPtr, count, 0)];
  },
  "Count repeats, a word": async (kernel) => {
    const { sequence } = (await problemAt(kernel, 12)).loci;
    return [sequence.length, () => source.findRepeats(kernel, sequence, 12, 10)];
  },
  "Sum gains at k = 8, a site": tally(8),
  "Sum gains at k = 10, a site": tally(10),
  "Sum gains at k = 12, a site": tally(12),
  "Scan for a threshold, a word": async (kernel) => {
    const { ranking } = await roundsAt(kernel, 10);
    const list = new source.Shortlist(kernel, 4096);
    list.admitFrom(2 ** 30);
    return [4 ** 10, () => ranking.collect(list)];
  },
  "Find primers' sites, a site": async (kernel) => {
    const problem = await problemAt(kernel, 12);
    const { primers } = await source.gPot(problem);
    return [SITES, () => source.placePrimers(problem.flanks, primers)];
  },
  "All of G-POT at k = 10 with its heap, a site": async (kernel) => {
    const problem = await problemAt(kernel, 10);
    return [SITES, () => source.gPot(problem)];
  },
};

function nanoseconds(base64, setUp) {
  return source.Kernel.use(new source.Job(), { threads: 1, binary: { base64, shared: false } }, async (kernel) => {
    const [items, call] = await setUp(kernel);
    const bench = new Bench({ time: 1000, iterations: 9, warmupTime: 300, warmupIterations: 2, throws: true });
    const [task] = await bench.add("call", async () => kernel.scoped(async () => call())).run();
    return (1e6 * task.result.latency.p50) / items;
  });
}

export async function kernels() {
  const binaries = await Promise.all(["plain", "scalar"].map((name) => fromSource(`kernel/generated/${name}`)));
  const rows = [["Kernel, and its unit", "SIMD, ns", "Scalar, ns", "Faster"]];
  for (const [name, setUp] of Object.entries(KERNELS)) {
    const simd = await nanoseconds(binaries[0].BINARY, setUp);
    const scalar = await nanoseconds(binaries[1].BINARY, setUp);
    rows.push([name, simd.toPrecision(2), scalar.toPrecision(2), times(scalar / simd)]);
  }
  writeSection("performance.md", "kernels", [`Medians from tinybench, on ${HARDWARE}:`, markdownTable(rows)]);
}
