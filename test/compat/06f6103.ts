// A user's program, written against release 06f6103 and never to be changed but by adding to it. It uses every export,
// option and flag of that release, and prints what it saw. Its argument is the folder of that release's stored designs.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import type * as types from "primercover";
import { check, cover, design, PrimercoverError, readDesign } from "primercover";
import * as graph from "primercover/graph";
import * as node from "primercover/node";
import { alsoByCommand, COMMAND, fieldsOf, record, reference, run, saved, seen } from "./recording.js";

const STORED = process.argv[2];
const targets = join(STORED, "snps.vcf");

// The three jobs, with every option.
const resources = { threads: 2, maxMemory: 500 };
const buffer = { sodium: 60, magnesium: 2, dntp: 0.8, primerConcentration: 100 };
const reading = {
  circular: true,
  alias: { other: "chr20_slice" },
  coordinates: "1-based",
  allowRefMismatch: true,
} as const;
const filters = {
  minGc: 20,
  maxGc: 80,
  maxRun: 5,
  maxDinucleotideRun: 4,
  minTm: 15,
  maxTm: 70,
  gcClamp: 1,
  hairpinLimit: -4,
};
const exclude = saved("exclude.fa", ">never\nACGTTGCAAGGC\n");
const table = saved("targets.tsv", "name\tcontig\tposition\na\tother\t5000\nb\tother\t9000\n");
const flanks = saved("flanks.csv", "name,sequence\nm1,ACGTTGCAAGGCTA[A/G]GGATCCATGCAAGT\n");
const ONE = "GATTACAGGCTCATGCAAGTCCGTATCGGA";
const templates = saved("genes.fa", `>one\n${ONE}TTGACC\n>two\nCCATG${ONE}\n>none\n${"N".repeat(40)}\n`);
const small = { reference, targets };

const DESIGNS: Record<string, [types.DesignInput<string>, types.DesignOptions<string>]> = {
  defaults: [small, {}],
  paper: [small, { algorithm: "g-pot", filters: false, primerLength: 8, maxAmplicon: 500, seed: 2, ...resources }],
  filters: [small, { ...filters, maxRepeat: 20, background: reference, padding: 5, exclude, relax: true }],
  masks: [small, { mask: targets, avoidVariants: targets, minAlleleFrequency: 0.01, maskLowercase: true }],
  limited: [small, { maxPrimers: 4, keep: exclude }],
  pools: [small, { pools: 2, avoidDimers: true, dimerLimit: -7, tail: "ACACTC", ...buffer }],
  poolSize: [small, { maxPoolSize: 3, jordan: 4 }],
  unique: [small, { unique: "locus", maxAmplicon: 200 }],
  degenerate: [small, { degeneracy: 2, maxAmplicon: 100 }],
  mismatches: [small, { mismatches: 1, exactEnd: 4, maxAmplicon: 100 }],
  mips: [small, { algorithm: "mips", degeneracy: 4, totalDegeneracy: 40, beam: 10, maxAmplicon: 100 }],
  rounding: [small, { algorithm: "lp-rounding", maxAmplicon: 200 }],
  table: [{ reference, targets: table }, reading],
  flanks: [{ flanks }, { algorithm: "exact", filters: false, timeLimit: 60 }],
};
for (const [name, [input, options]] of Object.entries(DESIGNS)) {
  alsoByCommand(name, "design", input, options, await node.design(input, options));
}

const plain = join(STORED, "plain.json");
const CHECKS: Record<string, [types.CheckInput<string>, types.CheckOptions]> = {
  check: [
    { reference, primers: join(STORED, "pooled.json") },
    { listProducts: true, contig: "chr20_slice", ...resources },
  ],
  checkLoosely: [
    { reference, primers: plain, targets: table },
    { maxAmplicon: 2000, mismatches: 1, exactEnd: 4, dimerLimit: -3, ...buffer, ...reading },
  ],
};
for (const [name, [input, options]] of Object.entries(CHECKS)) {
  alsoByCommand(name, "check", input, options, await node.check(input, options));
}

const COVERS: Record<string, types.CoverOptions<string>> = {
  cover: {
    primerLength: 12,
    maxPrimerLength: 14,
    window: "1:-1",
    strand: "both",
    exclude,
    tail: "AC",
    ...filters,
    ...buffer,
  },
  coverExactly: { algorithm: "exact", filters: false, timeLimit: 60, seed: 2, jordan: 2, ...resources },
  coverLoosely: { algorithm: "greedy", degeneracy: 2, mismatches: 1, exactEnd: 3 },
};
for (const [name, options] of Object.entries(COVERS)) {
  alsoByCommand(name, "cover", { templates }, options, await node.cover({ templates }, options));
}

