// Puts the counts of an in-silico PCR into the form of `check`'s result.
import type { CheckedPrimer, CheckResult, Product } from "../../model/check.js";
import type { Job } from "../../model/job.js";
import type { Loci } from "../../model/loci.js";
import type { Amplicon, DesignResult, TargetResult } from "../../model/result.js";
import type { Settings } from "../../model/settings.js";
import { targetName } from "../../model/targets.js";
import { formatCount } from "../../model/text.js";
import type { Pairing } from "../../pcr/products.js";
import type { Experiment, PcrTarget, Tally } from "../../pcr/tally.js";
import { describePrimers } from "../../thermo/describe.js";
import { dimersInPools } from "../../thermo/dimers.js";
import type { GivenPrimer } from "./inputs.js";

/** One run of `check`: it sets up the experiment, and then reads the result off its tally. */
export class Assay {
  readonly experiment: Experiment;
  /** The first primer with each sequence. Two names for one oligo would make every product of it count twice. */
  private readonly distinct: GivenPrimer[] = [];
  private readonly placeOf: Map<string, number> = new Map();
  /** The pool numbers of the members, where the primers come in pools. */
  private readonly pools: number[];
  /** By their place in the input. Those on contigs that are not searched are left out. */
  private readonly targets: Map<number, PcrTarget> = new Map();

  constructor(
    private readonly primers: GivenPrimer[],
    private readonly loci: Loci | undefined,
    private readonly settings: Settings & { listProducts: boolean },
    { design, only }: { design?: DesignResult; only?: ReadonlySet<string> },
    private readonly job: Job,
  ) {
    for (const primer of primers) {
      if (!this.placeOf.has(primer.sequence)) this.placeOf.set(primer.sequence, this.distinct.push(primer) - 1);
    }
    const twin = primers.find((primer) => this.distinct[this.placeOf.get(primer.sequence) as number] !== primer);
    if (twin) job.warnings.push(`Primers with the same sequence as an earlier one, such as ${twin.name}, count once.`);
    this.pools = [...new Set(primers.flatMap(({ pools = [] }) => pools))].sort((a, b) => a - b);
    const indexOf = new Map(this.pools.map((pool, index) => [pool, index]));
    const poolsOf = this.distinct.map(({ pools = [] }) =>
      this.pools.length > 0 ? [...new Set(pools)].map((pool) => indexOf.get(pool) as number) : [0],
    );
    const meant = new Map<string, number | undefined>();
    for (const target of this.pools.length > 0 && design ? design.targets : []) {
      if (target.status === "covered") meant.set(`${target.start} ${target.name}`, indexOf.get(target.pool as number));
    }
    const { maxAmplicon, circular, listProducts: list } = settings;
    const sequences = this.distinct.map(({ sequence }) => sequence);
    this.experiment = { primers: sequences, poolsOf, maxAmplicon, circular, list, targets: this.gather(meant, only) };
  }

  async result(tally: Tally): Promise<Omit<CheckResult, "formatVersion" | "settings" | "warnings" | "notes">> {
    const targets = [...this.targets].map(([at, target]) => this.targetResult(at, target));
    const covered = targets.filter(({ status }) => status === "covered").length;
    const products = tally.poolProducts.reduce((sum, count) => sum + count, 0);
    const split = this.loci && { onTarget: tally.allOnTarget, offTarget: products - tally.allOnTarget };
    const members: GivenPrimer[][] = Array.from({ length: Math.max(1, this.pools.length) }, () => []);
    for (const [at, primer] of this.distinct.entries())
      for (const index of this.experiment.poolsOf[at]) members[index].push(primer);
    const pools = this.pools.map((pool, index) => ({
      pool,
      primers: members[index].map(({ name }) => name),
      products: tally.poolProducts[index] ?? 0,
    }));
    return {
      summary: { primerCount: this.primers.length, covered, uncovered: targets.length - covered, products, ...split },
      primers: this.primerResults(tally),
      targets,
      ...(pools.length > 0 && { pools }),
      dimers: (await dimersInPools(members, this.settings, this.job)).strongest,
      ...(this.settings.listProducts && { products: this.products(tally) }),
    };
  }

  private gather(meant: Map<string, number | undefined>, only?: ReadonlySet<string>): Experiment["targets"] {
    const byContig = new Map<string, PcrTarget[]>();
    if (!this.loci) return byContig;
    const { targets, contigs, unplaced } = this.loci;
    for (let at = 0; at < targets.count; at++) {
      const contig = contigs[targets.contig[at]]?.name;
      if (only && (contig === undefined || !only.has(contig))) continue;
      const [start, end] = [targets.start[at], targets.end[at]];
      const pool = meant.size > 0 ? meant.get(`${start} ${targetName(targets, at, contig ?? "")}`) : undefined;
      const target = { start, end, pool, found: undefined };
      this.targets.set(at, target);
      if (contig === undefined || unplaced[at] !== undefined) continue;
      if (!byContig.get(contig)?.push(target)) byContig.set(contig, [target]);
    }
    for (const list of byContig.values()) list.sort((a, b) => a.start - b.start || a.end - b.end);
    return byContig;
  }

  private amplicon({ start, end, left, right, mismatches }: Pairing): Amplicon {
    const names = { left: this.distinct[left].name, right: this.distinct[right].name };
    return { start, end, ...names, ...(this.settings.mismatches > 0 && { mismatches }) };
  }

  private pool(index: number): { pool?: number } {
    return this.pools.length > 0 ? { pool: this.pools[index] } : {};
  }

  private targetResult(at: number, { start, end, found }: PcrTarget): TargetResult {
    const { targets, contigs, unplaced } = this.loci as Loci;
    const contig = contigs[targets.contig[at]]?.name ?? targets.contigNames[targets.contig[at]];
    const place = { name: targetName(targets, at, contig), contig, start, end };
    if (found?.shortest) {
      const amplicon = this.amplicon(found.shortest);
      return { ...place, status: "covered", amplicon, products: found.products, ...this.pool(found.pool) };
    }
    const side = found?.left ? "its right" : found?.right ? "its left" : "either side";
    const reason =
      found?.left && found.right
        ? "the nearest primers on its two sides are too far apart for one product"
        : `no primer faces it from ${side} within ${formatCount(this.settings.maxAmplicon)} bases`;
    return { ...place, status: "uncovered", reason: unplaced[at] ?? reason };
  }

  private primerResults({ sites, products, onTarget }: Tally): CheckedPrimer[] {
    const uses = new Uint32Array(this.distinct.length);
    for (const { found } of this.targets.values()) {
      if (found?.shortest) for (const primer of new Set([found.shortest.left, found.shortest.right])) uses[primer]++;
    }
    const descriptions = describePrimers(this.experiment.primers, this.settings);
    return this.primers.map(({ name, sequence, ...rest }) => {
      const at = this.placeOf.get(sequence) as number;
      const counts = { sites: sites[at], products: products[at] };
      const offTarget = this.loci && { offTarget: products[at] - onTarget[at] };
      return { name, sequence, targets: uses[at], ...descriptions[at], ...rest, ...counts, ...offTarget };
    });
  }

  private products({ listed }: Tally): Product[] {
    return listed.map((product) => {
      const { contig, onTarget, pool } = product;
      return { contig, ...this.amplicon(product), ...(this.loci && { onTarget }), ...this.pool(pool) };
    });
  }
}
