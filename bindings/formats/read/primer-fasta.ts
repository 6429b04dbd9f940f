// Primers as FASTA. Ours has pools and tails after each name; PrimerPooler's has records for tails, and pools before names.
import type { TextFile } from "../io/text-file.js";
import { DYE, LONGEST_WRITTEN } from "./oligo-text.js";
import { NOT_A_PRIMER, type PrimerList, poolLabels, type WrittenPrimer } from "./primer-list.js";
import { describesProbe, roleInCell, splitName } from "./primer-words.js";
import { eachFastaRecord } from "./records.js";

/** The `key=value` pairs of a description, or of the last column of a primer.bed. */
export function attributesOf(text: string): Map<string, string> {
  return new Map(
    Array.from(text.matchAll(/(?:^|[\s;])(\w+)=([^\s;]*)/g), ([, key, value]) => [key.toLowerCase(), value]),
  );
}

export function sideOf(text: string | undefined): WrittenPrimer["side"] {
  return text === "left" || text === "right" ? text : undefined;
}

export function readPrimerFasta(file: TextFile, list: PrimerList): Promise<void> {
  /** By the last letter of the names that they go on. */
  const tags = new Map<string, string>();
  return eachFastaRecord(file, LONGEST_WRITTEN, NOT_A_PRIMER, (name, sequence, line, description) => {
    if (/^tag[FRB]$/.test(name)) {
      if (tags.size === 0) file.note("records such as tagF were read as tails of the primers that follow them");
      return void tags.set(name[3], sequence);
    }
    const primer: WrittenPrimer = { name, sequence, line };
    let tail = tags.get(name.slice(-1));
    const fixed = name[0] === "@" && /^@(\d+):(.*)/.exec(name);
    if (fixed) [primer.pools, primer.name] = [[fixed[1]], fixed[2]];
    if (description?.includes("=")) {
      const attributes = attributesOf(description);
      const pools = attributes.get("pools") ?? attributes.get("pool");
      if (pools !== undefined) primer.pools = poolLabels(pools);
      if (/^[ACGTRYSWKMBDHVN]+$/.test(attributes.get("tail") ?? "")) tail = attributes.get("tail");
      primer.side = sideOf(attributes.get("side"));
    }
    const remark = description?.replace(/\S+=\S*/g, "").trim();
    if (remark) {
      primer.role = /^(?:\w+ )?probe$/i.test(remark) ? "probe" : roleInCell(remark);
      primer.hint = describesProbe(remark) ? "probe" : DYE.test(remark) ? "dye" : undefined;
      // In ">N1 forward", the name is the assay's.
      if (primer.role && !splitName(primer.name).role) primer.assay = primer.name;
    }
    if (tail) primer.oligo = tail + sequence;
    list.add(primer);
  });
}
