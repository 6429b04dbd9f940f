// The entry point of the worker in which a browser runs one job at a time. Kernel threads are its own workers.
import { runCheck } from "../jobs/check/index.js";
import { runCover } from "../jobs/cover/index.js";
import { runDesign } from "../jobs/design/index.js";
import type { JobControls, Progress } from "../model/job.js";
import { isRecord } from "../model/options.js";
import { Source, toSource } from "../model/source.js";
import { type FromWorker, fieldsOf, type JobRequest, type ToWorker } from "./messages.js";

/** The least time between two reports of progress within a stage. */
const REPORT_MS = 50;
const COMMANDS = { design: runDesign, check: runCheck, cover: runCover };

const post: (message: FromWorker) => void = (message) => postMessage(message);
let running: AbortController | undefined;

/** A file with the index files that were chosen beside it. */
class IndexedFile extends Source {
  readonly name: string;
  readonly size: number;
  private readonly content: Source;

  constructor(
    file: File,
    private readonly indexes: readonly File[],
  ) {
    super();
    this.content = toSource(file, file.name);
    this.name = file.name;
    this.size = file.size;
  }

  readInto(into: Uint8Array, offset: number): Promise<number> {
    return this.content.readInto(into, offset);
  }

  override async companion(suffix: string): Promise<Source | undefined> {
    const index = this.indexes.find(({ name }) => name === this.name + suffix);
    return index && toSource(index, index.name);
  }
}

function progressReporter(): (progress: Progress) => void {
  let [stage, due] = ["", 0];
  return (progress) => {
    const now = performance.now();
    if (progress.stage === stage && now < due) return;
    [stage, due] = [progress.stage, now + REPORT_MS];
    post({ progress });
  };
}

async function run({ command, input, options, indexes }: JobRequest, signal: AbortSignal): Promise<unknown> {
  if (isRecord(input) && input.reference instanceof File && indexes.length > 0) {
    input.reference = new IndexedFile(input.reference, indexes);
  }
  if (isRecord(options)) {
    const controls = options as JobControls;
    if (controls.signal === undefined) controls.signal = signal;
    if (controls.onProgress === undefined) controls.onProgress = progressReporter();
  }
  return COMMANDS[command](input as never, options as never);
}

globalThis.onmessage = async ({ data }: MessageEvent<ToWorker>) => {
  if (data === "abort") return running?.abort();
  running = new AbortController();
  try {
    post({ result: await run(data, running.signal) });
  } catch (error) {
    post({ error: fieldsOf(error) });
  }
};
