// Puts the counts of an in-silico PCR into the form of `check`'s result.

import type { CheckedPrimer, CheckResult, CheckSummary, Product } from "../../model/check.js";
import type { Loci } from "../../model/loci.js";
import type { Amplicon, TargetResult } from "../../model/result.js";
import type { Settings } from "../../model/settings.js";
import { gainOf, targetName } from "../../model/targets.js";
import { formatCount, plural } from "../../model/text.js";
import { sumWithin } from "../../pcr/index.js";
import { imperfections, worstProducts } from "../../pcr/listing.js";
import type { Experiment, ListedProduct, Pairing, PcrTarget, Tally } from "../../pcr/tally.js";
import { describePrimers } from "../../thermo/describe.js";
import { tmRange } from "../../thermo/melting.js";
import type { Tubes } from "./tubes.js";

export interface Counts {
  reference: Tally;
  background?: Tally;
  /** For each tube. */
  dimers: number[];
  /** False where the search for dimers reached its limit. */
  allDimers: boolean;
}

function total(counts: readonly number[]): number {
  return counts.reduce((sum, count) => sum + count, 0);
}

/** One run of `check`: it sets up the experiment, and then reads the result off its tally. */
export class Assay {
  readonly experiment: Experiment;
  /** By their place in the input. Those on contigs that are not searched are left out. */
  private readonly targets: Map<number, PcrTarget & { tileOf?: string }> = new Map();
  /** Whether it is known what is off target. On a reference that lacks a design's targets, everything is. */
  readonly judged: boolean;

  constructor(
    private readonly tubes: Tubes,
    private readonly loci: Loci | undefined,
    private readonly settings: Settings & { listProducts: boolean },
    only?: ReadonlySet<string>,
  ) {
    const { maxAmplicon, circular, listProducts } = settings;
    this.judged = loci !== undefined || tubes.set.design !== undefined;
    this.experiment = {
      primers: tubes.distinct.map(({ sequence }) => sequence),
      poolsOf: tubes.poolsOf,
      maxAmplicon,
      offTargetLength: this.judged ? settings.offTargetLength : undefined,
      circular,
      list: listProducts ? "all" : "sample",
      grade: true,
      targets: this.gather(only),
    };
  }

  result(counts: Counts): Pick<CheckResult, "summary" | "primers" | "targets" | "pools" | "listed"> {
    const { reference, background, dimers } = counts;
    const { tubes, judged } = this;
    const tallies = background ? [reference, background] : [reference];
    const targets = [...this.targets].map(([at, target]) => this.targetResult(at, target));
    const covered = targets.filter(({ status }) => status === "covered").length;
    const primers = this.primerResults(counts, targets);
    const offTarget = tubes.members.map(
      (_, tube) => (reference.poolOffTarget[tube] ?? 0) + (background?.poolOffTarget[tube] ?? 0),
    );
    const summary: CheckSummary = {
      primerCount: primers.length,
      covered,
      uncovered: targets.length - covered,
      products: total(reference.poolProducts),
      ...(judged && { onTarget: reference.allOnTarget, offTarget: total(offTarget) }),
      ...sumWithin(tallies),
      ...(background && { backgroundProducts: total(background.poolOffTarget) }),
      tmRange: tmRange(primers, this.settings),
      extensibleDimers: counts.allDimers ? total(dimers) : null,
    };
    const pools = tubes.pools.map((pool, tube) => ({
      pool,
      ...(tubes.set.poolNames.has(pool) && { name: tubes.set.poolNames.get(pool) }),
      primers: tubes.members[tube].map(({ name }) => name),
      products: reference.poolProducts[tube] ?? 0,
      ...(judged && { offTarget: offTarget[tube] }),
      dimers: dimers[tube],
    }));
    const listed = worstProducts(tallies).map(({ product, background }) => ({
      ...this.product(product, background),
      ...imperfections(product),
    }));
    return { summary, primers, targets, ...(pools.length > 0 && { pools }), listed };
  }

  /** Where only an anchor has to match, the mismatches are those in it. */
  products({ listed }: Tally, background: boolean): Product[] {
    const { mismatches, tmDrop } = this.settings;
    return listed.map((product) => {
      const { leftFit, rightFit } = product;
      const kind = tmDrop === undefined ? "inAnchor" : "mismatches";
      const counted = mismatches > 0 || tmDrop !== undefined;
      const { drop } = imperfections(product);
      const own = counted && { mismatches: { left: leftFit[kind], right: rightFit[kind] } };
      return { ...this.product(product, background), ...own, ...(drop && { drop }) };
    });
  }

  private product(product: ListedProduct, background: boolean): Product {
    const { contig, onTarget, pool } = product;
    const where = background ? { onTarget, background } : this.judged && { onTarget };
    return { contig, ...this.amplicon(product, pool), ...where, ...this.pool(pool) };
  }

