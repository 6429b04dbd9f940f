// What the sources share whose candidates differ in length. Each only says how long the word at each site is.
import type { WordLengths } from "../kernel/candidates/lengths.js";
import { REPEAT_LENGTH } from "../kernel/filters/repeats.js";
import { SiteFilter } from "../kernel/filters/site-filter.js";
import { sequenceOf } from "../model/dna.js";
import { LIMITS } from "../model/limits.js";
import type { Loci } from "../model/loci.js";
import { formatCount } from "../model/text.js";
import { allowedBits, rescue, statsOf } from "./filtering.js";
import { nearEnd } from "./reasons.js";
import { type CandidateSource, RARE_LENGTH, type SourceInput, type UncoveredReason } from "./source.js";

/** The flanks from which the usual length of a word is judged. */
const SAMPLED_FLANKS = 200;

/** How to speak of a source's candidates. */
export interface Wording {
  /** Such as "primer that melts from 59 to 62 °C". */
  primer: string;
  /** What else than a longer product would give a flank more of them. */
  advice: string;
}

function withoutPair(
  { flanks, settings }: SourceInput,
  { targets, contigs }: Loci,
  target: number,
  [left, right]: readonly number[],
  wording: Wording,
): UncoveredReason {
  const [start, end, budget] = [targets.start[target], targets.end[target], flanks.budgets[target]];
  if (left === budget || right === budget) {
    const room = left === budget ? start : (contigs[targets.contig[target]]?.length ?? 0) - end;
    if (room < 2 * LIMITS.matchedBases && !settings.circular) return nearEnd(room, left === budget ? "start" : "end");
    const reason = `there is no ${wording.primer} within reach ${left === budget ? "before" : "after"} the target`;
    return { reason, advice: `raise --max-amplicon, or ${wording.advice}` };
  }
  const product = formatCount(left + end - start + right);
  return {
    reason: `with the nearest ${wording.primer} on each side, the product has ${product} bases`,
    advice: `raise --max-amplicon to at least ${product}`,
  };
}

export async function sourceOf(input: SourceInput, lengths: WordLengths, wording: Wording): Promise<CandidateSource> {
  const { flanks, settings, active, masks, sample, excluded } = input;
  const { kernel, budgets } = flanks;
  const loci = input.loci as Loci;
  const filter = await SiteFilter.create(kernel, { ...settings, primerLength: REPEAT_LENGTH }, { sample });
  if (masks) filter.useMasks(loci, masks);
  const judge = filter.anyLength(flanks, settings, excluded);
  const { nearest, ...tally } = await filter.siftLengths(flanks, lengths.ptr);

  const unpaired = new Map<number, UncoveredReason>();
  const stranded: number[] = [];
  for (const [target, budget] of budgets.entries()) {
    const [left, allowedLeft, right, allowedRight] = nearest.subarray(4 * target, 4 * target + 4);
    if (budget === 0) continue;
    if (left + right > budget) unpaired.set(target, withoutPair(input, loci, target, [left, right], wording));
    else if (allowedLeft + allowedRight > budget) stranded.push(target);
  }
  const { lost, ...rescued } = await rescue(filter, input, stranded);
  const some = lengths.of(0, Math.min(2 * flanks.targetCount, SAMPLED_FLANKS)).filter(Boolean);
  return {
    ...judge,
    stats: active.length > 0 ? statsOf(tally, active) : undefined,
    lost: new Map([...unpaired, ...lost]),
    ...rescued,
    rare: some.reduce((sum, length) => sum + length, 0) >= RARE_LENGTH * some.length,
    allowedLengths() {
      const [isAllowed, all] = [allowedBits(flanks), lengths.of(0, 2 * flanks.targetCount)];
      return (flank, gap) => (isAllowed(flank, gap) ? all[flank * flanks.layout.stride + gap] : 0);
    },
    async list(targets) {
      const listed = await lengths.list(targets);
      return { ...listed, spell: (candidate) => sequenceOf(listed.words[candidate], listed.lengths[candidate]) };
    },
    filtersPtr: 0,
  };
}
