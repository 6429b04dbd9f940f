// Bracket sequences, such as ACGT[A/G]ACGT. Each becomes a contig of its own with one target on it.
import { degeneracyOf, expand } from "../../model/dna.js";
import { PrimercoverError } from "../../model/errors.js";
import type { FlankedTarget } from "../../model/input.js";
import type { Job } from "../../model/job.js";
import { LIMITS } from "../../model/limits.js";
import { type AnyFile, isFile, toSource } from "../../model/source.js";
import type { TargetTable } from "../../model/targets.js";
import { uniqueNamer } from "../../model/unique-names.js";
import { eachItem, requireList } from "../io/list.js";
import { quote, TextFile } from "../io/text-file.js";
import type { VisitMarker } from "./flank-table.js";
import type { Fail } from "./position.js";
import { rankGiven, rankWritten } from "./ranks.js";
import { eachFastaRecord, isFasta } from "./records.js";
import { detached, TargetBuilder } from "./target-builder.js";

const EXAMPLE = "ACGT[A/G]ACGT";
const NO_BASE = /[^ACGTRYSWKMBDHVNacgtryswkmbdhvn]/u;

/** The target is the longest allele, so that the product of every allele fits the limit. */
function splitBrackets(written: string, fail: Fail): [left: string, target: string, right: string, alleles: string[]] {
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
  return [left, target, right, alleles];
}

/** Gives the last row its alleles. REF is the one that its sequence holds, and a lone code such as R stands for two. */
function addAlleles(rows: TargetBuilder, target: string, written: readonly string[]): void {
  const held = target.toUpperCase();
  const isCode = written.length === 1 && held.length === 1 && degeneracyOf(held) < 4;
  const [ref, ...alts] = isCode ? expand(held) : new Set([held, ...written.map((one) => one.toUpperCase() || "-")]);
  if (alts.length === 0) return;
  rows.ref(detached(ref));
  rows.alt(detached(alts.join()));
}

async function readFile(file: TextFile, add: VisitMarker): Promise<void> {
  if (file.opening === "" && !file.isWorkbook) return file.eachLine((text, line) => add("", text, line));
  if (isFasta(file)) {
    const tooLong = "a reference goes with --reference";
    return eachFastaRecord(file, LIMITS.rowLength, tooLong, (name, sequence, line) => add(name, sequence, line));
  }
  if (await (await import("./flank-table.js")).readFlankTable(file, add)) return;
  if (await (await import("./primer3-targets.js")).readPrimer3Targets(file, add)) return;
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

  const add: VisitMarker = (given, written, line, ranks) => {
    rows.line = line;
    const name = detached(given) || `target${rows.count + 1}`;
    const [left, target, right, alleles] = splitBrackets(written, (problem) =>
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
    addAlleles(rows, target, alleles);
    if (ranks) rankWritten(rows, ...ranks);
    reference[contig] = detached(left + target + right);
  };

  if (file) await readFile(file, add);
  else {
    await eachItem(requireList(input, "flanks"), "flanks", job, (item) => {
      const { name = "", sequence } = Object(item) as FlankedTarget;
      if (typeof name !== "string" || typeof sequence !== "string") rows.fail("expected { name, sequence }");
      add(name, sequence, 0);
      rankGiven(rows, item as object);
    });
  }
  rows.line = 0;
  if (rows.count === 0) rows.fail(`there are no targets: the ${file ? "file has no records" : "list is empty"}`);
  return { reference, targets: rows.finish() };
}
