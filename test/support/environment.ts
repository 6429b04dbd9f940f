import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const CLI = join(ROOT, "dist/cli.cjs");
const DATA = process.env.PRIMERCOVER_DATA ?? join(ROOT, "../shared/data");

/** Skips the test with a reason, except in CI, where nothing may be missing. */
function need(context, present, what) {
  if (present) return;
  if (process.env.CI) throw new Error(`${what} is missing`);
  context.skip(`needs ${what}`);
}

/** The path of a file of the public test data, which is not part of the repository. */
export function dataFile(context, name) {
  need(context, existsSync(join(DATA, name)), `${name} in the test data folder (set PRIMERCOVER_DATA)`);
  return join(DATA, name);
}

/** The path of the first of these programs that is on PATH. */
export function program(context, ...names) {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const path = names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
  need(context, path, `${names.join(" or ")} on PATH`);
  return path;
}

/** The paths of other releases of Node, as .ci/run installs them. */
export function otherNodes(context) {
  const paths = process.env.PRIMERCOVER_NODES?.split(delimiter).filter(Boolean) ?? [];
  need(context, paths.length > 0, "other releases of Node: set PRIMERCOVER_NODES to their paths, as .ci/run does");
  return paths;
}
