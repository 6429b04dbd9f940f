// docs/benchmarks.md: an introduction, then a section for each part.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { formatted } from "../../scripts/markdown.mjs";
import { RELEASE } from "./commits.mjs";
import { ROOT } from "./options.mjs";

/** Each part's folder and heading, in the order of the page and of a whole run. */
export const PARTS = {
  defaults: ["parts", "Default settings"],
  multiplex: ["parts", "Multiplex panels in a whole genome"],
  "off-target": ["parts", "Off-target products at k = 12"],
  "open-reference": ["parts", "An open reference"],
  check: ["parts", "Checking primers"],
  "long-primers": ["parts", "Long primers"],
  threads: ["parts", "Threads"],
  unique: ["parts", "Uniqueness and tiling"],
  bounds: ["parts", "Counts and bounds"],
  "native-real": ["peers", "Native code on real DNA"],
  "native-random": ["peers", "Native code on random DNA"],
  million: ["parts", "A million targets"],
  paper: ["parts", "The paper's experiments"],
  algorithms: ["parts", "The algorithms side by side"],
  degenerate: ["parts", "Degenerate primers and mismatches"],
  antibody: ["parts", "Antibody genes"],
  ntthal: ["peers", "Agreement with ntthal"],
  reading: ["parts", "Reading"],
  chromium: ["parts", "Chromium beside Node"],
  kernels: ["parts", "Kernels"],
};

const PAGE = join(ROOT, "docs/benchmarks.md");

const INTRODUCTION = `# Benchmarks

Every measured figure of primercover is on this page, which \`npm run bench\` writes. All are computed: nothing has been tested in a wet lab.

    npm run bench                        # every part
    npm run bench -- defaults threads    # some parts; the other sections stay
    npm run bench:compare -- main HEAD   # build two commits, and print the default jobs of both

## Method

- A time is that of a whole process, from start to written JSON, with its inputs in the page cache, unless its section says otherwise. Every design verifies its own result.
- The sides of a row take turns in one run. A time is the median of its turns and a ratio the median of the turns' ratios, with the range in brackets. **A figure with no range comes from one turn.** Times on a shared machine drift, so compare within a row.
- MB is the peak of resident memory, the highest of the turns.
- Unless flags are given, k is 12 and products have up to 1,000 bases. "The release" is 0.1.0, commit ${RELEASE}.

| Input | What it is |
| --- | --- |
| panel-50, -100, -1000 | Evenly spaced 1000 Genomes SNPs on human chromosome 20 (GRCh37), which is read as bgzip |
| dense.vcf.gz | 24,990 variants in 3 Mb of that chromosome |
| Tuberculosis | The 1,111 lineage SNPs of tbdb, on H37Rv |
| Random targets | Seeded uniform DNA, with one SNP in the middle of every 2,000 bases |
| The human-sized genome | **A stand-in**, of 3.1 Gb: chromosome 20, then 48 copies. A copy keeps the repeats (runs of 16-mers seen four times or more) with 4% of their bases changed, and redraws the rest from the chromosome's order-8 Markov model. \`bench/make-genome.mjs\` makes one. Counts vary with the draw, and a real genome will give others |

The benchmarks need the [public data](development.md#test-data), git, g++, GNU time and coreutils, Primer3, exonerate and Chromium. They keep raw results, built commits and 6 GB of inputs in \`build/bench/\`. A job that fails is named in its section, and the rest go on.

| Option | Effect |
| --- | --- |
| \`--turns N\` | N turns of each timed comparison. The usual number is three, or one for the slowest jobs |
| \`--only TEXT\` | Measure only the jobs with this in their name, and keep the part's other results |
| \`--resume\` | Measure only the jobs that have no result yet |
| \`--rewrite\` | Write the page from the raw results, and measure nothing |
| \`--limit SECONDS\` | Stop a process after this long; 600 unless given |
| \`--quick\` | Try the scripts on tiny inputs, and write no page |
| \`PRIMERCOVER_RELEASE\` | A folder in which the release is already built. Part \`reading\` needs its sources, and builds its own |
| \`PRIMERCOVER_GENOME\` | A human-sized genome made earlier, in place of a new draw |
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
