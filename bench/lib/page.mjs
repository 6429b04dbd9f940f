// docs/benchmarks.md: an introduction, then a section for each part.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { formatted } from "../../scripts/markdown.mjs";
import { ROOT } from "./options.mjs";

/**
 * Each part's folder and heading, in the order of the page and of a whole run. One that is marked as long runs only
 * when it is named.
 */
export const PARTS = {
  defaults: ["parts", "Counts and bounds"],
  multiplex: ["parts", "Multiplex panels, judged by other programs"],
  choosing: ["parts", "The best 300 of 600"],
  genome: ["parts", "Panels in a whole genome"],
  scale: ["parts", "Thousands of targets in pools"],
  "genome-scale": ["parts", "100,000 targets in a whole genome", "long"],
  unique: ["parts", "Uniqueness and tiling"],
  "unique-scale": ["parts", "Uniqueness in pools", "long"],
  "genome-tiles": ["parts", "Tiling a bacterial genome", "long"],
  check: ["parts", "Checking primers"],
  genomes: ["parts", "Many genomes"],
  "near-sites": ["peers", "Near sites beside native code", "long"],
  lab: ["parts", "Sites and dimers beside laboratory results"],
  ntthal: ["peers", "Agreement with ntthal"],
  native: ["peers", "G-POT beside native code"],
  million: ["parts", "A million targets", "long"],
  paper: ["parts", "The paper's experiments"],
  algorithms: ["parts", "The algorithms side by side"],
  degenerate: ["parts", "Degenerate primers and mismatches"],
  antibody: ["parts", "Antibody genes"],
  threads: ["parts", "Threads"],
  "open-reference": ["parts", "An open reference"],
  chromium: ["parts", "Chromium beside Node"],
  kernels: ["parts", "Kernels"],
};

/** The parts of a whole run. */
export const USUAL = Object.keys(PARTS).filter((name) => !PARTS[name][2]);

const PAGE = join(ROOT, "docs/benchmarks.md");

const INTRODUCTION = `# Benchmarks

Every measured figure of primercover is on this page, which \`npm run bench\` writes. All are computed: nothing has been tested in a wet lab.

    npm run bench                        # all but the long parts
    npm run bench -- defaults million    # some parts, long or not; the other sections stay
    npm run bench:compare -- main HEAD   # build two commits, and print the same jobs under both

## Method

- A time is that of a whole process, from start to written JSON, with its inputs in the page cache, unless its section says otherwise. Every design verifies its own result.
- The sides of a row take turns in one run, and a slow peer runs once. A time is the median of its turns and a ratio the median of the turns' ratios, with the range in brackets. **A figure with no range comes from one turn.** Times on a shared machine drift, so compare within a row.
- MB is the peak of resident memory, the highest of the turns.
- Unless flags are given, k is 12 and products have up to 1,000 bases.

| Input | What it is |
| --- | --- |
| panel-50, -100, -1000 | Evenly spaced 1000 Genomes SNPs on human chromosome 20 (GRCh37) |
| dense.vcf.gz | 24,990 variants in 3 Mb of that chromosome |
| Tuberculosis | The 1,111 lineage SNPs of tbdb, on H37Rv |
| Random targets | Seeded uniform DNA, with one SNP in the middle of every 2,000 bases |
| The human-sized genome | **A stand-in**, of 3.1 Gb: chromosome 20, then 48 copies. A copy keeps the repeats (runs of 16-mers seen four times or more) with 4% of their bases changed, and redraws the rest from the chromosome's order-8 Markov model. \`bench/make-genome.mjs\` makes one. Counts vary with the draw, and a real genome will give others |

The benchmarks need the [public data](development.md#test-data), git, g++, GNU time and coreutils, Primer3, exonerate and Chromium. They keep raw results and up to 6 GB of inputs in \`build/bench/\`. A job that fails is named in its section, and the rest go on. \`judge.mjs\` is not in this repository, and is looked for in \`PRIMERCOVER_TOOLS\`. \`bench/run.mjs\` lists the options.
`;

/** Replaces one part's section. The others stay as they are, as their raw results may be on another machine. */
export function writeSection(part, text) {
  const old = existsSync(PAGE) ? readFileSync(PAGE, "utf8").split(/^## /m) : [];
  const sections = Object.entries(PARTS).map(([name, [, heading]]) => {
    const kept = old.find((section) => section.startsWith(`${heading}\n`))?.slice(heading.length);
    const body = (name === part ? text : kept?.trim()) || `Not measured. Run \`npm run bench -- ${name}\`.`;
    return `## ${heading}\n\n${body}\n`;
  });
  writeFileSync(PAGE, formatted([INTRODUCTION, ...sections].join("\n")));
}
