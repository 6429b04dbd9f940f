import { LIMITS } from "../../model/limits.js";
import { formatCount } from "../../model/text.js";
import type { TextFile } from "../io/text-file.js";

/** A sequence as it was written, with its name, which may be empty. */
export type VisitSequence = (name: string, sequence: string, line: number) => void;

export function isFasta(file: TextFile): boolean {
  return /^([;#].*[\r\n]\s*)*>/.test(file.opening);
}

/** Reads FASTA of short records, such as primers or flanks. `tooLong` says what a longer one probably means. */
export async function eachFastaRecord(
  file: TextFile,
  longest: number,
  tooLong: string,
  visit: VisitSequence,
): Promise<void> {
  let [name, sequence, headerLine] = ["", "", 0];
  await file.eachLine((text, line) => {
    if (text.startsWith(">")) {
      if (headerLine > 0) visit(name, sequence, headerLine);
      [name, sequence, headerLine] = [
        text
          .slice(1, LIMITS.nameLength + 2)
          .trim()
          .split(/\s/, 1)[0],
        "",
        line,
      ];
    } else if (!/^([;#]|\cZ$)/.test(text)) sequence += text;
    if (sequence.length > longest) {
      file.fail(`the sequence is longer than ${formatCount(longest)} characters; ${tooLong}`, headerLine);
    }
  });
  if (headerLine > 0) visit(name, sequence, headerLine);
}
