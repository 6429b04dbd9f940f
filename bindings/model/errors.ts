/** What went wrong, for programs. Codes are stable; messages are for people and may change. */
export type ErrorCode =
  /** An option is unknown, of the wrong type or out of range. */
  | "INVALID_OPTION"
  /** The options are valid alone but do not combine. */
  | "UNSUPPORTED"
  /** An input is malformed, cut off, empty or of the wrong kind. */
  | "INVALID_INPUT"
  /** The targets name contigs that the reference does not have. */
  | "CONTIG_MISMATCH"
  /** Many REF alleles disagree with the reference. */
  | "REFERENCE_MISMATCH"
  /** No target can be covered. */
  | "NOTHING_COVERABLE"
  /** The job is past a stated limit, or the memory for it is not to be had. */
  | "LIMIT_EXCEEDED"
  /** A file could not be read or written. */
  | "IO_ERROR"
  /** The caller's AbortSignal fired before there was a result. */
  | "ABORTED"
  /** A bug in primercover, such as a result that the verifier rejects. */
  | "INTERNAL";

export interface ErrorPlace {
  file?: string;
  /** 1-based. */
  line?: number;
}

/** Every error that primercover throws. The message starts with the file and line, where there is one. */
export class PrimercoverError extends Error {
  override readonly name: string = "PrimercoverError";
  readonly code: ErrorCode;
  readonly file?: string;
  readonly line?: number;

  constructor(code: ErrorCode, problem: string, { file, line, cause }: ErrorPlace & { cause?: unknown } = {}) {
    const place = [file, line === undefined ? undefined : `line ${line}`].filter(Boolean).join(", ");
    super(place ? `${place}: ${problem}` : problem, cause === undefined ? undefined : { cause });
    this.code = code;
    this.file = file;
    this.line = line;
  }
}
