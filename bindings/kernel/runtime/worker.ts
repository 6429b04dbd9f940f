// The entry point of a kernel thread, in Node and in browsers.
import { instantiateKernel } from "./binary.js";
import { TaskQueue } from "./task-queue.js";
import type { WorkerStart } from "./worker-pool.js";

function start({ module, memory, queue, thread }: WorkerStart): void {
  new TaskQueue(instantiateKernel(module, memory), queue).serve(thread);
}

const port = globalThis.process?.getBuiltinModule?.("node:worker_threads").parentPort;
if (port) port.once("message", start);
else globalThis.onmessage = (event: MessageEvent<WorkerStart>) => start(event.data);
