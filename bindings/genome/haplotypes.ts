// Alternate haplotypes and patches are the same locus again. Counted as other places, they would push primers onto the
// very bases that differ between people, so passes over the whole reference leave them out.
import type { Job } from "../model/job.js";
import type { Contig } from "../model/loci.js";
import { plural } from "../model/text.js";
import type { Reference, Sink } from "./sink.js";

/** As UCSC and the Genome Reference Consortium name them, and as Ensembl does. */
const SCAFFOLD = /_(alt|fix)$|^(CHR_)?(HSCHR(?!.*RANDOM)|HG\d\w*_PATCH$)/i;
/** These also name the contigs of a phased assembly, and a set of alleles. A target on one keeps all of its kind. */
const KINDS = [/_hap\d*$/i, /^HLA-/];
/** What is left out may be this many times the rest, as patches are sometimes padded to a chromosome's length. */
const MOST_LEFT_OUT = 100;

const basesOf = (contigs: readonly Contig[]): number => contigs.reduce((sum, { length }) => sum + length, 0);

/** For a pass that knows no targets. Given names in order, it says which are alternates that follow some other contig. */
export function laterAlternates(): (name: string) => boolean {
  let hasPrimary = false;
  return (name) => {
    const alternate = [SCAFFOLD, ...KINDS].some((kind) => kind.test(name));
    hasPrimary ||= !alternate;
    return alternate && hasPrimary;
  };
}

/** A reference whose passes skip its alternate haplotypes and patches, except those that targets lie on. */
export class PrimaryAssembly implements Reference {
  readonly name: string;
  readonly sample: Reference["sample"];
  /** Set by a pass that finds next to nothing else, so that such contigs must be what the user means. */
  mistaken: boolean = false;
  private readonly kinds: RegExp[];
  private readonly targeted: Set<string>;

  constructor(
    private readonly whole: Reference,
    targeted: Iterable<string>,
    private readonly job: Job,
  ) {
    this.name = whole.name;
    this.sample = whole.sample;
    this.targeted = new Set(targeted);
    this.kinds = [SCAFFOLD, ...KINDS.filter((kind) => ![...this.targeted].some((name) => kind.test(name)))];
  }

  readonly contigs: Reference["contigs"] = (kernel) => this.whole.contigs(kernel);

  readonly scan: Reference["scan"] = async (kernel, sink) => {
    let [searched, leftOut]: Contig[][] = [[], []];
    let [name, skipped] = ["", false];
    const filter: Sink = {
      demand: sink.demand,
      stage: sink.stage,
      cased: sink.cased,
      start(contigs) {
        [searched, leftOut] = [[], []];
        sink.start(contigs);
      },
      open: (next) => {
        [name, skipped] = [next, !this.targeted.has(next) && this.kinds.some((kind) => kind.test(next))];
        if (!skipped) sink.open(name);
      },
      wanted: (length) => (skipped ? [] : sink.wanted(length)),
      letters: (...part) => (skipped ? undefined : sink.letters(...part)),
      packed: sink.packed && ((...part) => (skipped ? undefined : sink.packed?.(...part))),
      close(length) {
        (skipped ? leftOut : searched).push({ name, length });
        return skipped ? undefined : sink.close(length);
      },
      lacking: () => sink.lacking?.() ?? false,
    };
    await this.whole.scan(kernel, filter);
    this.mistaken = this.targeted.size === 0 && basesOf(leftOut) > MOST_LEFT_OUT * basesOf(searched);
    if (leftOut.length === 0 || this.mistaken) return;
    const note =
      `${plural(leftOut.length, "contig")} of ${this.name}, such as ${leftOut[0].name}, had the name of an alternate ` +
      "haplotype or a patch, which is the same locus again, so no products were looked for there. " +
      "To see them, give check --contig with their names.";
    if (sink.demand === Infinity && !this.job.notes.includes(note)) this.job.notes.push(note);
  };
}
