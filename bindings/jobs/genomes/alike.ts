// A plain `check` takes all records as the contigs of one genome. This tells when they are many genomes, and says what
// `--genomes` would.
import { ANY, eachRecord, SET_OF, Ungapped } from "../../alignment/records.js";
import type { PrimerSet } from "../../formats/read/primer-set.js";
import { schemeOf } from "../../formats/read/scheme.js";
import type { Reference } from "../../genome/reference.js";
import type { Kernel } from "../../kernel/runtime/kernel.js";
import { SET_SIZE } from "../../model/dna.js";
import { plural } from "../../model/text.js";
import { dropouts } from "../../report/genomes.js";
import { Layout } from "./layout.js";
import { placePrimers } from "./placing.js";
import { type Rules, survey } from "./survey.js";

/** A longer record is taken for a chromosome, and more primers for no scheme of amplicons. */
const MOST = { bases: 1e7, primers: 5000 };
/** The records that are compared: the first few, as far as they have this many bases. */
const SAMPLE = { records: 16, bases: 2e5 };
/** A record is like the earlier ones where they have this share of its words of this length. Chance gives under 2%. */
const LIKE = { word: 12, share: 0.15 };
const ENOUGH = Symbol("enough");

/** Whether most of the first records are like those before them. */
async function areAlike(kernel: Kernel, genomes: Reference): Promise<boolean> {
  const firstIn = new Uint8Array(4 ** LIKE.word);
  let [votes, bases] = [0, 0];
  const visit = (_: string, all: Uint8Array, index: number): void => {
    const letters = all.subarray(0, SAMPLE.bases / 2);
    let [word, run, shared] = [0, 0, 0];
    for (const letter of letters) {
      const set = SET_OF[letter] & ANY;
      word = (4 * word + 31 - Math.clz32(set)) & (firstIn.length - 1);
      run = SET_SIZE[set] === 1 ? run + 1 : 0;
      if (run < LIKE.word) continue;
      firstIn[word] ||= index + 1;
      if (firstIn[word] <= index) shared++;
    }
    if (index > 0) votes += shared > LIKE.share * letters.length ? 1 : -1;
    bases += letters.length;
    if (index + 1 === SAMPLE.records || bases >= SAMPLE.bases) throw ENOUGH;
  };
  await eachRecord(kernel, genomes, visit).catch((error) => {
    if (error !== ENOUGH) throw error;
  });
  return votes > 0;
}

/** Returns whether the records are an alignment, in which gaps are the reason that primers find no site. */
export async function warnOfGenomes(
  kernel: Kernel,
  reference: Reference,
  set: PrimerSet,
  rules: Rules,
): Promise<boolean> {
  const contigs = await reference.contigs(kernel);
  if (contigs.length < 2 || contigs.some(({ length }) => length > MOST.bases)) return false;
  const genomes = new Ungapped(reference);
  const isAligned = (): boolean => genomes.hadGaps && contigs.every(({ length }) => length === contigs[0].length);
  if (!(await areAlike(kernel, genomes)) && !isAligned()) return false;
  const { warnings } = kernel.job;
  const warned = warnings.length;
  const amplicons =
    set.primers.length > MOST.primers
      ? []
      : set.design
        ? schemeOf(set.design, "").amplicons
        : await placePrimers(kernel, genomes, set);
  warnings.length = warned;
  const lost = amplicons.length > 0 ? dropouts(await survey(kernel, genomes, new Layout(amplicons), rules)) : undefined;
  const records = plural(contigs.length, "record");
  const sentences = [
    isAligned()
      ? `${reference.name} is an alignment of ${records}, and no primer binds across a gap of a reference.`
      : `${reference.name} has ${records} that are alike, and a reference is taken for one genome.`,
    "To judge each record by itself, give the file as --genomes.",
    ...(lost ? [`They then lose ${lost.join("; ") || "no amplicon"}.`] : []),
  ];
  warnings.push(sentences.join(" "));
  return isAligned();
}
