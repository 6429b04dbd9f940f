// Bracket sequences, such as ACGT[A/G]ACGT. Each becomes a contig of its own with one target on it.
import { PrimercoverError } from "../../model/errors.js";
import type { FlankedTarget } from "../../model/input.js";
import type { Job } from "../../model/job.js";
import { LIMITS } from "../../model/limits.js";
import { type AnyFile, isFile, toSource } from "../../model/source.js";
import type { TargetTable } from "../../model/targets.js";
import { uniqueNamer } from "../../model/unique-names.js";
import { eachItem, requireList } from "../io/list.js";
import { quote, TextFile } from "../io/text-file.js";
import type { Fail } from "./position.js";
import { eachFastaRecord, isFasta, type VisitSequence } from "./records.js";
import { detached, TargetBuilder } from "./target-builder.js";

const EXAMPLE = "ACGT[A/G]ACGT";
const NO_BASE = /[^ACGTRYSWKMBDHVNacgtryswkmbdhvn]/u;

/** The target is the longest allele, so that the product of every allele fits the limit. */
function splitBrackets(written: string, fail: Fail): [left: string, target: string, right: string] {
  const parts = written.replace(/\s/g, "").split(/([[\]])/, 6);
  if (parts.length === 1) fail(`has no target in brackets, as in ${EXAMPLE}`);
  const [left, open, inside, close, right] = parts;
  if (open !== "[" || close !== "]") fail("has a bracket without its partner");
  if (parts.length > 5) fail("has more than one pair of brackets; write the other variants as IUPAC codes, such as R");
  const alleles = inside.split("/").map((allele) => allele.replace(/^[-*]+$/, ""));
  const stray = NO_BASE.exec(left + alleles.join("") + right);
  if (stray) fail(`holds ${quote(stray[0])}, which is no base or IUPAC code`);
  const target = alleles.reduce((longest, allele) => (allele.length > longest.length ? allele : longest));
  if (target === "") fail("has no bases in its brackets");
  return [left, target, right];
}

async function readFile(file: TextFile, add: VisitSequence): Promise<void> {
  if (file.opening === "" && !file.isWorkbook) return file.eachLine((text, line) => add("", text, line));
  if (isFasta(file)) return eachFastaRecord(file, LIMITS.rowLength, "a reference goes with --reference", add);
  if (await (await import("./flank-table.js")).readFlankTable(file, add)) return;
  file.fail(`no bracket sequence, such as ${EXAMPLE}, was found; positions go with --targets and --reference`);
}

export async function readFlanks(
  input: readonly FlankedTarget[] | AnyFile,
  job: Job,
): Promise<{ reference: Record<string, string>; targets: TargetTable }> {
  const file = isFile(input) ? await TextFile.open(toSource(input, "flanks"), job) : undefined;
  const rows: TargetBuilder = new TargetBuilder(file?.name ?? "flanks");
  // With no prototype, a marker may be called "__proto__".
  const reference: Record<string, string> = Object.create(null);
  const unique = uniqueNamer();
  let bases = 0;

  const add: VisitSequence = (given, written, line) => {
    rows.line = line;
    const name = detached(given) || `target${rows.count + 1}`;
    const [left, target, right] = splitBrackets(written, (problem) =>
      rows.fail(`the sequence of ${quote(name)} ${problem}`),
    );
    bases += written.length;
    if (bases > LIMITS.heldBytes) {
      const problem = `the flanks are past the limit of ${LIMITS.heldBytes / 2 ** 20} MB; use --reference and --targets`;
      throw new PrimercoverError("LIMIT_EXCEEDED", problem, { file: file?.name ?? "flanks" });
    }
    // Contig names end up in BED files, where a space would split the column.
    const contig = unique(name.replace(/\s/g, "_"));
    rows.add(rows.contigIndex(contig), left.length, left.length + target.length);
    rows.name(name);
    reference[contig] = detached(left + target + right);
  };

  if (file) await readFile(file, add);
  else {
    await eachItem(requireList(input, "flanks"), "flanks", job, (item) => {
      const { name = "", sequence } = Object(item) as FlankedTarget;
      if (typeof name !== "string" || typeof sequence !== "string") rows.fail("expected { name, sequence }");
      add(name, sequence, 0);
    });
  }
  rows.line = 0;
  if (rows.count === 0) rows.fail(`there are no targets: the ${file ? "file has no records" : "list is empty"}`);
  return { reference, targets: rows.finish() };
}
