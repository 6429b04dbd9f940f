import { type ErrorCode, PrimercoverError } from "../../model/errors.js";
import type { PrimersInput } from "../../model/input.js";
import type { Job } from "../../model/job.js";
import { LIMITS } from "../../model/limits.js";
import type { Settings } from "../../model/settings.js";
import { type AnyFile, isFile, toSource } from "../../model/source.js";
import { formatCount, plural } from "../../model/text.js";
import { uniqueNamer } from "../../model/unique-names.js";
import { eachItem, requireList } from "../io/list.js";
import { quote, TextFile } from "../io/text-file.js";
import { eachFastaRecord, isFasta, type VisitSequence } from "./records.js";
import { detached } from "./target-builder.js";

export interface NamedPrimer {
  name: string;
  /** The binding bases. */
  sequence: string;
  /** The whole oligo, where it came with a tail. */
  oligo?: string;
  /** Which of two different tails it has. */
  side?: "left" | "right";
  pools?: number[];
}

export type PrimerSettings = Pick<Settings, "tail" | "leftTail" | "rightTail" | "jordan" | "primerColumns">;

const NOT_A_PRIMER = "is this a reference, given in place of the primers?";

async function readFile(file: TextFile, add: VisitSequence): Promise<void> {
  if (file.opening === "" && !file.isWorkbook) return file.eachLine((text, line) => add("", text, line));
  if (isFasta(file)) return eachFastaRecord(file, 2 * LIMITS.primerBases, NOT_A_PRIMER, add);
  if (file.opening.startsWith("{")) {
    const { primers } = await (await import("./design.js")).parseDesign(file);
    for (const { name, sequence } of primers) add(name, sequence, 0);
  } else if (file.opening.startsWith("##fileformat=VCF")) {
    file.fail("this is a VCF, not primers; are the arguments swapped?");
  } else if (!(await (await import("./sequence-table.js")).readSequenceTable(file, "primers", add))) {
    file.fail('this is not FASTA, a design.json, or a table of primers with a column called "sequence"');
  }
}

/** Primers in upper-case IUPAC codes, each with a name of its own. */
export async function readPrimers(
  input: PrimersInput<AnyFile>,
  role: string,
  job: Job,
  _settings: PrimerSettings = {},
): Promise<NamedPrimer[]> {
  const file = isFile(input) ? await TextFile.open(toSource(input, role), job) : undefined;
  const place = file?.name ?? role;
  const primers: NamedPrimer[] = [];
  const fail = (problem: string, line: number = 0, code: ErrorCode = "INVALID_INPUT"): never => {
    throw new PrimercoverError(code, problem, { file: place, line: line || undefined });
  };
  let textLength = 0;

  const add: VisitSequence = (name, written, line) => {
    const primer = name ? `the primer ${quote(name)}` : "the primer";
    const bare = written.trim().replace(/^5['′’]\s*-?|-?\s?3['′’]$|\s/g, "");
    const stray = /[^ACGTURYSWKMBDHVNacgturyswkmbdhvn]/u.exec(bare);
    if (stray) fail(`${primer} holds ${quote(stray[0])}, which is no base or IUPAC code`, line);
    if (bare === "") fail(`${primer} has no sequence`, line);
    if (bare.length > LIMITS.primerBases) fail(`${primer} has over ${LIMITS.primerBases} bases; ${NOT_A_PRIMER}`, line);
    textLength += name.length;
    if (name.length > LIMITS.nameLength || textLength > LIMITS.textLength) {
      fail(`the name of ${primer} is past the limit on the length of names`, line, "LIMIT_EXCEEDED");
    }
    if (primers.length === LIMITS.primers) {
      fail(`more than the limit of ${formatCount(LIMITS.primers)} primers`, line, "LIMIT_EXCEEDED");
    }
    primers.push({ name: detached(name), sequence: detached(bare.toUpperCase().replaceAll("U", "T")) });
  };

  if (file) {
    await readFile(file, add);
    if (primers.length === 0) fail("there are no primers: the file has no records");
  } else {
    await eachItem(requireList(input, role), role, job, (item) => {
      const { name = "", sequence } = (typeof item === "string" ? { sequence: item } : Object(item)) as NamedPrimer;
      if (typeof name !== "string" || typeof sequence !== "string") fail("expected a sequence or { name, sequence }");
      add(name, sequence, 0);
    });
  }

  const unique = uniqueNamer();
  let renamed = 0;
  for (const primer of primers.filter(({ name }) => name)) {
    const name = unique(primer.name);
    if (name !== primer.name) renamed++;
    primer.name = name;
  }
  for (const [index, primer] of primers.entries()) primer.name ||= unique(`P${index + 1}`);
  if (renamed > 0) job.warnings.push(`${place}: ${plural(renamed, "repeated name")} got a suffix such as _2`);
  return primers;
}
