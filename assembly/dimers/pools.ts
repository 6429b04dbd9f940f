import { Oligos } from "./oligos";
import { pairList } from "./partners";

/** The pairs of one oligo with a list of them. */
@unmanaged
export class DimerRow {
  oligo: u32;
  listPtr: usize;
  count: u32;
  /** Room for `count` u32 partners and as many i32 energies, and how many were found. */
  partnersPtr: usize;
  energiesPtr: usize;
  found: u32;
}

export function pairRows(
  oligos: Oligos,
  rowsPtr: usize,
  scratchPtr: usize,
  scratchBytes: u32,
  from: u32,
  to: u32,
  thread: u32,
): void {
  const ownPtr = scratchPtr + thread * scratchBytes;
  for (let at = from; at < to; at++) {
    const row = changetype<DimerRow>(rowsPtr + at * u32(offsetof<DimerRow>()));
    row.found = pairList(oligos, row.oligo, row.listPtr, row.count, row.partnersPtr, row.energiesPtr, ownPtr);
  }
}
