// The pairs that a search has already tried for a dimer, a bit each. It asks about the same ones again and again.
//
// An oligo gets a row when it is first tried against others, and a column when others are first tried against it. Far
// fewer ever enter a pool than are tried, so rows are short. When rows or columns run out, everything is forgotten.

@unmanaged
export class TriedPairs {
  /** Two u32 an oligo, which start as 0: a pointer to its row, and its column from 1. */
  placesPtr: usize;
  oligos: u32;
  /** Room for at least one row. */
  rowsPtr: usize;
  rowsEnd: usize;
  rowBytes: u32;
  /** Those in use. */
  rows: u32;
  columns: u32;
}

/** Gives an oligo's row, with room for `more` new columns. It lasts until the next call. */
export function rowOf(tried: TriedPairs, oligo: u32, more: u32): usize {
  const ptr = tried.placesPtr + (oligo << 3);
  const isFull = load<u32>(ptr) === 0 && (tried.rows + 1) * tried.rowBytes > u32(tried.rowsEnd - tried.rowsPtr);
  if (isFull || tried.columns + more >= tried.rowBytes << 3) {
    memory.fill(tried.placesPtr, 0, tried.oligos << 3);
    tried.rows = tried.columns = 0;
  }
  if (load<u32>(ptr) === 0) {
    store<u32>(ptr, tried.rowsPtr + tried.rows++ * tried.rowBytes);
    memory.fill(load<u32>(ptr), 0, tried.rowBytes);
  }
  return load<u32>(ptr);
}

/** Marks the pair of a row's oligo with another, and returns whether it is new. */
export function markTried(tried: TriedPairs, rowPtr: usize, other: u32): bool {
  const ptr = tried.placesPtr + (other << 3);
  if (load<u32>(ptr, 4) === 0) store<u32>(ptr, ++tried.columns, 4);
  const column = load<u32>(ptr, 4);
  const byte: u32 = load<u8>(rowPtr + (column >>> 3));
  store<u8>(rowPtr + (column >>> 3), byte | (1 << (column & 7)));
  return ((byte >>> (column & 7)) & 1) === 0;
}
