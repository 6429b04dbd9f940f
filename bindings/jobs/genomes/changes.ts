// Puts into words how a genome differs from a primer, and counts the genomes that differ alike.
import type { Edit } from "../../alignment/fit.js";
import { IUPAC } from "../../model/dna.js";
import type { GenomeResult, SiteChange } from "../../model/genomes.js";
import { plural } from "../../model/text.js";
import type { Layout, Site } from "./layout.js";

export type Difference = Pick<SiteChange, "change" | "mismatches" | "fromEnd">;

export const NO_SITE: Difference = { change: "nothing like its site is there", mismatches: null, fromEnd: null };

/** The base of an edit that is nearest to the primer's 3' end, which is base 1. */
function fromEndOf({ minus, word }: Site, { kind, at, length }: Edit): number {
  if (minus) return at + 1;
  return word.length - at - (kind === "inserted" ? -1 : length - 1);
}

/** A changed base is named as variants are: on the plus strand, counting from 1. */
function wordsFor({ start, word, doubt }: Site, { kind, at, length, base }: Edit): string {
  const position = doubt === undefined ? start + at + 1 : undefined;
  if (kind === "changed") return `${IUPAC[word[at]]}${position ?? ">"}${base}`;
  const where = position === undefined ? "" : kind === "deleted" ? ` at ${position}` : ` after ${position - 1}`;
  return `${plural(length, "base")} ${kind}${where}`;
}

export function differenceOf(site: Site, edits: readonly Edit[]): Difference {
  const fromEnd = Math.min(...edits.map((edit) => fromEndOf(site, edit)));
  const nearest = `${edits.length > 1 ? "the nearest " : ""}at base ${fromEnd} from the 3' end`;
  return {
    change: `${edits.map((edit) => wordsFor(site, edit)).join(" + ")}, ${nearest}`,
    mismatches: edits.reduce((sum, { length }) => sum + length, 0),
    fromEnd,
  };
}

export class ChangeCounter {
  private readonly changes: SiteChange[] = [];
  private readonly numbers: Map<Site, Map<string, number>> = new Map();

  constructor(private readonly layout: Layout) {}

  /** Returns the number of the change, which `ranked` will alter. */
  add(site: Site, difference: Difference, lost: boolean): number {
    const own = this.numbers.get(site) ?? new Map<string, number>();
    let number = own.get(difference.change);
    if (number === undefined) {
      const amplicon = this.layout.amplicons[site.amplicon].name;
      number = this.changes.push({ amplicon, primer: site.primer.name, ...difference, lost, genomes: 0 }) - 1;
      this.numbers.set(site, own.set(difference.change, number));
    }
    this.changes[number].genomes++;
    return number;
  }

  /** The changes, most common first. The genomes' numbers for them are put right. */
  ranked(genomes: readonly GenomeResult[]): SiteChange[] {
    const order = [...this.changes.keys()].sort((a, b) => this.changes[b].genomes - this.changes[a].genomes);
    const ranks = new Uint32Array(order.length);
    for (const [rank, number] of order.entries()) ranks[number] = rank;
    for (const genome of genomes) genome.changes = genome.changes.map((number) => ranks[number]);
    return order.map((number) => this.changes[number]);
  }
}
