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
  /** What the last pass skipped. */
  leftOut: Contig[] = [];
  private note?: string;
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

  /** Later passes search this contig too. */
  include(name: string): void {
    this.targeted.add(name);
  }

  readonly contigs: Reference["contigs"] = (kernel) => this.whole.contigs(kernel);

  readonly scan: Reference["scan"] = async (kernel, sink) => {
    let leftOut: Contig[] = [];
    let [name, skipped] = ["", false];
    const filter: Sink = {
      demand: sink.demand,
      stage: sink.stage,
      cased: sink.cased,
      start(contigs) {
        leftOut = [];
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
        if (skipped) leftOut.push({ name, length });
        return skipped ? undefined : sink.close(length);
      },
      lacking: () => sink.lacking?.() ?? false,
    };
    await this.whole.scan(kernel, filter);
    this.leftOut = leftOut;
    if (sink.demand === Infinity) this.tell();
  };

  private tell(): void {
    const { leftOut, job } = this;
    const earlier = job.notes.indexOf(this.note as string);
    if (earlier >= 0) job.notes.splice(earlier, 1);
    if (leftOut.length === 0) return;
    this.note =
      `Alternate haplotypes and patches are the same locus again, so no products were looked for on ` +
      `${plural(leftOut.length, "contig")} of ${this.name}, such as ${leftOut[0].name}. To see them, give check --contig with their names.`;
    if (!job.notes.includes(this.note)) job.notes.push(this.note);
  }
}
