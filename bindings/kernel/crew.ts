import { PrimercoverError } from "../model/errors.js";
import type { Job } from "../model/job.js";
import { Board } from "./board.js";
import type { KernelExports } from "./generated/interface.js";

export interface WorkerStart {
  module: WebAssembly.Module;
  memory: WebAssembly.Memory;
  board: SharedArrayBuffer;
  thread: number;
}

const WAIT_MS = 20;
/** How long a worker may stay in its chunk after another worker has died, before it is taken to be the dead one. */
const GRACE_MS = 5000;

/** Starts one worker and returns the function that ends it. */
function spawn(start: WorkerStart, onDeath: (cause: unknown) => void): () => void {
  const threads = globalThis.process?.getBuiltinModule?.("node:worker_threads");
  if (threads) {
    // The name is not a literal, or bundlers would copy the file a second time.
    const file = "./kernel-worker.js";
    const worker = new threads.Worker(new URL(file, import.meta.url), { workerData: start, execArgv: [] });
    worker.on("error", onDeath).on("exit", onDeath).unref();
    return () => void worker.terminate();
  }
  const worker = new Worker(new URL("./kernel-worker.js", import.meta.url), { type: "module" });
  worker.onerror = onDeath;
  worker.postMessage(start);
  return () => worker.terminate();
}

/** The worker threads of one job. The calling thread is thread 0 and works beside them. */
export class Crew {
  private readonly board: Board;
  private readonly enders: (() => void)[] = [];
  private death?: { cause: unknown };

  constructor(
    private readonly module: WebAssembly.Module,
    private readonly memory: WebAssembly.Memory,
    exports: KernelExports,
    private readonly job: Job,
  ) {
    this.board = new Board(exports);
  }

  /** Starts workers until there are `threads` threads in all. */
  hire(threads: number): void {
    const { module, memory, board, enders } = this;
    while (enders.length + 1 < threads) {
      try {
        const start = { module, memory, board: board.buffer, thread: enders.length + 1 };
        enders.push(spawn(start, (cause) => (this.death ??= { cause })));
      } catch {
        // The system will give no more threads; those there are do all the work.
        enders.push(() => {});
      }
    }
  }

  async run(
    task: { name: string; args: readonly number[]; count: number; grain: number; threads: number },
    onShare?: (share: number) => void,
  ): Promise<void> {
    const { board, job } = this;
    this.hire(task.threads);
    board.post(task.name, task.args, task.count, task.grain, task.threads);
    try {
      for (let share = board.runChunk(0); share >= 0; share = board.runChunk(0)) {
        onShare?.(share);
        await job.breathe();
      }
    } finally {
      board.close();
    }
    for (let waited = 0; !board.drained(WAIT_MS) && !board.failed; waited += this.death ? WAIT_MS : 0) {
      if (waited > GRACE_MS) this.crashed();
      await job.breathe();
    }
    if (board.failed) this.crashed();
    job.engine.threads = 1 + board.helpers;
  }

  dismiss(): void {
    for (const end of this.enders) end();
  }

  private crashed(): never {
    throw new PrimercoverError("INTERNAL", "a worker thread crashed", this.death);
  }
}
