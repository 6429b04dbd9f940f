// Builds the panel of a shortlist: where each candidate primes near the targets, and what each two make in the genome.
import { PrimercoverError } from "../../model/errors.js";
import { LIMITS } from "../../model/limits.js";
import type { Loci } from "../../model/loci.js";
import type { Oligo, Panel } from "../../model/panel.js";
import type { Settings } from "../../model/settings.js";
import { pairProducts } from "../../pcr/pairs.js";
import { listPrimingSites } from "../../problem/priming.js";
import type { Problem } from "../../problem/problem.js";
import { siteTest } from "../../problem/site-rules.js";
import { tailOf } from "../../thermo/oligo.js";
import { Scorer, Strand } from "../../thermo/scorer.js";
import { basesOf, type Offer } from "./offers.js";
import { hasSides } from "./wanted.js";

/** Pairs of candidates with a product that a shortlist is cut to expect, and that its table may hold. */
const EXPECTED_PAIRS = 4e6;
const MOST_PAIRS = 16e6;
const QUICK_PRODUCTS = 1e8;
/** More bases than any two amplicons span. */
const FAR_APART = 2 ** 20;
/** The price of a candidate rises by this each time that its sites double. Long primers are seldom shared, so can be chosen for quality. */
const SITE_PRICE = { short: 0.01, matched: 0.06 };
/** And by this for each kcal/mol of a Tm-matched one's hairpin. */
const HAIRPIN_PRICE = 0.2;

/** Whether the search must know the products of its candidates in the whole reference. */
export function needsPairs({ maxOffTarget, unique }: Settings): boolean {
  return maxOffTarget !== undefined || unique === "genome";
}

/** Whether a target is spoiled by a nearer site that may not be used. Otherwise such a site is only reported. */
function isStrict(settings: Settings): boolean {
  return (settings.unique ?? settings.minAmplicon ?? settings.anchor) !== undefined || hasSides(settings);
}

/** The sites that make about this many products: S sites in G bases make about L S² / 4G. */
function sitesFor(products: number, bases: number, { offTargetLength, maxAmplicon }: Settings): number {
  return Math.sqrt((4 * bases * products) / (offTargetLength ?? maxAmplicon));
}

/** Whether the products of all these offers, whose sites were counted, can be tabulated in a moment. */
export async function areFew(problem: Problem, offers: readonly Offer[]): Promise<boolean> {
  const counts = new Map(offers.map(({ sequence, sites = 0 }) => [sequence, sites]));
  const sites = [...counts.values()].reduce((sum, count) => sum + count, 0);
  return sites <= sitesFor(QUICK_PRODUCTS, await basesOf(problem), problem.settings);
}

/** The first offers, each once, as far as their sites allow. */
async function affordable(problem: Problem, offers: readonly Offer[]): Promise<Offer[]> {
  const { settings } = problem;
  const distinct = [...new Map(offers.map((offer) => [offer.sequence, offer])).values()];
  if (!needsPairs(settings)) return distinct;
  const bases = await basesOf(problem);
  const usual = 1 + (2 * bases) / 4 ** (settings.anchor ?? settings.primerLength);
  let spare = sitesFor(EXPECTED_PAIRS, bases, settings);
  return distinct.filter(({ sites = usual }) => {
    // One repeat must not crowd out the words of many flanks.
    if (sites > spare / 8) return false;
    spare -= sites;
    return true;
  });
}

function pricing(settings: Settings): (sequence: string, sites: number) => number {
  const doublings = (sites: number): number => 32 - Math.clz32(sites);
  if (settings.tm === undefined) return (_, sites) => SITE_PRICE.short * doublings(sites);
  const [scorer, strand] = [new Scorer(settings, LIMITS.primerBases), new Strand(LIMITS.primerBases)];
  return (sequence, sites) =>
    SITE_PRICE.matched * doublings(sites) - (HAIRPIN_PRICE * scorer.hairpin(scorer.read(sequence, strand))) / 100;
}

function ringsOf({ targets, contigs, offset }: Loci, rows: Uint32Array): Panel["rings"] {
  const rings: Panel["rings"] = [];
  for (let from = 0, to = 1; to <= rows.length; to++) {
    const [first, last] = [rows[from], rows[to - 1]];
    if (to < rows.length && targets.contig[rows[to]] === targets.contig[first]) continue;
    const acrossOrigin = (contigs[targets.contig[first]]?.length ?? 0) - targets.start[last] + targets.start[first];
    rings.push({ from, to, lap: offset[last] - offset[first] + Math.min(acrossOrigin, FAR_APART) });
    from = to;
  }
  return rings;
}

