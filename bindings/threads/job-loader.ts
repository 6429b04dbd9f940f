// The script with which a job worker starts. It loads browser/job-worker.ts, and later whatever that imports on demand,
// as the parts that scripts/parts.mjs makes. Chunks that import each other would not survive our users' bundlers.
import { scriptUrl } from "./content.js";
import type { Shipped } from "./files.js";

/** A file's name, or null to say that one could not be loaded. */
export type FileRequest = string | null;

export interface FileReply {
  name: string;
  file: Shipped;
}

type Part = [imports: string[], run: (host: object, imported: unknown[]) => unknown];

const parts: Record<string, Part> = {};
const evaluated: Record<string, Promise<unknown>> = {};
const located: Record<string, Promise<Shipped>> = {};
const awaited: Record<string, (file: Shipped) => void> = {};
let page: MessagePort;

function locate(name: string): Promise<Shipped> {
  located[name] ??= new Promise((resolve) => {
    awaited[name] = resolve;
    page.postMessage(name satisfies FileRequest);
  });
  return located[name];
}

async function evaluate(name: string): Promise<unknown> {
  try {
    if (!parts[name]) Object.assign(parts, (await import(scriptUrl(await locate(name)))).default);
  } catch {
    // The page ends this worker, and the job with it.
    page.postMessage(null satisfies FileRequest);
    return new Promise(() => {});
  }
  const [imports, run] = parts[name];
  return run({ load, locate }, await Promise.all(imports.map(load)));
}

function load(name: string): Promise<unknown> {
  evaluated[name] ??= evaluate(name);
  return evaluated[name];
}

globalThis.onmessage = ({ data: port }: MessageEvent<MessagePort>) => {
  page = port;
  page.onmessage = ({ data }: MessageEvent<FileReply>) => awaited[data.name](data.file);
  const early: unknown[] = [];
  globalThis.onmessage = ({ data }) => early.push(data);
  // Once a job runs, it would be slow to hear the answer.
  if (crossOriginIsolated) locate("kernel-worker.js");
  load("job-worker.js").then(() => {
    for (const data of early.splice(0)) dispatchEvent(new MessageEvent("message", { data }));
  }, reportError);
};
