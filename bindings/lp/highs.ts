// Solves programmes with HiGHS on a thread of its own, which starts at the first call. HiGHS cannot be stopped from
// outside in the middle of an LP, so an abort or a deadline ends the thread, and what it had reported stands.
import { PrimercoverError } from "../model/errors.js";
import type { Job } from "../model/job.js";
import type { Programme, ProgrammeData } from "./programme.js";

export interface HighsRequest {
  programme: ProgrammeData;
  integer: boolean;
  options: Record<string, string | number | boolean>;
  start?: Float64Array;
  /** The simplex iterations that make up the fixed effort, and the share of them that may be used. */
  iterations: number;
  effort: number;
}

export interface Outcome {
  /** The best solution found, if any. */
  values?: Float64Array;
  /** Of the rows of a linear programme. */
  duals?: Float64Array;
  /** Proved, for an integer programme, to within HiGHS's tolerances. */
  bound: number;
  optimal: boolean;
  /** The share of the fixed effort that has been used. */
  spent: number;
}

export type HighsReply = Partial<Outcome> & { done?: boolean; error?: string };

export interface IntegerLimits {
  /** Values of the first variables in a known solution. */
  start?: Float64Array;
  /** As from `Date.now()`. */
  deadline?: number;
  /** Without a deadline, the share of the fixed effort that this programme gets. Defaults to 1. */
  effort?: number;
  onChange?: (outcome: Outcome) => void;
}

interface Thread {
  listener?: (reply: HighsReply) => void;
  post(request: HighsRequest): void;
  end(): void;
}

/** How long a thread waits for another programme before its memory is given back. */
const IDLE_MS = 2000;
/** The longest delay that a timer takes. */
const MAX_DELAY_MS = 2 ** 31 - 1;
/** Up to this many entries, the simplex method solves a covering LP in a few seconds. */
const SIMPLEX_ENTRIES = 40_000;
/** Iterations times entries that the first-order method may spend. */
const PDLP_WORK = 2e9;
/** Simplex iterations times entries: the effort for an integer programme that has no deadline. Unlike time, it repeats. */
const INTEGER_WORK = 1e10;

let idle: { thread: Thread; timer: ReturnType<typeof setTimeout> } | undefined;

function spawn(): Thread {
  const hear = (reply: HighsReply): void => {
    if (reply.error !== undefined && idle?.thread === thread) idle = undefined;
    thread.listener?.(reply);
  };
  const threads = globalThis.process?.getBuiltinModule?.("node:worker_threads");
  let worker: { postMessage(request: HighsRequest): void; terminate(): unknown };
  if (threads) {
    // A worker cannot load TypeScript, so the source runs the built one.
    const file = import.meta.url.endsWith(".ts") ? "../../dist/highs-worker.js" : "./highs-worker.js";
    const started = new threads.Worker(new URL(file, import.meta.url), {
      execArgv: [],
      // V8 would reserve 512 MB of address space for code, which counts under ulimit -v.
      resourceLimits: { codeRangeSizeMb: 32 },
    });
    started.on("message", hear).on("error", (error) => hear({ error: String(error) }));
    started.on("exit", () => hear({ error: "its thread ended" })).unref();
    worker = started;
  } else {
    const started = new Worker(new URL("./highs-worker.js", import.meta.url), { type: "module" });
    started.onmessage = (event) => hear(event.data);
    started.onerror = (event) => hear({ error: event.message ?? "highs-worker.js could not be loaded" });
    worker = started;
  }
  const thread: Thread = { post: (request) => worker.postMessage(request), end: () => void worker.terminate() };
  return thread;
}

function takeThread(): Thread {
  const waiting = idle;
  idle = undefined;
  clearTimeout(waiting?.timer);
  return waiting?.thread ?? spawn();
}

function park(thread: Thread): void {
  if (idle) takeThread().end();
  const timer = setTimeout(() => idle?.thread === thread && takeThread().end(), IDLE_MS);
  timer.unref?.();
  idle = { thread, timer };
}

function failure(error: string): PrimercoverError {
  return /memory|alloc|OOM/i.test(error)
    ? new PrimercoverError("LIMIT_EXCEEDED", "HiGHS ran out of memory. Use a smaller problem or another algorithm")
    : new PrimercoverError("INTERNAL", `HiGHS failed: ${error}`);
}

