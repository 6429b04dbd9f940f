// Reads a stored design.json. Fields that this version does not know are kept, as later versions may add some.

import { PrimercoverError } from "../../model/errors.js";
import { Job } from "../../model/job.js";
import { LIMITS } from "../../model/limits.js";
import { optionRows } from "../../model/option-table.js";
import { isRecord, shortfall } from "../../model/options.js";
import { type DesignResult, FORMAT_VERSION } from "../../model/result.js";
import { type AnyFile, isFile, toSource } from "../../model/source.js";
import { quote, TextFile } from "../io/text-file.js";

/** Returns undefined for a good value, or the path below it and what is wrong there. */
type Shape = (value: unknown) => string | undefined;

const test =
  (wanted: string, fine: (value: unknown) => boolean): Shape =>
  (value) =>
    fine(value) ? undefined : value === undefined ? " is missing" : ` is not ${wanted}`;
const optional =
  (shape: Shape): Shape =>
  (value) =>
    value === undefined ? undefined : shape(value);
const orNull =
  (shape: Shape): Shape =>
  (value) =>
    value === null ? undefined : shape(value);

const text = test("text", (value) => typeof value === "string");
const number = test("a number", Number.isFinite);
const count = test("a whole number", (value) => Number.isSafeInteger(value) && (value as number) >= 0);
const flag = test("true or false", (value) => typeof value === "boolean");
const bases = test("a run of bases", (value) => typeof value === "string" && /^[ACGTRYSWKMBDHVN]+$/.test(value));
const anObject = test("an object", isRecord);
const side = test('"left" or "right"', (value) => value === "left" || value === "right");
const range = test("two numbers", (value) =>
  Array.isArray(value) && value.length === 2 && value.every(Number.isFinite));
const aList = test("a list", Array.isArray);

const list =
  (item: Shape): Shape =>
  (value) => {
    if (!Array.isArray(value)) return aList(value);
    const index = value.findIndex((member) => item(member));
    return index < 0 ? undefined : `[${index}]${item(value[index])}`;
  };

function object(fields: Record<string, Shape>): Shape {
  const entries = Object.entries(fields);
  return (value) => {
    if (!isRecord(value)) return anObject(value);
    for (const [name, shape] of entries) {
      const problem = shape(value[name]);
      if (problem) return `.${name}${problem}`;
    }
    return undefined;
  };
}

const SPAN = { start: count, end: count };
const PLACE = {
  name: text,
  tileOf: optional(text),
  contig: text,
  ...SPAN,
  ref: optional(text),
  alt: optional(text),
  priority: optional(number),
  required: optional(flag),
};
const COVERED = object({
  ...PLACE,
  status: test('"covered" or "uncovered"', (value) => value === "covered"),
  amplicon: object({
    start: count,
    end: count,
    left: text,
    right: text,
    mismatches: optional(object({ left: count, right: count })),
    readOne: optional(side),
    sequence: optional(bases),
    alternates: optional(list(object({ name: text, side, ...SPAN }))),
  }),
  kept: optional(flag),
  relaxed: optional(list(text)),
  concerns: optional(list(object({ kind: text, cause: text, advice: text }))),
  pool: optional(count),
  products: optional(count),
});
const UNCOVERED = object({ ...PLACE, reason: text, advice: optional(text), leftOut: optional(flag) });

const ROUND = object({
  number: count,
  unchanged: count,
  added: list(text),
  replaced: list(text),
  dropped: list(text),
  lost: list(text),
  tubes: list(object({ pool: count, remove: list(text), add: list(text) })),
  retired: list(
    object({ name: text, sequence: bases, oligo: optional(bases), side: optional(side), failed: optional(flag) }),
  ),
  failedEnds: list(object({ contig: text, position: count, side })),
  files: list(text),
});

/** A later release may know more algorithms, so a choice need only be text. */
const SETTINGS: Shape = (value) => {
  const problem = object({ primerLength: count, maxAmplicon: count, algorithm: text })(value);
  if (problem) return problem;
  for (const row of optionRows()) {
    const setting = (value as Record<string, unknown>)[row.name];
    if (setting === undefined || (row.type === "choice" && typeof setting === "string")) continue;
    const wanted = shortfall(row, setting);
    if (wanted) return `.${row.name} is not ${wanted}`;
  }
  return undefined;
};

