// Runs a job in a Web Worker, so that the kernel never holds up a page. Each call has a worker to itself.
import { PrimercoverError } from "../model/errors.js";
import type { JobControls } from "../model/job.js";
import type { Command } from "../model/option-table.js";
import { errorFrom, type FromWorker, type JobRequest } from "./messages.js";

/** How long a worker that has delivered waits for another job, with its compiled kernel, before its memory is freed. */
const IDLE_MS = 10_000;

let idle: { worker: Worker; timer: ReturnType<typeof setTimeout> } | undefined;

function cannotStart(cause: unknown): PrimercoverError {
  const problem = "the worker did not start: the package's files must be served from the page's own origin";
  return new PrimercoverError("IO_ERROR", problem, { cause });
}

/** Each has one kernel in it. Threads need shared memory, which only an isolated page has. */
function startWorker(): Worker {
  return globalThis.crossOriginIsolated
    ? new Worker(new URL("./threaded-worker.js", import.meta.url), { type: "module" })
    : new Worker(new URL("./plain-worker.js", import.meta.url), { type: "module" });
}

function takeWorker(): Worker {
  const waiting = idle;
  idle = undefined;
  clearTimeout(waiting?.timer);
  try {
    return waiting?.worker ?? startWorker();
  } catch (cause) {
    throw cannotStart(cause);
  }
}

function rest(worker: Worker): void {
  if (idle) {
    worker.terminate();
    return;
  }
  idle = { worker, timer: setTimeout(() => takeWorker().terminate(), IDLE_MS) };
}

/** A copy that can be posted: frameworks such as Vue and Svelte wrap state in proxies, which cannot. */
function plainCopy(value: unknown): unknown {
  if (typeof value === "function" || typeof value === "symbol") return {};
  if (typeof value !== "object" || value === null) return value;
  if (value instanceof Blob || value instanceof ArrayBuffer || ArrayBuffer.isView(value)) return value;
  if (Array.isArray(value)) return Array.from(value, plainCopy);
  return Object.fromEntries(Object.entries(value).map(([key, member]) => [key, plainCopy(member)]));
}

/** Takes out the controls, which stay on this thread. Anything malformed goes on, for the worker to refuse. */
function splitControls(given: unknown): JobControls & { options: unknown } {
  if (typeof given !== "object" || given === null || Array.isArray(given)) return { options: given };
  const { signal, onProgress, ...options } = given as JobControls;
  const fine = {
    signal: typeof signal?.addEventListener === "function" ? signal : undefined,
    onProgress: typeof onProgress === "function" ? onProgress : undefined,
  };
  const malformed = { signal: fine.signal ? undefined : signal, onProgress: fine.onProgress ? undefined : onProgress };
  return { ...fine, options: { ...options, ...malformed } };
}

export async function runInWorker<Result>(
  command: Command,
  input: unknown,
  given: unknown = {},
  indexes: readonly File[] = [],
): Promise<Result> {
  const { signal, onProgress, options } = splitControls(given);
  if (signal?.aborted) throw new PrimercoverError("ABORTED", "the job was cancelled", { cause: signal.reason });
  const worker = takeWorker();
  // The worker decides what an abort means: a search that has a set delivers it.
  const abort = () => worker.postMessage("abort");
  signal?.addEventListener("abort", abort);
  try {
    const result = await new Promise<Result>((resolve, reject) => {
      worker.onerror = (event) => {
        if (!event.message) return reject(cannotStart(event));
        reject(new PrimercoverError("INTERNAL", `the worker crashed: ${event.message}`, { cause: event }));
      };
      worker.onmessageerror = () =>
        reject(new PrimercoverError("LIMIT_EXCEEDED", "the result is too large for a page"));
      worker.onmessage = ({ data }: MessageEvent<FromWorker>) => {
        if ("result" in data) return resolve(data.result as Result);
        if ("error" in data) return reject(errorFrom(data.error, signal?.reason));
        try {
          onProgress?.(data.progress);
        } catch (error) {
          reject(error);
        }
      };
      const request: JobRequest = { command, input, options, indexes };
      try {
        worker.postMessage(request);
      } catch {
        worker.postMessage(plainCopy(request));
      }
    });
    worker.onmessage = null;
    rest(worker);
    return result;
  } catch (error) {
    worker.terminate();
    throw error;
  } finally {
    signal?.removeEventListener("abort", abort);
  }
}
