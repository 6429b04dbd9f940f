// GFF3 and GTF. Both count from 1, with the end included.
import { listNames } from "../../model/contig-names.js";
import { plural } from "../../model/text.js";
import type { TextFile } from "../io/text-file.js";
import { parsePosition } from "./position.js";
import { featureColumns } from "./row-shapes.js";
import { detached, type TargetBuilder } from "./target-builder.js";

/** Features that stand for a whole sequence. NCBI's "region" does where it starts at the first base. */
const WHOLE = /^(?:region|chromosome|(?:super)?contig|scaffold|source|databank_entry)$/;

function unescaped(text: string): string {
  try {
    return text.includes("%") ? decodeURIComponent(text) : text;
  } catch {
    return text;
  }
}

/** GFF3 writes `key=value`, and GTF `key "value"`. */
function nameIn(attributes: string, type: string): string {
  const values = new Map<string, string>();
  // A spreadsheet quotes the whole cell, and doubles the quotes in it.
  const plain = /^".*"$/.test(attributes) ? attributes.slice(1, -1).replaceAll('""', '"') : attributes;
  for (const [, key, quoted, bare] of plain.matchAll(/(?:^|;) *(\w+)(?: +"([^"]*)"|[= ]([^;]*))/g)) {
    if (!values.has(key)) values.set(key, quoted ?? unescaped(bare.trim()));
  }
  const keys = ["Name", `${type}_name`, "ID", `${type}_id`, "gene_name", "gene_id", "Parent"];
  return keys.map((key) => values.get(key)).find(Boolean) ?? "";
}

/**
 * `feature` lists the types to read. Without it a mask takes every type, and targets must be of one: an annotation
 * describes each gene several times over, and only the user knows which is meant.
 */
export async function readGff(file: TextFile, rows: TargetBuilder, isMask: boolean, feature?: string): Promise<void> {
  const wanted = feature?.split(",").map((type) => type.trim().toLowerCase());
  const types = new Map<string, string>();
  const spans = new Set<string>();
  let [repeats, wholes] = [0, 0];
  await file.eachLine((text, line) => {
    if (text.startsWith("##FASTA") || text.startsWith(">")) return true;
    if (/^(?:"?#|track\s+\w+=|browser\s|\cZ$)/.test(text)) return false;
    rows.line = line;
    const columns = featureColumns(text);
    if (columns.length < 8) rows.fail("a feature has nine columns, and this has fewer; is the file cut off?");
    const type = columns[2].trim();
    const key = type.toLowerCase();
    if (columns[8]?.includes("Is_circular=true")) rows.facts.circular = true;
    if (!wanted && WHOLE.test(key) && columns[3] === "1") return void wholes++;
    if (!types.has(key) && types.size < 1000) types.set(detached(key), detached(type));
    if (wanted ? !wanted.includes(key) : !isMask && types.size > 1) return false;
    const contig = rows.contigIndex(detached(unescaped(columns[0].trim())));
    const first = parsePosition(columns[3].trim(), "start", rows.fail);
    const last = parsePosition(columns[4].trim(), "end", rows.fail);
    if (first === 0) rows.fail("GFF3 and GTF count from 1, so there is no position 0");
    // Transcripts share most of their exons.
    if (!isMask && spans.size === spans.add(`${contig} ${first} ${last}`).size) return void repeats++;
    rows.addWritten(contig, first, last, "1-based");
    if (!isMask) rows.name(detached(nameIn(columns[8]?.trim() ?? "", key)));
    return false;
  });
  const found = listNames([...types.values()]);
  const absent = wanted?.filter((type) => !types.has(type)) ?? [];
  if (absent.length > 0)
    file.fail(`no feature has the type ${listNames(absent)}, which --feature names. It has ${found}`);
  if (!wanted && !isMask && types.size > 1) {
    const example = types.get("exon") ?? types.values().next().value;
    file.fail(`it has features of the types ${found}. Say which are targets, as in --feature ${example}`);
  }
  file.note(`read ${plural(rows.count, "feature")}${wanted ? "" : ` of the type ${found}`}, counting from 1`);
  if (repeats > 0) file.note(`skipped ${plural(repeats, "feature")} with the same span as an earlier one`);
  if (wholes > 0)
    file.note(`skipped ${plural(wholes, "feature")} that only describe${wholes > 1 ? "" : "s"} a sequence`);
}
