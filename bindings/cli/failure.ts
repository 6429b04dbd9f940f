import { PrimercoverError } from "../model/errors.js";
import { formatCount } from "../model/text.js";
import { addressLimit } from "./address-space.js";
import { dieBy } from "./signals.js";
import { tell } from "./terminal.js";

const EXIT_BUG = 1;
export const EXIT_REFUSED = 2;

/** What to add where the system refused memory. */
function limitAdvice(cause: unknown): string {
  const limit = cause instanceof RangeError ? addressLimit() : undefined;
  if (limit === undefined) return "";
  return `. ulimit -v allows ${formatCount(limit)} MB, and the job gets under a third of that: raise it`;
}

/** Says what went wrong and sets the exit code. Only a bug gets a stack trace. */
export function reportFailure(error: unknown): void {
  const known = error instanceof PrimercoverError ? error : undefined;
  if (known?.code === "ABORTED") {
    tell(["Interrupted before there was a result; nothing was written."]);
    dieBy("SIGINT");
  } else if (known && known.code !== "INTERNAL") {
    tell([`error: ${known.message}${limitAdvice(known.cause)}`]);
    process.exitCode = EXIT_REFUSED;
  } else if (error instanceof RangeError && /allocation failed|could not allocate|out of memory/i.test(error.message)) {
    const problem = "the memory for this job is not to be had; allow more, or use --max-memory or fewer targets";
    tell([`error: ${problem}${limitAdvice(error)}`]);
    process.exitCode = EXIT_REFUSED;
  } else {
    const causes = [error, (error as Error | undefined)?.cause].filter((cause) => cause !== undefined);
    const trace = causes.flatMap((cause) => String((cause as Error | null)?.stack ?? cause).split("\n"));
    tell(["error: this is a bug in primercover, not a fault of your input", ...trace]);
    process.exitCode = EXIT_BUG;
  }
}
