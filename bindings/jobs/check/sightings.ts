import type { SiteVisitor } from "../../pcr/tally.js";

export interface Site {
  contig: string;
  start: number;
  end: number;
  primer: number;
  minus: boolean;
}

/** Sites that are kept of all primers together, and at least of each. */
const [BUDGET, FEWEST] = [2 ** 18, 4];

/** The first sites of each primer. They serve to explain a result, never to count. */
export class Sightings {
  private byPrimer: Site[][] = [];

  constructor(
    private readonly primers: readonly string[],
    private readonly most: number = Infinity,
  ) {}

  /** Starts afresh, as a pass may. */
  readonly watch = (): SiteVisitor => {
    const { primers } = this;
    const most = Math.min(this.most, Math.max(FEWEST, Math.floor(BUDGET / primers.length)));
    const byPrimer = primers.map((): Site[] => []);
    this.byPrimer = byPrimer;
    return (contig, start, primer, minus) => {
      const sites = byPrimer[primer];
      if (sites.length < most) sites.push({ contig, start, end: start + primers[primer].length, primer, minus });
    };
  };

  of(primer: number): readonly Site[] {
    return this.byPrimer[primer];
  }

  /** The sites of some primers, by contig and in order of start. */
  along(primers: Iterable<number> = this.byPrimer.keys()): Map<string, Site[]> {
    const byContig = new Map<string, Site[]>();
    for (const primer of primers) {
      for (const site of this.byPrimer[primer])
        if (!byContig.get(site.contig)?.push(site)) byContig.set(site.contig, [site]);
    }
    for (const sites of byContig.values()) sites.sort((a, b) => a.start - b.start || a.primer - b.primer);
    return byContig;
  }
}
