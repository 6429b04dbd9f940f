// Says why a search left a target uncovered, by naming the products that it has or would have.
import type { Multiplex, State } from "../../model/multiplex.js";
import { primerKind } from "../../model/primer-kind.js";
import { formatCount } from "../../model/text.js";
import type { Problem, UncoveredReason } from "../../problem/problem.js";

const SHOWN = 3;

export class Explainer {
  private readonly present: Set<string> = new Set();

  constructor(
    private readonly problem: Problem,
    private readonly multiplex: Multiplex,
    private readonly rows: Uint32Array,
    private readonly state: State,
  ) {
    for (let at = 0; at < state.copies.length; at += 2) this.present.add(`${state.copies[at]} ${state.copies[at + 1]}`);
  }

  reasonFor(row: number): UncoveredReason {
    const { settings } = this.problem;
    const { unique, minAmplicon, pools, maxPoolSize } = settings;
    const hopeless = this.withoutFit(row);
    if (hopeless) return hopeless;
    const { candidate, mark, candidates } = this.multiplex;
    const sides = [0, 1].map((side) => this.sitesOf(2 * row + side));
    const inPool = this.inPool(row);
    const remedies = [
      minAmplicon && "a lower --min-amplicon",
      "another --max-amplicon",
      unique && !primerKind(settings).ordinary && "longer primers (-k)",
      (pools ?? maxPoolSize) ? "more pools" : "--pools",
    ];
    const advice = `try ${remedies.filter(Boolean).join(", or ")}`;
    const fault = this.faultOf(row, inPool);
    if (fault) return { reason: unique ? `it is not unique: ${fault}` : fault, advice };
    const sought = `no pair was found that ${unique ? "makes it unique" : "gives it a product of the length asked for"}`;
    const nearest = sides.map((sites) => sites.find((site) => (mark[site] & 1) === 0) ?? -1);
    if (nearest.includes(-1)) return { reason: sought, advice };
    const would = this.faultOf(
      row,
      sides.map((sites, side) => sites.filter((site) => site === nearest[side] || inPool[side].includes(site))),
    );
    const pair = nearest.map((site) => candidates[candidate[site]].sequence).join(" and ");
    return { reason: `${sought}; with its nearest, ${pair}, ${would ?? "another target is spoiled"}`, advice };
  }

  /** Whether the primers of its pool give a target products, and no further primer could put them right. */
  isSpoiled(row: number): boolean {
    return this.faultOf(row, this.inPool(row)) !== undefined;
  }

  /** The few primers that spoil a target under `unique`, whatever else is in its pool. */
  culprits(row: number): number[] {
    const sites = this.productsOf(row, this.inPool(row)).slice(0, 2).flat();
    return [...new Set(sites.map((site) => this.multiplex.candidate[site]))];
  }

  /** Why no two allowed sites of a target would do even in a tube of its own, if that is so. */
  withoutFit(row: number): UncoveredReason | undefined {
    const { candidates, settings } = this.problem;
    const { start, end, budget, least, readReach } = this.multiplex.rows[row];
    const lengthAt = candidates.allowedLengths();
    const [lefts, rights] = [0, 1].map((side) =>
      Array.from({ length: budget }, (_, gap) => lengthAt(2 * this.rows[row] + side, gap)).flatMap((length, gap) =>
        length ? gap + length : [],
      ),
    );
    let [longest, nearest] = [0, Infinity];
    for (const left of lefts) {
      for (const right of rights) {
        if (left + right > budget) continue;
        longest = Math.max(longest, left + right);
        if (left + right >= least) nearest = Math.min(nearest, left, right);
      }
    }
    if (longest > 0 && longest < least) {
      const product = formatCount(longest + end - start);
      return {
        reason: `its longest product within --max-amplicon has ${product} bases, which is below --min-amplicon`,
        advice: `lower --min-amplicon to ${product}, or raise --max-amplicon`,
      };
    }
    if (longest === 0 || nearest <= readReach) return undefined;
    const needed = formatCount(nearest + (settings.readLength as number) - readReach);
    return {
      reason: `a read from its nearest primer needs ${needed} bases to pass it`,
      advice: `raise --read-length to at least ${needed}`,
    };
  }

  private inPool(row: number): number[][] {
    const isPresent = (site: number): boolean =>
      this.present.has(`${this.multiplex.candidate[site]} ${this.state.poolOf[row]}`);
    return [0, 1].map((side) => this.sitesOf(2 * row + side).filter(isPresent));
  }

  /** The first few, each as its two sites. */
  private productsOf(row: number, [lefts, rights]: number[][]): number[][] {
    const { mark, rows } = this.multiplex;
    const pairs = lefts.slice(0, SHOWN + 1).flatMap((left) => rights.slice(0, SHOWN + 1).map((right) => [left, right]));
    return pairs.filter(([left, right]) => (mark[left] >> 1) + (mark[right] >> 1) <= rows[row].budget);
  }

  private sitesOf(flank: number): number[] {
    const { first } = this.multiplex;
    return Array.from({ length: first[flank + 1] - first[flank] }, (_, at) => first[flank] + at);
  }

  /** What is wrong with the products of these sites, if they have any. */
  private faultOf(row: number, sites: number[][]): string | undefined {
    const { mark, rows, candidate } = this.multiplex;
    const { unique } = this.problem.settings;
    const products = this.productsOf(row, sites);
    if (products.length === 0) return undefined;
    const places = products
      .slice(0, SHOWN)
      .map(([left, right]) => this.placeOf(row, mark[left] >> 1, mark[right] >> 1));
    const [[left, right]] = products;
    if (unique && products.length > 1) {
      const many = products.length > SHOWN;
      return `${many ? "several" : products.length} products hold it (${places.join(", ")}${many ? " and more" : ""})`;
    }
    if ((mark[left] | mark[right]) & 1)
      return `its shortest product (${places[0]}) starts at a site that may not be used`;
    if ((mark[left] >> 1) + (mark[right] >> 1) < rows[row].least)
      return `its shortest product (${places[0]}) is below --min-amplicon`;
    const count = unique === "genome" ? this.countInReference([candidate[left], candidate[right]]) : 1;
    return count > 1 ? `the same primers make ${formatCount(count)} products in the reference` : undefined;
  }

  private countInReference(pair: number[]): number {
    const { first, other, products } = this.multiplex.pairs as NonNullable<Multiplex["pairs"]>;
    let count = 0;
    for (const own of new Set(pair)) {
      for (let at = first[own]; at < first[own + 1]; at++)
        if (other[at] >= own && pair.includes(other[at])) count += products[at];
    }
    return count;
  }

  /** 1-based, as a genome browser takes it. */
  private placeOf(row: number, leftReach: number, rightReach: number): string {
    const { targets, contigs } = this.problem.loci;
    const target = this.rows[row];
    const { name, length } = contigs[targets.contig[target]] ?? { name: "", length: 0 };
    const turn = targets.start[target] < leftReach ? length : 0;
    return `${name}:${targets.start[target] - leftReach + turn + 1}-${targets.end[target] + rightReach + turn}`;
  }
}
