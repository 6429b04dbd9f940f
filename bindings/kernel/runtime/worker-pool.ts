import { PrimercoverError } from "../../model/errors.js";
import type { Job } from "../../model/job.js";
import type { KernelExports } from "../generated/interface.js";
import { TaskQueue } from "./task-queue.js";

export interface WorkerStart {
  module: WebAssembly.Module;
  memory: WebAssembly.Memory;
  queue: SharedArrayBuffer;
  thread: number;
}

interface Task {
  name: string;
  args: readonly number[];
  count: number;
  grain: number;
  threads: number;
}

const WAIT_MS = 20;
/** A chore is worth a step only while this many chunks are left to keep the workers busy. */
const CHORE_CHUNKS = 32;
/** How long a worker may stay in its chunk after another worker has died, before it is taken to be the dead one. */
const GRACE_MS = 5000;

/** Starts one worker and returns the function that ends it. */
function spawn(start: WorkerStart, onDeath: (cause: unknown) => void): () => void {
  const threads = globalThis.process?.getBuiltinModule?.("node:worker_threads");
  if (threads) {
    // The name is not a literal, or bundlers would copy the file a second time.
    const file = "./kernel-worker.js";
    // V8 would reserve 512 MB of address space for each thread's code.
    const resourceLimits = { codeRangeSizeMb: 16 };
    const worker = new threads.Worker(new URL(file, import.meta.url), {
      workerData: start,
      execArgv: [],
      resourceLimits,
    });
    worker.on("error", onDeath).on("exit", onDeath).unref();
    return () => void worker.terminate();
  }
  const worker = new Worker(new URL("./kernel-worker.js", import.meta.url), { type: "module" });
  worker.onerror = onDeath;
  worker.postMessage(start);
  return () => worker.terminate();
}

/** The worker threads of one job. The calling thread is thread 0 and works beside them. */
export class WorkerPool {
  /** Other work for the calling thread. A call does a little, and tells whether more is left. */
  chore?: () => boolean;
  private readonly queue: TaskQueue;
  private readonly enders: (() => void)[] = [];
  private occupied: boolean = false;
  private death?: { cause: unknown };

  constructor(
    private readonly module: WebAssembly.Module,
    private readonly memory: WebAssembly.Memory,
    exports: KernelExports,
    private readonly job: Job,
  ) {
    this.queue = new TaskQueue(exports);
  }

  /** Starts workers until there are `threads` threads in all. */
  start(threads: number): void {
    const { module, memory, queue, enders } = this;
    while (enders.length + 1 < threads) {
      try {
        const start = { module, memory, queue: queue.buffer, thread: enders.length + 1 };
        enders.push(spawn(start, (cause) => (this.death ??= { cause })));
      } catch {
        // The system will give no more threads; those there are do all the work.
        enders.push(() => {});
      }
    }
  }

  /** Gives the workers a task that need not be finished, until the next one is run. */
  occupy(task: Task): void {
    if (this.occupied) return;
    this.post(task);
    this.occupied = true;
  }

  async run(task: Task, onShare?: (share: number) => void): Promise<void> {
    const { queue, job } = this;
    if (this.occupied) {
      queue.close();
      await this.drain();
      this.occupied = false;
    }
    this.post(task);
    try {
      while (queue.helpers > 0 && !queue.failed && !this.death && queue.chunksLeft > CHORE_CHUNKS && this.chore?.()) {
        await job.yield();
      }
      for (let share = queue.runChunk(0); share >= 0; share = queue.runChunk(0)) {
        onShare?.(share);
        await job.yield();
      }
    } finally {
      queue.close();
    }
    await this.drain();
    job.engine.threads = 1 + queue.helpers;
  }

  private post({ name, args, count, grain, threads }: Task): void {
    this.start(threads);
    this.queue.post(name, args, count, grain, threads);
  }

  private async drain(): Promise<void> {
    const { queue, job } = this;
    for (let waited = 0; !queue.drained(WAIT_MS) && !queue.failed; waited += this.death ? WAIT_MS : 0) {
      if (waited > GRACE_MS) this.crashed();
      await job.yield();
    }
    if (queue.failed) this.crashed();
  }

  stop(): void {
    for (const end of this.enders) end();
  }

  private crashed(): never {
    throw new PrimercoverError("INTERNAL", "a worker thread crashed", this.death);
  }
}
