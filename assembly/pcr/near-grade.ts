// Compares a primer in full with each place where one of its seeds fits, and lists the sites with their strength.
import { loadBases, loadBits, lowBits, reverseBases } from "../lib/bits";
import { LONGEST_DUPLEX, Member, mayHold, meltingPoint } from "./duplex";
import { CONTEXT_MASK, FAR_WINDOW, NearIndex, ON_MINUS, SURE_ANCHOR } from "./near-index";
import { compare } from "./primer-set";
import { MINUS, NO_DROP, SiteList, UNANCHORED, UNLIKE, WEAK } from "./site";

/** A fit is three u32: a seed, the position of its window, and room for the seed's owner. */
export const FIT_BYTES: u32 = 12;

/** How many of the bases from a 3' edge on are known, up to 32. */
function knownBases(unknownPtr: usize, edge: u32, minus: bool): u32 {
  const bits = u32(loadBits(unknownPtr, select<u32>(edge, edge - 32, minus)));
  return select<u32>(ctz(bits), clz(bits), minus);
}

function grade(index: NearIndex, list: SiteList, member: Member, edge: u32, minus: bool): void {
  const set = index.primers;
  const length = u32(member.length);
  const site = siteAt(list.basesPtr, edge, minus);
  const differences = site ^ member.word;
  const wrong = (differences | (differences >>> 1)) & 0x5555555555555555 & lowBits(2 * length);
  const known = knownBases(list.unknownPtr, edge, minus);
  const code = (u32(minus) * MINUS) | (member.primer << 3);
  const anchor = min(length, set.anchor);
  const inAnchor = wrong & lowBits(2 * anchor);
  let mismatches = i32(popcnt(inAnchor));
  if (known < anchor || mismatches > i32(set.mismatches) || (inAnchor & lowBits(2 * set.exactEnd)) !== 0)
    mismatches = -1;
  else if (set.anchorLength(member.primer) > LONGEST_DUPLEX)
    mismatches = compare(set, code, list.basesPtr, list.unknownPtr, edge);

  const near = known >= length && (wrong & 1) === 0 && popcnt(u32(wrong) << 8) <= 2 && popcnt(u32(wrong)) <= 4;
  const sure = min(length, SURE_ANCHOR);
  let primes = mismatches >= 0 || (index.primingDrop >= 0 && known >= sure && (wrong & lowBits(2 * sure)) === 0);
  if (!near && !primes) return;
  let drop: i32 = NO_DROP;
  if (wrong === 0 && near) drop = 0;
  else if (known >= length) {
    const lost = member.tm - meltingPoint(index.termsPtr, member.word, site, length);
    drop = min(max(i32(10 * lost + 0.5), 0), drop);
  }
  primes = primes || drop <= index.primingDrop;
  if (!primes && drop > index.listedDrop) return;
  const strength = (primes ? 0 : WEAK) | (near ? 0 : UNLIKE) | (drop << 8) | u32(popcnt(wrong));
  list.add(code | (mismatches < 0 ? UNANCHORED : mismatches), edge, strength);
}

/** The site at a 3' edge, spelt as the primer would be if it matched. */
function siteAt(basesPtr: usize, edge: u32, minus: bool): u64 {
  const bases = inline.always(loadBases(basesPtr, edge - 32 + 32 * u32(minus)));
  const reversed = inline.always(reverseBases(bases));
  return reversed ^ ((reversed ^ ~bases) & -u64(minus));
}

/**
 * Keeps the fits that may be sites, each now as its owner, its 3' edge, and whether it is on the minus strand. Returns
 * their end. Nine in ten are chance, in no order, so it has no branch that depends on that.
 */
function screenFits(index: NearIndex, list: SiteList, ptr: usize, endPtr: usize): usize {
  const set = index.primers;
  const window = index.window;
  const basesPtr = list.basesPtr;
  const anchorBits = lowBits(2 * set.anchor);
  let outPtr = ptr;
  do {
    const owner = load<u32>(ptr, 8);
    const member = index.member(owner >>> 2);
    const middle = 2 * load<u32>(ptr, 4) + window;
    const minus = (owner ^ (u32(load<u8>(basesPtr + (middle >>> 3))) >>> (middle & 7))) & ON_MINUS;
    const offset = u32(member.farOffset) * u32((owner & FAR_WINDOW) !== 0);
    const edge = load<u32>(ptr, 4) + window + offset - minus * (window + 2 * offset);
    const own = ~u64(0) >>> u64(64 - 2 * u32(member.length));
    const differences = (inline.always(siteAt(basesPtr, edge, minus !== 0)) ^ member.word) & own;
    const wrong = (differences | (differences >>> 1)) & 0x5555555555555555;
    const site = member.word ^ (differences | ~own);
    const anchored =
      u32(u32(popcnt(wrong & anchorBits)) <= set.mismatches) | u32(u32(wrong) << (32 - 2 * SURE_ANCHOR) === 0);
    const near =
      u32(popcnt(u32(wrong) << 8) <= 2) & u32(popcnt(u32(wrong)) <= 4) & inline.always(mayHold(member, site));
    // A site whose near window matches is always found through that.
    const fresh = u32(offset === 0) | u32(u32(wrong) << (32 - 2 * window) !== 0);
    // With a context that is not its own, and one mismatch, the seed of a primer that is given up will hardly fit again.
    const givenUp = set.givenUp(member.primer);
    if (givenUp) store<u16>(index.contextsPtr + (load<u32>(ptr) << 1), (load<u32>(ptr) * 0x9e37) & CONTEXT_MASK);
    store<u32>(outPtr, owner);
    store<u32>(outPtr, edge, 4);
    store<u32>(outPtr, minus, 8);
    outPtr += FIT_BYTES * ((anchored | near) & fresh & u32(!givenUp) & u32(edge - list.first < list.stop - list.first));
    ptr += FIT_BYTES;
  } while (ptr < endPtr);
  return outPtr;
}

export function gradeFits(index: NearIndex, list: SiteList, fitsPtr: usize, endPtr: usize): void {
  if (fitsPtr === endPtr) return;
  // Owners and members are fetched in loops of their own, so that the cache misses overlap.
  for (let ptr = fitsPtr; ptr < endPtr; ptr += FIT_BYTES)
    store<u32>(ptr, load<u32>(index.ownersPtr + (load<u32>(ptr) << 2)), 8);
  for (let ptr = fitsPtr; ptr < endPtr; ptr += FIT_BYTES)
    load<u32>(changetype<usize>(index.member(load<u32>(ptr, 8) >>> 2)));
  endPtr = screenFits(index, list, fitsPtr, endPtr);
  for (let ptr = fitsPtr; ptr < endPtr; ptr += FIT_BYTES)
    grade(index, list, index.member(load<u32>(ptr) >>> 2), load<u32>(ptr, 4), load<u32>(ptr, 8) !== 0);
}
