// What the words of a heading or of a primer's name say about an oligo.

import { QUENCHER } from "./oligo-text.js";

export type Role = "left" | "right" | "probe";

const ROLES: readonly [Role, RegExp][] = [
  ["left", /^(?:f|fw|fwd|for|forw|forward|fp|l|left|sense)$/],
  ["right", /^(?:r|rv|rev|reverse|rp|right|antisense)$/],
  // Agena's extension primers (UEP) and their products (EXT) are added after the PCR.
  ["probe", /^(?:probes?|prb|taqman|beacon|reporter|hyb|uep|sbe)$/],
];

/** In lower case, split at punctuation, digits and capitals: "FwdPrimer_2 (5'-3')" has fwd, primer, 2, 5 and 3. */
export function wordsOf(text: string): string[] {
  const spaced = text.slice(0, 200).replace(/([a-z]{2})(?=[A-Z])/g, "$1 ");
  return spaced.toLowerCase().match(/\p{L}+|\d+/gu) ?? [];
}

function roleOfWord(word: string): Role | undefined {
  return ROLES.find(([, pattern]) => pattern.test(word))?.[0];
}

/** The role that a heading or a cell such as "Forward primer" names. A probe may be a forward one. */
export function roleOf(text: string): Role | undefined {
  const roles = wordsOf(text).map((word) => roleOfWord(word.replace(/(?<=.)(?:primer|seq|sequence)$|^primer/, "")));
  return roles.includes("probe") || /internal.?oligo/i.test(text) ? "probe" : roles.find(Boolean);
}

/** What a cell such as "F", "Reverse primer" or "P" says, if that is all that it says. */
export function roleInCell(cell: string): Role | undefined {
  if (/^p$/i.test(cell)) return "probe";
  const onlyRole = wordsOf(cell).every((word) => roleOf(word) || /^(?:primer|oligo|internal|pcr)$/.test(word));
  return onlyRole ? roleOf(cell) : undefined;
}

/** Letters that may stand for a probe, or for anything else. */
const PERHAPS_PROBE = /^(?:p|pr|pb|pro|tm|tq)$/;
/** What may follow a name's side without casting doubt on it. */
const PLAIN_ENDING = /^[-_. ]?(?:primer|alt|seq|sequence)?[-_. ]?\d*$/i;

/**
 * Splits a name such as "tile_7_LEFT_v2", "N1-P" or "F_actin" at its last word that gives a role. The assay is what
 * stands before that word, or after a first word. `sure` is false where the word may be part of a gene's name.
 */
export function splitName(name: string): { assay: string; role?: Role | "p"; sure?: boolean } {
  if (name.length > 200) return { assay: name };
  // Most names end in their side, and a scheme may have tens of thousands.
  const last = name.lastIndexOf("_");
  const side = last > 0 && roleOfWord(name.slice(last + 1).toLowerCase());
  if (side) return { assay: name.slice(0, last), role: side, sure: true };
  const words = [...name.matchAll(/[A-Z]?[a-z]+|[A-Z]+(?![a-z])/g)];
  const whole = [...name.matchAll(/[a-z]+/gi)];
  // "ActinFwd" is split at its capital only where no whole word gives a role.
  for (const { 0: word, index } of [...words.filter(([one]) => one.length > 2), ...whole].reverse()) {
    const role = PERHAPS_PROBE.test(word.toLowerCase()) ? "p" : roleOfWord(word.toLowerCase());
    if (!role) continue;
    const rest = name.slice(index + word.length);
    const assay = index > 0 ? name.slice(0, index).replace(/[-_. (]$/, "") : rest.replace(/^[-_. ]/, "");
    return { assay, role, sure: index > 0 && PLAIN_ENDING.test(rest) };
  }
  return { assay: name };
}

/** Whether a remark beside an oligo, such as "hydrolysis probe" or "FAM/BHQ1", says that it is a probe. */
export function describesProbe(text: string): boolean {
  return (
    text.length < 200 &&
    (QUENCHER.test(text) || /(?<![a-z])probe(?![a-z])/i.test(text)) &&
    !/primer|\b(?:with|use|and)\b/i.test(text)
  );
}

/** Whether a name calls its oligo a probe. "probe7_F" is a primer of an assay that is called so. */
export function namesProbe(name: string): boolean {
  if (!/probe|prb|uep|taqman|beacon/i.test(name) && !QUENCHER.test(name)) return false;
  const { role } = splitName(name);
  return role === "probe" || (role !== "left" && role !== "right" && describesProbe(name));
}

const FORM = /^(?:sequences?|seq|bases|nucleotides|dna|(?:primer|oligo)(?:seq|sequence))$/;
const PRIMER = /^(?:primers?|oligos?|oligonucleotides?|pcrp|asp|lsp|sta|ulso|dlso|common|[fb]ip)$/;
const PRODUCT = /^(?:amplicons?|products?|inserts?)$/;
const CONTEXT = /^(?:template|context|flank|flanks|flanking|guide|sgrna|grna|pam)$/;
const PART = /^(?:tails?|tags?|adapt[eo]rs?|overhangs?|barcodes?|index|umi|linker|pad|spacer)$/;
const NO_PRIMER = /^(?:targets?|alleles?|ref|reference|alt|genotype|motif|repeat|gene|symbol|call)$/;
const WHOLE = /^(?:with|without|and|no|full|whole|complete|tailed|tagged|plus|final|order(?:ed|ing)?|oligo)$/;

/** What a heading says that the bases under it are. */
export function kindOf(heading: string): "primer" | "probe" | "other" | "sequence" | "unknown" {
  const words = wordsOf(heading);
  const has = (pattern: RegExp) => words.some((word) => pattern.test(word));
  const [role, primer] = [roleOf(heading), has(PRIMER)];
  // "Primer tail" is a tail, but "Index primer (SEQ ID)" is a primer.
  const subject =
    wordsOf(heading.replace(/[([].*/, "")).findLast(
      (word) => !FORM.test(word) && !roleOfWord(word) && !/^\d/.test(word),
    ) ?? "";
  if (role === "probe" || (!role && has(/^(?:ext|extend|extension)$/))) return "probe";
  if (has(/^(?:revcomp|rc|complement)$/) || /^(?:name|id)$/.test(subject)) return "other";
  if (!primer && (has(CONTEXT) || (has(PRODUCT) && !role))) return "other";
  if (PART.test(subject) && !has(WHOLE) && !heading.includes("+")) return "other";
  if (role || primer) return "primer";
  if (has(NO_PRIMER) && !has(/^(?:fam|hex|vic|specific)$/)) return "other";
  return has(FORM) ? "sequence" : "unknown";
}

export function callsPrimers(heading: string = ""): boolean {
  return /^(?:primer|sequence)$/.test(kindOf(heading));
}

/** True of "Forward primer 2", but not of "Forward Tm". */
export function onlyCallsPrimers(heading: string): boolean {
  return wordsOf(heading).every(
    (word) => roleOfWord(word) || FORM.test(word) || PRIMER.test(word) || /^(?:\d+|alt|to)$/.test(word),
  );
}

export function mentionsTail(heading: string): boolean {
  return wordsOf(heading).some((word) => WHOLE.test(word) || PART.test(word));
}
