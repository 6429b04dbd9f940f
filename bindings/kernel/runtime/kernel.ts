import type { Job } from "../../model/job.js";
import type { Resources } from "../../model/settings.js";
import { coreCount } from "../../threads/cores.js";
import type { KernelExports } from "../generated/interface.js";
import { PAGE_BYTES } from "../generated/lib.js";
import { Arena } from "./arena.js";
import { type Binary, type Compiled, canShareMemory, compile, defaultBinary, latest } from "./binaries.js";
import { instantiateKernel } from "./binary.js";
import { IdleStore } from "./idle-store.js";
import { createMemory, hastenCollection, type KernelMemory } from "./memory.js";
import { WorkerPool } from "./worker-pool.js";

/** The kernel functions whose last three parameters are (from, to, thread), and what comes before those. */
type TaskArguments<Name extends keyof KernelExports> =
  Parameters<KernelExports[Name]> extends [...infer Head, number, number, number] ? Head : never;

export interface TaskSize {
  /** Items in all. */
  count: number;
  /** Roughly the nanoseconds that one item takes. It sets the chunk size, and whether workers are worth starting. */
  cost: number;
  /** Use only threads below this number, where scratch space is short. */
  threads?: number;
  onShare?: (share: number) => void;
}

/** Nanoseconds of work in one chunk: long enough to hide the hand-out, short enough to end threads together. */
const CHUNK_COST = 200_000;
/** Nanoseconds of work that a job must have shown for each worker it starts; a start takes about 20 ms. */
const WORKER_COST = 30_000_000;
/** Time enough for a thread to end. */
const ENDING_MS = 500;

const idle = new IdleStore<Kernel>();

/** One instance of the WebAssembly kernel with its memory and threads. It serves one job at a time. */
export class Kernel extends Arena {
  /** Every `thread` that a task is given is below this. */
  threads: number = 1;
  job!: Job;
  private workers?: WorkerPool;
  private workSeen: number = 0;
  private instance: KernelExports;
  private readonly capacity: number;

  private constructor(
    private binary: Compiled,
    { memory, capacity }: KernelMemory,
  ) {
    super(memory);
    this.capacity = capacity;
    this.instance = instantiateKernel(binary.module, memory);
  }

  /** The kernel's functions. Read them where they are called: in a page, more arrive with the code that needs them. */
  get exports(): KernelExports {
    if (this.binary !== latest(this.binary)) {
      this.binary = latest(this.binary);
      this.instance = instantiateKernel(this.binary.module, this.memory);
    }
    return this.instance;
  }

  /** Lends a kernel to `work`, and keeps it with its threads for the next call. Concurrent calls get separate kernels. */
  static async use<T>(
    job: Job,
    { threads, maxMemory, binary: given }: Resources & { binary?: Binary },
    work: (kernel: Kernel) => Promise<T>,
  ): Promise<T> {
    if (!given && !canShareMemory() && (threads ?? 1) > 1) {
      job.warnings.push(
        "Threads need a page that is cross-origin isolated, so this job ran on one. The result is the same.",
      );
    }
    const binary = given ?? (await defaultBinary());
    const kernel = idle.take((kept) => latest(kept.binary).base64 === binary.base64) ?? (await Kernel.create(binary));
    kernel.job = job;
    kernel.threads = binary.shared ? (threads ?? coreCount()) : 1;
    kernel.limit = Math.min(kernel.capacity, Math.floor((maxMemory ?? Infinity) * 16) * 65_536);
    kernel.workSeen = 0;
    job.engine.kernel = binary.shared ? "threaded" : "plain";
    try {
      kernel.workers?.begin(job);
      const result = await work(kernel);
      await kernel.workers?.finish();
      if (kernel.workers?.damaged) kernel.stopWorkers();
      kernel.release();
      idle.put(kernel);
      return result;
    } catch (error) {
      // A read or a chunk of the failed job may yet write to this memory, so no other job gets it.
      kernel.stopWorkers();
      if (binary.shared) hastenCollection(kernel.peak);
      throw error;
    }
  }

  private static async create(binary: Binary): Promise<Kernel> {
    return new Kernel(await compile(binary), createMemory(binary.shared));
  }

  /** Ends the threads, which would keep the memory from being freed, and asks for that once they are gone. */
  rest(): void {
    this.stopWorkers();
    if (this.binary.shared) setTimeout(hastenCollection, ENDING_MS, this.peak).unref?.();
  }

  clear(ptr: number, bytes: number): void {
    this.exports.clearBytes(ptr, bytes);
  }

  /**
   * Lets the calling thread do `steps`, which need no kernel, while workers are busy with the next tasks.
   * Returns a function that does what is left of them, and gives their result.
   */
  meanwhile<T>(steps: Generator<void, T>): () => Promise<T> {
    let last: IteratorResult<void, T> | undefined;
    const step = (): boolean => {
      if (!last?.done) last = steps.next();
      return !last.done;
    };
    if (this.workers) this.workers.chore = step;
    return async () => {
      while (step()) await this.job.yield();
      return last?.value as T;
    };
  }

  /** How many threads about `cost` more nanoseconds of work would be worth. */
  threadsFor(cost: number): number {
    return Math.min(this.threads, 1 + Math.floor((this.workSeen + cost) / WORKER_COST));
  }

  /**
   * Starts workers ahead of about `cost` nanoseconds of work, so that they are ready when it begins. Until then they
   * touch the next `bytes` of memory, since the first touch of a page can cost more than the work on it.
   */
  expect(cost: number, bytes: number = 0): void {
    const threads = this.threadsFor(cost);
    if (threads <= 1) return;
    const count = Math.floor(Math.min(bytes, this.spare / 2) / PAGE_BYTES);
    this.workerPool().occupy({
      name: "touchPages",
      args: [this.lookAhead(count * PAGE_BYTES)],
      count,
      grain: 64,
      threads,
    });
  }

  /**
   * Calls a kernel function with `args` and then (from, to, thread), for chunks that together make up
   * 0 to `count`, on as many threads as pay. Chunks run in any order, so results must not depend on it.
   */
  async each<Name extends keyof KernelExports>(name: Name, args: TaskArguments<Name>, size: TaskSize): Promise<void> {
    const { count, cost, onShare } = size;
    const grain = Math.max(1, Math.min(count, Math.ceil(CHUNK_COST / cost)));
    const threads = Math.min(this.threadsFor(count * cost), size.threads ?? Infinity, Math.ceil(count / grain));
    this.workSeen += count * cost;
    if (threads > 1 && this.workers?.knows(name) === false) {
      await this.workers.vacate();
      this.stopWorkers();
    }
    if (threads > 1) return this.workerPool().run({ name, args: args as number[], count, grain, threads }, onShare);
    const task = this.exports[name] as (...args: number[]) => void;
    for (let from = 0; from < count; from += grain) {
      task(...(args as number[]), from, Math.min(from + grain, count), 0);
      onShare?.(Math.min(1, (from + grain) / count));
      await this.job.yield();
    }
  }

  private stopWorkers(): void {
    this.workers?.stop();
    this.workers = undefined;
  }

  private workerPool(): WorkerPool {
    const { exports } = this;
    this.workers ??= new WorkerPool(this.binary.module, this.memory, exports, this.job);
    return this.workers;
  }
}
