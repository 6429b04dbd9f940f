import { PrimercoverError } from "./errors.js";
import type { DesignOptions } from "./input.js";
import {
  appliesTo,
  type Command,
  flagOf,
  labelOf,
  MOST_DEGENERATE,
  type OptionRow,
  optionRows,
} from "./option-table.js";
import type { Settings } from "./settings.js";
import { type AnyFile, isFile } from "./source.js";
import { either, refuseUnsupported } from "./support.js";
import { formatCount } from "./text.js";

export type { OptionRow } from "./option-table.js";

const DEFAULT_BEAM = 100;
/** What `tm` brings with it. */
const TM_ANCHOR = 15;
const TM_DROP = 10;
/** From this Tm up, primers are for ordinary PCR, and have at least this many bases. */
const ORDINARY = { tm: 55, minLength: 18 };
const TM_OFF_TARGET_LENGTH = 1000;
const LONGEST_TAIL = 200;

function invalid(problem: string): never {
  throw new PrimercoverError("INVALID_OPTION", problem);
}

function shown(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value.length > 40 ? `${value.slice(0, 40)}…` : value);
  if (typeof value === "function") return "a function";
  if (typeof value === "object" && value !== null) return Array.isArray(value) ? "a list" : "an object";
  return String(value);
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value) && !isFile(value);
}

/** What the value should have been, or undefined where it is fine. */
export function shortfall(row: OptionRow, value: unknown): string | undefined {
  const unless = (fine: boolean, wanted: string) => (fine ? undefined : wanted);
  switch (row.type) {
    case "integer":
    case "number": {
      const whole = row.type === "integer";
      const fine = typeof value === "number" && value >= row.min && value <= row.max;
      if (fine && (!whole || Number.isInteger(value))) return undefined;
      return `a ${whole ? "whole " : ""}number from ${formatCount(row.min)} to ${formatCount(row.max)}`;
    }
    case "choice":
      return unless(row.choices.includes(value as string), either(row.choices));
    case "switch":
      return unless(typeof value === "boolean", "true or false");
    case "text":
      return unless(typeof value === "string" && value !== "", "text");
    case "words":
      return unless(
        Array.isArray(value) && value.every((word) => typeof word === "string" && word !== ""),
        "a list of names",
      );
    case "dna":
      return unless(
        typeof value === "string" && value.length <= LONGEST_TAIL && /^[ACGTRYSWKMBDHVN]+$/i.test(value),
        `1 to ${LONGEST_TAIL} bases or IUPAC codes`,
      );
    case "names":
      return unless(
        isRecord(value) &&
          !(value instanceof Map) &&
          Object.entries(value).every(([from, to]) => from !== "" && typeof to === "string" && to !== ""),
        "an object that maps names to names",
      );
    case "file": {
      const other =
        row.or === "list"
          ? Array.isArray(value) || (isRecord(value) && "formatVersion" in value)
          : row.or === "sequences" && isRecord(value);
      const or = row.or ? `, or ${row.or === "list" ? "a list" : "sequences by name"}` : "";
      return unless(isFile(value) || other, `a Blob or bytes${or} (for paths, import primercover/node)`);
    }
  }
}

function checkControl(name: string, value: unknown): boolean {
  if (name === "signal" && typeof (value as AbortSignal | null)?.aborted !== "boolean") {
    invalid(`signal must be an AbortSignal, not ${shown(value)}`);
  }
  if (name === "onProgress" && typeof value !== "function") {
    invalid(`onProgress must be a function, not ${shown(value)}`);
  }
  return name === "signal" || name === "onProgress";
}

function refuseUnknown(name: string, rows: readonly OptionRow[]): never {
  const letters = name.replace(/[-_]/g, "");
  const meant = rows.find((row) => row.name.toLowerCase() === letters.toLowerCase() || row.short === letters);
  invalid(`there is no option ${shown(name)}${meant ? `; did you mean ${meant.name}?` : ""}`);
}

/** A question for a GC limit that looks like a share of 1, or nothing. */
export function asShare(name: "minGc" | "maxGc", value: number = 0): string {
  return value > 0 && value < 1 ? `. ${flagOf(name)} is in per cent: did you mean ${Math.round(100 * value)}?` : "";
}

