// Builds the multiplex problem of a shortlist: where each candidate primes near the targets, what it costs, and what each
// two make in the genome.
import { hairpinsOf } from "../../kernel/dimers/hairpins.js";
import { DIMER_COST, EXCESS_COST, FLAW_COST, STANDING, WORST_HAIRPIN } from "../../kernel/generated/multiplex.js";
import { PrimercoverError } from "../../model/errors.js";
import type { Multiplex, Oligo, PairTable, PrimingSites } from "../../model/multiplex.js";
import { primerKind } from "../../model/primer-kind.js";
import type { Settings } from "../../model/settings.js";
import { pairProducts } from "../../pcr/pairs.js";
import { listPrimingSites } from "../../problem/priming.js";
import type { Problem } from "../../problem/problem.js";
import { siteTest } from "../../problem/site-rules.js";
import { tailOf } from "../../thermo/oligo.js";
import { type Rows, shunning } from "./rows.js";
import { basesOf, type Shortlist, sitesFor, type Word } from "./shortlist.js";
import { hasSides, needsPairs } from "./wanted.js";

/** Pairs of candidates with a product that a table may hold, and those that weak sites may be expected to add. */
const MOST_PAIRS = 16e6;
const WEAK_PAIRS = 3e6;
/** How far past the limit on the drop in Tm a site is still weak. Each °C has about a third more sites than the last. */
const WEAK = { margin: 5, growth: 1.35 };
/** Up to this many words times bases, every weak site is looked for. Past it, only those that turn up beside the others. */
const THOROUGH = 5e11;
/** The sites of a word of about 20 bases within 10 °C, for each base of a genome. */
export const SITES_PER_BASE = 1.5e-8;
/** The price of a candidate rises by this each time that its sites double. Primers for ordinary PCR are chosen more for quality. */
const SITE_PRICE = { short: 0.01, ordinary: 0.06 };
/** A source's price, or that of a place that failed, in primers. */
const PENALTY = DIMER_COST / 6;
/** A hairpin costs as much again for each so many °C by which it melts above the limit. */
const HAIRPIN_DEGREES = 10;
const SIDES = ["left", "right"] as const;
const NO_CAP = 2 ** 32 - 1;

/** The place of a pair in the table, or -1. */
export function entryOf({ first, other }: PairTable, a: number, b: number): number {
  const at = other.subarray(first[a], first[a + 1]).indexOf(b);
  return at < 0 ? at : first[a] + at;
}

/** About how many copies the repeat has in which a target's own pair lies, or 0. A word with more than `usualSites` is in one. */
export function copiesOf(table: PairTable, left: number, right: number, usualSites: number): number {
  const [most, at] = [Math.max(table.sites[left], table.sites[right]), entryOf(table, left, right)];
  if (most > usualSites) return most;
  return table.offTarget[at] > 0 || table.onTarget[at] > 1 ? table.offTarget[at] + table.onTarget[at] : 0;
}

/** Whether a target is spoiled by a nearer site that may not be used. Otherwise such a site is only reported. */
function isStrict({ settings, standing }: Problem): boolean {
  const { unique, minAmplicon, anchor, readLength, dropFlagged } = settings;
  return (unique ?? minAmplicon ?? anchor ?? readLength ?? standing) !== undefined || dropFlagged || hasSides(settings);
}

/** Sums of such numbers are exact, so the search's running totals cannot drift. */
function rounded(cost: number): number {
  return Math.round(1024 * cost) / 1024;
}

/** For each site, the tails with which its word may be used there: 1 for the left, 2 for the right, or both. */
function usableTails(
  problem: Problem,
  { targets, rows }: Rows,
  words: readonly Word[],
  sites: PrimingSites,
): Uint8Array {
  const { settings } = problem;
  const [allows, sided] = [siteTest(problem), hasSides(settings)];
  const usable = new Uint8Array(sites.primer.length);
  for (let flank = 0; flank < 2 * rows.length; flank++) {
    const { duty, readReach } = rows[flank >> 1];
    for (let site = sites.first[flank]; site < sites.first[flank + 1] && duty !== STANDING; site++) {
      if (!allows(2 * targets[flank >> 1] + (flank & 1), sites.reach[site], words[sites.primer[site]])) continue;
      // Read 1 starts from the left tail, which either primer may have if the target is then within the read.
      const free = sites.reach[site] <= readReach ? 3 : 2;
      usable[site] = !sided ? 3 : settings.readLength === undefined ? 1 << (flank & 1) : free;
    }
  }
  return usable;
}

