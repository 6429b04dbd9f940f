import { type ErrorPlace, PrimercoverError } from "../model/errors.js";
import { LIMITS } from "../model/limits.js";
import { formatCount } from "../model/text.js";

const SWAPPED = "Are two arguments swapped?";

/** What a file that is no FASTA may be, by how it starts. The first that fits is taken. */
const LOOKALIKES: [start: RegExp, verdict: string][] = [
  [/^##fileformat=VCF|^#CHROM/, `it looks like a VCF. ${SWAPPED}`],
  [/^(LOCUS|ID) {3}/, "it looks like a GenBank or EMBL record. Save it as FASTA"],
  [/^@.*\r?\n[A-Za-z]+\r?\n\+/, "it looks like FASTQ reads"],
  [/^PK/, `it looks like a spreadsheet or a zip archive. ${SWAPPED}`],
  [/^<(!doctype|html|\?xml)/i, "it looks like a web page. Did its download fail?"],
  [/^\{/, `it looks like JSON. ${SWAPPED}`],
  [/^[ACGTUN\s]+$/i, 'its bases have no name. Put a line such as ">chr1" before them'],
  [/^(track|browser)\b|^\S+[ \t]+\d+[ \t]+\d+/m, `it looks like a BED file. ${SWAPPED}`],
  [/^[ -~]*[,;\t:][ -~\t]*$/m, `it looks like a table or a list of positions. ${SWAPPED}`],
];

export function notFasta(file: string, text: Uint8Array): PrimercoverError {
  const start = String.fromCharCode(...text.subarray(0, 500)).trimStart();
  const verdict = LOOKALIKES.find(([pattern]) => pattern.test(start))?.[1] ?? 'it does not start with ">"';
  return new PrimercoverError("INVALID_INPUT", `expected sequences as FASTA or .2bit, but ${verdict}`, { file });
}

export function strayByte(byte: number, contig: string, place: ErrorPlace): PrimercoverError {
  const character = String.fromCharCode(byte);
  const shown = byte > 32 && byte < 127 ? `"${character}"` : `the byte 0x${byte.toString(16).padStart(2, "0")}`;
  let problem = `"${contig}" holds ${shown}, which is no base or IUPAC code`;
  if (/[A-Za-z*]/.test(character)) problem += ". It looks like protein, and primers need DNA";
  if (character === "[") problem += ". For sequences such as ACGT[A/G]ACGT, use --flanks";
  return new PrimercoverError("INVALID_INPUT", problem, place);
}

/** Refuses a reference whose list of contigs would not fit in memory. */
export function limitContigs(count: number, nameBytes: number, file: string): void {
  if (count <= LIMITS.contigs && nameBytes <= LIMITS.contigNameBytes) return;
  const limit = `${formatCount(LIMITS.contigs)} contigs, or ${LIMITS.contigNameBytes / 2 ** 20} MB of their names`;
  throw new PrimercoverError("LIMIT_EXCEEDED", `it has more than the limit of ${limit}. Are these reads?`, { file });
}
