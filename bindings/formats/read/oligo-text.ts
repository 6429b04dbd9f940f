// An oligo as vendors and papers write it: with its ends marked, labels, modified bonds and bases, and mixed positions.
import { baseSet, IUPAC } from "../../model/dna.js";
import { LIMITS } from "../../model/limits.js";
import { quote } from "../io/text-file.js";

/** What was made of something that is not a plain base. */
export type Mark = "label" | "inosine" | "backwards" | "joined" | "lowerCase";

export interface Oligo {
  /** Upper-case IUPAC codes, 5' to 3'. */
  bases: string;
  marks?: Set<Mark>;
  /** Its 3' end carries a label, so it cannot prime. */
  blocked?: boolean;
  /** It carries a dye, as a probe does and a primer may. */
  dyed?: boolean;
  /** Why it cannot be read, to follow its name. */
  problem?: string;
}

/** Leaves room for a tail and labels, and bounds the time that the patterns below can take. */
export const LONGEST_WRITTEN = 4 * LIMITS.primerBases;

const PLAIN = /^[ACGTRYSWKMBDHVN]+$/;
const LOWER_CASE = /^[acgtryswkmbdhvn]+$/;
const STRAY = /[^ACGTURYSWKMBDHVNIacgturyswkmbdhvni]/u;
const PRIME = "['′’´`ʹ]";
/** A label before the bases, and a footnote's mark after them. */
const ASIDES =
  /^(?:f|r|fw|rv|fwd|rev|for|forward|reverse|sense|antisense)\d*(?:\s?[:=]\s*|\s+(?=\S{2}))|\s?[*†‡§¹²³ᵃᵇᶜ]+$/gi;
const ENDS = new RegExp(`^[53] ?${PRIME}\\s*-?\\s*|-? ?[53] ?${PRIME}$`, "g");
const BACKWARDS = new RegExp(`^3 ?${PRIME}.*5 ?${PRIME}$`);
const DYES =
  "(?:5?6-?)?(?:FAM|HEX|VIC|NED|PET|TET|JOE|ROX|TAMRA|ABY|JUN|Cy(?:anine)?\\d(?:\\.\\d)?|Texas ?Red|TxRd|Yakima ?Yellow|" +
  "(?:ATTO|Alexa|Quasar) ?\\d+)";
const QUENCHERS = "BHQ[-_ ]?\\d?|BBQ|MGB(?:-?NFQ|EQ)?|NFQ|QSY|Eclipse|Dabcyl|3?IAB?k?[FR]Q|IB[FR]Q|ZEN|TAO";
const LABEL = `(?:${DYES}|${QUENCHERS}|Btn(?:Tg)?|Biotin(?:-?TEG)?|Bio|Phos(?:phate)?|Pho|Am(?:ino)?C\\d+|Sp(?:acer)?C?\\d+|ddC|InvdT)`;
/** These find a dye or a quencher among other words, as in "N1_P_FAM". ZEN and TAO are also genes. */
export const DYE: RegExp = new RegExp(`(?<![a-z])${DYES}(?![a-z\\d])`, "i");
export const QUENCHER: RegExp = new RegExp(`(?<![a-z])(?!ZEN|TAO)(?:${QUENCHERS})(?![a-z])`, "i");
const IS_LABEL = new RegExp(`^[35i]?${LABEL}$`, "i");
const LOOSE_LABEL = new RegExp(`^(${LABEL})[- ]+|[- ](${LABEL})(?=-|$)`, "gi");
const MIXTURE = /[[(]([ACGT](?:[/,|][ACGT]){1,3})[)\]]/gi;
const MODIFICATION = /\/([^/]{1,40})\/|[[({]([^\])}]{1,40})[\])}]/g;
/** Modifications that stand in the place of a base. */
const MODIFIED_BASES: readonly [RegExp, string][] = [
  [/^(?:[35i]deoxyI|d?I|Ino(?:sine)?)$/i, "I"],
  [/^(?:[35i]deoxyU|dU|[5i](?:Fluor|Bio|AmMC6|Super-)d?T|i6-FAMK)$/i, "T"],
  [/^(?:[35i]Me-dC|5-?MedC)$/i, "C"],
];

function mixture(_: string, members: string): string {
  return IUPAC[[...members.toUpperCase()].reduce((set, letter) => set | baseSet(letter), 0)];
}

