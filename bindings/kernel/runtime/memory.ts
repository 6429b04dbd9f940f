import { PrimercoverError } from "../../model/errors.js";
import { LIMITS } from "../../model/limits.js";

const PAGE = 65_536;
/** A shared memory takes all its address space at once, and a phone may have little. */
const MAXIMA = [LIMITS.memoryBytes, 2 ** 31, 2 ** 30, 2 ** 29, 2 ** 28];
/** So much memory may wait for the garbage collector. V8 collects when buffers have grown by 64 MB. */
const GARBAGE_BYTES = 96 * 2 ** 20;

let garbage = 0;

export interface KernelMemory {
  memory: WebAssembly.Memory;
  /** The bytes to which it can grow. */
  capacity: number;
}

/** The largest memory that the system grants. */
export function createMemory(shared: boolean): KernelMemory {
  let cause: unknown;
  for (const capacity of MAXIMA) {
    try {
      return { memory: new WebAssembly.Memory({ initial: 1, maximum: capacity / PAGE, shared }), capacity };
    } catch (error) {
      cause = error;
    }
  }
  throw new PrimercoverError(
    "LIMIT_EXCEEDED",
    "WebAssembly could not reserve its address space. Under a virtual memory limit (ulimit -v), " +
      "set NODE_OPTIONS=--disable-wasm-trap-handler, or lift the limit",
    { cause },
  );
}

/**
 * V8 frees a shared memory only in a full collection, and does not count its size towards starting one. It does count
 * an ArrayBuffer, whose pages cost nothing while they are untouched.
 */
export function hastenCollection(bytes: number): void {
  garbage += bytes;
  if (garbage < GARBAGE_BYTES) return;
  garbage = 0;
  try {
    new ArrayBuffer(GARBAGE_BYTES);
  } catch {
    // V8 has collected all that it could before it gave up.
  }
}
