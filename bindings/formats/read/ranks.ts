// How much a target is wanted: its priority, and whether it is required.
import { quote } from "../io/text-file.js";
import { headingKey } from "./columns.js";
import type { Fail } from "./position.js";
import type { TargetBuilder } from "./target-builder.js";

/** Column numbers, or -1. */
export interface RankColumns {
  priority: number;
  required: number;
}

const BLANK = /^(?:|#?N\/?A|NaN|null|None|-+|\.)$/i;
const NUMBER = /^[+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?$/i;
/** Before three digits a comma may as well group them. */
const DECIMAL_COMMA = /^[+-]?(?:0,\d+|\d+,(?:\d{1,2}|\d{4,}))$/;
const LEVELS = ["low", "medium", "high"];

function parsePriority(text: string, fail: Fail): number {
  const level = LEVELS.indexOf(text.toLowerCase()) + 1;
  const value = level || (NUMBER.test(text) || DECIMAL_COMMA.test(text) ? Number(text.replace(",", ".")) : NaN);
  if (!Number.isFinite(value)) fail(`the priority ${quote(text)} is not a number; the highest number goes first`);
  return value;
}

function parseRequired(text: string, fail: Fail): boolean {
  if (/^(?:1|1\.0|y|yes|t|true|x|✓|required)$/i.test(text)) return true;
  if (/^(?:0|0\.0|n|no|f|false|optional)$/i.test(text)) return false;
  return fail(`${quote(text)} does not say whether the target is required; write yes or no`);
}

/** Ranks the last row by two cells as they were written. An empty cell says nothing. */
export function rankWritten(rows: TargetBuilder, priority: string = "", required: string = ""): void {
  if (!BLANK.test(priority)) rows.prioritise(parsePriority(priority, rows.fail));
  if (!BLANK.test(required) && parseRequired(required, rows.fail)) rows.require();
}

/** Ranks the last row by the fields of an object that the library was given. */
export function rankGiven(
  rows: TargetBuilder,
  { priority, required }: { priority?: unknown; required?: unknown },
): void {
  if (priority !== undefined && !Number.isFinite(priority)) rows.fail("priority must be a number");
  if (required !== undefined && typeof required !== "boolean") rows.fail("required must be true or false");
  if (priority !== undefined) rows.prioritise(priority as number);
  if (required) rows.require();
}

/** Undefined where the headings name neither column. */
export function rankColumns(headings: readonly string[] = []): RankColumns | undefined {
  const keys = headings.map(headingKey);
  const priority = keys.findIndex((key) => /^(?:target|snp|marker|design)?priority(?:score)?$/.test(key));
  const required = keys.findIndex((key) => /^(?:is)?required$/.test(key));
  return priority < 0 && required < 0 ? undefined : { priority, required };
}