async function ask(
  request: HighsRequest,
  job: Job,
  { deadline = Infinity, onChange }: IntegerLimits,
): Promise<Outcome> {
  const outcome: Outcome = { bound: 0, optimal: false, spent: 0 };
  await job.yield();
  if (job.stopped || Date.now() >= deadline) return outcome;
  const thread = takeThread();
  let stop = (): void => {};
  let timer: ReturnType<typeof setTimeout> | undefined;
  let finished = false;
  try {
    finished = await new Promise<boolean>((resolve, reject) => {
      stop = () => resolve(false);
      job.signal?.addEventListener("abort", stop);
      // The timer also keeps Node running while it waits for the thread.
      timer = setTimeout(stop, Math.min(deadline - Date.now(), MAX_DELAY_MS));
      thread.listener = ({ done, error, bound = 0, ...news }) => {
        if (error !== undefined) return reject(failure(error));
        Object.assign(outcome, news, { bound: Math.max(outcome.bound, bound) });
        try {
          onChange?.(outcome);
        } catch (thrown) {
          reject(thrown);
        }
        if (done) resolve(true);
      };
      thread.post(request);
    });
  } finally {
    job.signal?.removeEventListener("abort", stop);
    clearTimeout(timer);
    thread.listener = undefined;
    if (finished) park(thread);
    else thread.end();
  }
  await job.yield();
  return outcome;
}

/** When a search that starts now must end, or undefined where its effort is counted in work. */
export function deadlineOf({ timeLimit }: { timeLimit?: number }): number | undefined {
  return timeLimit === undefined ? undefined : Date.now() + 1000 * timeLimit;
}

/** Solves a feasible integer programme whose costs are whole numbers. The bound comes back as a whole number too. */
export async function solveInteger(programme: Programme, job: Job, limits: IntegerLimits = {}): Promise<Outcome> {
  if (programme.variableCount === 0) return { values: new Float64Array(), bound: 0, optimal: true, spent: 0 };
  const { start, deadline, effort = 1, onChange } = limits;
  const whole = (outcome: Outcome): Outcome => ({ ...outcome, bound: Math.max(0, Math.ceil(outcome.bound - 1e-4)) });
  const work = { iterations: INTEGER_WORK / programme.entryCount, effort: deadline === undefined ? effort : Infinity };
  const request = {
    programme: programme.data(),
    integer: true,
    options: { mip_rel_gap: 0 },
    start,
    ...work,
  };
  return whole(await ask(request, job, { deadline, onChange: (outcome) => onChange?.(whole(outcome)) }));
}

/**
 * Solves the linear relaxation. A large one is solved only to about three digits, so a bound must be worked out
 * from the duals and not read from the objective.
 */
export async function solveLinear(
  programme: Programme,
  job: Job,
): Promise<{ values: Float64Array; duals: Float64Array }> {
  const { entryCount, variableCount, rowCount } = programme;
  if (rowCount === 0) return { values: new Float64Array(variableCount), duals: new Float64Array() };
  const options: HighsRequest["options"] =
    entryCount <= SIMPLEX_ENTRIES
      ? { solver: "simplex" }
      : {
          solver: "pdlp",
          presolve: "off",
          kkt_tolerance: 1e-4,
          pdlp_iteration_limit: Math.ceil(PDLP_WORK / entryCount),
        };
  const request = { programme: programme.data(), integer: false, options, iterations: Infinity, effort: 1 };
  const { values, duals } = await ask(request, job, {});
  if (!values || !duals) throw new PrimercoverError("ABORTED", "the job was cancelled", { cause: job.signal?.reason });
  return { values, duals };
}

/** The variables among the first `count` that are 1 in an integer solution. */
export function chosenOf(values: Float64Array, count: number): number[] {
  const chosen: number[] = [];
  for (let variable = 0; variable < count; variable++) if (values[variable] > 0.5) chosen.push(variable);
  return chosen;
}

/** The reverse of `chosenOf`. */
export function valuesOf(chosen: Iterable<number>, count: number): Float64Array {
  const values = new Float64Array(count);
  for (const variable of chosen) values[variable] = 1;
  return values;
}
