// Runs one design in a process of its own, for its whole time and its peak memory.
import { fileURLToPath } from "node:url";
import { design } from "../../dist/node.js";
import { run } from "./side-by-side.mjs";

const SELF = fileURLToPath(import.meta.url);

/** Gives `seconds`, `megabytes`, and the `result`, or the `refusal` of a job that is too large. */
export function oneDesign(input, options) {
  const { seconds, output } = run([process.execPath, SELF, JSON.stringify([input, options])]);
  return { seconds, ...JSON.parse(output) };
}

if (process.argv[1] === SELF) {
  const outcome = await design(...JSON.parse(process.argv[2])).then(
    (result) => ({ result }),
    (error) => (error.code === "LIMIT_EXCEEDED" ? { refusal: error.message } : Promise.reject(error)),
  );
  console.log(JSON.stringify({ ...outcome, megabytes: Math.round(process.resourceUsage().maxRSS / 1024) }));
}
