// Starts one of the package's scripts on a thread, in Node and in browsers. No thread keeps Node running.
import { readShipped, scriptUrl } from "./content.js";
import { locate, type Shipped } from "./files.js";

export interface Thread<Message> {
  post(message: Message): void;
  end(): void;
}

interface ThreadOptions<Reply> {
  /** V8 would reserve 512 MB of address space for each thread's code, which counts under ulimit -v. */
  codeMegabytes: number;
  onMessage?: (reply: Reply) => void;
  /** The thread did not start, threw or ended. This may be told more than once. */
  onDeath: (cause: string) => void;
}

interface AnyWorker {
  postMessage(message: unknown): void;
  terminate(): unknown;
}

function spawn<Reply>(name: string, file: Shipped, options: ThreadOptions<Reply>): AnyWorker {
  const { codeMegabytes, onMessage, onDeath } = options;
  const threads = globalThis.process?.getBuiltinModule?.("node:worker_threads");
  if (!threads) {
    const worker = new Worker(scriptUrl(file), { type: "module" });
    worker.onmessage = (event) => onMessage?.(event.data);
    worker.onerror = (event) => onDeath(event.message || `${name} could not be loaded`);
    return worker;
  }
  const worker = new threads.Worker(new TextDecoder().decode(readShipped(file)), {
    eval: true,
    execArgv: [],
    resourceLimits: { codeRangeSizeMb: codeMegabytes },
  });
  if (onMessage) worker.on("message", onMessage);
  worker.on("error", (error) => onDeath(String(error))).on("exit", () => onDeath("its thread ended"));
  worker.unref();
  return worker;
}

export function startThread<Message, Reply = never>(name: string, options: ThreadOptions<Reply>): Thread<Message> {
  const started = locate(name).then((file) => spawn(name, file, options));
  const onceStarted = (act: (worker: AnyWorker) => unknown): void =>
    void started.then(act).catch((error) => options.onDeath(error?.message ?? String(error)));
  return {
    post: (message) => onceStarted((worker) => worker.postMessage(message)),
    end: () => onceStarted((worker) => worker.terminate()),
  };
}
