import { PrimercoverError } from "./errors.js";

export type Stage =
  "reading" | "filtering" | "selecting" | "bounding" | "searching" | "checking" | "pairing" | "verifying";

export interface Progress {
  stage: Stage;
  /** How much of this stage is done, from 0 to 1. */
  fraction: number;
  /** The size of the best primer set so far, once there is one. */
  best?: number;
  /** The best proved lower bound so far. */
  lowerBound?: number;
  /** Which kernel binary runs the job. Both use SIMD. */
  kernel: "threaded" | "plain";
  /** Threads that have worked on the job so far. */
  threads: number;
}

export interface JobControls {
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
}

/** The longest that a job keeps the event loop waiting between two pieces of work. */
const SLICE_MS = 40;

function nextTurn(): Promise<void> {
  return new Promise((resolve) => {
    if (typeof setImmediate === "function") return void setImmediate(resolve);
    // Browsers clamp nested timers to 4 ms, but not messages.
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => resolve(port1.close());
    port2.postMessage(null);
  });
}

/** One call of the library: its progress, its warnings and its abort signal. */
export class Job {
  readonly warnings: string[] = [];
  /** Assumptions worth telling the user, such as how contig names were matched. */
  readonly notes: string[] = [];
  readonly engine: Pick<Progress, "kernel" | "threads"> = { kernel: "plain", threads: 1 };
  readonly signal?: AbortSignal;
  /** While a job is taken in batches: how many are done, and the primers that those have. Progress is then of the whole. */
  batch?: { done: number; count: number; primers: number };
  private readonly onProgress?: (progress: Progress) => void;
  private sliceEnd: number = Date.now() + SLICE_MS;
  private hasResult: boolean = false;

  constructor({ signal, onProgress }: JobControls = {}) {
    this.signal = signal;
    this.onProgress = onProgress;
  }

  report(stage: Stage, fraction: number, standing: Pick<Progress, "best" | "lowerBound"> = {}): void {
    if (this.batch) {
      const { done, count, primers } = this.batch;
      // Each batch goes through the same stages, the first three of which take most of its time.
      const within = Math.min(1, (["filtering", "checking", "selecting"].indexOf(stage) + Math.min(1, fraction)) / 3);
      const best = primers + (standing.best ?? 0) || undefined;
      this.onProgress?.({
        stage: "selecting",
        fraction: (done + (within < 0 ? 1 : within)) / count,
        best,
        ...this.engine,
      });
      return;
    }
    this.onProgress?.({ stage, fraction: Math.min(1, fraction), ...standing, ...this.engine });
  }

  /** Whether the caller has asked to stop. Searches poll this. */
  get stopped(): boolean {
    return this.signal?.aborted ?? false;
  }

  /** Says that a valid set exists: from here on an abort ends the search early, and the job still delivers. */
  secureResult(): void {
    this.hasResult = true;
  }

  /** Lets the event loop run if it is due, and throws if the job was aborted before it had a result. */
  async yield(): Promise<void> {
    if (Date.now() >= this.sliceEnd) {
      await nextTurn();
      this.sliceEnd = Date.now() + SLICE_MS;
    }
    if (this.stopped && !this.hasResult) {
      throw new PrimercoverError("ABORTED", "the job was cancelled", { cause: this.signal?.reason });
    }
  }
}
