// Starts the worker in which a browser runs jobs, and finds files for it: only the page's side has been through a bundler.
import { scriptUrl } from "./content.js";
import { locate, locateLoader } from "./files.js";
import type { FileReply, FileRequest } from "./job-loader.js";

/** If any of its code cannot be loaded, the worker has an error event without a message. */
export function startJobWorker(): Worker {
  const worker = new Worker(scriptUrl(locateLoader()), { type: "module" });
  const fail = () => worker.dispatchEvent(new Event("error"));
  const { port1, port2 } = new MessageChannel();
  port1.onmessage = ({ data: name }: MessageEvent<FileRequest>) => {
    if (name === null) return fail();
    locate(name).then((file) => port1.postMessage({ name, file } satisfies FileReply), fail);
  };
  worker.postMessage(port2, [port2]);
  return worker;
}
