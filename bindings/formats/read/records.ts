import { LIMITS } from "../../model/limits.js";
import { formatCount } from "../../model/text.js";
import type { TextFile } from "../io/text-file.js";

/** A sequence as it was written, with its name, which may be empty, and in FASTA what follows the name. */
export type VisitSequence = (name: string, sequence: string, line: number, description?: string) => void;

export function isFasta(file: TextFile): boolean {
  return /^((?:[;#]|```).*[\r\n]\s*)*>/.test(file.opening);
}

/** Reads FASTA of short records, such as primers or flanks. `tooLong` says what a longer one probably means. */
export async function eachFastaRecord(
  file: TextFile,
  longest: number,
  tooLong: string,
  visit: VisitSequence,
): Promise<void> {
  let [header, sequence, headerLine] = ["", "", 0];
  const finish = () => {
    const gap = header.search(/\s/);
    if (gap >= 0) visit(header.slice(0, gap), sequence, headerLine, header.slice(gap).trim());
    else if (headerLine > 0) visit(header, sequence, headerLine);
  };
  await file.eachLine((text, line) => {
    if (text.startsWith(">")) {
      finish();
      header = text.slice(1, 16 * LIMITS.nameLength).trim();
      sequence = "";
      headerLine = line;
    } else if (!/^([;#]|\cZ$)/.test(text)) sequence += text;
    if (sequence.length > longest) {
      file.fail(`the sequence is longer than ${formatCount(longest)} characters; ${tooLong}`, headerLine);
    }
  });
  finish();
}