async function tabulate(problem: Problem, rows: Uint32Array, offers: readonly Offer[]): Promise<Panel> {
  const { flanks, loci, settings, owned } = problem;
  const taken = new Set(owned.map(({ sequence }) => sequence));
  const words = [
    ...owned.map((primer) => ({ ...primer, kept: true, sites: 0 })),
    ...offers.filter(({ sequence }) => taken.size < taken.add(sequence).size),
  ];
  const sites = await listPrimingSites(
    problem,
    rows,
    words.map(({ sequence }) => sequence),
  );
  const [allows, strict, sided] = [siteTest(problem), isStrict(settings), hasSides(settings)];

  // A word is a candidate for each side on which it may be used, where the sides have different tails.
  const usable = new Uint8Array(sites.primer.length);
  const sidesOf = new Uint8Array(words.length);
  for (let flank = 0; flank < 2 * rows.length; flank++) {
    for (let site = sites.first[flank]; site < sites.first[flank + 1]; site++) {
      usable[site] = Number(allows(2 * rows[flank >> 1] + (flank & 1), sites.reach[site], words[sites.primer[site]]));
      sidesOf[sites.primer[site]] |= usable[site] << (flank & 1);
    }
  }
  const candidates: Oligo[] = [];
  const prices: number[] = [];
  const priceOf = pricing(settings);
  const firstOf = new Uint32Array(words.length + 1);
  for (const [word, { sequence, sites = 0 }] of words.entries()) {
    const sides = (["left", "right"] as const).filter((_, bit) => (sidesOf[word] >> bit) & 1);
    for (const side of word < owned.length
      ? [owned[word].side]
      : sided
        ? sides
        : sides.slice(0, 1).map(() => undefined)) {
      candidates.push({ sequence, side, oligo: owned[word]?.oligo ?? tailOf(settings, side) + sequence });
      prices.push(priceOf(sequence, sites));
    }
    firstOf[word + 1] = candidates.length;
  }

  const first = new Uint32Array(sites.first.length);
  const candidate = new Uint32Array((sided ? 2 : 1) * usable.length);
  const mark = new Uint16Array(candidate.length);
  let count = 0;
  for (let flank = 0; flank < 2 * rows.length; flank++) {
    for (let site = sites.first[flank]; site < sites.first[flank + 1]; site++) {
      for (let own = firstOf[sites.primer[site]]; own < firstOf[sites.primer[site] + 1]; own++) {
        const barred = !usable[site] || (sided && candidates[own].side === (flank & 1 ? "left" : "right"));
        if (barred && !strict) continue;
        const ownMark = 2 * sites.reach[site] + Number(barred);
        let at = count++;
        for (; at > first[flank] && mark[at - 1] > ownMark; at--)
          [candidate[at], mark[at]] = [candidate[at - 1], mark[at - 1]];
        candidate[at] = own;
        mark[at] = ownMark;
      }
    }
    first[flank + 1] = count;
  }
  const lengthOf = (target: number): number => loci.targets.end[target] - loci.targets.start[target];
  return {
    candidates,
    kept: owned.length,
    prices: Float32Array.from(prices),
    start: rows.map((target) => loci.offset[target]),
    end: rows.map((target) => loci.offset[target] + lengthOf(target)),
    budget: Uint16Array.from(rows, (target) => flanks.budgets[target]),
    least: Uint16Array.from(rows, (target) => Math.max(0, (settings.minAmplicon ?? 0) - lengthOf(target))),
    ...(settings.circular && { rings: ringsOf(loci, rows) }),
    first,
    candidate: candidate.subarray(0, count),
    mark: mark.subarray(0, count),
  };
}

/** `rows` are the targets by position. `required` are in the panel whatever they cost, and `spares` as far as they fit, best first. A `complete` panel is small enough to have them all. */
export async function buildPanel(
  problem: Problem,
  rows: Uint32Array,
  required: readonly string[],
  spares: readonly Offer[],
  complete: boolean = false,
): Promise<Panel> {
  const { flanks, settings } = problem;
  const known = new Map(spares.map((offer) => [offer.sequence, offer]));
  const fixed = required.map((sequence) => known.get(sequence) ?? { sequence });
  for (let extra = complete ? spares : await affordable(problem, spares); ; extra = extra.slice(0, extra.length >> 2)) {
    const panel = await tabulate(problem, rows, [...fixed, ...extra]);
    if (!needsPairs(settings)) return panel;
    const sequences = panel.candidates.map(({ sequence }) => sequence);
    const pairs = await pairProducts(flanks.kernel, problem, sequences, settings, MOST_PAIRS);
    if (pairs) return { ...panel, pairs };
    if (extra.length > 0) continue;
    if (settings.unique !== "genome") return panel;
    const advice = "Use longer primers (-k), fewer targets, or --unique locus";
    throw new PrimercoverError(
      "LIMIT_EXCEEDED",
      `these primers make too many products in the reference for --unique genome. ${advice}`,
    );
  }
}
