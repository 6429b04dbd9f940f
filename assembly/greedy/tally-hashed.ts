// Exact gains in a hash table, for any k. It suits jobs with far fewer sites than words. Where one table would be
// too large, the words are split into parts by hash, and each lane scans all the flanks for one part.
// A lane holds a profile (2 bytes a site), a list of sites (2 bytes a site), then slots: a u64 word and an exact cell.
import { hashWord, loadBases, lowBits } from "../lib/bits";
import { addRepeatedSite } from "./exact-cell";
import { fillProfile, Tally } from "./profile";
import { Shortlist } from "./shortlist";

@unmanaged
export class Hashed {
  tally!: Tally;
  slots: u32;
  parts: u32;
  /** Lane i takes part `firstPart + i`. */
  firstPart: u32;
}

function slotsOf(hashed: Hashed, lane: u32): usize {
  return hashed.tally.lane(lane) + 4 * hashed.tally.flanks.stride;
}

/**
 * Which of the 32 sites at `basesPtr` have a word whose hash is less than `width` past `start`. It is a second hash,
 * so that the words of one part still spread over all slots. `factor` is shifted up to drop the bases past the word.
 */
function inPart(basesPtr: usize, factor: u64, start: u64, width: u64): u64 {
  let near = load<u64>(basesPtr);
  let far = load<u64>(basesPtr, 8);
  let bits: u32 = 0;
  for (let site = 0; site < 32; site += 4) {
    const four =
      u32(near * factor - start < width) |
      (u32(((near >>> 2) | (far << 62)) * factor - start < width) << 1) |
      (u32(((near >>> 4) | (far << 60)) * factor - start < width) << 2) |
      (u32(((near >>> 6) | (far << 58)) * factor - start < width) << 3);
    bits |= four << site;
    near = (near >>> 8) | (far << 56);
    far >>>= 8;
  }
  return u64(bits);
}

function slotOf(word: u64, slots: u32): u32 {
  return u32((u64(hashWord(word)) * u64(slots)) >>> 32);
}

/** Returns the serial number after those used. */
function addTarget(hashed: Hashed, lane: u32, target: u32, first: u32): u32 {
  const tally = hashed.tally;
  const flanks = tally.flanks;
  const profilePtr = tally.lane(lane);
  const listPtr = profilePtr + 2 * flanks.stride;
  const slotsPtr = slotsOf(hashed, lane);
  const slots = hashed.slots;
  const parts = hashed.parts;
  const factor = u64(0xd6e8feb86659fd93) << u64(64 - 2 * flanks.k);
  const share = u64.MAX_VALUE / u64(parts);
  const start = share * u64(hashed.firstPart + lane);
  // The last part runs on to 2^64.
  const width = hashed.firstPart + lane + 1 === parts ? u64(0) - start : share;
  const mask = lowBits(2 * flanks.k);
  let next = first;
  for (let flank = 2 * target; flank < 2 * target + 2; flank++) {
    const sites = fillProfile(tally, flank, profilePtr);
    const basesPtr = flanks.bases(flank);
    let endPtr = listPtr;
    for (let at = 0; at < sites; at += 64) {
      let bits = load<u64>(flanks.allowed(flank) + (at >>> 3)) & inline.always(lowBits(sites - at));
      if (parts > 1) {
        const blockPtr = basesPtr + (at >>> 2);
        bits &= inPart(blockPtr, factor, start, width) | (inPart(blockPtr + 8, factor, start, width) << 32);
      }
      for (; bits !== 0; bits &= bits - 1, endPtr += 2) store<u16>(endPtr, at + i32(ctz(bits)));
    }
    // In a loop without branches the cache misses of the slots overlap.
    let seen: u32 = 0;
    for (let ptr = listPtr; ptr < endPtr; ptr += 2) {
      seen ^= load<u32>(slotsPtr + (slotOf(inline.always(loadBases(basesPtr, load<u16>(ptr))) & mask, slots) << 4), 12);
    }
    store<u32>(slotsPtr + (slots << 4), seen, 4);
    for (let ptr = listPtr; ptr < endPtr; ptr += 2) {
      const site = i32(load<u16>(ptr));
      const word = inline.always(loadBases(basesPtr, site)) & mask;
      let slot = slotOf(word, slots);
      let probes = slots;
      while (load<u32>(slotsPtr + (slot << 4), 12) !== 0 && load<u64>(slotsPtr + (slot << 4)) !== word) {
        slot = slot + 1 === slots ? 0 : slot + 1;
        if (--probes === 0) unreachable();
      }
      const cellPtr = slotsPtr + (slot << 4) + 8;
      const serial = first + (flank & 1) * flanks.stride + site;
      next = serial + 1;
      if (load<u32>(cellPtr, 4) >= first) {
        addRepeatedSite(tally, cellPtr, flank, site, first);
        continue;
      }
      store<u64>(cellPtr - 8, word);
      store<u32>(cellPtr, load<u32>(cellPtr) + i32(load<i16>(profilePtr + (site << 1))));
      store<u32>(cellPtr, serial, 4);
    }
  }
  return next;
}

/** Adds the targets at places `start` to `end` of the list, in each of the lanes `from` to `to`. */
export function tallyHashed(hashed: Hashed, start: u32, end: u32, from: u32, to: u32, _thread: u32): void {
  const tally = hashed.tally;
  for (let lane = from; lane < to; lane++) {
    const slotsPtr = slotsOf(hashed, lane);
    const serialPtr = slotsPtr + (hashed.slots << 4);
    if (start === 0) memory.fill(slotsPtr, 0, (hashed.slots << 4) + 4);
    let serial = load<u32>(serialPtr) + 1;
    for (let at = start; at < end; at++) {
      if (serial > 0xf0000000) {
        for (let ptr = slotsPtr; ptr < serialPtr; ptr += 16) store<u32>(ptr, min<u32>(load<u32>(ptr, 12), 1), 12);
        serial = 2;
      }
      serial = addTarget(hashed, lane, tally.target(at), serial);
    }
    store<u32>(serialPtr, serial - 1);
  }
}

export function collectHashed(hashed: Hashed, list: Shortlist, from: u32, to: u32, thread: u32): void {
  const least = max<u32>(list.leastGain, 1);
  for (let lane = from; lane < to; lane++) {
    const slotsPtr = slotsOf(hashed, lane);
    for (let ptr = slotsPtr, endPtr = slotsPtr + (hashed.slots << 4); ptr < endPtr; ptr += 16) {
      const gain = load<u32>(ptr, 8);
      if (gain >= least) list.offer(load<u64>(ptr), gain, thread);
    }
  }
  list.flush(thread);
}
