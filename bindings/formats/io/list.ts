// Inputs that the library is given as lists rather than as files.
import { PrimercoverError } from "../../model/errors.js";
import type { Job } from "../../model/job.js";

export function requireList(input: unknown, role: string): readonly unknown[] {
  if (Array.isArray(input)) return input;
  const hint = typeof input === "string" ? "; for paths, import primercover/node" : "";
  throw new PrimercoverError("INVALID_INPUT", `${role} must be a list, a Blob or bytes${hint}`);
}

/** Visits each item, or those of a range. An error about the list as a whole comes out naming the item, as in `targets[3]`. */
export async function eachItem(
  items: readonly unknown[],
  role: string,
  job: Job,
  visit: (item: unknown) => void,
  [from, to]: readonly [number, number] = [0, items.length],
): Promise<void> {
  for (let index = from; index < to; index++) {
    try {
      visit(items[index]);
    } catch (error) {
      if (!(error instanceof PrimercoverError) || error.file !== role) throw error;
      throw new PrimercoverError(error.code, error.message.slice(role.length + 2), { file: `${role}[${index}]` });
    }
    if (index % 16_384 === 16_383) await job.yield();
  }
}
