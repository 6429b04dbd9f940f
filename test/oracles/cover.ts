// The covering problem and the paper's greedy algorithms, straight from their definitions, on strings.
import { reverseComplement } from "../support/dna.js";

/** Each target's budget and sites, nearest first. Targets that no pair of sites covers have `coverable` false. */
export function listLoci({ reference, targets }, { primerLength: k, maxAmplicon }) {
  return targets.map(({ contig, start, end }) => {
    const sequence = reference[contig].toUpperCase();
    const budget = maxAmplicon - (end - start);
    const left = [];
    const right = [];
    for (let reach = k; reach <= budget - k; reach++) {
      if (start - reach >= 0) left.push({ reach, primer: sequence.slice(start - reach, start - reach + k) });
      if (end + reach <= sequence.length) {
        right.push({ reach, primer: reverseComplement(sequence.slice(end + reach - k, end + reach)) });
      }
    }
    const flanks = [left, right].map((sites) => sites.filter(({ primer }) => /^[ACGT]+$/.test(primer)));
    const coverable = flanks.every((sites) => sites.length > 0) && flanks[0][0].reach + flanks[1][0].reach <= budget;
    return { budget, flanks, coverable };
  });
}

/** The reach of each flank's nearest site among `primers`, or Infinity. */
export function reaches({ flanks }, primers) {
  return flanks.map((sites) => sites.find(({ primer }) => primers.includes(primer))?.reach ?? Infinity);
}

export function covers(locus, primers) {
  const [left, right] = reaches(locus, primers);
  return left + right <= locus.budget;
}

export function candidatesOf(loci) {
  return [...new Set(loci.flatMap(({ flanks }) => flanks.flat().map(({ primer }) => primer)))].sort();
}

/** Takes the primer of most gain, the alphabetically first among equals, until none has any. */
function greedy(loci, gainOf, take) {
  const candidates = candidatesOf(loci);
  const chosen = [];
  for (;;) {
    const gains = candidates.map(gainOf);
    const most = Math.max(0, ...gains);
    if (most === 0) return chosen;
    chosen.push(candidates[gains.indexOf(most)]);
    take(chosen.at(-1));
  }
}

const sum = (values) => values.reduce((a, b) => a + b, 0);

export function gPot(loci, kept = []) {
  const tube = [...kept];
  const potential = (primers) =>
    sum(loci.map((l) => Math.min(l.budget, sum(reaches(l, primers).map((reach) => Math.max(0, l.budget - reach))))));
  let now = potential(tube);
  const take = (primer) => {
    tube.push(primer);
    now = potential(tube);
  };
  return greedy(loci, (primer) => potential([...tube, primer]) - now, take);
}

export function gFix(loci) {
  const halves = loci.map(({ flanks, budget }) =>
    flanks.map((sites) => sites.filter(({ reach }) => 2 * reach <= budget)),
  );
  let open = halves.filter((flanks) => flanks.every((sites) => sites.length > 0)).flat();
  const binds = (primer) => (sites) => sites.some((site) => site.primer === primer);
  const take = (primer) => {
    open = open.filter((sites) => !binds(primer)(sites));
  };
  return greedy(loci, (primer) => open.filter(binds(primer)).length, take);
}

export function gVar(loci) {
  const coveredAt = loci.map(() => [undefined, undefined]);
  /** The flanks of one target that a primer would cover. Of two that do not fit together, the nearer. */
  const newlyCovered = (primer, index) => {
    const { budget, flanks } = loci[index];
    const at = reaches(loci[index], [primer]);
    const sides = [0, 1].filter((side) => {
      const other = coveredAt[index][1 - side] ?? flanks[1 - side][0].reach;
      return coveredAt[index][side] === undefined && at[side] + other <= budget;
    });
    const fitting = sides.length === 2 && at[0] + at[1] > budget ? [at[0] <= at[1] ? 0 : 1] : sides;
    return fitting.map((side) => [side, at[side]]);
  };
  const take = (primer) => {
    for (const index of loci.keys())
      for (const [side, reach] of newlyCovered(primer, index)) coveredAt[index][side] = reach;
  };
  return greedy(loci, (primer) => sum(loci.map((_, index) => newlyCovered(primer, index).length)), take);
}

/** The fewest new primers that cover every locus, by trying every pair of the first uncovered one. */
export function optimum(loci, kept = []) {
  const canCover = (tube, room) => {
    const open = loci.find((locus) => !covers(locus, tube));
    if (!open) return true;
    return open.flanks[0].some((left) =>
      open.flanks[1].some((right) => {
        const fresh = [...new Set([left.primer, right.primer])].filter((primer) => !tube.includes(primer));
        if (left.reach + right.reach > open.budget || fresh.length > room) return false;
        return canCover([...tube, ...fresh], room - fresh.length);
      }),
    );
  };
  let size = 0;
  while (!canCover(kept, size)) size++;
  return size;
}
