// Words of k bases, as in the paper. Their sites are bits beside the packed flanks.
import { type Fault, SiteFilter } from "../kernel/filters/site-filter.js";
import type { Flanks } from "../kernel/flanks/flanks.js";
import { degeneracyOf, expand, isPlain, sequenceOf } from "../model/dna.js";
import { PrimercoverError } from "../model/errors.js";
import type { Job } from "../model/job.js";
import { formatCount, plural } from "../model/text.js";
import { allowedBits, rescue, statsOf } from "./filtering.js";
import { type CandidateSource, type Listing, RARE_LENGTH, type SourceInput } from "./source.js";

/** Plain primers that --exclude may stand for. */
const MOST_EXCLUDED = 4_000_000;
const NO_FAULTS: readonly Fault[] = [];

function plainExcluded(excluded: readonly string[], k: number, job: Job): string[] {
  const fitting = excluded.filter(({ length }) => length === k);
  if (fitting.length < excluded.length) {
    job.warnings.push(`--exclude has ${plural(excluded.length - fitting.length, "primer")} not of ${k} bases, ignored`);
  }
  if (fitting.reduce((sum, primer) => sum + degeneracyOf(primer), 0) > MOST_EXCLUDED) {
    const problem = `--exclude stands for more than ${formatCount(MOST_EXCLUDED)} plain primers`;
    throw new PrimercoverError("LIMIT_EXCEEDED", problem);
  }
  return fitting.flatMap(expand);
}

/** The targets whose clean sites fit but whose allowed sites do not. */
async function strandedTargets(flanks: Flanks): Promise<number[]> {
  const { budgets } = flanks;
  const allowed = await flanks.nearest("allowed");
  const stranded: number[] = [];
  for (let target = 0; target < budgets.length; target++) {
    if (allowed[2 * target] + allowed[2 * target + 1] > budgets[target]) stranded.push(target);
  }
  if (stranded.length === 0) return stranded;
  const clean = await flanks.nearest("clean");
  return stranded.filter((target) => clean[2 * target] + clean[2 * target + 1] <= budgets[target]);
}

async function list(flanks: Flanks, targets: Uint32Array): Promise<Listing> {
  const { listAllSites, scopeOf } = await import("../kernel/search/sites.js");
  const { table, words } = await listAllSites(await scopeOf({ flanks, targets, kept: [] }), false);
  return { table, words, lengths: flanks.k, spell: (candidate) => sequenceOf(words[candidate], flanks.k) };
}

export async function wordsOfLength(input: SourceInput): Promise<CandidateSource> {
  const { flanks, loci, settings, active, masks, sample } = input;
  const { kernel, k } = flanks;
  const unfiltered: CandidateSource = {
    length: k,
    lost: new Map(),
    rare: k >= RARE_LENGTH,
    relaxed: new Set(),
    onVariants: new Set(),
    faultsOf: () => NO_FAULTS,
    faultsOfPrimer: () => NO_FAULTS,
    allowedLengths() {
      const isAllowed = allowedBits(flanks);
      return (flank, gap) => (isAllowed(flank, gap) ? k : 0);
    },
    list: (targets) => list(flanks, targets),
    filtersPtr: 0,
  };
  if (active.length === 0) return unfiltered;
  const kept = input.kept.filter((primer) => primer.length === k && isPlain(primer));
  const excluded = plainExcluded(input.excluded, k, kernel.job);
  const filter = await SiteFilter.create(kernel, { ...settings, primerLength: k }, { sample, kept, excluded });
  if (loci && masks) filter.useMasks(loci, masks);
  const stats = statsOf(await filter.sift(flanks), active);
  return {
    ...unfiltered,
    ...(await rescue(filter, input, await strandedTargets(flanks))),
    ...filter.anyLength(flanks, settings),
    stats,
    filtersPtr: filter.ptr,
  };
}
