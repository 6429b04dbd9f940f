// Questions about 64 overlapping windows at once. The input is 128 bits, as `low` and `high`, one bit a base;
// bit i of an answer is about the window that starts at base i.

const BYTE_ONES: u64 = 0x0101010101010101;
const BYTE_TOPS: u64 = 0x8080808080808080;

function swapBits(word: u64, mask: u64, distance: u64): u64 {
  const moved = (word ^ (word >>> distance)) & mask;
  return word ^ moved ^ (moved << distance);
}

/** Splits 32 bases into their low bits, in the low half, and their high bits. */
export function unzip(bases: u64): u64 {
  let x = inline.always(swapBits(bases, 0x2222222222222222, 1));
  x = inline.always(swapBits(x, 0x0c0c0c0c0c0c0c0c, 2));
  x = inline.always(swapBits(x, 0x00f000f000f000f0, 4));
  x = inline.always(swapBits(x, 0x0000ff000000ff00, 8));
  return inline.always(swapBits(x, 0x00000000ffff0000, 16));
}

/** The 64 bits from `distance` on, which is 1 to 63. */
export function slide(low: u64, high: u64, distance: i32): u64 {
  return (low >>> u64(distance)) | (high << u64(64 - distance));
}

/** Whether `length` set bits in a row start at any of a window's first `starts` bases. Both double, so in log time. */
export function hasStretch(lowBits: u64, highBits: u64, length: i32, starts: i32): u64 {
  let low = lowBits;
  let high = highBits;
  for (let done = 1; done < length; done <<= 1) {
    const distance = min(done, length - done);
    low &= inline.always(slide(low, high, distance));
    high &= high >>> u64(distance);
  }
  if ((low | high) === 0) return 0;
  for (let done = 1; done < starts; done <<= 1) {
    const distance = min(done, starts - done);
    low |= inline.always(slide(low, high, distance));
    high |= high >>> u64(distance);
  }
  return low;
}

function countByBytes(bits: u64): u64 {
  const twos = bits - ((bits >>> 1) & 0x5555555555555555);
  const fours = (twos & 0x3333333333333333) + ((twos >>> 2) & 0x3333333333333333);
  return (fours + (fours >>> 4)) & 0x0f0f0f0f0f0f0f0f;
}

/** Whether a window of k bits has from `least` to `most` set. Byte b holds the count of windows 8b to 8b + 7 in turn. */
export function countWithin(low: u64, high: u64, k: i32, least: i32, most: i32): u64 {
  let leaving = low;
  let entering = inline.always(slide(low, high, k));
  const changes = inline.always(countByBytes(entering)) - inline.always(countByBytes(leaving));
  // With this bias a byte's top bit is set from `least` on, and after taking `width` from `most` + 1 on.
  let counts = ((changes << 8) + popcnt(low << u64(64 - k)) + u64(128 - least)) * BYTE_ONES;
  const width = u64(max(most + 1 - least, 0)) * BYTE_ONES;
  let within: u64 = 0;
  for (let step = 0; step < 8; step++) {
    within = (within >>> 1) | ((counts ^ (counts - width)) & BYTE_TOPS);
    counts += (entering & BYTE_ONES) - (leaving & BYTE_ONES);
    entering >>>= 1;
    leaving >>>= 1;
  }
  return within;
}