const DESIGN = object({
  version: text,
  checksums: object({ targets: text, sequence: text, candidates: text }),
  settings: SETTINGS,
  summary: object({
    primerCount: count,
    newPrimerCount: optional(count),
    covered: count,
    uncovered: count,
    lowerBound: orNull(count),
    optimal: flag,
    tmRange: optional(orNull(range)),
    extensibleDimers: optional(orNull(count)),
    offTarget: optional(orNull(count)),
    backgroundProducts: optional(count),
    extraProducts: optional(count),
  }),
  primers: list(
    object({
      name: text,
      sequence: bases,
      targets: count,
      gc: number,
      tm: number,
      hairpin: number,
      selfDimer: number,
      oligo: optional(bases),
      side: optional(side),
      offTarget: optional(count),
      degeneracy: optional(count),
      kept: optional(flag),
      pools: optional(list(count)),
    }),
  ),
  targets: list((value) => (isRecord(value) && value.status === "uncovered" ? UNCOVERED : COVERED)(value)),
  coverage: list(count),
  method: anObject,
  filters: optional(
    object({ sites: count, removed: (value) => anObject(value) ?? list(count)(Object.values(value as object)) }),
  ),
  pools: optional(
    list(object({ pool: count, primers: list(text), targets: count, dimers: count, offTarget: optional(count) })),
  ),
  regions: optional(list(object({ ...PLACE, amplicons: count, coveredBases: count, gaps: list(object(SPAN)) }))),
  contigs: optional(list(object({ name: text, length: count }))),
  tradeOff: optional(
    list(
      object({
        maxOffTarget: orNull(count),
        primerCount: count,
        covered: count,
        offTarget: count,
        extensibleDimers: orNull(count),
      }),
    ),
  ),
  dimers: optional(list(object({ a: text, b: text, deltaG: number }))),
  round: optional(ROUND),
  warnings: list(text),
  notes: list(text),
});

/** Where the parts of a well-formed design disagree with each other. */
function contradiction({ summary, primers, targets, regions = [] }: DesignResult): string | undefined {
  const names = new Set(primers.map(({ name }) => name));
  if (names.size < primers.length) return "two primers have the same name";
  if (summary.primerCount !== primers.length) return "summary.primerCount is not the number of primers";
  for (const [index, { sequence, oligo = sequence }] of primers.entries()) {
    if (sequence.length > LIMITS.primerBases) return `primers[${index}] has over ${LIMITS.primerBases} bases`;
    if (!oligo.endsWith(sequence)) return `primers[${index}].oligo does not end with its sequence`;
  }
  const tiled = new Set(regions.map(({ name }) => name));
  let covered = 0;
  for (const [index, target] of targets.entries()) {
    if (target.tileOf !== undefined && !tiled.has(target.tileOf)) {
      return `targets[${index}] is a tile of ${quote(target.tileOf)}, which is not among the regions`;
    }
    if (target.end < target.start) return `targets[${index}] ends before it starts`;
    if (target.status !== "covered") continue;
    covered++;
    const { start, end, left, right, sequence, alternates } = target.amplicon;
    if (end <= start) return `targets[${index}].amplicon ends before it starts`;
    if (sequence && sequence.length !== end - start) return `targets[${index}].amplicon.sequence has the wrong length`;
    const unknown = alternates?.find(({ name }) => !names.has(name))?.name ?? (names.has(left) ? right : left);
    if (!names.has(unknown)) return `targets[${index}] uses the primer ${quote(unknown)}, which is not listed`;
  }
  const agrees = summary.covered === covered && summary.uncovered === targets.length - covered;
  return agrees ? undefined : "the summary's counts are not those of the targets";
}

/** JSON.parse cannot be stopped and ends the process when the heap is full, so values are counted first. */
function hasTooManyValues(bytes: Uint8Array): boolean {
  let weight = 0;
  for (let at = 0; at < bytes.length; at++) {
    if (bytes[at] === 0x2c) weight += 1;
    else if ((bytes[at] | 0x20) === 0x7b) weight += 4;
  }
  return weight > 20 * LIMITS.targets;
}

export async function parseDesign(file: TextFile): Promise<DesignResult> {
  if (!file.opening.startsWith("{"))
    file.fail(file.opening || file.isWorkbook ? "this is not a design.json" : "the file is empty");
  const bytes = await file.whole(LIMITS.designBytes);
  if (hasTooManyValues(bytes))
    file.fail("this holds more values than the limit for a design", undefined, "LIMIT_EXCEEDED");
  let design: DesignResult;
  try {
    design = JSON.parse(file.text(bytes));
  } catch (cause) {
    const problem = `the JSON is cut off or malformed (${(cause as Error).message})`;
    throw new PrimercoverError("INVALID_INPUT", problem, { file: file.name, cause });
  }
  return validDesign(design, file.name);
}

/** Refuses what is no design, or one whose parts disagree. `file` is what messages call it. */
export function validDesign(design: DesignResult, file: string): DesignResult {
  const fail = (problem: string): never => {
    throw new PrimercoverError("INVALID_INPUT", problem, { file });
  };
  const version: unknown = design.formatVersion;
  if (typeof version === "number" && version > FORMAT_VERSION) {
    fail(`this has format version ${version}, and this primercover reads up to ${FORMAT_VERSION}; upgrade it`);
  }
  if (version !== FORMAT_VERSION) fail("this is not a design.json: it has no valid formatVersion");
  if (design.checksums === undefined && isRecord(design.summary) && "products" in design.summary) {
    fail("this is the result of a check, not a design");
  }
  const problem = DESIGN(design)?.slice(1) ?? contradiction(design);
  return problem ? fail(`this is not a valid design: ${problem}`) : design;
}

export async function readDesign(file: AnyFile): Promise<DesignResult> {
  if (!isFile(file)) {
    throw new PrimercoverError("INVALID_INPUT", "a design must be a Blob or bytes; for paths, import primercover/node");
  }
  return parseDesign(await TextFile.open(toSource(file, "design"), new Job()));
}
