// Solves programmes with HiGHS on a thread of its own, which starts at the first call. HiGHS cannot be stopped from
// outside in the middle of an LP, so an abort or a deadline ends the thread, and what it had reported stands.
// So it does if HiGHS fails, as long as some solution is known.
import { PrimercoverError } from "../model/errors.js";
import type { Job } from "../model/job.js";
import { locate, type Shipped } from "../threads/files.js";
import { startThread, type Thread } from "../threads/thread.js";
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

/** A thread gets highs.wasm first, and then programmes. */
export type HighsMessage = { wasm: Shipped } | HighsRequest;

interface HighsThread extends Thread<HighsMessage> {
  listener?: (reply: HighsReply) => void;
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

let idle: { thread: HighsThread; timer: ReturnType<typeof setTimeout> } | undefined;

function spawn(wasm: Shipped): HighsThread {
  const onMessage = (reply: HighsReply): void => {
    if (reply.error !== undefined && idle?.thread === thread) idle = undefined;
    thread.listener?.(reply);
  };
  const onDeath = (error: string): void => onMessage({ error });
  const thread: HighsThread = startThread("highs-worker.js", { codeMegabytes: 32, onMessage, onDeath });
  thread.post({ wasm });
  return thread;
}

function takeIdle(): HighsThread | undefined {
  const waiting = idle;
  idle = undefined;
  clearTimeout(waiting?.timer);
  return waiting?.thread;
}

function park(thread: HighsThread): void {
  takeIdle()?.end();
  const timer = setTimeout(() => idle?.thread === thread && takeIdle()?.end(), IDLE_MS);
  timer.unref?.();
  idle = { thread, timer };
}

/** An allocation that fails where HiGHS cannot catch it ends in a bare abort. */
function lacksMemory(error: string): boolean {
  return /memory|alloc|OOM|Aborted\(\)/i.test(error);
}

function failure(error: string): PrimercoverError {
  return lacksMemory(error)
    ? new PrimercoverError("LIMIT_EXCEEDED", "HiGHS ran out of memory. Use a smaller problem or another algorithm")
    : new PrimercoverError("INTERNAL", `HiGHS failed: ${error}`);
}

/** Tells the user, once, that a search ended before its time. */
function warnOfFailure({ warnings }: Job, error: string): void {
  const what = lacksMemory(error) ? "ran out of memory" : `failed (${error})`;
  const warning = `HiGHS ${what}. This is the best set that had been found by then, and a smaller one may exist.`;
  if (!warnings.includes(warning)) warnings.push(warning);
}

async function ask(
  request: HighsRequest,
  job: Job,
  { deadline = Infinity, onChange }: IntegerLimits,
): Promise<Outcome> {
  const outcome: Outcome = { bound: 0, optimal: false, spent: 0 };
  await job.yield();
  if (job.stopped || Date.now() >= deadline) return outcome;
  const thread = takeIdle() ?? spawn(await locate("highs.wasm"));
  let stop = (): void => {};
  let timer: ReturnType<typeof setTimeout> | undefined;
  let finished = false;
  try {
    finished = await new Promise<boolean>((resolve, reject) => {
      stop = () => resolve(false);
      if (job.stopped) stop();
      job.signal?.addEventListener("abort", stop);
      // The timer also keeps Node running while it waits for the thread.
      timer = setTimeout(stop, Math.min(deadline - Date.now(), MAX_DELAY_MS));
      thread.listener = ({ done, error, bound = 0, ...news }) => {
        if (error !== undefined) {
          if (!request.start && !outcome.values) return reject(failure(error));
          warnOfFailure(job, error);
          return stop();
        }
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
