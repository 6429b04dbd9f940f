// Atomics that fall back to plain memory access in the single-threaded binaries.

/** Adds to a counter that threads share, and returns what it held before. */
export function fetchAdd(ptr: usize, amount: u32): u32 {
  if (ASC_FEATURE_THREADS) return atomic.add<u32>(ptr, amount);
  const before = load<u32>(ptr);
  store<u32>(ptr, before + amount);
  return before;
}

export function setBits(ptr: usize, bits: u32): void {
  if (ASC_FEATURE_THREADS) atomic.or<u32>(ptr, bits);
  else store<u32>(ptr, load<u32>(ptr) | bits);
}

export function tryLock(lockPtr: usize): bool {
  if (ASC_FEATURE_THREADS) return atomic.cmpxchg<u32>(lockPtr, 0, 1) === 0;
  return true;
}

export function unlock(lockPtr: usize): void {
  if (ASC_FEATURE_THREADS) atomic.store<u32>(lockPtr, 0);
}
