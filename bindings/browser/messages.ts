// What a page and its job worker say to each other. Each job has a number, as several may be under way.
import { type ErrorCode, PrimercoverError } from "../model/errors.js";
import type { Progress } from "../model/job.js";
import type { Command } from "../model/option-table.js";

export interface JobRequest {
  id: number;
  /** `open` reads `input.reference` and keeps it under the job's number. */
  command: Command | "open";
  input: unknown;
  options: unknown;
  /** Index files of the reference, such as its .fai. */
  indexes: readonly File[];
  /** The fields of the input and the options that are open references, each with its number. */
  open: { input: Record<string, number>; options: Record<string, number> };
}

export type ToWorker = JobRequest | { abort: number } | { close: number };

/** Cloning an error would drop its class and its fields. */
export interface ErrorFields {
  code: ErrorCode;
  message: string;
  file?: string;
  line?: number;
}

export type FromWorker = { id: number } & ({ progress: Progress } | { result: unknown } | { error: ErrorFields });

export function fieldsOf(error: unknown): ErrorFields {
  if (!(error instanceof PrimercoverError)) return { code: "INTERNAL", message: String(error) };
  const { code, message, file, line } = error;
  return { code, message, file, line };
}

export function errorFrom({ code, message, file, line }: ErrorFields, cause?: unknown): PrimercoverError {
  // The message has its file and line in it already.
  return Object.assign(new PrimercoverError(code, message, { cause }), { file, line });
}
