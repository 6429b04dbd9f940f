// What an alignment gives the multiplex search: a candidate for each site with its price, and the places to cut tiles.
import type { Alignment } from "../../alignment/alignment.js";
import { bestChain, type Link, type RatedSite, tilesOf } from "../../alignment/chain.js";
import { type Word, Words } from "../../alignment/words.js";
import { hairpinsOf } from "../../kernel/dimers/hairpins.js";
import { dimersInPools } from "../../kernel/dimers/pools.js";
import type { Kernel } from "../../kernel/runtime/kernel.js";
import { primerKind } from "../../model/primer-kind.js";
import type { Settings } from "../../model/settings.js";
import type { Opened } from "../../problem/pose.js";
import type { Span } from "../../problem/tiles.js";
import { tailOf } from "../../thermo/oligo.js";

/** As shares of the longest product: what an amplicon must add to the bases read, and what a gap costs beyond its bases. */
const PRICE = { amplicon: 0.07, gap: 0.3, tight: 0.015 };
/** The bases that an amplicon should leave for the search to move its primers by. One that leaves none pays `PRICE.tight`. */
const ROOM = 20;
/** The price of a primer that matched no genome. The search then gives up 3% of the genomes for the weakest dimer, and 30% for one at -7.3 kcal/mol. */
const LOSS_PRICE = 200;
/** Tiles are cut on the best few sites of each of this many stretches of a product's length. */
const SHORTLIST = { stretches: 40, sites: 3 };
/**
 * About the share of the genomes that the search gives up to avoid a fault: other sites, a hairpin, or a weak dimer.
 * A dimer counts twice as much for each `doubling` kcal/mol.
 */
const FAULT = { sites: 0.2, hairpin: 0.12, dimer: 0.03, doubling: 0.7 };
/** Times that the chain is found anew after its sites were vetted. Later rounds gain little, and the search vets them again. */
const MOST_ROUNDS = 5;

interface Candidate extends RatedSite, Word {
  oligo: string;
  vetted?: true;
}

const GAP_REASONS = {
  end: "these bases lie beyond the outermost primer site that suits the genomes",
  inner:
    "an amplicon that held these bases would lose too many genomes; a higher --degeneracy or --alternates, or a longer --max-amplicon, gives more choice",
};

export function candidatesOf(kernel: Kernel, alignment: Alignment, settings: Settings): Pick<Opened, "words" | "cut"> {
  const words = new Words(alignment, settings);
  const { maxAmplicon, minAmplicon = 0, padding } = settings;

  /** `all` and `specific` are lengthened by the padding. */
  function rate(all: readonly Span[], specific: readonly Span[], minus: boolean): Candidate[] {
    const endOf = ({ start, end }: Span): number => (minus ? start + padding : end - 1 - padding);
    const good = new Set(specific.map(endOf));
    const tail = tailOf(settings, minus ? "right" : "left");
    const stretches = new Map<number, Candidate[]>();
    for (const span of all) {
      const word = words.at(endOf(span), minus);
      if (!word) continue;
      const worth = Math.max(0, word.worth) * (good.has(endOf(span)) ? 1 : 1 - FAULT.sites);
      const site = {
        start: span.start,
        end: span.end,
        sequence: word.sequence,
        oligo: tail + word.sequence,
        worth,
      };
      const stretch = Math.floor((span.start * SHORTLIST.stretches) / maxAmplicon);
      if (!stretches.get(stretch)?.push(site)) stretches.set(stretch, [site]);
    }
    return [...stretches.values()]
      .flatMap((own) => own.sort((a, b) => b.worth - a.worth).slice(0, SHORTLIST.sites))
      .sort((a, b) => a.start - b.start);
  }

  /** Lowers the worth of those that fold or pair with themselves, and returns whether there were any. */
  async function vet(sites: readonly Candidate[]): Promise<boolean> {
    const { strongest } = await dimersInPools(
      kernel,
      settings.avoidDimers ? sites.map((site, at) => [{ ...site, name: `${at}` }]) : [],
      settings,
    );
    const hairpins = await hairpinsOf(
      kernel,
      sites.map(({ sequence }) => sequence),
      settings,
    );
    const { hairpinTm = Infinity } = primerKind(settings);
    const faults = Array.from(hairpins.tm, (tm) => (tm > hairpinTm ? FAULT.hairpin : 0));
    for (const { a, deltaG } of strongest)
      faults[Number(a)] += FAULT.dimer * 2 ** ((settings.dimerLimit - deltaG) / FAULT.doubling);
    for (const [at, site] of sites.entries())
      Object.assign(site, { vetted: true, worth: site.worth / (1 + faults[at]) });
    return faults.some(Boolean);
  }

  return {
    words: ({ targets }, budgets) =>
      function* (flank) {
        const [target, minus] = [flank >> 1, (flank & 1) === 1];
        for (let gap = 0; gap < budgets[target]; gap++) {
          const word = words.at(minus ? targets.end[target] + gap : targets.start[target] - 1 - gap, minus);
          if (word) yield { gap, sequence: word.sequence, price: LOSS_PRICE * (1 - word.worth) };
        }
      },
    async cut(region, ranks) {
      const [specific, all] = [ranks[0], ranks[ranks.length - 1]];
      const [plus, minus] = [rate(all.plus, specific.plus, false), rate(all.minus, specific.minus, true)];
      const rules = {
        shortest: minAmplicon,
        longest: maxAmplicon,
        ampliconPrice: PRICE.amplicon * maxAmplicon,
        room: ROOM,
        tightPrice: (PRICE.tight * maxAmplicon) / ROOM,
        gapPrice: PRICE.gap * maxAmplicon,
      };
      // Vetting a mixture is slow, so only the sites that a chain takes are vetted.
      let chain: Link[] = [];
      for (let round = 0; round < MOST_ROUNDS; round++) {
        chain = bestChain(region, plus, minus, rules);
        const fresh = (chain.flatMap(({ left, right }) => [left, right]) as Candidate[]).filter(
          ({ vetted }) => !vetted,
        );
        if (fresh.length === 0 || !(await vet(fresh))) break;
      }
      const atEnd = ({ start, end }: Span): boolean => (start === 0) !== (end === alignment.consensus.length);
      return tilesOf(region, chain).map((tile) =>
        tile.gap ? { ...tile, reason: GAP_REASONS[atEnd(tile) ? "end" : "inner"] } : tile,
      );
    },
  };
}