async function tabulate(
  problem: Problem,
  given: Rows,
  listed: readonly Word[],
): Promise<{ multiplex: Multiplex; wordOf: Word[] }> {
  const { settings, keptPrimers, standing } = problem;
  const { targets, ...described } = given;
  const taken = new Set(keptPrimers.map(({ sequence }) => sequence));
  const words: Word[] = [
    ...keptPrimers.map((primer) => ({ ...primer, kept: true, folds: false })),
    ...listed.filter(({ sequence }) => taken.size < taken.add(sequence).size),
  ];
  const sites = await listPrimingSites(
    problem,
    targets,
    words.map(({ sequence }) => sequence),
  );
  const usable = usableTails(problem, given, words, sites);
  const [strict, sided] = [isStrict(problem), hasSides(settings)];
  const tailsOf = new Uint8Array(words.length);
  const shunned = new Float32Array(words.length);
  for (let flank = 0; flank < 2 * targets.length; flank++) {
    const priceAt = shunning(problem, targets[flank >> 1], flank & 1);
    for (let site = sites.first[flank]; site < sites.first[flank + 1]; site++) {
      const word = sites.primer[site];
      tailsOf[word] |= usable[site];
      if (priceAt) shunned[word] = Math.max(shunned[word], priceAt(sites.reach[site] - words[word].sequence.length));
    }
  }

  // A word is a candidate for each tail with which it may be used, where the sides have different tails.
  const candidates: Oligo[] = [];
  const wordOf: Word[] = [];
  const penalties: number[] = [];
  const firstOf = new Uint32Array(words.length + 1);
  const tails = { left: tailOf(settings, "left"), right: tailOf(settings, "right"), none: tailOf(settings) };
  const add = (word: number, side?: "left" | "right"): void => {
    const { sequence, penalty = 0 } = words[word];
    candidates.push({ sequence, side, oligo: keptPrimers[word]?.oligo ?? tails[side ?? "none"] + sequence });
    wordOf.push(words[word]);
    penalties.push(word < keptPrimers.length ? 0 : rounded(PENALTY * (penalty + shunned[word])));
  };
  for (let word = 0; word < words.length; word++) {
    if (word < keptPrimers.length) add(word, keptPrimers[word].side);
    else if (sided) for (const side of SIDES.filter((_, bit) => (tailsOf[word] >> bit) & 1)) add(word, side);
    else if (tailsOf[word]) add(word);
    firstOf[word + 1] = candidates.length;
  }

  const first = new Uint32Array(sites.first.length);
  const candidate = new Uint32Array((sided ? 2 : 1) * usable.length + (standing ? first.length : 0));
  const mark = new Uint16Array(candidate.length);
  let count = 0;
  const insert = (flank: number, own: number, ownMark: number): void => {
    let at = count++;
    for (; at > first[flank] && mark[at - 1] > ownMark; at--) {
      candidate[at] = candidate[at - 1];
      mark[at] = mark[at - 1];
    }
    candidate[at] = own;
    mark[at] = ownMark;
  };
  // A kept primer without a side counts as having the left tail, where read 1 could start from it.
  const sideless = settings.readLength === undefined ? 3 : 1;
  for (let flank = 0; flank < 2 * targets.length; flank++) {
    // A standing pair is taken at its word, and only new primers can spoil it.
    const stands = given.rows[flank >> 1].duty === STANDING;
    const own = 2 * targets[flank >> 1] + (flank & 1);
    if (stands && standing) insert(flank, standing.pairOf[own], 2 * standing.reachOf[own]);
    for (let site = sites.first[flank]; site < sites.first[flank + 1]; site++) {
      if (stands && sites.primer[site] < keptPrimers.length) continue;
      for (let at = firstOf[sites.primer[site]]; at < firstOf[sites.primer[site] + 1]; at++) {
        const { side } = candidates[at];
        const barred = (usable[site] & (side === undefined ? sideless : side === "left" ? 1 : 2)) === 0;
        if (strict || !barred) insert(flank, at, 2 * sites.reach[site] + Number(barred));
      }
    }
    first[flank + 1] = count;
  }
  const multiplex = {
    ...described,
    candidates,
    kept: keptPrimers.length,
    prices: new Float32Array(candidates.length),
    penalties: Float32Array.from(penalties),
    flaws: new Float32Array(candidates.length),
    first,
    candidate: candidate.subarray(0, count),
    mark: mark.subarray(0, count),
  };
  return { multiplex, wordOf };
}

