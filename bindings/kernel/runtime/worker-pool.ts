import { PrimercoverError } from "../../model/errors.js";
import type { Job } from "../../model/job.js";
import { startThread, type Thread } from "../../threads/thread.js";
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

/** The worker threads of one kernel. The calling thread is thread 0 and works beside them. */
export class WorkerPool {
  /** Other work for the calling thread. A call does a little, and tells whether more is left. */
  chore?: () => boolean;
  private readonly queue: TaskQueue;
  private readonly workers: Thread<WorkerStart>[] = [];
  private occupied: boolean = false;
  private death?: { cause: string };

  constructor(
    private readonly module: WebAssembly.Module,
    private readonly memory: WebAssembly.Memory,
    private readonly exports: KernelExports,
    private job: Job,
  ) {
    this.queue = new TaskQueue(exports);
  }

  /** Whether a worker has failed to start or has died. */
  get damaged(): boolean {
    return this.death !== undefined;
  }

  /** Whether the kernel that the workers started on has this function. */
  knows(name: string): boolean {
    return name in this.exports;
  }

  /** Serves another job, after `finish`. */
  begin(job: Job): void {
    this.job = job;
  }

  /** Leaves the workers asleep, with nothing of this job to do. */
  async finish(): Promise<void> {
    await this.vacate();
    this.chore = undefined;
    if (!this.death) return;
    const ran = `so this job ran on ${1 + this.queue.helpers} of ${1 + this.workers.length}`;
    this.job.warnings.push(`Threads could not start (${this.death.cause}), ${ran}. The result is the same.`);
  }

  /** Gives the workers a task that need not be finished, until the next one is run. */
  occupy(task: Task): void {
    if (this.occupied) return;
    this.post(task);
    this.occupied = true;
  }

  async run(task: Task, onShare?: (share: number) => void): Promise<void> {
    const { queue, job } = this;
    if (this.occupied) await this.vacate();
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
    job.engine.threads = Math.max(job.engine.threads, Math.min(task.threads, 1 + queue.helpers));
  }

  private post({ name, args, count, grain, threads }: Task): void {
    const { module, memory, queue, workers } = this;
    while (workers.length + 1 < threads) {
      const onDeath = (cause: string) => (this.death ??= { cause });
      const worker = startThread<WorkerStart>("kernel-worker.js", { codeMegabytes: 16, onDeath });
      worker.post({ module, memory, queue: queue.buffer, thread: workers.push(worker) });
    }
    queue.post(name, args, count, grain, threads);
  }

  /** Waits until no worker is in a task. */
  async vacate(): Promise<void> {
    this.queue.close();
    await this.drain();
    this.occupied = false;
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
    for (const worker of this.workers) worker.end();
  }

  private crashed(): never {
    throw new PrimercoverError("INTERNAL", "a worker thread crashed", this.death);
  }
}
