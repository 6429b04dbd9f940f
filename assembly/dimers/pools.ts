import { Oligos } from "./oligos";
import { pairList } from "./partners";

/** The pairs of one oligo with itself and those after it in its pool. */
@unmanaged
export class DimerRow {
  /** The u32 oligos, itself first. */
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
    row.found = pairList(
      oligos,
      load<u32>(row.listPtr),
      row.listPtr,
      row.count,
      row.partnersPtr,
      row.energiesPtr,
      ownPtr,
    );
  }
}
