// Primers in any supported form.
import type { PrimersInput } from "../../model/input.js";
import type { Job } from "../../model/job.js";
import { LIMITS } from "../../model/limits.js";
import { isRecord } from "../../model/options.js";
import type { DesignResult } from "../../model/result.js";
import type { Settings } from "../../model/settings.js";
import { type AnyFile, isFile, toSource } from "../../model/source.js";
import type { Tails } from "../../thermo/oligo.js";
import { eachItem, requireList } from "../io/list.js";
import { TextFile } from "../io/text-file.js";
import { readPrimerFasta, sideOf } from "./primer-fasta.js";
import { type LookUp, type NamedPrimer, PrimerList } from "./primer-list.js";
import { isReport, readReport } from "./primer-reports.js";
import { tailsOf, takeTailsOff } from "./primer-tails.js";
import { isFasta } from "./records.js";

export type PrimerSettings = Tails & Pick<Settings, "primerColumns">;

export interface PrimerSet extends Pick<PrimerList, "primers" | "purposes" | "poolNames"> {
  design?: DesignResult;
}

/** Returns whether the file was a table. */
async function readFile(file: TextFile, list: PrimerList, columns?: string, lookUp?: LookUp): Promise<boolean> {
  if (file.opening === "" && !file.isWorkbook) {
    await file.eachLine((sequence, line) => list.add({ name: "", sequence, line }));
  } else if (isFasta(file)) await readPrimerFasta(file, list);
  else if (isReport(file)) await readReport(file, list);
  else if (file.opening.startsWith("##fileformat=VCF"))
    file.fail("this is a VCF, not primers; are the arguments swapped?");
  else if (await (await import("./primer-table.js")).readPrimerTable(file, list, columns, lookUp)) return true;
  else
    file.fail('this is not FASTA, a design.json, a primer.bed, or a table of primers with a column called "sequence"');
  return false;
}

function addItem(list: PrimerList, item: unknown): void {
  const {
    name = "",
    sequence,
    oligo,
    side,
    pools,
  } = (typeof item === "string" ? { sequence: item } : Object(item)) as NamedPrimer;
  if (typeof name !== "string" || typeof sequence !== "string") list.fail("expected a sequence or { name, sequence }");
  if (oligo !== undefined && typeof oligo !== "string") list.fail("oligo must be a string");
  if (pools !== undefined && !(Array.isArray(pools) && pools.every((pool) => Number.isInteger(pool) && pool > 0))) {
    list.fail("pools must be a list of whole numbers from 1");
  }
  list.add({ name, sequence, oligo, side: sideOf(side), pools: pools?.map(String), line: 0 });
}

async function readDesignPrimers(input: TextFile | DesignResult, role: string): Promise<PrimerSet> {
  const { parseDesign, validDesign } = await import("./design.js");
  const design = input instanceof TextFile ? await parseDesign(input) : validDesign(input, role);
  const primers = design.primers.map(({ name, sequence, oligo, side, pools }) => {
    return { name, sequence, ...(oligo && { oligo }), ...(side && { side }), ...(pools && { pools }) };
  });
  return { primers, design, purposes: new Map(), poolNames: new Map() };
}

/** As `readPrimers` of primers.ts, with what else the input says. */
export async function readPrimerSet(
  input: PrimersInput<AnyFile>,
  role: string,
  job: Job,
  settings: PrimerSettings,
  lookUp?: LookUp,
): Promise<PrimerSet> {
  const file = isFile(input) ? await TextFile.open(toSource(input, role), job) : undefined;
  const unused = () => {
    if (settings.primerColumns)
      job.warnings.push(`${file?.name ?? role}: this is no table, so --primer-columns does not apply`);
  };
  if (file ? file.opening.startsWith("{") : isRecord(input) && "formatVersion" in input) {
    unused();
    return readDesignPrimers(file ?? (input as DesignResult), role);
  }
  const tails = tailsOf(settings);
  const list = new PrimerList(
    file?.name ?? role,
    job,
    file !== undefined,
    LIMITS.primerBases + (tails[0]?.bases.length ?? 0),
  );
  if (!file) await eachItem(requireList(input, role), role, job, (item) => addItem(list, item));
  if (!file || !(await readFile(file, list, settings.primerColumns, lookUp))) unused();
  if (file && list.primers.length === 0) {
    list.fail(`there are no primers: the file has ${list.hasProbes ? "only probes" : "no records"}`);
  }
  list.finish();
  takeTailsOff(list, tails);
  return list;
}
