// A scheme as the survey reads it: its distinct sequences, and its sites in order along one line.
import { FitCache, setsOf, type Word } from "../../alignment/fit.js";
import type { SchemeAmplicon, SchemeSite } from "../../formats/read/scheme.js";
import { reverseComplement } from "../../model/dna.js";

/** Contigs lie this far apart on the line, so that a record of one segment has no data for the others. */
const CONTIG_SPACING = 2 ** 33;
/** Unless the user sets a limit, a product may be this long, or twice as long as the scheme says. */
const LONGEST_PRODUCT = 3000;

export interface PlacedSite extends SchemeSite {
  /** How far off its place may be, where that is only a guess. */
  doubt?: number;
}

export interface PlacedAmplicon extends Omit<SchemeAmplicon, "pool"> {
  pool?: number;
  left: PlacedSite[];
  right: PlacedSite[];
  /** Neither side was found in any genome, so its coordinates mean nothing. */
  unplaced?: boolean;
}

export interface Site extends PlacedSite {
  amplicon: number;
  /** A place among the distinct sequences. */
  sequence: number;
  minus: boolean;
  word: Word;
  /** Its start on the line. */
  place: number;
}

export class Layout {
  readonly sequences: string[];
  /** For each amplicon, its left sites and its right ones. */
  readonly sides: [Site[], Site[]][];
  /** For each amplicon, its longest product that counts. */
  readonly longest: number[];
  /** In order along the line, the sites that show where a genome lies: those whose sequence has one sure place. */
  readonly landmarks: Site[];
  readonly fits: FitCache = new FitCache();

  constructor(
    readonly amplicons: readonly PlacedAmplicon[],
    maxAmplicon?: number,
  ) {
    const numberIn = (numbers: Map<string, number>, key: string): number =>
      numbers.get(key) ?? numbers.set(key, numbers.size).size - 1;
    const [sequences, contigs] = [new Map<string, number>(), new Map<string, number>()];
    this.sides = amplicons.map(({ contig, left, right }, amplicon) => {
      const sitesOf = (sites: PlacedSite[], minus: boolean): Site[] =>
        sites.map((site) => ({
          ...site,
          amplicon,
          minus,
          sequence: numberIn(sequences, site.primer.sequence),
          word: setsOf(minus ? reverseComplement(site.primer.sequence) : site.primer.sequence),
          place: CONTIG_SPACING * numberIn(contigs, contig) + site.start,
        }));
      return [sitesOf(left, false), sitesOf(right, true)];
    });
    this.sequences = [...sequences.keys()];
    this.longest = amplicons.map(
      ({ left, right }) => maxAmplicon ?? Math.max(LONGEST_PRODUCT, 2 * (right[0].end - left[0].start)),
    );
    const places = this.sequences.map(() => new Map<number, Site>());
    for (const site of this.sides.flat(2)) places[site.sequence].set(site.place, site);
    this.landmarks = places
      .flatMap((own) => (own.size === 1 ? [...own.values()] : []))
      .filter(({ doubt }) => doubt === undefined)
      .sort((a, b) => a.place - b.place);
  }
}
