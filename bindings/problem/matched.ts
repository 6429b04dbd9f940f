// Tm-matched candidates. Each 3' position has at most one: the shortest word that ends there and melts at T - 1 or above,
// if it melts at T + 2 or below. Wherever that word occurs it is the candidate, so a primer keeps one identity.
import type { Fault } from "../kernel/filters/site-filter.js";
import type { Flanks } from "../kernel/flanks/flanks.js";
import { PrimercoverError } from "../model/errors.js";
import { LIMITS } from "../model/limits.js";
import type { Loci } from "../model/loci.js";
import type { DesignResult, FilterName } from "../model/result.js";
import type { Settings } from "../model/settings.js";
import type { SiteTable } from "../model/sites.js";
import { formatCount, plural } from "../model/text.js";
import { type MatchedWord, WordMatcher } from "../thermo/matched-words.js";
import type { Candidates } from "./candidates.js";
import { filterOf, reasonOf } from "./lost-targets.js";
import type { UncoveredReason } from "./problem.js";
import { nearEnd } from "./reachable.js";

/** Flank positions that one job may try, each of which may be a candidate. */
const MOST_POSITIONS = 24_000_000;
/** How bad a fault is, where some must be put up with. */
const BADNESS: Partial<Record<Fault, number>> = { mask: 5, variant: 5, panelVariant: 5, repeat: 3, excluded: 1e6 };

export interface MatchedSites {
  /** The allowed sites. Row t is target t of the input. */
  table: SiteTable;
  /** Each candidate's word and length. */
  words: BigUint64Array;
  lengths: Uint8Array;
  /** The faults that a target's sites may have, as it could not be covered otherwise. */
  waived: Map<number, readonly Fault[]>;
  stats?: DesignResult["filters"];
}

interface Site extends MatchedWord {
  reach: number;
  faults: readonly Fault[];
}

/** Numbers words in order of arrival. */
class WordNumbers {
  readonly halves: Uint32Array;
  readonly lengths: Uint8Array;
  count: number = 0;
  private readonly slots: Uint32Array;

  constructor(most: number) {
    this.halves = new Uint32Array(2 * most);
    this.lengths = new Uint8Array(most);
    this.slots = new Uint32Array(2 ** Math.ceil(Math.log2(1.25 * most + 2)));
  }

  numberOf({ low, high, length }: MatchedWord): number {
    const { slots, halves, lengths } = this;
    const last = slots.length - 1;
    let slot = Math.imul(low ^ Math.imul(high, 0x85ebca6b), 0x9e3779b1) >>> Math.clz32(last);
    for (; slots[slot] !== 0; slot = (slot + 1) & last) {
      const number = slots[slot] - 1;
      if (halves[2 * number] === low && halves[2 * number + 1] === high && lengths[number] === length) return number;
    }
    [halves[2 * this.count], halves[2 * this.count + 1], lengths[this.count]] = [low, high, length];
    slots[slot] = ++this.count;
    return this.count - 1;
  }
}

/** The faults of the least bad pair of sites that fits, or undefined where none does. Both sides are nearest first. */
function leastFaults(
  lefts: Site[],
  rights: Site[],
  budget: number,
  badness: (fault: Fault) => number,
): Fault[] | undefined {
  const weigh = ({ faults }: Site): number => faults.reduce((sum, fault) => sum + badness(fault), 0);
  let best: { weight: number; sites: Site[] } | undefined;
  let [right, next]: [Site | undefined, number] = [undefined, 0];
  for (const left of lefts.toReversed()) {
    for (; rights[next]?.reach + left.reach <= budget; next++)
      if (!right || weigh(rights[next]) < weigh(right)) right = rights[next];
    if (right && weigh(left) + weigh(right) < (best?.weight ?? Infinity))
      best = { weight: weigh(left) + weigh(right), sites: [left, right] };
    if (best?.weight === 0) break;
  }
  return best && [...new Set(best.sites.flatMap(({ faults }) => faults))];
}

function unmatched({ loci, settings }: MatchInput, target: number, [lefts, rights]: Site[][]): UncoveredReason {
  const { tm = 0, circular } = settings;
  const [start, end] = [loci.targets.start[target], loci.targets.end[target]];
  const range = `melt from ${tm - 1} to ${tm + 2} °C`;
  if (lefts.length === 0 || rights.length === 0) {
    const room = lefts.length === 0 ? start : (loci.contigs[loci.targets.contig[target]]?.length ?? 0) - end;
    if (room < 2 * LIMITS.matchedBases && !circular) return nearEnd(room, lefts.length === 0 ? "start" : "end");
    const reason = `no word of up to ${LIMITS.matchedBases} bases within reach ${lefts.length ? "after" : "before"} the target would ${range}`;
    return { reason, advice: "raise --max-amplicon, or change --tm" };
  }
  const product = formatCount(lefts[0].reach + end - start + rights[0].reach);
  return {
    reason: `the nearest primers that ${range} make a product of ${product} bases`,
    advice: `raise --max-amplicon to at least ${product}`,
  };
}

