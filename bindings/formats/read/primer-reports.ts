// What Primer3 and Primer-BLAST print. Their pairs for one template are alternatives, so each rank is a pool of its own.
import type { TextFile } from "../io/text-file.js";
import type { PrimerList } from "./primer-list.js";
import { roleOf } from "./primer-words.js";

const TEMPLATE = /^(?:SEQUENCE_ID=|PRIMER_SEQUENCE_ID=|PRIMER PICKING RESULTS FOR )(.*)/;
/** Primer3's records, its formatted output, and Primer-BLAST's page. */
const RECORD = /^PRIMER_(LEFT|RIGHT|INTERNAL(?:_OLIGO)?)(?:_(\d+))?_SEQUENCE=(.*)/;
const FORMATTED = /^(?:(\d+) )?(LEFT[ _]PRIMER|RIGHT[ _]PRIMER|INTERNAL[ _]OLIGO|HYB OLIGO)\s+\d.*\s([a-z]+)$/i;
const BLAST = /^(Forward primer|Reverse primer|Internal oligo)[\s,]+([A-Z]{4,})(?:[\s,]|$)/;
const BLAST_PAIR = /^Primer pair (\d+)[\s,]*$/;

export function isReport({ opening }: TextFile): boolean {
  if (/^(?:(?:PRIMER|SEQUENCE)_[A-Z0-9_]+=|PRIMER PICKING RESULTS|(?:LEFT|RIGHT) PRIMER +\d)/m.test(opening))
    return true;
  return /^Primer pair \d+[ \t,]*$/m.test(opening) && /Self complementarity/.test(opening);
}

export const ALTERNATIVES = "pairs of different rank are alternatives, so each rank was made a pool of its own";

export async function readReport(file: TextFile, list: PrimerList): Promise<void> {
  let [template, templates, rank, ranks] = ["", 0, 1, 1];
  await file.eachLine((text, line) => {
    if (text.length > 1000) return;
    const add = (kind: string, sequence: string) => {
      const role = /^internal/i.test(kind) ? "probe" : roleOf(kind);
      const assay = `${template || `template${templates + 1}`}_${rank}`;
      list.add({ name: `${assay}_${role?.toUpperCase()}`, sequence, line, role, assay, pools: [String(rank)] });
      ranks = Math.max(ranks, rank);
    };
    const [named, record, formatted, blast, pair] = [TEMPLATE, RECORD, FORMATTED, BLAST, BLAST_PAIR].map((pattern) =>
      pattern.exec(text),
    );
    if (text.startsWith("PRIMER_ERROR=")) file.warn(`line ${line}: Primer3 reports an error: ${text.slice(13)}`);
    else if (text === "=") [template, templates] = ["", templates + 1];
    else if (named) template = named[1].trim();
    else if (text.startsWith("OLIGO ")) rank = 1;
    else if (pair) rank = Number(pair[1]);
    else if (blast) add(blast[1], blast[2]);
    else if (record) {
      rank = Number(record[2] ?? 0) + 1;
      add(record[1], record[3]);
    } else if (formatted) {
      if (formatted[1]) rank = Number(formatted[1]) + 1;
      add(formatted[2], formatted[3]);
    }
  });
  if (ranks > 1) file.note(ALTERNATIVES);
}
