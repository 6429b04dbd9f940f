// Writes the allowed bits of the packed flanks, 64 sites a step.
//
// GC, runs, the clamp, padding and masks are bit-parallel, at about five operations a site in all. Repeats cost one
// branch-free look-up a site. So do kept and excluded primers. Tm and hairpins go base by base.
import { loadBases, loadBits, lowBits, reverseBits } from "../lib/bits";
import { Flanks } from "../lib/flanks";
import { sift, WordSet } from "../lib/word-set";
import { FAULT_BITS, Fault, FilterRules, isOn, MASKS, siteStart } from "./rules";
import { hairpinsWithin, meltingOutside } from "./thermo";
import { countWithin, hasStretch, slide, unzip } from "./windows";

/** Bytes between two threads' tallies: a u64 for each fault, one for all clean sites, and one for panel words. */
export const TALLY_BYTES = 192;

export function tally(tallyPtr: usize, fault: i32, sites: u64): void {
  store<u64>(tallyPtr + (fault << 3), load<u64>(tallyPtr + (fault << 3)) + popcnt(sites));
}

/** Takes the `failed` sites from those that are `alive`, and counts them under `fault`. */
function drop(tallyPtr: usize, fault: i32, alive: u64, failed: u64): u64 {
  inline.always(tally(tallyPtr, fault, alive & failed));
  return alive & ~failed;
}

/** Those of `sites`, the 64 at `basesPtr`, whose word is in `set`. */
function members(set: WordSet, basesPtr: usize, k: i32, sites: u64): u64 {
  if (!isOn(set)) return 0;
  let found: u64 = 0;
  for (let rest = sites & sift(set, basesPtr, 64); rest !== 0; rest &= rest - 1) {
    const word = loadBases(basesPtr, u32(ctz(rest))) & lowBits(2 * k);
    found |= u64(set.find(word) >= 0) << ctz(rest);
  }
  return found;
}

function bitOf(bitsPtr: usize, word: u32): u32 {
  return (load<u32>(bitsPtr + ((word >>> 5) << 2)) >>> word) & 1;
}

/** Which of the 64 sites at `basesPtr` have their bit set. No branch depends on the data. */
function repeatsAt(repeatsPtr: usize, mask: u32, basesPtr: usize): u64 {
  let found: u64 = 0;
  for (let group = 15; group >= 0; group--) {
    const bases = load<u32>(basesPtr + group);
    const four =
      inline.always(bitOf(repeatsPtr, bases & mask)) +
      2 * inline.always(bitOf(repeatsPtr, (bases >>> 2) & mask)) +
      4 * inline.always(bitOf(repeatsPtr, (bases >>> 4) & mask)) +
      8 * inline.always(bitOf(repeatsPtr, (bases >>> 6) & mask));
    found = (found << 4) | u64(four);
  }
  return found;
}

function repeatsAmong(repeatsPtr: usize, mask: u32, basesPtr: usize, sites: u64): u64 {
  if (repeatsPtr === 0) return 0;
  let found: u64 = 0;
  for (let rest = sites; rest !== 0; rest &= rest - 1) {
    const site = u32(ctz(rest));
    const word = (load<u32>(basesPtr + (site >>> 2)) >>> ((site & 3) << 1)) & mask;
    found |= u64(inline.always(bitOf(repeatsPtr, word))) << u64(site);
  }
  return found;
}

function masked(rules: FilterRules, bitsPtr: usize, flank: u32, at: i32): u64 {
  const right = (flank & 1) !== 0;
  const start = siteStart(rules, flank, right ? at : at + 63);
  const touched = hasStretch(loadBits(bitsPtr, start), loadBits(bitsPtr, start + 64), 1, rules.k);
  return right ? touched : reverseBits(touched);
}

/** The filters that are off by default and do not look at the primer's sequence, and --exclude. */
function filterPlaces(rules: FilterRules, flanks: Flanks, flank: u32, at: i32, sites: u64, tallyPtr: usize): u64 {
  let alive = drop(tallyPtr, Fault.Padding, sites, lowBits(rules.padding - at));
  for (let mask = 0; mask < MASKS; mask++) {
    const bitsPtr = load<usize>(rules.masksPtr + (mask << 2));
    if (bitsPtr !== 0) alive = drop(tallyPtr, Fault.Mask + mask, alive, masked(rules, bitsPtr, flank, at));
  }
  return drop(
    tallyPtr,
    Fault.Excluded,
    alive,
    members(rules.excluded, flanks.bases(flank) + (at >> 2), rules.k, alive),
  );
}