function checkRelations(settings: Settings, command: Command): void {
  const ordered = (low: keyof Settings, high: keyof Settings) => {
    if ((settings[low] as number) > (settings[high] as number)) {
      invalid(
        `${labelOf(low)} is ${settings[low]}, which is above ${labelOf(high)}, ${settings[high]}${high === "maxGc" ? asShare("maxGc", settings.maxGc) : ""}`,
      );
    }
  };
  ordered("minGc", "maxGc");
  ordered("minTm", "maxTm");
  if (settings.sodium === 0 && settings.magnesium <= settings.dntp) {
    invalid("--sodium is 0 and --dntp binds all of --magnesium, so no primer would anneal");
  }
  if (command === "check") return;
  const { primerLength, maxAmplicon, mismatches, exactEnd } = settings;
  ordered("minAmplicon", "maxAmplicon");
  ordered("minLength", "maxLength");
  if (settings.tile && settings.pools === 1)
    invalid("--tile needs --pools 2 or more, since neighbouring amplicons overlap");
  if (settings.tm !== undefined) return;
  ordered("gcClamp", "primerLength");
  if (mismatches > 0 && exactEnd >= primerLength) {
    invalid(`${labelOf("exactEnd")} is ${exactEnd}, which leaves no base of ${primerLength} for --mismatches`);
  }
  if (command === "design" && maxAmplicon < 2 * primerLength) {
    invalid(`${labelOf("maxAmplicon")} is ${maxAmplicon}, too short for two primers of ${primerLength} bases`);
  }
}

/**
 * Checks options and fills in the defaults. `extra` rows are a command's own options, whose values come back beside
 * the settings. An option that holds its fixed default asks for nothing, so a result's settings are valid options.
 */
export function resolveOptions<Extra extends object = object>(
  options: DesignOptions<AnyFile> | object,
  command: Command,
  extra: readonly OptionRow[] = [],
): Settings & Extra {
  if (!isRecord(options)) invalid(`the options must be an object, not ${shown(options)}`);
  const given: Record<string, unknown> = options;
  const rows = optionRows(extra);
  const byName = new Map(rows.map((row) => [row.name, row]));
  const fixedDefault = (row: OptionRow) => (row.name === "filters" ? appliesTo(row, command) : row.default);

  for (const [name, value] of Object.entries(given)) {
    if (value === undefined || checkControl(name, value)) continue;
    const row = byName.get(name) ?? refuseUnknown(name, rows);
    if (!appliesTo(row, command) && value !== fixedDefault(row)) {
      throw new PrimercoverError("UNSUPPORTED", `${labelOf(name)} is not an option of ${command}`);
    }
    const wanted = shortfall(row, value);
    if (wanted) invalid(`${labelOf(name)} must be ${wanted}, not ${shown(value)}`);
  }

  const values: Record<string, unknown> = {};
  for (const row of rows) {
    const filtered = given.filters !== false && appliesTo(row, command);
    const value = given[row.name] ?? fixedDefault(row) ?? (filtered ? row.filterDefault : undefined);
    if (value === undefined || row.type === "file" || row.resource) continue;
    if (row.type === "dna") values[row.name] = (value as string).toUpperCase();
    else if (row.type === "words") values[row.name] = [...(value as string[])];
    else values[row.name] = row.type === "names" ? { ...(value as object) } : value;
  }
  const settings = values as unknown as Settings & Extra;
  if (settings.algorithm === "mips") settings.beam ??= DEFAULT_BEAM;
  if (settings.totalDegeneracy && given.degeneracy === undefined) {
    settings.degeneracy = Math.min(MOST_DEGENERATE, settings.totalDegeneracy);
  }

  if (settings.tm !== undefined) {
    settings.avoidDimers = (given.avoidDimers as boolean | undefined) ?? true;
    settings.maxOffTarget ??= 0;
    if (settings.anchor === undefined && settings.mismatches === 0) settings.tmDrop ??= TM_DROP;
    settings.anchor ??= TM_ANCHOR;
    if (settings.tm >= ORDINARY.tm) settings.minLength ??= Math.min(ORDINARY.minLength, settings.maxLength ?? Infinity);
    // Every site in the genome is counted, which does better than the repeat filter and loses no target.
    if (given.maxRepeat === undefined) delete settings.maxRepeat;
    settings.offTargetLength ??= Math.max(settings.maxAmplicon, TM_OFF_TARGET_LENGTH);
  }
  if (settings.maxOffTarget !== undefined || settings.tradeOff) settings.countProducts ??= true;
  if (settings.tile && settings.maxPoolSize === undefined) settings.pools ??= 2;
  checkRelations(settings, command);
  refuseUnsupported(command, settings.algorithm, (name) => {
    const value = values[name] ?? given[name];
    return value !== undefined && value !== (byName.get(name)?.default ?? false);
  });
  return settings;
}
