import { extensibleEnergy } from "./align";
import { firstMember, Oligos } from "./oligos";

function isDimer(oligos: Oligos, a: u32, b: u32, scratchPtr: usize): bool {
  for (let x = firstMember(oligos, a); x < firstMember(oligos, a + 1); x++) {
    for (let y = firstMember(oligos, b); y < firstMember(oligos, b + 1); y++) {
      if (extensibleEnergy(oligos, x, y, scratchPtr) <= oligos.limit) return true;
      if (extensibleEnergy(oligos, y, x, scratchPtr) <= oligos.limit) return true;
    }
  }
  return false;
}

/** Of the `count` u32 oligos at `listPtr`, writes in order those that form an extensible dimer with `a`, and counts them. */
export function findPartners(
  oligos: Oligos,
  a: u32,
  listPtr: usize,
  count: u32,
  outPtr: usize,
  scratchPtr: usize,
): u32 {
  let found: u32 = 0;
  for (let at: u32 = 0; at < count; at++) {
    const b = load<u32>(listPtr + (at << 2));
    if (isDimer(oligos, a, b, scratchPtr)) store<u32>(outPtr + (found++ << 2), b);
  }
  return found;
}