async function addCosts(
  problem: Problem,
  { prices, flaws, pairs, kept }: Multiplex,
  wordOf: readonly Word[],
): Promise<void> {
  const { settings, flanks } = problem;
  const { ordinary, hairpinTm } = primerKind(settings);
  const unfolded = hairpinTm === undefined ? [] : wordOf.filter(({ folds }) => folds !== false);
  const hairpinCosts = new Map<Word, number>();
  if (unfolded.length > 0) {
    const { tm } = await hairpinsOf(
      flanks.kernel,
      unfolded.map(({ sequence }) => sequence),
      settings,
    );
    for (const [at, word] of unfolded.entries()) {
      const excess = tm[at] - (hairpinTm as number);
      word.folds = excess > 0;
      if (word.folds)
        hairpinCosts.set(word, rounded(FLAW_COST * Math.min(WORST_HAIRPIN, 1 + excess / HAIRPIN_DEGREES)));
    }
  }
  for (let at = kept; at < wordOf.length; at++) {
    const { sites = pairs?.sites[at] ?? 0, price = 0 } = wordOf[at];
    prices[at] = rounded(price + SITE_PRICE[ordinary ? "ordinary" : "short"] * (32 - Math.clz32(sites)));
    // A word in a repeat may make a product with every few of its sites.
    flaws[at] =
      (hairpinCosts.get(wordOf[at]) ?? 0) + (pairs?.capped[at] ? (EXCESS_COST * Math.min(sites, 2 ** 16)) / 4 : 0);
  }
}

/** The drop in Tm up to which the weak sites of this many words are few enough to be worth avoiding. */
function weakDropFor(problem: Problem, words: number, bases: number): number | undefined {
  const { tmDrop } = problem.settings;
  if (tmDrop === undefined) return undefined;
  const room = sitesFor(WEAK_PAIRS, bases, problem) / (words * bases * SITES_PER_BASE);
  const margin = Math.min(WEAK.margin, Math.floor(10 - tmDrop + Math.log(room) / Math.log(WEAK.growth)));
  return margin > 0 ? tmDrop + margin : undefined;
}

function tooManyProducts({ unique }: Settings): void {
  if (unique !== "genome") return;
  const advice = "Use longer primers (-k), fewer targets, or --unique locus";
  throw new PrimercoverError(
    "LIMIT_EXCEEDED",
    `these primers make too many products in the reference for --unique genome. ${advice}`,
  );
}

export async function buildMultiplex(
  problem: Problem,
  rows: Rows,
  { required, spares, draft }: Shortlist,
): Promise<Multiplex> {
  const { flanks, settings } = problem;
  const { kernel } = flanks;
  // Uniqueness in the genome cannot be had without the products.
  const needed = settings.unique === "genome";
  // Rare words have each other as partners, so their last resort is a shortlist whose products are unknown.
  const floor = required.length === 0 ? Math.min(spares.length, 4 * rows.rows.length) : 0;
  for (let count = spares.length; ; count = Math.max(floor, count >> 2)) {
    const { multiplex, wordOf } = await tabulate(problem, rows, [...required, ...spares.slice(0, count)]);
    if (needsPairs(settings) && !draft) {
      const capped = wordOf.some(({ mostSites }) => mostSites !== undefined);
      const bases = await basesOf(problem);
      multiplex.pairs = await pairProducts(
        kernel,
        problem,
        wordOf.map(({ sequence }) => sequence),
        settings,
        {
          mostPairs: MOST_PAIRS,
          needed,
          mostSites: capped ? Uint32Array.from(wordOf, ({ mostSites = NO_CAP }) => mostSites) : undefined,
          weakDrop: capped ? weakDropFor(problem, wordOf.length, bases) : undefined,
          sureDrop: wordOf.length * bases > THOROUGH ? settings.tmDrop : undefined,
        },
      );
      if (!multiplex.pairs && (needed || !kernel.job.stopped) && count > floor) continue;
      if (!multiplex.pairs) tooManyProducts(settings);
    }
    await addCosts(problem, multiplex, wordOf);
    return multiplex;
  }
}
