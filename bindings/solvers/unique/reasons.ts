// Says why a target is not unique, by naming the products that compete.
import { sequenceOf } from "../../model/dna.js";
import type { Region } from "../../model/input.js";
import { targetName } from "../../model/targets.js";
import { formatCount } from "../../model/text.js";
import type { Problem, UncoveredReason } from "../../problem/problem.js";
import type { Planner } from "./planner.js";

const SHOWN = 3;
const ADVICE =
  "try longer primers (-k), another --max-amplicon or a longer --time-limit, or design it in a tube of its own";

function describe({ contig, start, end }: Region): string {
  return `${contig}:${start + 1}-${end}`;
}

function list(products: readonly Region[]): string {
  return products.slice(0, SHOWN).map(describe).join(", ") + (products.length > SHOWN ? " and more" : "");
}

class Explainer {
  constructor(
    private readonly problem: Problem,
    private readonly planner: Planner,
  ) {}

  reasonFor(target: number): string {
    const { tube } = this.planner;
    const present = this.faultOf(target);
    if (present) return `it is not unique: ${present}`;
    const pair = [0, 1].map((side) => this.nearestAllowed(2 * target + side));
    const added = [...new Set(pair)].filter((candidate) => !tube.has[candidate]);
    const { first, flank } = tube.entries;
    const near = added.flatMap((candidate) => [...flank.subarray(first[candidate], first[candidate + 1])]);
    const others = near.map((side) => side >> 1).filter((other) => !tube.fails(other));
    for (const candidate of added) tube.add(candidate);
    const victim = others.find((other) => tube.fails(other));
    const fault =
      this.faultOf(target) ?? (victim !== undefined && `${this.nameOf(victim)} is spoiled: ${this.faultOf(victim)}`);
    for (const candidate of added) tube.remove(candidate);
    const primers = pair
      .map((candidate) => sequenceOf(tube.sites.words[candidate], this.problem.flanks.k))
      .join(" and ");
    return `no pair was found that makes it unique${fault ? `; with its nearest, ${primers}, ${fault}` : ""}`;
  }

  /** What is wrong with a target's products, where it has any. */
  private faultOf(target: number): string | undefined {
    const { tube, genome } = this.planner;
    const found = tube.productsOf(target, SHOWN + 1);
    if (found.length === 0 || !tube.fails(target)) return undefined;
    const own = found.map(([left, right]) => this.regionOf(target, left.mark >> 1, right.mark >> 1));
    if (own.length > 1)
      return `${own.length > SHOWN ? "several" : formatCount(own.length)} products hold it (${list(own)})`;
    if (found[0].some(({ mark }) => mark & 1))
      return `its only product (${list(own)}) starts at a site that a mask rules out`;
    const everywhere =
      genome?.products(
        found[0].map(({ candidate }) => candidate),
        SHOWN + 2,
      ) ?? [];
    return `the same primers also amplify ${list(everywhere.filter((product) => describe(product) !== describe(own[0])))}`;
  }

  private nearestAllowed(flank: number): number {
    const { first, mark, candidate } = this.planner.tube.sites;
    let site = first[flank];
    while (mark[site] & 1) site++;
    return candidate[site];
  }

  private regionOf(target: number, leftReach: number, rightReach: number): Region {
    const { targets, contigs } = this.problem.loci;
    const index = this.problem.targets[target];
    const { name, length } = contigs[targets.contig[index]] ?? { name: "", length: 0 };
    const turn = targets.start[index] < leftReach ? length : 0;
    return {
      contig: name,
      start: targets.start[index] - leftReach + turn,
      end: targets.end[index] + rightReach + turn,
    };
  }

  private nameOf(target: number): string {
    return targetName(this.problem.loci.targets, this.problem.targets[target], this.regionOf(target, 0, 0).contig);
  }
}

/** For these failing targets of the tube, keyed as the input numbers them. Every primer in the tube must be listed. */
export function reasonsOf(
  problem: Problem,
  planner: Planner,
  failing: readonly number[],
): Map<number, UncoveredReason> {
  const explainer = new Explainer(problem, planner);
  return new Map(
    failing.map((target) => [problem.targets[target], { reason: explainer.reasonFor(target), advice: ADVICE }]),
  );
}