function filterFlank(rules: FilterRules, flanks: Flanks, flank: u32, tallyPtr: usize): void {
  const k = rules.k;
  const minGc = rules.minGc;
  const maxGc = rules.maxGc;
  const maxRun = rules.maxRun;
  const maxAlternation = rules.maxAlternation;
  const repeatsPtr = rules.repeatsPtr;
  const widerPtr = rules.panelWordsPtr !== 0 ? rules.panelWordsPtr : repeatsPtr;
  const places = rules.padding !== 0 || rules.edgesPtr !== 0 || isOn(rules.excluded);
  // The low bits (x) and high bits (y) of 128 bases. A base is G or C where the two differ.
  let x1: u64 = 0;
  let y1: u64 = 0;
  for (let at = -64; at < i32(flanks.stride); at += 64) {
    const basesPtr = flanks.bases(flank) + (at >> 2);
    const near = inline.always(unzip(load<u64>(basesPtr + 16)));
    const far = inline.always(unzip(load<u64>(basesPtr + 24)));
    const x0 = x1;
    const y0 = y1;
    x1 = (near & 0xffffffff) | (far << 32);
    y1 = (near >>> 32) | (far & 0xffffffff00000000);
    if (at < 0) continue;

    let alive = load<u64>(flanks.clean(flank) + (at >>> 3));
    inline.always(tally(tallyPtr, FAULT_BITS, alive));
    const kept = isOn(rules.kept) ? members(rules.kept, basesPtr, k, alive) : 0;
    const balanced = inline.always(countWithin(x0 ^ y0, x1 ^ y1, k, minGc, maxGc));
    alive = inline.always(drop(tallyPtr, Fault.LowGc, alive & ~kept, ~balanced));

    const change0 = (x0 ^ inline.always(slide(x0, x1, 1))) | (y0 ^ inline.always(slide(y0, y1, 1)));
    const change1 = (x1 ^ (x1 >>> 1)) | (y1 ^ (y1 >>> 1));
    if (maxRun < k) {
      const runs = inline.always(hasStretch(~change0, ~change1, maxRun, k - maxRun));
      alive = inline.always(drop(tallyPtr, Fault.Run, alive, runs));
    }
    if (maxAlternation < k) {
      const turn0 = change0 & ~((x0 ^ inline.always(slide(x0, x1, 2))) | (y0 ^ inline.always(slide(y0, y1, 2))));
      const turn1 = change1 & ~((x1 ^ (x1 >>> 2)) | (y1 ^ (y1 >>> 2)));
      const runs = inline.always(hasStretch(turn0, turn1, maxAlternation - 1, k - maxAlternation));
      alive = inline.always(drop(tallyPtr, Fault.DinucleotideRun, alive, runs));
    }
    // A look-up misses the cache, so where there are two tables only the sites that are in the wider try the other.
    let listed: u64 = 0;
    if (widerPtr !== 0 && alive !== 0) {
      listed = alive & repeatsAt(widerPtr, rules.repeatMask, basesPtr);
      const repeats = widerPtr === repeatsPtr ? listed : repeatsAmong(repeatsPtr, rules.repeatMask, basesPtr, listed);
      alive = drop(tallyPtr, Fault.Repeat, alive, repeats);
    }
    if (rules.tmRangePtr !== 0 && alive !== 0) {
      const range = rules.tmRangePtr;
      alive = drop(
        tallyPtr,
        Fault.LowTm,
        alive,
        meltingOutside(rules.thermo, basesPtr, k, load<f64>(range), load<f64>(range, 8)),
      );
    }
    if (rules.gcClamp !== 0) {
      alive = drop(tallyPtr, Fault.GcClamp, alive, ~hasStretch(x0 ^ y0, x1 ^ y1, rules.gcClamp, 1));
    }
    if (rules.hairpinLimit !== 0 && alive !== 0) {
      alive = drop(tallyPtr, Fault.Hairpin, alive, hairpinsWithin(rules.thermo, basesPtr, k, rules.hairpinLimit));
    }
    alive |= kept;
    if (places && alive !== 0) alive = filterPlaces(rules, flanks, flank, at, alive, tallyPtr);
    if ((alive & listed) !== 0) alive = drop(tallyPtr, FAULT_BITS + 1, alive, listed);
    store<u64>(flanks.allowed(flank) + (at >>> 3), alive);
  }
}

/** GC is tallied under `LowGc` and Tm under `LowTm`, whichever way they fail. */
export function filterFlanks(
  rules: FilterRules,
  flanks: Flanks,
  talliesPtr: usize,
  from: u32,
  to: u32,
  thread: u32,
): void {
  for (let flank = from << 1; flank < to << 1; flank++) {
    filterFlank(rules, flanks, flank, talliesPtr + thread * TALLY_BYTES);
  }
}

/** Sets the bit in `panelWordsPtr` of each clean site that lies on a variant of the panel. */
export function markPanelWords(rules: FilterRules, flanks: Flanks, from: u32, to: u32, _thread: u32): void {
  const variantsPtr = load<usize>(rules.masksPtr + ((Fault.PanelVariant - Fault.Mask) << 2));
  for (let flank = from << 1; flank < to << 1; flank++) {
    for (let at = 0; at < i32(flanks.stride); at += 64) {
      const clean = load<u64>(flanks.clean(flank) + (at >>> 3));
      if (clean === 0) continue;
      for (let rest = clean & masked(rules, variantsPtr, flank, at); rest !== 0; rest &= rest - 1) {
        const word = u32(flanks.word(flank, at + i32(ctz(rest)))) & rules.repeatMask;
        if (bitOf(rules.panelWordsPtr, word) !== 0) continue;
        const ptr = rules.panelWordsPtr + ((word >>> 5) << 2);
        if (ASC_FEATURE_THREADS) atomic.or<u32>(ptr, 1 << word);
        else store<u32>(ptr, load<u32>(ptr) | (1 << word));
      }
    }
  }
}
