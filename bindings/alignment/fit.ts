// Lays a primer over the place in a genome where it should bind, and lists what differs. Unlike the site finder, this
// knows of insertions, deletions and unknown bases. It explains a site; it is too slow to search for them all.
import { IUPAC } from "../model/dna.js";
import { ANY, SET_OF } from "./records.js";

/** An unknown base scores nothing, so that a real site is preferred to a run of N beside it. */
const [MATCH, MISMATCH, GAP_OPEN, GAP_EXTEND] = [2, -3, -5, -1];
/** The score for each base of a word below which a fit is taken for chance: about one mismatch in four. */
const LEAST_SCORE = 0.7;
/** In a whole genome chance does better, so there a word may have only one mismatch in this many bases. */
const BASES_TO_A_MISMATCH = 6;

/** The bases of the stretches whose fits are kept. */
const MOST_KEPT = 2 ** 24;

export interface Edit {
  kind: "changed" | "deleted" | "inserted";
  /** The first base of the word that is concerned. An insertion stands before it. */
  at: number;
  length: number;
  /** What the genome has in place of a changed base. */
  base?: string;
}

export interface Fit {
  start: number;
  end: number;
  edits: Edit[];
  /** Whether the genome leaves it open if some base matches. */
  unknown: boolean;
}

/** A primer's bases as they read on the plus strand, each as a set. */
export type Word = Uint8Array;

export const setsOf = (sequence: string): Word => Uint8Array.from(sequence, (code) => SET_OF[code.charCodeAt(0)]);

/** What lies past the ends of a record is unknown. */
export function setAt(letters: Uint8Array, position: number): number {
  return position >= 0 && position < letters.length ? SET_OF[letters[position]] : ANY;
}

function scoreOf(wanted: number, found: number): number {
  return (found & ~wanted) === 0 ? MATCH : found & wanted ? 0 : MISMATCH;
}

function compare(fit: Fit, word: Word, at: number, found: number): void {
  const score = scoreOf(word[at], found);
  if (score === 0) fit.unknown = true;
  else if (score === MISMATCH) fit.edits.push({ kind: "changed", at, length: 1, base: IUPAC[found] });
}

/** The word laid from `start` on, with no gaps. */
export function fitAt(word: Word, letters: Uint8Array, start: number): Fit {
  const fit: Fit = { start, end: start + word.length, edits: [], unknown: false };
  for (let at = 0; at < word.length; at++) compare(fit, word, at, setAt(letters, start + at));
  return fit;
}

/** The best fit of the whole word between `from` and `to`, by Gotoh's alignment, if it is too good for chance. */
export function fitWithin(word: Word, letters: Uint8Array, from: number, to: number): Fit | undefined {
  const width = to - from + 1;
  const found = new Uint8Array(width - 1).map((_, at) => setAt(letters, from + at));
  const [best, deleted, inserted] = [0, 1, 2].map(() => new Int16Array((word.length + 1) * width).fill(-1000));
  best.fill(0, 0, width);
  for (let row = 1; row <= word.length; row++) {
    for (let column = 1, cell = row * width + 1; column < width; column++, cell++) {
      deleted[cell] = Math.max(best[cell - width] + GAP_OPEN, deleted[cell - width]) + GAP_EXTEND;
      inserted[cell] = Math.max(best[cell - 1] + GAP_OPEN, inserted[cell - 1]) + GAP_EXTEND;
      const paired = best[cell - width - 1] + scoreOf(word[row - 1], found[column - 1]);
      // A gap at either end of the word would only hide mismatches.
      best[cell] = row === 1 || row === word.length ? paired : Math.max(paired, deleted[cell], inserted[cell]);
    }
  }
  const last = best.subarray(word.length * width);
  let column = last.reduce((top, score, at) => (score > last[top] ? at : top), 0);
  if (last[column] < LEAST_SCORE * word.length) return undefined;

  const fit: Fit = { start: 0, end: from + column, edits: [], unknown: false };
  for (let row = word.length; row > 0; ) {
    const cell = row * width + column;
    if (best[cell] === best[cell - width - 1] + scoreOf(word[row - 1], found[column - 1])) {
      compare(fit, word, --row, found[--column]);
      continue;
    }
    const isDeletion = best[cell] === deleted[cell];
    let length = 1;
    while (best[cell - length * (isDeletion ? width : 1)] + GAP_OPEN + length * GAP_EXTEND !== best[cell]) length++;
    if (isDeletion) row -= length;
    else column -= length;
    fit.edits.push({ kind: isDeletion ? "deleted" : "inserted", at: row, length });
  }
  fit.start = from + column;
  fit.edits.reverse();
  // An insertion and a deletion that cancel out are more simply told as changed bases.
  return fit.end - fit.start === word.length ? fitAt(word, letters, fit.start) : fit;
}

/** Like genomes ask for the same fits again and again, so the answers are kept by the bases that were searched. */
export class FitCache {
  private readonly fits: Map<Word, Map<string, Fit | undefined>> = new Map();
  private readonly decoder: TextDecoder = new TextDecoder();
  private size: number = 0;

  within(word: Word, letters: Uint8Array, from: number, to: number): Fit | undefined {
    if (this.size > MOST_KEPT) {
      this.fits.clear();
      this.size = 0;
    }
    const own = this.fits.get(word) ?? new Map<string, Fit | undefined>();
    const key = `${Math.min(from, 0)} ${to - from} ${this.decoder.decode(letters.subarray(Math.max(from, 0), to))}`;
    if (!own.has(key)) {
      this.fits.set(word, own.set(key, moved(fitWithin(word, letters, from, to), -from)));
      this.size += key.length;
    }
    return moved(own.get(key), from);
  }
}

function moved(fit: Fit | undefined, by: number): Fit | undefined {
  return fit && { start: fit.start + by, end: fit.end + by, edits: fit.edits, unknown: fit.unknown };
}

/** Where the word starts with fewest mismatches in a whole record, if that is too few for chance. */
export function bestStart(word: Word, letters: Uint8Array): number | undefined {
  let most = Math.floor(word.length / BASES_TO_A_MISMATCH);
  let best: number | undefined;
  for (let start = 0; start + word.length <= letters.length && most >= 0; start++) {
    let wrong = 0;
    for (let at = 0; at < word.length && wrong <= most; at++) if (SET_OF[letters[start + at]] & ~word[at]) wrong++;
    if (wrong <= most) [best, most] = [start, wrong - 1];
  }
  return best;
}

/** Whether so many bases in a row are unknown somewhere from `from` to `to`. */
export function hasUnknownRun(letters: Uint8Array, from: number, to: number, length: number): boolean {
  for (let at = from, run = 0; at < to; at++) {
    run = setAt(letters, at) === ANY ? run + 1 : 0;
    if (run >= length) return true;
  }
  return false;
}