// Every kind of input and every algorithm. The paper's algorithms have one right answer.
const bytes = new Uint8Array(readFileSync(reference));
const contents: types.FileContent[] = [bytes, bytes.buffer, new Blob([bytes])];
const typed: (types.Target | string)[] = [
  { name: "a", contig: "chr20_slice", start: 4999, end: 5000 },
  "chr20_slice:9,000",
];
const ALGORITHMS: types.Algorithm[] = ["g-pot", "g-fix", "g-var", "best-greedy", "pair-greedy", "densest-subgraph"];
for (const [at, algorithm] of ALGORITHMS.entries()) {
  const reports: types.Progress[] = [];
  const options = {
    algorithm,
    filters: false,
    primerLength: 6,
    maxAmplicon: 100,
    signal: new AbortController().signal,
  };
  const input = { reference: contents[at % 3], targets: typed };
  const result: types.DesignResult = await design(input, { ...options, onProgress: (report) => reports.push(report) });
  const primers: types.Primer[] = result.primers;
  const amplicons: types.Amplicon[] = result.targets.flatMap((target: types.TargetResult) =>
    target.status === "covered" ? [target.amplicon] : [],
  );
  const settings: types.Settings = result.settings;
  assert.deepEqual([amplicons.length, settings.algorithm], [2, algorithm]);
  const answer = algorithm.startsWith("g-") ? [`primers ${primers.map(({ sequence }) => sequence)}`] : [];
  record(algorithm, result, [...fieldsOf(reports, "progress"), ...answer]);
}
const marker: types.FlankedTarget = { name: "m1", sequence: "ACGTTGCAAGGCTA[A/G]GGATCCATGCAAGT" };
assert.equal(
  (await design({ flanks: [marker] }, { filters: false, keep: ["ACGTTGCAAGGC"] })).summary.newPrimerCount,
  1,
);
const pair = { reference: { chr1: ONE }, primers: ["GATTACAG", { name: "right", sequence: "TCCGATAC" }] };
const checked: types.CheckResult = await check(pair, { listProducts: true });
const [product, primer]: [types.Product | undefined, types.CheckedPrimer] = [checked.products?.[0], checked.primers[1]];
assert.deepEqual([checked.summary.products, product?.start, product?.end, primer.sites], [1, 0, 30, 1]);
const covered: types.CoverResult = await cover({ templates: { a: ONE, b: ONE } } satisfies types.CoverInput);
assert.deepEqual(covered.coverage, [2]);

// Stored designs open whole, and serve as primers.
for (const name of ["plain", "pooled", "degenerate", "unique"]) {
  const path: node.FileOrPath = join(STORED, `${name}.json`);
  const stored: types.DesignResult = JSON.parse(readFileSync(path, "utf8"));
  assert.deepEqual(await readDesign(readFileSync(path)), stored);
  assert.deepEqual(await node.readDesign(pathToFileURL(path)), stored);
  const { summary, pools } = await node.check({ reference, primers: path });
  assert.deepEqual([summary.covered, pools?.length], [8, stored.pools?.length]);
  record(`stored ${name}`, summary, [`products ${summary.products}`]);
}
assert.equal((await node.design(small, { keep: plain })).summary.newPrimerCount, 0);

// Errors and exit codes.
const FAILURES: [types.ErrorCode, () => Promise<unknown>][] = [
  ["INVALID_OPTION", () => node.design(small, { primerLength: 99 })],
  ["UNSUPPORTED", () => graph.minimumColouredSubgraph([], { algorithm: "pair-greedy", timeLimit: 1 })],
  ["INVALID_INPUT", () => readDesign(new Blob(["{"]))],
  ["CONTIG_MISMATCH", () => design({ reference: { a: ONE, b: ONE }, targets: ["c:5"] })],
  ["NOTHING_COVERABLE", () => design({ reference: { a: ONE }, targets: ["a:1"] })],
  [
    "LIMIT_EXCEEDED",
    () => node.design({ reference, targets: Array(50_000).fill("chr20_slice:5000") }, { maxMemory: 16 }),
  ],
  ["IO_ERROR", () => node.readDesign("absent.json")],
  ["ABORTED", () => node.design(small, { signal: AbortSignal.abort() })],
];
for (const [code, fail] of FAILURES) await assert.rejects(fail, { name: "PrimercoverError", code });
const bed = saved("bad.bed", "chr20_slice\t5000\t5001\nchr20_slice\tmany\t7\n");
const error = await node.design({ reference, targets: bed }).catch((thrown: unknown) => thrown);
assert(
  error instanceof PrimercoverError &&
    error instanceof node.PrimercoverError &&
    error instanceof graph.PrimercoverError,
);
assert.deepEqual([error.file, error.line], [bed, 2]);

const edge = [
  "design",
  "--reference",
  reference,
  "-k",
  "10",
  "-L",
  "300",
  "--targets",
  "chr20_slice:5000",
  "chr20_slice:2",
];
const printed = run(...edge);
assert.match(printed.stdout, /^name\tsequence\ttargets\tgc\ttm\b.*\nP1\t[ACGT]{10}\t1\t/);
const others = [
  [...edge, "--strict"],
  ["cover", "--templates", templates, "--strict"],
  [...edge, "--unknown"],
  ["-V"],
  ["-h"],
];
assert.deepEqual([printed.status, ...others.map((words) => run(...words).status)], [0, 3, 3, 2, 0, 0]);
record("uncovered", JSON.parse(run(...edge, "--json").stdout));

// The graph module.
const gap: graph.GapInstanceOptions = { size: 12, matching: 2, seed: 3 };
const edges: graph.ColouredEdge<graph.Label>[] = graph.gapInstance(gap);
for (const algorithm of ["lp-rounding", "exact", "pair-greedy", "densest-subgraph"] as const) {
  const options: graph.SubgraphOptions = { algorithm, seed: 2, signal: new AbortController().signal };
  const result: graph.SubgraphResult = await graph.minimumColouredSubgraph(edges, options);
  record(`graph ${algorithm}`, result, algorithm === "exact" ? [`optimum ${result.vertices.length}`] : []);
}

// The page's server.
const server = spawn(process.execPath, [COMMAND, "serve", "--port", "0"]);
try {
  const page = await fetch(String(await once(server.stdout, "data")).trim());
  assert.deepEqual([page.status, page.headers.get("cross-origin-embedder-policy")], [200, "require-corp"]);
  assert.match(await page.text(), /<html/);
} finally {
  server.kill();
}

console.log(JSON.stringify(seen));
