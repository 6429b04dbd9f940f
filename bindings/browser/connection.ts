// The page's end of a job worker.
import { PrimercoverError } from "../model/errors.js";
import type { JobControls } from "../model/job.js";
import { startJobWorker } from "../threads/job-thread.js";
import { errorFrom, type FromWorker, type JobRequest, type ToWorker } from "./messages.js";

interface Call extends JobControls {
  resolve(result: unknown): void;
  reject(error: unknown): void;
}

function cannotStart(cause: unknown): PrimercoverError {
  const problem = "the worker did not start: the package's files must be served from the page's own origin";
  return new PrimercoverError("IO_ERROR", problem, { cause });
}

/** A copy that can be posted: frameworks such as Vue and Svelte wrap state in proxies, which cannot. */
function plainCopy(value: unknown): unknown {
  if (typeof value === "function" || typeof value === "symbol") return {};
  if (typeof value !== "object" || value === null) return value;
  if (value instanceof Blob || value instanceof ArrayBuffer || ArrayBuffer.isView(value)) return value;
  if (Array.isArray(value)) return Array.from(value, plainCopy);
  return Object.fromEntries(Object.entries(value).map(([key, member]) => [key, plainCopy(member)]));
}

export class Connection {
  private readonly worker: Worker;
  private readonly calls: Map<number, Call> = new Map();
  private serial: number = 0;
  /** Why the worker can take no more jobs. */
  failure?: PrimercoverError;

  constructor() {
    try {
      this.worker = startJobWorker();
    } catch (cause) {
      throw cannotStart(cause);
    }
    this.worker.onmessage = ({ data }: MessageEvent<FromWorker>) => this.receive(data);
    this.worker.onmessageerror = () =>
      this.fail(new PrimercoverError("LIMIT_EXCEEDED", "the result is too large for a page"));
    this.worker.onerror = (event) => {
      if (!event.message) return this.fail(cannotStart(event));
      this.fail(new PrimercoverError("INTERNAL", `the worker crashed: ${event.message}`, { cause: event }));
    };
  }

  async call(request: Omit<JobRequest, "id">, controls: JobControls): Promise<unknown> {
    if (this.failure) throw this.failure;
    const id = this.serial++;
    // The worker decides what an abort means: a search that has a set delivers it.
    const abort = () => this.post({ abort: id });
    controls.signal?.addEventListener("abort", abort);
    try {
      return await new Promise((resolve, reject) => {
        this.calls.set(id, { ...controls, resolve, reject });
        this.post({ ...request, id });
      });
    } finally {
      this.calls.delete(id);
      controls.signal?.removeEventListener("abort", abort);
    }
  }

  post(message: ToWorker): void {
    try {
      this.worker.postMessage(message);
    } catch {
      this.worker.postMessage(plainCopy(message));
    }
  }

  end(): void {
    this.worker.terminate();
  }

  private receive(message: FromWorker): void {
    const call = this.calls.get(message.id);
    if (!call) return;
    try {
      if ("result" in message) call.resolve(message.result);
      else if ("error" in message) call.reject(errorFrom(message.error, call.signal?.reason));
      else call.onProgress?.(message.progress);
    } catch (error) {
      this.post({ abort: message.id });
      call.reject(error);
    }
  }

  private fail(error: PrimercoverError): void {
    this.failure = error;
    this.end();
    for (const call of this.calls.values()) call.reject(error);
  }
}
