// Runs jobs in Web Workers, so that the kernel never holds up a page. Each call has a worker to itself, but for those
// that use an open reference: all of these lie in one worker, so that a job can have one as its background too.
import { PrimercoverError } from "../model/errors.js";
import type { OpenReference } from "../model/input.js";
import type { JobControls } from "../model/job.js";
import type { Command } from "../model/option-table.js";
import { Connection } from "./connection.js";
import type { JobRequest } from "./messages.js";

/** How long a worker that has delivered waits for another job, with its compiled kernel, before its memory is freed. */
const IDLE_MS = 10_000;

let idle: { connection: Connection; timer: ReturnType<typeof setTimeout> } | undefined;

function takeWorker(): Connection {
  const waiting = idle;
  idle = undefined;
  clearTimeout(waiting?.timer);
  return waiting && !waiting.connection.failure ? waiting.connection : new Connection();
}

function rest(connection: Connection): void {
  if (idle) {
    connection.end();
    return;
  }
  const expire = () => {
    idle = undefined;
    connection.end();
  };
  idle = { connection, timer: setTimeout(expire, IDLE_MS) };
}

/** The worker of the open references. It ends with its last user, which is a reference or a call. */
class Keeper {
  static current?: Keeper;
  readonly connection: Connection = takeWorker();
  private users: number = 0;

  /** Returns what ends the use. */
  use(): () => void {
    this.users++;
    return () => {
      if (--this.users > 0) return;
      this.connection.end();
      if (Keeper.current === this) Keeper.current = undefined;
    };
  }
}

class WorkerReference implements OpenReference {
  /** Absent once it is closed. */
  release?: () => void;

  constructor(
    readonly name: string,
    readonly id: number,
    readonly keeper: Keeper,
  ) {
    this.release = keeper.use();
  }

  async close(): Promise<void> {
    if (!this.release) return;
    this.keeper.connection.post({ close: this.id });
    this.release();
    this.release = undefined;
  }
}

/** Takes out the open references, which the worker knows by number. */
function splitReferences(given: unknown): { fields: unknown; numbers: Record<string, number>; keeper?: Keeper } {
  const open = Object.entries(given ?? {}).filter(([, value]) => value instanceof WorkerReference);
  if (open.length === 0) return { fields: given, numbers: {} };
  const fields: Record<string, unknown> = { ...(given as object) };
  const numbers: Record<string, number> = {};
  for (const [field, { name, id, release }] of open as [string, WorkerReference][]) {
    if (!release) throw new PrimercoverError("INVALID_INPUT", "this reference has been closed", { file: name });
    fields[field] = undefined;
    numbers[field] = id;
  }
  return { fields, numbers, keeper: (open[0][1] as WorkerReference).keeper };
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

async function send(
  { command, indexes }: Pick<JobRequest, "command" | "indexes">,
  givenInput: unknown,
  givenOptions: unknown,
  opener?: Keeper,
): Promise<unknown> {
  const { signal, onProgress, options: plain } = splitControls(givenOptions);
  if (signal?.aborted) throw new PrimercoverError("ABORTED", "the job was cancelled", { cause: signal.reason });
  const [input, options] = [givenInput, plain].map(splitReferences);
  const open = { input: input.numbers, options: options.numbers };
  const request = { command, input: input.fields, options: options.fields, indexes, open };
  const keeper = opener ?? input.keeper ?? options.keeper;
  if (keeper) return keeper.connection.call(request, { signal, onProgress }).finally(keeper.use());
  const connection = takeWorker();
  try {
    const result = await connection.call(request, { signal, onProgress });
    rest(connection);
    return result;
  } catch (error) {
    connection.end();
    throw error;
  }
}

export function runInWorker<Result>(
  command: Command,
  input: unknown,
  options: unknown = {},
  indexes: readonly File[] = [],
): Promise<Result> {
  return send({ command, indexes }, input, options) as Promise<Result>;
}

export async function openInWorker(reference: unknown, options: unknown = {}): Promise<OpenReference> {
  if (!Keeper.current || Keeper.current.connection.failure) Keeper.current = new Keeper();
  const keeper = Keeper.current;
  const release = keeper.use();
  try {
    const opened = await send({ command: "open", indexes: [] }, { reference }, options, keeper);
    const { name, id } = opened as Pick<WorkerReference, "name" | "id">;
    return new WorkerReference(name, id, keeper);
  } finally {
    release();
  }
}
