// The entry point of a kernel thread, in Node and in browsers.
import { instantiateKernel } from "./binary.js";
import { Board } from "./board.js";
import type { WorkerStart } from "./crew.js";

async function start({ module, memory, board, thread }: WorkerStart): Promise<void> {
  new Board(await instantiateKernel(module, memory), board).serve(thread);
}

const threads = globalThis.process?.getBuiltinModule?.("node:worker_threads");
if (threads) start(threads.workerData);
else globalThis.onmessage = (event: MessageEvent<WorkerStart>) => start(event.data);
