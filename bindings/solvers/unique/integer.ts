// The smallest unique tube, by an integer programme that is tightened until its optimum is unique. It starts as the
// covering programme, with a variable for each shared primer and one for "a private primer" in each flank. Whenever
// its optimum leaves a target short, a row is added that forbids the cause and no unique tube. So its bound is true
// in every round, and the best set is optimal once it meets the bound. Exponential at worst.
import { chosenOf, solveInteger, valuesOf } from "../../lp/highs.js";
import { Programme } from "../../lp/programme.js";
import type { SiteTable } from "../../model/sites.js";
import { addCoverRows } from "../exact/cover-rows.js";
import type { Planner } from "./planner.js";
import { FAR } from "./private-sites.js";
import type { Tube } from "./tube.js";

/** Up to this many sites, the programme also tries for the targets that the search could not make unique. */
const SMALL_SITES = 2000;
/** The least share of the fixed effort that a round is charged, for the work that iterations do not count. */
const ROUND_EFFORT = 1 / 200;
const ROUND_EFFORT_PER_ENTRY = 1 / 2_000_000;

/** `Σ plus − Σ minus ≥ least`, unless the target is given up. */
interface Cut {
  target: number;
  plus: number[];
  minus: number[];
  least: number;
}

/** The nearest private primer of a flank, which stands for all of them; none where there are none. */
function wildcard({ privates }: Tube, flank: number): number[] {
  const reach = privates.above(flank, 0);
  return reach === FAR ? [] : [privates.candidateAt(flank, reach)];
}

function relaxedTable(tube: Tube): SiteTable {
  const { budget, first, candidate, mark, words, keptCount } = tube.sites;
  const start = new Uint16Array(2 * budget.length).map((_, flank) => budget[flank >> 1]);
  const listed = { first: [0], candidate: [] as number[], reach: [] as number[] };
  for (let flank = 0; flank < start.length; flank++) {
    const [standIn] = wildcard(tube, flank);
    const seen = new Set<number>();
    for (let site = first[flank]; site < first[flank + 1]; site++) {
      const own = candidate[site];
      if (mark[site] & 1 || seen.has(own) || (tube.privates.isPrivate[own] && own !== standIn)) continue;
      seen.add(own);
      if (own < keptCount) start[flank] = Math.min(start[flank], mark[site] >> 1);
      else listed.reach[listed.candidate.push(own) - 1] = mark[site] >> 1;
    }
    listed.first.push(listed.candidate.length);
  }
  return {
    candidateCount: words.length,
    budget,
    start,
    first: Uint32Array.from(listed.first),
    candidate: Uint32Array.from(listed.candidate),
    reach: Uint16Array.from(listed.reach),
  };
}

/** The tube as values of the programme's variables: the candidates, then an excuse for each target. */
function startOf(tube: Tube, wanted: ReadonlySet<number>): Float64Array {
  const { words, budget } = tube.sites;
  const ones = [...tube.chosen];
  for (let target = 0; target < budget.length; target++) {
    if (tube.fails(target) || !wanted.has(target)) {
      ones.push(words.length + target);
      continue;
    }
    for (const [side, primer] of tube.pairOf(target).entries()) {
      if (tube.privates.isPrivate[primer]) ones.push(...wildcard(tube, 2 * target + side));
    }
  }
  return valuesOf(ones, words.length + budget.length);
}

/** Forbids the few primers that spoil a target, whatever else is chosen. */
function cutSpoilers(tube: Tube, target: number): Cut {
  const products = tube.productsOf(target, 2);
  const culprits = new Set(products.flat().map(({ candidate }) => candidate));
  const minus = [...culprits].filter((candidate) => candidate >= tube.sites.keptCount);
  return { target, plus: [], minus, least: 1 - minus.length };
}

/** Says that with just these shared primers in its flanks, a target needs more private ones, or cannot be finished. */
function cutPattern(tube: Tube, target: number): Cut {
  const { first, candidate, keptCount } = tube.sites;
  const needed = tube.fails(target) ? 1 : tube.needs(target);
  const own = new Set(candidate.subarray(first[2 * target], first[2 * target + 2]));
  const shared = [...own].filter((primer) => primer >= keptCount && !tube.privates.isPrivate[primer]);
  const weighted = shared.flatMap((primer) => Array<number>(needed).fill(primer));
  const wildcards = tube.fails(target) ? [] : [0, 1].flatMap((side) => wildcard(tube, 2 * target + side));
  const minus = weighted.filter((primer) => tube.has[primer]);
  return {
    target,
    plus: [...weighted.filter((primer) => !tube.has[primer]), ...wildcards],
    minus,
    least: needed - minus.length,
  };
}

/** Improves `planner.best` where it can, and returns a lower bound for the targets that it makes unique. */
export async function tighten(planner: Planner, deadline: number | undefined): Promise<number> {
  const { tube, job } = planner;
  const { words, budget, mark } = tube.sites;
  const excuses = words.length;
  const excuseCost = 2 * budget.length + 1;
  tube.load(planner.best.primers);
  const wanted = new Set(mark.length <= SMALL_SITES ? budget.keys() : tube.standing());
  const givenUp = (): number => [...wanted].filter((target) => tube.fails(target)).length;
  const spoilers: Cut[] = [];
  /** These speak of wildcards, so they lapse when their target's private primers are released. */
  let patterns: (Cut & { released: boolean })[] = [];
  let bound = 0;
  for (let effort = 1; effort > 0 && bound < tube.size + excuseCost * givenUp(); ) {
    const programme = new Programme();
    programme.addChoices(excuses);
    for (const target of budget.keys()) programme.addChoices(1, wanted.has(target) ? excuseCost : 0);
    addCoverRows(programme, relaxedTable(tube), excuses);
    patterns = patterns.filter(({ target, released }) => released === planner.released.has(target));
    for (const { target, plus, minus, least } of [...spoilers, ...patterns]) {
      programme.addRow([...plus, excuses + target, excuses + target], minus, least);
    }
    job.report("bounding", 1 - effort, { best: tube.size, lowerBound: Math.max(0, bound - excuseCost * givenUp()) });
    const outcome = await solveInteger(programme, job, { start: startOf(tube, wanted), deadline, effort });
    bound = Math.max(bound, outcome.bound);
    const { values } = outcome;
    if (!values) break;
    const chosen = chosenOf(values, excuses);
    const paid = (target: number): number =>
      [0, 1].flatMap((side) => wildcard(tube, 2 * target + side)).filter((primer) => values[primer] > 0.5).length;
    tube.load(chosen);
    await planner.confirm();
    for (const target of wanted) {
      if (values[excuses + target] > 0.5 || (!tube.fails(target) && tube.needs(target) <= paid(target))) continue;
      if (tube.productsOf(target, 1).length > 0) spoilers.push(cutSpoilers(tube, target));
      else patterns.push({ ...cutPattern(tube, target), released: planner.released.has(target) });
    }
    await planner.repair(chosen);
    tube.load(planner.best.primers);
    if (!outcome.optimal) break;
    if (deadline === undefined) effort -= outcome.spent + ROUND_EFFORT + ROUND_EFFORT_PER_ENTRY * programme.entryCount;
  }
  return Math.max(0, bound - excuseCost * givenUp());
}
