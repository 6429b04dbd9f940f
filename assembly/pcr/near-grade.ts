// Compares a primer in full with each place where one of its seeds fits, and lists the sites with their strength.
import { loadBases, loadBits, lowBits, reverseBases } from "../lib/bits";
import { LONGEST_DUPLEX, Member, meltingPoint } from "./duplex";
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

/** `wrong` has the lower bit of each base that mismatches. */
function grade(index: NearIndex, list: SiteList, member: Member, site: u64, wrong: u64, minus: bool, edge: u32): void {
  const set = index.primers;
  const length = u32(member.length);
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

export function gradeFits(index: NearIndex, list: SiteList, fitsPtr: usize, endPtr: usize): void {
  const window = index.window;
  // Owners and members are fetched in loops of their own, so that the cache misses overlap.
  for (let ptr = fitsPtr; ptr < endPtr; ptr += FIT_BYTES)
    store<u32>(ptr, load<u32>(index.ownersPtr + (load<u32>(ptr) << 2)), 8);
  for (let ptr = fitsPtr; ptr < endPtr; ptr += FIT_BYTES)
    load<u64>(changetype<usize>(index.member(load<u32>(ptr, 8) >>> 2)), 12);
  for (let ptr = fitsPtr; ptr < endPtr; ptr += FIT_BYTES) {
    const seed = load<u32>(ptr);
    const owner = load<u32>(ptr, 8);
    const member = index.member(owner >>> 2);
    const middle = 2 * load<u32>(ptr, 4) + window;
    const minus = ((owner ^ (u32(load<u8>(list.basesPtr + (middle >>> 3))) >>> (middle & 7))) & ON_MINUS) !== 0;
    const offset = owner & FAR_WINDOW ? u32(member.farOffset) : 0;
    const edge = load<u32>(ptr, 4) + select<u32>(-offset, window + offset, minus);
    if (edge - list.first >= list.stop - list.first) continue;
    if (index.primers.givenUp(member.primer)) {
      // With a context that is not its own, and one mismatch, the seed will hardly fit again.
      store<u16>(index.contextsPtr + (seed << 1), (seed * 0x9e37) & CONTEXT_MASK);
      continue;
    }
    const bases = loadBases(list.basesPtr, select<u32>(edge, edge - 32, minus));
    const site = select<u64>(~bases, reverseBases(bases), minus);
    const differences = site ^ member.word;
    const wrong = (differences | (differences >>> 1)) & (0x5555555555555555 >>> u64(64 - 2 * u32(member.length)));
    // A site whose near window matches is always found through that.
    if (offset > 0 && u32(wrong) << (32 - 2 * window) === 0) continue;
    grade(index, list, member, site, wrong, minus, edge);
  }
}