/** Takes out each modification, or puts its base in its place. One that is not understood stays, to be refused. */
function withoutModifications(text: string, oligo: Oligo & { marks: Set<Mark> }): string {
  let seen = false;
  let copied = 0;
  return text.replace(MODIFICATION, (whole, slashed: string | undefined, bracketed: string, at: number) => {
    const name = slashed ?? bracketed;
    const base = /^\+([ACGT])$/i.exec(name)?.[1] ?? MODIFIED_BASES.find(([pattern]) => pattern.test(name))?.[1];
    seen ||= base !== undefined || /[a-z]/i.test(text.slice(copied, at));
    copied = at + whole.length;
    if (base === "I") return base;
    // IDT's codes begin with the end that they are for.
    if (!base && !IS_LABEL.test(name) && !(slashed && name[0] === (seen ? "3" : "5"))) return whole;
    oligo.marks.add("label");
    oligo.dyed ||= DYE.test(name);
    oligo.blocked ||= !base && seen && !/[a-z]/i.test(text.slice(copied).replace(MODIFICATION, ""));
    return base ?? "";
  });
}

export function parseOligo(written: string): Oligo {
  if (PLAIN.test(written) || written.length > LONGEST_WRITTEN) return { bases: written };
  if (LOWER_CASE.test(written)) return { bases: written.toUpperCase() };
  const oligo = { bases: "", marks: new Set<Mark>() } as Oligo & { marks: Set<Mark> };
  let text = written
    .trim()
    .replace(ASIDES, "")
    .replace(/[‐-―−]/g, "-")
    .replace(/[\u200b\u00ad]/g, "");
  if (BACKWARDS.test(text)) oligo.marks.add("backwards");
  text = text.replace(ENDS, "").replace(MIXTURE, mixture);
  text = withoutModifications(text.replace(LOOSE_LABEL, "[$1$2]"), oligo);
  if (/[a-z]\*[a-z+]|\+[a-z]/i.test(text)) oligo.marks.add("label");
  if (/[rm][ACGU]/.test(text) && !/[acgt]/.test(text)) {
    // Among a vendor's marks, rA is RNA and mA is 2'-O-methyl RNA. Elsewhere r and m are IUPAC codes.
    if (!oligo.marks.has("label")) oligo.marks.add("lowerCase");
    else {
      // RNase H2 frees a blocked primer by cutting before its one RNA base.
      const freed = oligo.blocked ? /^([^r]+)r[ACGU][^r]+$/.exec(text) : null;
      if (freed) [text, oligo.blocked] = [freed[1], false];
      text = text.replace(/[rm](?=[ACGU])/g, "");
    }
  }
  if (/[a-z]{15}\s+[a-z]{15}/i.test(text)) oligo.marks.add("joined");
  text = text.replace(/\s/g, "").replace(/(?<=[a-z])[*-](?=[a-z+])|\+(?=[a-z])/gi, "");
  const stray = STRAY.exec(text);
  if (stray) {
    const unknown = /^(?:\/[^/]+\/|[[({][^\])}]+[\])}])/.exec(text.slice(stray.index));
    const what = unknown
      ? "a modification that is not known; write the base that it stands for"
      : "no base or IUPAC code";
    return { bases: "", problem: `holds ${quote((unknown ?? stray)[0])}, which is ${what}` };
  }
  text = text.toUpperCase();
  if (text.includes("I")) oligo.marks.add("inosine");
  text = text.replaceAll("U", "T").replaceAll("I", "N");
  oligo.bases = oligo.marks.has("backwards") ? [...text].reverse().join("") : text;
  return oligo;
}

/** A cell that is meant for bases, even if a slip has spoilt it. */
export function isNearlyBases(cell: string = ""): boolean {
  return /^[ACGT]{4}/.test(cell) || (cell.length >= 8 && cell.replace(/[^ACGT]/gi, "").length >= 0.75 * cell.length);
}

/** A cell's bases, or "" for a cell that is more likely a word, as "Assay" and "start" are in spite of their letters. */
export function basesIn(cell: string = ""): string {
  const { bases } = parseOligo(cell);
  const share = bases.replace(/[^ACGT]/g, "").length / bases.length;
  return bases.length >= 4 && share >= (bases.length >= 10 ? 0.3 : bases.length >= 6 ? 0.66 : 0.75) ? bases : "";
}
