// The entry point of the worker in which a browser runs jobs. Kernel threads are its own workers.
import { JOBS } from "../jobs/index.js";
import { PrimercoverError } from "../model/errors.js";
import type { OpenReference } from "../model/input.js";
import type { JobControls, Progress } from "../model/job.js";
import { isRecord } from "../model/options.js";
import { Source, toSource } from "../model/source.js";
import { type FromWorker, fieldsOf, type JobRequest, type ToWorker } from "./messages.js";

// Parts that need more than the first kernel has call this before they run.
export { loadWholeKernel } from "../kernel/runtime/binaries.js";

/** The least time between two reports of progress within a stage. */
const REPORT_MS = 50;
/** Files up to this size are read once more to see whether they have changed. Larger ones would take too long. */
const EDITED_BY_HAND_BYTES = 2 ** 25;

const post: (message: FromWorker) => void = (message) => postMessage(message);
const running = new Map<number, AbortController>();
const references = new Map<number, OpenReference>();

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

/**
 * Chromium refuses to read a file that was edited after it was chosen. Firefox reads it, but only up to its old size,
 * which would lose the rows that were added. Only reading all of it shows its present size.
 */
async function refuseEdited(file: File): Promise<void> {
  if (file.size > EDITED_BY_HAND_BYTES) return;
  const bytes = await file.arrayBuffer().catch(() => undefined);
  if (bytes?.byteLength === file.size) return;
  const problem = "the file was changed or moved after it was chosen; choose it again";
  throw new PrimercoverError("IO_ERROR", problem, { file: file.name });
}

function progressReporter(id: number): (progress: Progress) => void {
  let [stage, due] = ["", 0];
  return (progress) => {
    const now = performance.now();
    if (progress.stage === stage && now < due) return;
    [stage, due] = [progress.stage, now + REPORT_MS];
    post({ id, progress });
  };
}

function putReferences(fields: unknown, numbers: Record<string, number>): void {
  for (const [field, number] of Object.entries(numbers)) Object(fields)[field] = references.get(number);
}

async function run({ id, command, input, options, indexes, open }: JobRequest, signal: AbortSignal): Promise<unknown> {
  putReferences(input, open.input);
  putReferences(options, open.options);
  const given = [...Object.values(input ?? {}), ...Object.values(options ?? {}), ...indexes].flat();
  await Promise.all(given.filter((value) => value instanceof File).map(refuseEdited));
  if (isRecord(input) && input.reference instanceof File && indexes.length > 0) {
    input.reference = new IndexedFile(input.reference, indexes);
  }
  if (isRecord(options)) {
    const controls = options as JobControls;
    if (controls.signal === undefined) controls.signal = signal;
    if (controls.onProgress === undefined) controls.onProgress = progressReporter(id);
  }
  if (command !== "open") return JOBS[command](input as never, options as never);
  const reference = await JOBS.open(input as never, options as never);
  references.set(id, reference);
  return { id, name: reference.name };
}

globalThis.onmessage = async ({ data }: MessageEvent<ToWorker>) => {
  if ("abort" in data) return running.get(data.abort)?.abort();
  if ("close" in data) {
    const reference = references.get(data.close);
    references.delete(data.close);
    return reference?.close();
  }
  const { id } = data;
  const controller = new AbortController();
  running.set(id, controller);
  try {
    post({ id, result: await run(data, controller.signal) });
  } catch (error) {
    post({ id, error: fieldsOf(error) });
  }
  running.delete(id);
};
