// What bundlers get for a browser: the API of ../index.ts, without a second copy of the engine on the main thread.
import type * as Api from "../index.js";
import { runInWorker } from "./client.js";

export * from "../shared-api.js";

export const design: typeof Api.design = (input, options) => runInWorker("design", input, options);
export const check: typeof Api.check = (input, options) => runInWorker("check", input, options);
export const cover: typeof Api.cover = (input, options) => runInWorker("cover", input, options);
