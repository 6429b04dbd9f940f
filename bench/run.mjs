// The speed of the kernel and of whole runs, and the quality of `auto`. Each part rewrites its table in docs/.
// Usage: node bench/run.mjs [kernels] [random] [real] [floor] [growth] [stages] [panels] [large]. All by default.
import { large, panels } from "./speed/auto.mjs";
import { random, real } from "./speed/baseline.mjs";
import { kernels } from "./speed/kernels.mjs";
import { floor, growth, stages } from "./speed/scale.mjs";

const PARTS = { kernels, random, real, floor, growth, stages, panels, large };
const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS);
if (!names.every((name) => Object.hasOwn(PARTS, name)))
  throw new Error(`the parts are ${Object.keys(PARTS).join(", ")}`);
for (const name of names) await PARTS[name]();
