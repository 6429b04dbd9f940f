// Matches the contig names of one file to those of a reference. The same spelling wins; failing that, a name that
// differs only in case, in a "chr" prefix or as M from MT, if just one does; failing that, the chromosome that
// PLINK's code stands for.
import { plural } from "./text.js";

const MISSING = -1;
export const AMBIGUOUS = -2;
const NONE: readonly number[] = [];

const PLINK_CODES = new Map([
  ...["23", "25", "xy", "par1", "par2"].map((code) => [code, "x"] as const),
  ["24", "y"],
  ["26", "mt"],
]);
/** How well a name matches. */
const [CODED, LOOSE, EXACT] = [1, 2, 3];

function looseKey(name: string): string {
  const lower = name.toLowerCase();
  const bare = lower.length > 3 && lower.startsWith("chr") ? lower.slice(3) : lower;
  return bare === "m" ? "mt" : bare;
}

/** Takes a reference's names one at a time, as a stream reveals them. */
export class ContigMatcher {
  /** For each wanted name, the number of the offer that it matches, or MISSING or AMBIGUOUS. */
  readonly match: Int32Array;
  /** The wanted names after aliases. */
  readonly sought: readonly string[];
  private readonly quality: Uint8Array;
  /** Wanted names with the same key form a chain. */
  private readonly first: Map<string, number> = new Map();
  private readonly next: Int32Array;
  /** The wanted names that are codes, by the key of what they stand for. */
  private readonly coded: Map<string, number[]> = new Map();
  private offers: number = 0;

  /** A match by code holds only for a human, which the caller must check. */
  constructor(wanted: readonly string[], alias?: Record<string, string>, codes: boolean = true) {
    this.sought = alias ? wanted.map((name) => (Object.hasOwn(alias, name) ? alias[name] : name)) : wanted;
    this.match = new Int32Array(wanted.length).fill(MISSING);
    this.quality = new Uint8Array(wanted.length);
    this.next = new Int32Array(wanted.length);
    for (let at = 0; at < wanted.length; at++) {
      const key = looseKey(this.sought[at]);
      this.next[at] = this.first.get(key) ?? -1;
      this.first.set(key, at);
      const meant = codes && PLINK_CODES.get(key);
      if (meant) this.coded.set(meant, [...(this.coded.get(meant) ?? []), at]);
    }
  }

  /** Forgets all offers. */
  reset(): void {
    this.match.fill(MISSING);
    this.quality.fill(0);
    this.offers = 0;
  }

  /** Returns the wanted names for which this is the best match so far. */
  offer(name: string): readonly number[] {
    const key = looseKey(name);
    let taken = NONE;
    for (let at = this.first.get(key) ?? -1; at >= 0; at = this.next[at]) {
      if (this.take(at, this.sought[at] === name ? EXACT : LOOSE)) taken = [...taken, at];
    }
    for (const at of this.coded.get(key) ?? NONE) if (this.take(at, CODED)) taken = [...taken, at];
    this.offers++;
    return taken;
  }

  /** Whether a wanted name has matched only as PLINK's code. */
  byCode(at: number): boolean {
    return this.quality[at] === CODED;
  }

  private take(at: number, quality: number): boolean {
    const best = this.quality[at];
    if (best === EXACT || quality < best) return false;
    this.quality[at] = quality;
    this.match[at] = quality > best ? this.offers : AMBIGUOUS;
    return quality > best;
  }
}

/** For each wanted name, its index among those available, or MISSING or AMBIGUOUS. */
export function matchContigs(
  wanted: readonly string[],
  available: readonly string[],
  alias?: Record<string, string>,
): Int32Array {
  const matcher = new ContigMatcher(wanted, alias, false);
  for (const name of available) matcher.offer(name);
  return matcher.match;
}

/** The first few of some names, for a message. */
export function listNames(names: readonly string[]): string {
  const shown = names.slice(0, 5).map((name) => `"${name}"`);
  return shown.join(", ") + (names.length > 5 ? ` and ${plural(names.length - 5, "other")}` : "");
}

/** The available names that differ from `name` only in spelling. */
export function spellingsOf(name: string, available: readonly string[]): string[] {
  const key = looseKey(name);
  return available.filter((other) => looseKey(other) === key);
}

/** An --alias flag that can be pasted into a shell. */
export function aliasFlag(from: string, to: string): string {
  const pair = `${from}=${to}`;
  return `--alias ${/^[\w.=:+-]+$/.test(pair) ? pair : `'${pair.replaceAll("'", "'\\''")}'`}`;
}
