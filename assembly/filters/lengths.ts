// Filters candidates that differ in length, one site at a time. The flanks are cut for the shortest of them.
import { loadBits, lowBits, setBit } from "../lib/bits";
import { Flanks } from "../lib/flanks";
import { FAULT_BITS, FilterRules, siteVerdict } from "./rules";
import { TALLY_BYTES, tally } from "./site-filter";

@unmanaged
export class Lengths {
  /** u8 a site, `Flanks.stride` to a flank: the length of the candidate whose 3' end is there, or 0. */
  lengthsPtr: usize;
  /** A `FilterRules` for each length from 0. */
  rulesPtr: usize;

  @inline of(flanks: Flanks, flank: u32): usize {
    return this.lengthsPtr + flank * flanks.stride;
  }

  @inline rules(length: i32): FilterRules {
    return load<FilterRules>(this.rulesPtr + (length << 2));
  }
}

/**
 * Writes the allowed bits, which must be zero, and takes away each length that runs on to an unclean base. A site is
 * tallied under its first fault. For each flank, `reachPtr` gets two u16: the reach of its nearest candidate and of
 * its nearest allowed one, or the budget. A task over the targets.
 */
export function filterLengths(
  lengths: Lengths,
  flanks: Flanks,
  talliesPtr: usize,
  reachPtr: usize,
  from: u32,
  to: u32,
  thread: u32,
): void {
  const tallyPtr = talliesPtr + thread * TALLY_BYTES;
  const k = flanks.k;
  for (let flank = from << 1; flank < to << 1; flank++) {
    const budget = flanks.budget(flank >>> 1);
    let nearest = budget;
    let nearestAllowed = budget;
    for (let site = 0; site <= budget - 2 * k; site++) {
      const length = i32(load<u8>(lengths.of(flanks, flank) + site));
      if (length === 0) continue;
      const unclean = ~loadBits(flanks.clean(flank), site) & lowBits(length - k + 1);
      if (unclean !== 0 || site + length > budget - k) {
        store<u8>(lengths.of(flanks, flank) + site, 0);
        continue;
      }
      const verdict = siteVerdict(lengths.rules(length), flanks, flank, site, u32.MAX_VALUE);
      tally(tallyPtr, FAULT_BITS, 1);
      nearest = min(nearest, site + length);
      if (verdict !== 0) {
        tally(tallyPtr, ctz(verdict), 1);
        continue;
      }
      setBit(flanks.allowed(flank), site);
      nearestAllowed = min(nearestAllowed, site + length);
    }
    store<u32>(reachPtr + (flank << 2), nearest | (nearestAllowed << 16));
  }
}
