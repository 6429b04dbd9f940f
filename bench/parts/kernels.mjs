// Each hot kernel beside its scalar twin: the same source, compiled with SIMD and without.
import { Bench } from "tinybench";
import { jobsOf, jobTable, rounded } from "../lib/format.mjs";
import { QUICK } from "../lib/options.mjs";
import { randomTargets } from "../lib/random-targets.mjs";
import { fromSource } from "../lib/source.mjs";

const source = await fromSource(
  ...["runtime/kernel", "flanks/place", "filters/repeats", "greedy/rounds"].map((name) => `kernel/${name}`),
  ...["sequence/fasta-scanner", "sequence/packer", "dimers/pools"].map((name) => `kernel/${name}`),
  ...["model/job", "model/options", "problem/prepare", "solvers/greedy/paper", "solvers/greedy/objectives"],
);
const [SIMD, SCALAR] = await Promise.all(["plain", "scalar"].map((name) => fromSource(`kernel/generated/${name}`)));
const TARGETS = QUICK ? 100 : 2000;
const SITES = 2000 * TARGETS;
const INPUT = randomTargets(TARGETS);
const BASES = INPUT.reference.r1;
const LINES = BASES.slice(0, 120_000).replace(/.{80}/g, "$&\n");
const OLIGOS = QUICK ? 10 : 300;

const settingsAt = (primerLength) => source.resolveOptions({ primerLength, filters: false }, "design");
const problemAt = async (kernel, k) => (await source.prepare(kernel, INPUT, {}, settingsAt(k))).problem;

function scannerOfLines(kernel) {
  const scanner = new source.FastaScanner(kernel);
  scanner.sift(0, scanner.encode(LINES).written);
  return scanner;
}

const firstRanking = (k) => async (kernel) => {
  const { flanks, targets } = await problemAt(kernel, k);
  const start = { budgets: flanks.budgets, reach: await source.keptReach(flanks, []), targets };
  return [SITES, () => new source.Rounds(flanks, source.POTENTIAL, start).catchUp()];
};

/** Each sets itself up, and returns how many items a call handles and the call. */
const KERNELS = {
  "Sift FASTA text, a byte": (kernel) => {
    const scanner = scannerOfLines(kernel);
    return [LINES.length, () => scanner.sift(0, LINES.length)];
  },
  "Pack letters to 2 bits, a base": (kernel) => {
    const { lettersPtr, count } = scannerOfLines(kernel);
    const packer = new source.Packer(kernel, count);
    return [count, () => packer.pack(lettersPtr, count, 0)];
  },
  "Count repeats, a word": async (kernel) => {
    const { sequence } = (await problemAt(kernel, 12)).loci;
    return [sequence.length, () => source.findRepeats(kernel, { sequence }, 12, 10)];
  },
  "Sum gains at k = 8, a site": firstRanking(8),
  "Sum gains at k = 12, a site": firstRanking(12),
  "Find primers' sites, a site": async (kernel) => {
    const problem = await problemAt(kernel, 12);
    const { primers } = await source.gPot(problem);
    return [SITES, () => source.placePrimers(problem.flanks, primers)];
  },
  "All of G-POT at k = 10, a site": async (kernel) => {
    const problem = await problemAt(kernel, 10);
    return [SITES, () => source.gPot(problem)];
  },
  "Find dimers of 20-mers, a pair": (kernel) => {
    const pool = Array.from({ length: OLIGOS }, (_, at) => ({ name: `P${at}`, sequence: BASES.substr(20 * at, 20) }));
    return [(OLIGOS * (OLIGOS + 1)) / 2, () => source.dimersInPools(kernel, [pool], settingsAt(20))];
  },
};

function nanoseconds({ BINARY: base64 }, setUp) {
  return source.Kernel.use(new source.Job(), { threads: 1, binary: { base64, shared: false } }, async (kernel) => {
    const [items, call] = await setUp(kernel);
    const effort = QUICK ? { time: 0, iterations: 1, warmup: false } : { time: 300, iterations: 5 };
    const bench = new Bench({ warmupTime: 150, warmupIterations: 2, throws: true, ...effort });
    const [task] = await bench.add("call", async () => kernel.scoped(async () => call())).run();
    return (1e6 * task.result.latency.p50) / items;
  });
}

export const jobs = jobsOf(Object.keys(KERNELS), String, async (name) => ({
  simd: await nanoseconds(SIMD, KERNELS[name]),
  scalar: await nanoseconds(SCALAR, KERNELS[name]),
}));

export const section = (results) => [
  "Medians from tinybench, on one thread and 2,000 random targets, of the same source compiled with SIMD and without. " +
    "Without SIMD, dimers have no screen, and every pair is aligned.",
  jobTable(["Kernel, and its unit", "SIMD, ns", "Scalar, ns", "Faster"], results, ({ simd, scalar }) => [
    ...[rounded(simd), rounded(scalar), `${(scalar / simd).toFixed(1)}×`],
  ]),
];
