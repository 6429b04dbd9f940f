// The entry point of a kernel thread, in Node and in browsers.
import { instantiateKernel } from "./binary.js";
import { TaskQueue } from "./task-queue.js";
import type { WorkerStart } from "./worker-pool.js";

async function start({ module, memory, queue, thread }: WorkerStart): Promise<void> {
  new TaskQueue(await instantiateKernel(module, memory), queue).serve(thread);
}

const threads = globalThis.process?.getBuiltinModule?.("node:worker_threads");
if (threads) start(threads.workerData);
else globalThis.onmessage = (event: MessageEvent<WorkerStart>) => start(event.data);
