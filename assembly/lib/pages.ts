import { fetchAdd } from "./atomics";

export const PAGE_BYTES = 4096;

/**
 * Makes the system supply some pages, counted down from `endPtr` so as not to race a thread that works upward.
 * It changes nothing, even while other threads write to them.
 */
export function touchPages(endPtr: usize, from: u32, to: u32, _thread: u32): void {
  for (let page = from; page < to; page++) fetchAdd(endPtr - (page + 1) * PAGE_BYTES, 0);
}

export function clearBytes(ptr: usize, bytes: usize): void {
  memory.fill(ptr, 0, bytes);
}