export interface MatchInput {
  flanks: Flanks;
  loci: Loci;
  settings: Settings;
  candidates: Candidates;
  excluded: ReadonlySet<string>;
  /** The targets that cannot be covered. Those that have no pair of candidates are added. */
  reasons: Map<number, UncoveredReason>;
}

export async function listMatchedSites(input: MatchInput): Promise<MatchedSites> {
  const { flanks, loci, settings, candidates, excluded, reasons } = input;
  const { budgets, kernel } = flanks;
  const most = budgets.reduce((sum, budget) => sum + 2 * budget, 0);
  if (most > MOST_POSITIONS) {
    const size = `${plural(budgets.length, "target")} have ${formatCount(most)} bases within reach`;
    const problem = `${size}, and --tm takes at most ${formatCount(MOST_POSITIONS)}. Split the targets, or lower --max-amplicon`;
    throw new PrimercoverError("LIMIT_EXCEEDED", problem);
  }
  const matcher = new WordMatcher(settings);
  const numbers = new WordNumbers(most);
  const [candidate, reach] = [new Uint32Array(most), new Uint16Array(most)];
  const first = new Uint32Array(2 * budgets.length + 1);
  const lastFlank = new Int32Array(most).fill(-1);
  const waived = new Map<number, readonly Fault[]>();
  const stats = { sites: 0, removed: {} as Partial<Record<FilterName, number>> };
  for (const filter of candidates.active) if (filter !== "panelVariant") stats.removed[filter] = 0;
  const badness = (fault: Fault): number =>
    fault === "panelVariant" && !settings.relax ? 1e-3 : (BADNESS[fault] ?? 1);
  const { basesPtr, unknownPtr, length: positions } = loci.sequence;
  let count = 0;

  const sitesOf = (flank: number): Site[] => {
    const target = flank >> 1;
    const packed = {
      bases: kernel.u8(basesPtr, Math.ceil(positions / 4)),
      unknown: kernel.u8(unknownPtr, Math.ceil(positions / 8)),
    };
    const edge = loci.offset[target] + (flank & 1) * (loci.targets.end[target] - loci.targets.start[target]);
    const sites = matcher
      .wordsFacing(packed, edge, flank & 1 ? "right" : "left", budgets[target] - flanks.k)
      .map((word) => {
        const banned = excluded.size > 0 && excluded.has(matcher.spell(word));
        const faults = candidates.faultsOf(flank, word.gap, word.length);
        return Object.assign(word, {
          reach: word.gap + word.length,
          faults: banned ? [...faults, "excluded" as const] : faults,
        });
      });
    stats.sites += sites.length;
    for (const {
      faults: [fault],
    } of sites)
      if (fault) stats.removed[filterOf(fault)] = (stats.removed[filterOf(fault)] ?? 0) + 1;
    return sites.sort((a, b) => a.reach - b.reach);
  };

  for (let target = 0; target < budgets.length; target++) {
    const sides = reasons.has(target) ? [] : [sitesOf(2 * target), sitesOf(2 * target + 1)];
    const faults = sides.length > 0 ? leastFaults(sides[0], sides[1], budgets[target], badness) : [];
    const binding = faults?.filter((fault) => fault === "excluded" || (!settings.relax && fault !== "panelVariant"));
    if (!faults) reasons.set(target, unmatched(input, target, sides));
    else if (binding?.length) reasons.set(target, reasonOf(faults.filter((fault) => fault !== "panelVariant")));
    else if (faults.length > 0) waived.set(target, faults);
    for (let flank = 2 * target; flank < 2 * target + 2; flank++) {
      for (const site of reasons.has(target) ? [] : sides[flank & 1]) {
        if (!site.faults.every((fault) => faults?.includes(fault))) continue;
        const number = numbers.numberOf(site);
        if (lastFlank[number] === flank) continue;
        [lastFlank[number], candidate[count], reach[count]] = [flank, number, site.reach];
        count++;
      }
      first[flank + 1] = count;
    }
    kernel.job.report("filtering", target / budgets.length);
    await kernel.job.yield();
  }
  const start = new Uint16Array(2 * budgets.length).map((_, flank) => budgets[flank >> 1]);
  const sites = { first, candidate: candidate.slice(0, count), reach: reach.slice(0, count) };
  return {
    table: { candidateCount: numbers.count, budget: budgets, start, ...sites },
    words: new BigUint64Array(numbers.halves.buffer, 0, numbers.count).slice(),
    lengths: numbers.lengths.slice(0, numbers.count),
    waived,
    stats: candidates.active.length > 0 || excluded.size > 0 ? stats : undefined,
  };
}
