/** Starts the worker in which a browser runs jobs. Threads need shared memory, which only an isolated page has. */
export function startJobWorker(): Worker {
  return globalThis.crossOriginIsolated
    ? new Worker(new URL("./threaded-worker.js", import.meta.url), { type: "module" })
    : new Worker(new URL("./plain-worker.js", import.meta.url), { type: "module" });
}
