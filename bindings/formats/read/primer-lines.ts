// Primers as they are pasted from a paper or a message: a label on a line of its own, or before bases in groups.
import { isComment, isFootnote, type Row, type Table } from "../io/table.js";
import { quote, type TextFile } from "../io/text-file.js";
import { basesIn, isNearlyBases, LONGEST_WRITTEN } from "./oligo-text.js";
import type { PrimerList } from "./primer-list.js";
import { roleInCell, splitName } from "./primer-words.js";

interface Line {
  label: string;
  sequence: string;
  /** The sequence is written in groups of bases. */
  grouped?: boolean;
}

const LONGEST_GROUP = 10;

/** Groups are known by their equal size, since a label such as "R" or "ACTB" may be spelt in the letters of bases. */
function splitLine(text: string): Line {
  const words = text
    .slice(0, 2 * LONGEST_WRITTEN)
    .replace(/[:=](?=\S)/, "$& ")
    .replace(/(5\W{1,2}) | (?=\W?3\W$)/g, "$1")
    .split(/\s+/);
  const sizeOf = (at: number) =>
    (/^(?:\W*5\W.*-|\W*5\W+)?([ACGTURYSWKMBDHVNI]+)(?:-.*|\W*3\W)?$/i.exec(words[at] ?? "")?.[1] ?? "").length;
  const last = words.length - 1;
  const size = sizeOf(last - 1);
  let from = last;
  if (size > 1 && size <= LONGEST_GROUP && sizeOf(last) > 0 && sizeOf(last) <= size + 2) {
    while (sizeOf(from - 1) === size) from--;
    if (sizeOf(from - 1) < size && /^(?:5\W+)?[ACGT]+$/.test(words[from - 1] ?? "")) from--;
  }
  const grouped = last - from >= 2;
  if (!grouped) from = last;
  const [label, sequence] = [words.slice(0, from).join(" "), words.slice(from).join(" ")];
  const isSequence = grouped || basesIn(sequence).length >= 8 || (sequence.length >= 8 && isNearlyBases(sequence));
  const bare = (name: string) => name.replace(/\s*\(?5\W+(?:to\W*)?3\W*$|[\s:=–-]+$/g, "");
  return isSequence ? { label: bare(label), sequence, grouped } : { label: bare(text), sequence: "" };
}

/** Whether lines are of this kind. Columns that spaces part, and bare sequences, are read as a table. */
export function linesLayout(head: readonly Row[]): { kind: "lines" } | undefined {
  const rows = head.filter((row) => !isComment(row) && !isFootnote(row));
  if (rows.some(({ cells }) => cells.length > 1 || /[\t,;|]/.test(cells[0]))) return undefined;
  const lines = rows.map(({ cells }) => splitLine(cells[0]));
  // Bases in a label mean a second column of them, and a label among bare sequences is more likely a spoilt one.
  if (lines.some(({ label }) => /[ACGT]{8}/i.test(label.replace(/\s/g, "")))) return undefined;
  const alone = lines.filter(({ sequence }, at) => !sequence && lines[at + 1]?.sequence);
  const named = lines.every(({ label, sequence }, at) => label || !sequence || lines[at - 1]?.sequence === "");
  const sided = lines.some(({ label, sequence }) => sequence && roleInCell(label) && label.includes(" "));
  return (named && (alone.length > 1 || sided)) || lines.some(({ label, grouped }) => label && grouped)
    ? { kind: "lines" }
    : undefined;
}

export async function readLines(file: TextFile, { each }: Table<unknown>, list: PrimerList): Promise<void> {
  /** A label that waits for its sequence, and the title above some labels that say only a side. */
  let waiting: Row | undefined;
  let [title, pairs] = ["", 0];
  const takeAsTitle = (isLast: boolean) => {
    if (!waiting) return;
    const [label] = waiting.cells;
    if (isLast || roleInCell(label) || splitName(label).role)
      file.fail(`${quote(label)} has no sequence`, waiting.line);
    [title, waiting] = [label, undefined];
  };
  await each((row) => {
    if (isComment(row) || isFootnote(row)) return;
    const { label, sequence } = splitLine(row.cells.join(" "));
    if (label) {
      takeAsTitle(false);
      waiting = { cells: [label], line: row.line };
    }
    if (!sequence) return;
    const name = waiting?.cells[0] ?? "";
    const role = roleInCell(name);
    if (role === "left") pairs++;
    const assay = role && (title || `pair ${pairs}`);
    list.add({ name: role && title ? `${title}_${name}` : name, sequence, line: row.line, role, assay });
    waiting = undefined;
  });
  takeAsTitle(true);
}
