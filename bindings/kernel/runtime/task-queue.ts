// The queue on which the calling thread posts one task at a time, and from which every thread takes chunks.
// Workers join a task whenever they are ready, so a slow or failed start costs speed and nothing else.
import type { KernelExports } from "../generated/interface.js";

// Slots of the queue.
const EPOCH = 0;
/** Twice the number of workers inside the task, plus one while it is open to more. */
const GATE = 1;
const NEXT = 2;
const FAILED = 3;
const HELPERS = 4;
const TASK = 5;
const COUNT = 6;
const GRAIN = 7;
const THREADS = 8;
const ARITY = 9;
const SLOTS = 16;
const MAX_ARGUMENTS = 16;
const OPEN = 1;
const WORKER = 2;
/** Polls before sleeping: tasks often follow each other within microseconds, and waking takes longer than that. */
const SPINS = 20_000;

type Task = (...args: number[]) => void;

export class TaskQueue {
  private readonly slots: Int32Array;
  private readonly args: Float64Array;
  private readonly tasks: Task[];
  private readonly names: string[];

  constructor(
    exports: KernelExports,
    readonly buffer: SharedArrayBuffer = new SharedArrayBuffer(4 * SLOTS + 8 * MAX_ARGUMENTS),
  ) {
    this.slots = new Int32Array(buffer, 0, SLOTS);
    this.args = new Float64Array(buffer, 4 * SLOTS);
    this.names = Object.keys(exports);
    this.tasks = Object.values(exports);
  }

  get failed(): boolean {
    return Atomics.load(this.slots, FAILED) !== 0;
  }

  /** Workers that have started. */
  get helpers(): number {
    return Atomics.load(this.slots, HELPERS);
  }

  get chunksLeft(): number {
    return (this.slots[COUNT] - Atomics.load(this.slots, NEXT)) / this.slots[GRAIN];
  }

  post(name: string, args: readonly number[], count: number, grain: number, threads: number): void {
    this.slots.set([this.names.indexOf(name), count, grain, threads, args.length], TASK);
    this.args.set(args);
    Atomics.store(this.slots, NEXT, 0);
    Atomics.store(this.slots, GATE, OPEN);
    Atomics.add(this.slots, EPOCH, 1);
    Atomics.notify(this.slots, EPOCH);
  }

  /** Runs one chunk of the posted task. Returns the share of it that has been handed out, or -1 if none was left. */
  runChunk(thread: number): number {
    const { slots } = this;
    const from = Atomics.add(slots, NEXT, slots[GRAIN]);
    if (from >= slots[COUNT]) return -1;
    const to = Math.min(from + slots[GRAIN], slots[COUNT]);
    this.tasks[slots[TASK]](...this.args.subarray(0, slots[ARITY]), from, to, thread);
    return to / slots[COUNT];
  }

  /** Hands out no more chunks and lets no more workers in. */
  close(): void {
    Atomics.store(this.slots, NEXT, this.slots[COUNT]);
    Atomics.and(this.slots, GATE, ~OPEN);
  }

  /** Waits up to `milliseconds` for the workers to leave a closed task, and tells whether they have. */
  drained(milliseconds: number): boolean {
    for (let spin = 0; spin < SPINS; spin++) if (Atomics.load(this.slots, GATE) === 0) return true;
    const gate = Atomics.load(this.slots, GATE);
    if (gate !== 0) Atomics.wait(this.slots, GATE, gate, milliseconds);
    return Atomics.load(this.slots, GATE) === 0;
  }

  /** A worker's whole life: it ends when the worker is terminated or a task throws. */
  serve(thread: number): never {
    const { slots } = this;
    Atomics.add(slots, HELPERS, 1);
    for (;;) {
      const epoch = Atomics.load(slots, EPOCH);
      if (this.enter()) this.work(thread);
      for (let spin = 0; spin < SPINS && Atomics.load(slots, EPOCH) === epoch; spin++);
      Atomics.wait(slots, EPOCH, epoch);
    }
  }

  private enter(): boolean {
    for (let gate = Atomics.load(this.slots, GATE); gate & OPEN; gate = Atomics.load(this.slots, GATE)) {
      if (Atomics.compareExchange(this.slots, GATE, gate, gate + WORKER) === gate) return true;
    }
    return false;
  }

  private work(thread: number): void {
    try {
      if (thread < this.slots[THREADS]) while (this.runChunk(thread) >= 0);
    } catch (error) {
      Atomics.store(this.slots, FAILED, 1);
      throw error;
    } finally {
      Atomics.sub(this.slots, GATE, WORKER);
      Atomics.notify(this.slots, GATE);
    }
  }
}
