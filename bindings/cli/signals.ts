/** A terminal and a wrapper such as npx may each pass on the same Ctrl-C. */
const ECHO_MS = 250;
export const ENDING_SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** Ends the process as the signal would have, so that a calling shell or scheduler sees why it ended. */
export function dieBy(signal: NodeJS.Signals): void {
  process.removeAllListeners(signal);
  // Process 1 of a container is deaf to its own signals.
  process.exitCode = 128 + process.getBuiltinModule("node:os").constants.signals[signal];
  process.kill(process.pid, signal);
  process.exit();
}

/**
 * The first Ctrl-C calls `interrupt`. A second one, or another ending signal, calls `tidy` and ends the process.
 * Returns the function that stops listening.
 */
export function watchSignals(interrupt: () => void, tidy: () => void): () => void {
  let interruptedAt: number | undefined;
  const handle = (signal: NodeJS.Signals) => {
    if (signal === "SIGINT" && interruptedAt === undefined) {
      interruptedAt = Date.now();
      interrupt();
    } else if (signal !== "SIGINT" || Date.now() - (interruptedAt ?? 0) > ECHO_MS) {
      tidy();
      dieBy(signal);
    }
  };
  for (const signal of ENDING_SIGNALS) process.on(signal, handle);
  return () => {
    for (const signal of ENDING_SIGNALS) process.off(signal, handle);
    if (interruptedAt !== undefined && Date.now() - interruptedAt <= ECHO_MS) process.once("SIGINT", () => {});
  };
}
