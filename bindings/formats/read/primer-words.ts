// What the words of a heading or of a primer's name say about an oligo.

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

const NAME = /^(.*?)(?:[-_. ]|(?<=\d))([a-z]+)(?:[-_. ]?(?:primer|alt|seq|sequence)?[-_. ]?\d*)$/i;

/** Splits a name such as "tile_7_LEFT_alt2" or "N1-P" into its assay and its last word's role. P may be anything. */
export function splitName(name: string): { assay: string; role?: Role | "p" } {
  const [, assay = name, last = ""] = NAME.exec(name.slice(-100)) ?? [];
  const word = last.toLowerCase();
  return { assay: name.slice(0, -100) + assay, role: word === "p" ? word : roleOfWord(word) };
}

/** Whether a name calls its oligo a probe. "probe7_F" is a primer of an assay that is called so. */
export function namesProbe(name: string): boolean {
  if (!/probe|prb|uep/i.test(name)) return false;
  const { role } = splitName(name);
  return role === "probe" || (role !== "left" && role !== "right" && wordsOf(name).includes("probe"));
}