  private gather(only?: ReadonlySet<string>): Experiment["targets"] {
    const byContig = new Map<string, PcrTarget[]>();
    if (!this.loci) return byContig;
    const { pools, set } = this.tubes;
    const indexOf = new Map(pools.map((pool, tube) => [pool, tube]));
    const meant = new Map<string, { pool?: number; tileOf?: string }>();
    for (const target of set.design && (pools.length > 0 || set.design.regions) ? set.design.targets : []) {
      const pool = target.status === "covered" ? indexOf.get(target.pool as number) : undefined;
      meant.set(`${target.start} ${target.name}`, { pool, tileOf: target.tileOf });
    }
    const { targets, contigs, unplaced } = this.loci;
    for (let at = 0; at < targets.count; at++) {
      const contig = contigs[targets.contig[at]]?.name;
      if (only && (contig === undefined || !only.has(contig))) continue;
      const [start, end] = [targets.start[at], targets.end[at]];
      const own = meant.size > 0 ? meant.get(`${start} ${targetName(targets, at, contig ?? "")}`) : undefined;
      const target = { start, end, pool: own?.pool, tileOf: own?.tileOf, found: undefined };
      this.targets.set(at, target);
      if (contig === undefined || unplaced[at] !== undefined) continue;
      if (!byContig.get(contig)?.push(target)) byContig.set(contig, [target]);
    }
    for (const list of byContig.values()) list.sort((a, b) => a.start - b.start || a.end - b.end);
    return byContig;
  }

  private amplicon({ start, end, left, right }: Pairing, tube: number): Amplicon {
    const names = {
      left: this.tubes.primerFor(left, tube, "left").name,
      right: this.tubes.primerFor(right, tube, "right").name,
    };
    return { start, end, ...names };
  }

  private pool(tube: number): { pool?: number } {
    return this.tubes.pools.length > 0 ? { pool: this.tubes.pools[tube] } : {};
  }

  private targetResult(at: number, { start, end, found, tileOf }: PcrTarget & { tileOf?: string }): TargetResult {
    const { targets, contigs, unplaced } = this.loci as Loci;
    const contig = contigs[targets.contig[at]]?.name ?? targets.contigNames[targets.contig[at]];
    const [ref, alt, priority] = [targets.refs[at], targets.alts[at], targets.priority?.[at]];
    const place = {
      ...{ name: targetName(targets, at, contig), ...(tileOf && { tileOf }), contig, start, end },
      ...(ref !== undefined && { ref }),
      ...(alt !== undefined && { alt }),
      ...(priority !== undefined && { priority }),
      ...(targets.required?.[at] === 1 && { required: true as const }),
    };
    if (found?.shortest) {
      const amplicon = this.amplicon(found.shortest, found.pool);
      if (this.settings.mismatches > 0) amplicon.mismatches = found.shortest.mismatches;
      const longest = amplicon.end - amplicon.start + gainOf(targets, at);
      if (longest > this.settings.maxAmplicon) {
        const reason = `the product of its longest allele has ${formatCount(longest)} bases, which is past -L`;
        return { ...place, status: "uncovered", reason, advice: `give -L ${longest} or more` };
      }
      return { ...place, status: "covered", amplicon, products: found.products, ...this.pool(found.pool) };
    }
    if (found?.products) {
      const reason = `it lies in ${plural(found.products, "product")}, but only through a near site, which is not trusted to cover it`;
      return { ...place, status: "uncovered", reason };
    }
    const side = found?.left ? "its right" : found?.right ? "its left" : "either side";
    const reason =
      found?.left && found.right
        ? "the nearest primers on its two sides are too far apart for one product"
        : `no primer faces it from ${side} within ${formatCount(this.settings.maxAmplicon)} bases`;
    return { ...place, status: "uncovered", reason: unplaced[at] ?? reason };
  }

  private primerResults({ reference, background }: Counts, targets: readonly TargetResult[]): CheckedPrimer[] {
    const uses = new Map<string, number>();
    for (const target of targets) {
      if (target.status !== "covered") continue;
      for (const name of new Set([target.amplicon.left, target.amplicon.right]))
        uses.set(name, (uses.get(name) ?? 0) + 1);
    }
    const { primers } = this.tubes.set;
    // Each primer's own oligo says what tail it has.
    const descriptions = describePrimers(primers, {
      ...this.settings,
      tail: undefined,
      leftTail: undefined,
      rightTail: undefined,
    });
    return primers.map(({ name, sequence, ...rest }, index) => {
      const at = this.tubes.placeOf.get(sequence) as number;
      const counts = { sites: reference.sites[at], products: reference.products[at] };
      const offTarget = this.judged && { offTarget: reference.offTarget[at] + (background?.offTarget[at] ?? 0) };
      return { name, sequence, targets: uses.get(name) ?? 0, ...descriptions[index], ...rest, ...counts, ...offTarget };
    });
  }
}
