// Which primers share a tube. Two names for one sequence would make every product of it count twice, so a sequence
// counts once, in each pool that has it under any name.
import type { NamedPrimer } from "../../formats/read/primer-list.js";
import type { PrimerSet } from "../../formats/read/primer-set.js";
import type { Job } from "../../model/job.js";

export class Tubes {
  /** The first primer with each sequence. */
  readonly distinct: NamedPrimer[] = [];
  readonly placeOf: Map<string, number> = new Map();
  /** The number of each tube, where the primers come in pools. */
  readonly pools: number[];
  /** For each of `distinct`, its tubes. */
  readonly poolsOf: number[][] = [];
  /** For each tube, its different oligos. */
  readonly members: NamedPrimer[][];
  /** For each of `distinct` that has more than one name, them all. */
  private readonly twins: Map<number, NamedPrimer[]> = new Map();

  constructor(
    readonly set: PrimerSet,
    job: Job,
  ) {
    this.pools = [...new Set(set.primers.flatMap(({ pools = [] }) => pools))].sort((a, b) => a - b);
    const indexOf = new Map(this.pools.map((pool, index) => [pool, index]));
    const oligos = Array.from({ length: Math.max(1, this.pools.length) }, () => new Map<string, NamedPrimer>());
    let repeated: string | undefined;
    for (const primer of set.primers) {
      const { name, sequence, oligo = sequence, pools = [] } = primer;
      const tubes = this.pools.length > 0 ? [...new Set(pools)].map((pool) => indexOf.get(pool) as number) : [0];
      for (const tube of tubes) {
        if (oligos[tube].has(oligo)) repeated ??= name;
        else oligos[tube].set(oligo, primer);
      }
      const at = this.placeOf.get(sequence);
      if (at === undefined) {
        this.placeOf.set(sequence, this.distinct.push(primer) - 1);
        this.poolsOf.push(tubes);
        continue;
      }
      this.poolsOf[at] = [...new Set([...this.poolsOf[at], ...tubes])];
      if (!this.twins.get(at)?.push(primer)) this.twins.set(at, [this.distinct[at], primer]);
    }
    this.members = oligos.map((tube) => [...tube.values()]);
    if (repeated)
      job.warnings.push(`Primers with the same sequence as an earlier one, such as ${repeated}, count once.`);
  }

  /** Of the primers with one sequence, the one that is meant for this tube and side. */
  primerFor(at: number, tube: number, side: "left" | "right"): NamedPrimer {
    const present = this.twins.get(at)?.filter(({ pools }) => pools?.includes(this.pools[tube]) ?? true);
    return present?.find((primer) => primer.side === side) ?? present?.[0] ?? this.distinct[at];
  }
}
