// Says why a search left a target uncovered, by naming the products that it has or would have.
import type { Assignment, Panel } from "../../model/panel.js";
import { formatCount } from "../../model/text.js";
import type { Problem, UncoveredReason } from "../../problem/problem.js";

const SHOWN = 3;

export class Explainer {
  private readonly present: Set<string> = new Set();

  constructor(
    private readonly problem: Problem,
    private readonly panel: Panel,
    private readonly rows: Uint32Array,
    private readonly state: Assignment,
  ) {
    for (let at = 0; at < state.copies.length; at += 2) this.present.add(`${state.copies[at]} ${state.copies[at + 1]}`);
  }

  reasonFor(row: number): UncoveredReason {
    const { unique, minAmplicon, pools, maxPoolSize } = this.problem.settings;
    const { candidate, mark, candidates } = this.panel;
    const sides = [0, 1].map((side) => this.sitesOf(2 * row + side));
    const inPool = this.inPool(row);
    const remedies = [
      minAmplicon && "a lower --min-amplicon",
      "another --max-amplicon",
      unique && this.problem.settings.tm === undefined && "longer primers (-k)",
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
    return [...new Set(sites.map((site) => this.panel.candidate[site]))];
  }

  private inPool(row: number): number[][] {
    const isPresent = (site: number): boolean =>
      this.present.has(`${this.panel.candidate[site]} ${this.state.poolOf[row]}`);
    return [0, 1].map((side) => this.sitesOf(2 * row + side).filter(isPresent));
  }

  /** The first few, each as its two sites. */
  private productsOf(row: number, [lefts, rights]: number[][]): number[][] {
    const { mark, budget } = this.panel;
    const pairs = lefts.slice(0, SHOWN + 1).flatMap((left) => rights.slice(0, SHOWN + 1).map((right) => [left, right]));
    return pairs.filter(([left, right]) => (mark[left] >> 1) + (mark[right] >> 1) <= budget[row]);
  }

  private sitesOf(flank: number): number[] {
    const { first } = this.panel;
    return Array.from({ length: first[flank + 1] - first[flank] }, (_, at) => first[flank] + at);
  }

  /** What is wrong with the products of these sites, if they have any. */
  private faultOf(row: number, sites: number[][]): string | undefined {
    const { mark, least, candidate } = this.panel;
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
    if ((mark[left] >> 1) + (mark[right] >> 1) < least[row])
      return `its shortest product (${places[0]}) is below --min-amplicon`;
    const count = unique === "genome" ? this.countInReference([candidate[left], candidate[right]]) : 1;
    return count > 1 ? `the same primers make ${formatCount(count)} products in the reference` : undefined;
  }

  private countInReference(pair: number[]): number {
    const { first, other, products } = this.panel.pairs as NonNullable<Panel["pairs"]>;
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
