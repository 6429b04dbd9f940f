// One genome laid against a scheme. The sites that were found say where the others should be, and those are then looked
// at closely. A genome that was given as its reverse complement is turned round first.
import { bestStart, type Edit, type Fit, fitAt, hasUnknownRun } from "../../alignment/fit.js";
import { ANY, SET_OF } from "../../alignment/records.js";
import { IUPAC, reverseComplement } from "../../model/dna.js";
import { lowerBound } from "../../model/sorted.js";
import type { Hit } from "./hits.js";
import type { Layout, Site } from "./layout.js";

/** How far from its expected place a site is sought: these bases, and this share of the way to the landmark. */
const SLACK = { bases: 40, share: 0.05, most: 400 };
/** Landmarks that are sought with mismatches in a genome where none binds. */
const LANDMARK_TRIES = 12;
/** A site is taken to be at its expected place, with no search for gaps, where it has at most this many mismatches. */
const FEW_MISMATCHES = 1;
/** Unknown bases in a row that could hide a site whose place is a guess. */
const HIDING_RUN = 10;

const NO_HITS: readonly Hit[] = [];
const COMPLEMENTS = Uint8Array.from(reverseComplement(IUPAC), (code) => code.charCodeAt(0)).reverse();

/** Makes letters their own reverse complement. */
function turned(letters: Uint8Array): Uint8Array {
  for (let at = 0; at < letters.length; at++) letters[at] = COMPLEMENTS[SET_OF[letters[at]]];
  return letters.reverse();
}

export interface Sighting {
  /** Where the site starts, or would. */
  start: number;
  /** Absent where nothing like the site was found. */
  fit?: Fit;
  unknown: boolean;
}

export class Genome {
  private readonly bySequence: (Hit[] | undefined)[];
  /** The places on the line of the landmarks that it has, and how far from them it has each. */
  private readonly places: number[] = [];
  private readonly shifts: number[] = [];
  /** How many of its bases are known, once that has been asked. */
  private known?: number;

  constructor(
    private readonly layout: Layout,
    readonly letters: Uint8Array,
    hits: readonly Hit[],
  ) {
    this.bySequence = new Array(layout.sequences.length);
    for (const hit of hits) if (!this.bySequence[hit.sequence]?.push(hit)) this.bySequence[hit.sequence] = [hit];
    let agreeing = 0;
    for (const site of layout.landmarks) {
      const own = this.hitsOf(site);
      if (own.length === 1) agreeing += own[0].minus === site.minus ? 1 : -1;
    }
    if (agreeing < 0) this.turn();
    for (const site of layout.landmarks) {
      const own = this.hitsOf(site);
      if (own.length === 1 && own[0].minus === site.minus) this.addLandmark(site, own[0].start);
    }
    if (this.places.length > 0 || this.seekLandmarks()) return;
    this.turn();
    this.seekLandmarks();
  }

  hitsOf({ sequence }: Site): readonly Hit[] {
    return this.bySequence[sequence] ?? NO_HITS;
  }

  /** The mismatches of a site that binds, as the scheme's strand reads them. */
  editsAt({ word, minus }: Site, hit: Hit): Edit[] {
    const letters = this.letters.slice(hit.start, hit.start + word.length);
    return fitAt(word, hit.minus === minus ? letters : turned(letters), 0).edits;
  }

  /** Where the site would start, going by the landmark on either side of it, the nearer first. */
  expected({ place }: Site): { start: number; distance: number }[] {
    const { places, shifts } = this;
    const next = lowerBound(places, place);
    const guesses = [next - 1, next]
      .filter((at) => at >= 0 && at < places.length)
      .map((at) => ({ start: place + shifts[at], distance: Math.abs(place - places[at]) }))
      .sort((a, b) => a.distance - b.distance);
    return guesses[1]?.start === guesses[0]?.start ? guesses.slice(0, 1) : guesses;
  }

  look(site: Site): Sighting {
    const { letters } = this;
    const { word, doubt } = site;
    const guesses = this.expected(site);
    if (guesses.length === 0 || doubt === Infinity) {
      this.known ??= letters.reduce((count, letter) => count + Number(SET_OF[letter] < ANY), 0);
      return { start: Number.NaN, unknown: 2 * this.known <= letters.length };
    }
    const direct = doubt === undefined ? guesses.map(({ start }) => fitAt(word, letters, start)) : [];
    const plain = direct.find(({ edits, unknown }) => edits.length <= FEW_MISMATCHES && !unknown);
    if (plain) return { start: plain.start, fit: plain, unknown: false };
    // Between two landmarks that agree there is no insertion or deletion to look for.
    const [first] = direct;
    const hemmed = direct.length === 1 && site.place > this.places[0] && site.place < (this.places.at(-1) as number);
    if (hemmed && first.edits.length <= (first.unknown ? FEW_MISMATCHES : word.length / 8))
      return { start: first.start, fit: first, unknown: first.unknown };

    for (const { start, distance } of guesses) {
      const slack = doubt ?? Math.min(SLACK.most, Math.ceil(SLACK.bases + SLACK.share * distance));
      const [from, to] = [start - slack, start + word.length + slack];
      const fit = to > 0 && from < letters.length ? this.layout.fits.within(word, letters, from, to) : undefined;
      if (fit) return { start: fit.start, fit, unknown: fit.unknown };
    }
    const { start } = guesses[0];
    const hidden = doubt !== undefined && hasUnknownRun(letters, start - doubt, start + doubt, HIDING_RUN);
    return { start, unknown: hidden || direct.some(({ unknown }) => unknown) };
  }

  private addLandmark({ place }: Site, start: number): void {
    this.places.push(place);
    this.shifts.push(start - place);
  }

  private seekLandmarks(): boolean {
    const { landmarks } = this.layout;
    const tries = Math.min(LANDMARK_TRIES, landmarks.length);
    for (let at = 0; at < tries; at++) {
      const site = landmarks[Math.floor((at * landmarks.length) / tries)];
      const start = bestStart(site.word, this.letters);
      if (start !== undefined) this.addLandmark(site, start);
    }
    return this.places.length > 0;
  }

  private turn(): void {
    const { letters, layout } = this;
    turned(letters);
    for (const hit of this.bySequence.flatMap((own) => own ?? [])) {
      hit.start = letters.length - hit.start - layout.sequences[hit.sequence].length;
      hit.minus = !hit.minus;
    }
  }
}
