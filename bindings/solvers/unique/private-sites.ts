import type { CleanSites } from "../../kernel/search/clean-sites.js";
import type { CandidateSites } from "../table/by-candidate.js";

/** A reach beyond every budget: that of a site that is not there. */
export const FAR = 30_000;

/**
 * The allowed sites whose primer binds nowhere else among the flanks. Such a primer can neither help nor spoil another
 * target, so the search leaves them out and asks only whether a flank has one in the right place.
 */
export class PrivateSites {
  /** For each candidate, whether it is one of these. */
  readonly isPrivate: Uint8Array;
  /** A bit for each flank and reach. */
  private readonly bits: Int32Array;
  private readonly stride: number;

  constructor(
    private readonly sites: CleanSites,
    { first, flank, reach: mark }: CandidateSites,
  ) {
    this.isPrivate = new Uint8Array(sites.words.length);
    this.stride = (sites.budget.reduce((most, budget) => Math.max(most, budget), 0) >> 5) + 1;
    this.bits = new Int32Array(2 * sites.budget.length * this.stride);
    for (let candidate = sites.keptCount; candidate < sites.words.length; candidate++) {
      const at = first[candidate];
      if (first[candidate + 1] !== at + 1) continue;
      this.isPrivate[candidate] = 1;
      this.bits[flank[at] * this.stride + (mark[at] >> 6)] |= 1 << (mark[at] >> 1);
    }
  }

  /** The least reach above `floor` at which the flank has a private site, or FAR. */
  above(flank: number, floor: number): number {
    const { bits, stride } = this;
    const from = floor < 0 ? 0 : floor + 1;
    let at = from >> 5;
    let word = at < stride ? bits[flank * stride + at] & (-1 << from) : 0;
    while (word === 0) {
      if (++at >= stride) return FAR;
      word = bits[flank * stride + at];
    }
    return 32 * at + 31 - Math.clz32(word & -word);
  }

  candidateAt(flank: number, reach: number): number {
    const { first, candidate, mark } = this.sites;
    return candidate[mark.indexOf(2 * reach, first[flank])];
  }

  /** Makes a target's private primers ordinary candidates, for when it matters which of them is taken. */
  release(target: number): void {
    const { first, candidate } = this.sites;
    this.bits.fill(0, 2 * target * this.stride, 2 * (target + 1) * this.stride);
    for (let site = first[2 * target]; site < first[2 * target + 2]; site++) this.isPrivate[candidate[site]] = 0;
  }
}
