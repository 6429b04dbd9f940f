// A lower bound from weights on the elements of the set cover. Element w of a target is covered by a left site with
// reach at most w, or a right site with reach below B - w, and a cover holds them all. So if no primer's elements weigh
// more than 1, no cover has fewer primers than all elements weigh. A site covers a prefix or a suffix of its target's
// elements, so running sums price it in constant time. Using only some of the elements keeps the bound valid.
//
// The weights y come from a primal-dual method with multiplicative steps, beside a fractional cover x:
//   x ← x · load(y),   y ← y / coverage(2x - previous x).
// Floating point only finds the weights. The bound is recomputed from them in whole numbers.
// A step on y is done in two halves that each have their own loads, so it gives the same on one thread or two.
import { Sites } from "./sites";

/** Keeps a value that dwindles from ever becoming too small to come back. */
const LEAST_SHARE: f32 = 1e-5;

@unmanaged
export class Dual {
  sites!: Sites;
  /** Elements used of each target, evenly spaced from its first open one to its last. At least 2. */
  points: u32;
  /** u16 a site: a left site covers the points from this one on, and a right site those before it. */
  cutsPtr: usize;
  /** f32 a point of each target: y, and its running mean. */
  weightsPtr: usize;
  meansPtr: usize;
  /** f32 a candidate: x, and the extrapolated x. */
  sharesPtr: usize;
  aheadPtr: usize;
  /** For each half, `halfBytes` apart: a load for each candidate, and two arrays of one more f32 than there are points. */
  halvesPtr: usize;
  halfBytes: u32;
  /** No weight may be above this. */
  cap: f32;
  /** Where x starts. */
  firstShare: f32;
  rounds: u32;

  @inline cut(site: u32): u32 {
    return u32(load<u16>(this.cutsPtr + (site << 1)));
  }

  /** The first target of a half. */
  @inline first(half: u32): u32 {
    return (half * this.sites.targets) >>> 1;
  }

  /** The loads and the scratch of a target's half. */
  @inline loads(target: u32): usize {
    return this.halvesPtr + u32(target >= this.first(1)) * this.halfBytes;
  }

  @inline scratch(target: u32): usize {
    return this.loads(target) + (this.sites.candidates << 2);
  }

  @inline row(basePtr: usize, target: u32): usize {
    return basePtr + ((target * this.points) << 2);
  }
}

/** How many of the points `low + j * width / (points - 1)`, rounded down, lie below `element`. */
function pointsBelow(element: i32, low: i32, width: i32, points: i32): i32 {
  if (element <= low) return 0;
  if (element > low + width) return points;
  return ((element - low) * (points - 1) + width - 1) / width;
}

/** Works out the cuts, and gives every element of an open target the same weight. */
export function startDual(dual: Dual, weight: f32): void {
  const sites = dual.sites;
  const points = i32(dual.points);
  for (let target: u32 = 0; target < sites.targets; target++) {
    const budget = sites.budget(target);
    const low = budget - sites.start(2 * target + 1);
    const width = sites.start(2 * target) - 1 - low;
    const middle = sites.first(2 * target + 1);
    for (let site = sites.first(2 * target); site < sites.first(2 * target + 2); site++) {
      const element = site < middle ? sites.reach(site) : budget - sites.reach(site);
      let cut = pointsBelow(element, low, width, points);
      // A primer on both flanks must not count an element twice. Until x is set, its place holds the left site.
      const sharePtr = dual.sharesPtr + (sites.candidate(site) << 2);
      const left = load<u32>(sharePtr) - 1;
      if (site < middle) store<u32>(sharePtr, site + 1);
      else if (left >= sites.first(2 * target) && left < middle) cut = min(cut, i32(dual.cut(left)));
      store<u16>(dual.cutsPtr + (site << 1), cut);
    }
    for (let point = 0; point < points; point++) {
      store<f32>(dual.row(dual.weightsPtr, target) + (point << 2), width < 0 ? 0 : weight);
    }
  }
}

/** Floats that are not negative order as their bits do, and those are compared without a branch. */
function clamp(value: f32, least: f32, most: f32): f32 {
  return reinterpret<f32>(min(max(reinterpret<i32>(value), reinterpret<i32>(least)), reinterpret<i32>(most)));
}

/** Adds `base`, plus `sign` times the running sum at its cut, to the load of each site of a flank. */
function loadFlank(dual: Dual, flank: u32, base: f32, sign: f32): void {
  const candidatePtr = dual.sites.candidatePtr;
  const cutsPtr = dual.cutsPtr;
  const loadsPtr = dual.loads(flank >>> 1);
  const sumsPtr = dual.scratch(flank >>> 1);
  for (let site = dual.sites.first(flank), end = dual.sites.first(flank + 1); site < end; site++) {
    const ptr = loadsPtr + (load<u32>(candidatePtr + (site << 2)) << 2);
    const sum = load<f32>(sumsPtr + (u32(load<u16>(cutsPtr + (site << 1))) << 2));
    store<f32>(ptr, load<f32>(ptr) + (base + sign * sum));
  }
}

/** Adds what each of a target's sites covers of the weights at `rowPtr` to its primer's load. */
function addLoads(dual: Dual, target: u32, rowPtr: usize): void {
  const sumsPtr = dual.scratch(target);
  let total: f32 = 0;
  store<f32>(sumsPtr, 0);
  for (let at: u32 = 0, end = dual.points << 2; at < end; at += 4) {
    total += load<f32>(rowPtr + at);
    store<f32>(sumsPtr + at, total, 4);
  }
  loadFlank(dual, 2 * target, total, -1);
  loadFlank(dual, 2 * target + 1, 0, 1);
}

function combine(a: f32, b: f32, sums: bool): f32 {
  return sums ? a + b : reinterpret<f32>(max(reinterpret<i32>(a), reinterpret<i32>(b)));
}

/** Writes, for each point, the sum or the maximum of the extrapolated x over the sites that cover it. */
function gather(dual: Dual, target: u32, sums: bool): usize {
  const sites = dual.sites;
  const candidatePtr = sites.candidatePtr;
  const cutsPtr = dual.cutsPtr;
  const aheadPtr = dual.aheadPtr;
  const bytes = (dual.points + 1) << 2;
  const leftPtr = dual.scratch(target);
  const rightPtr = leftPtr + bytes;
  memory.fill(leftPtr, 0, 2 * bytes);
  // Cuts rise along a left flank, so each point takes the running value at the last site that reaches it.
  let running: f32 = 0;
  const middle = sites.first(2 * target + 1);
  for (let site = sites.first(2 * target); site < middle; site++) {
    const x = load<f32>(aheadPtr + (load<u32>(candidatePtr + (site << 2)) << 2));
    running = inline.always(combine(running, x, sums));
    store<f32>(leftPtr + (u32(load<u16>(cutsPtr + (site << 1))) << 2), running);
  }
  for (let site = middle, end = sites.first(2 * target + 2); site < end; site++) {
    const x = load<f32>(aheadPtr + (load<u32>(candidatePtr + (site << 2)) << 2));
    const ptr = rightPtr + (u32(load<u16>(cutsPtr + (site << 1))) << 2);
    store<f32>(ptr, inline.always(combine(load<f32>(ptr), x, sums)));
  }
  let left: u32 = 0;
  for (let at: u32 = 0; at < bytes; at += 4) {
    left = max(left, load<u32>(leftPtr + at));
    store<u32>(leftPtr + at, left);
  }
  let right: f32 = 0;
  for (let at = bytes - 4; at > 0; at -= 4) {
    right = inline.always(combine(right, load<f32>(rightPtr + at), sums));
    store<f32>(leftPtr + at - 4, inline.always(combine(load<f32>(leftPtr + at - 4), right, sums)));
  }
  return leftPtr;
}

/** No step changes a value by more than a factor of 3. */
function factor(value: f32): f32 {
  return inline.always(clamp(value, 1.0 / 3, 3));
}

/** One step on y, which also adds the loads. An item is a half. */
export function stepWeights(dual: Dual, from: u32, to: u32, _thread: u32): void {
  // The mean leans towards later rounds.
  const share: f32 = 4 / f32(dual.rounds + 4);
  const cap = dual.cap;
  for (let target = dual.first(from); target < dual.first(to); target++) {
    const weightsPtr = dual.row(dual.weightsPtr, target);
    if (load<f32>(weightsPtr) === 0) continue;
    const meansPtr = dual.row(dual.meansPtr, target);
    const coveragePtr = gather(dual, target, true);
    for (let at: u32 = 0, end = dual.points << 2; at < end; at += 4) {
      let weight = load<f32>(weightsPtr + at);
      if (dual.rounds > 0) weight /= inline.always(factor(load<f32>(coveragePtr + at)));
      weight = inline.always(clamp(weight, LEAST_SHARE * LEAST_SHARE, cap));
      store<f32>(weightsPtr + at, weight);
      store<f32>(meansPtr + at, load<f32>(meansPtr + at) + share * (weight - load<f32>(meansPtr + at)));
    }
    addLoads(dual, target, weightsPtr);
  }
}

/** The load of the candidate at this offset, which it clears. */
function takeLoad(dual: Dual, at: u32): f32 {
  const firstPtr = dual.halvesPtr + at;
  const secondPtr = firstPtr + dual.halfBytes;
  const sum = load<f32>(firstPtr) + load<f32>(secondPtr);
  store<f32>(firstPtr, 0);
  store<f32>(secondPtr, 0);
  return sum;
}

/** One step on x, from the loads. */
export function stepPrimers(dual: Dual, from: u32, to: u32, _thread: u32): void {
  const first = dual.rounds === 0;
  const sharesPtr = dual.sharesPtr;
  const aheadPtr = dual.aheadPtr;
  for (let at = from << 2; at < to << 2; at += 4) {
    const sum = inline.always(takeLoad(dual, at));
    const grow = first ? f32(1) : inline.always(factor(sum));
    const grown = first ? dual.firstShare : load<f32>(sharesPtr + at) * grow;
    const x = inline.always(clamp(grown, LEAST_SHARE, 1e9));
    store<f32>(sharesPtr + at, x);
    store<f32>(aheadPtr + at, x * grow);
  }
}

/** Adds the loads of the mean weights. An item is a half. */
export function loadMeans(dual: Dual, from: u32, to: u32, _thread: u32): void {
  for (let target = dual.first(from); target < dual.first(to); target++) {
    addLoads(dual, target, dual.row(dual.meansPtr, target));
  }
}

/** Puts the loads in the place of the extrapolated x. */
export function holdLoads(dual: Dual): void {
  for (let at: u32 = 0; at < dual.sites.candidates << 2; at += 4) {
    store<f32>(dual.aheadPtr + at, takeLoad(dual, at));
  }
}

/**
 * Makes the mean weights feasible and takes up their slack: each is divided by the heaviest held load among the primers
 * that cover it. An item is a half.
 */
export function levelMeans(dual: Dual, from: u32, to: u32, _thread: u32): void {
  for (let target = dual.first(from); target < dual.first(to); target++) {
    const heaviestPtr = gather(dual, target, false);
    const rowPtr = dual.row(dual.meansPtr, target);
    for (let at: u32 = 0; at < dual.points << 2; at += 4) {
      store<f32>(rowPtr + at, min(load<f32>(rowPtr + at) / max(load<f32>(heaviestPtr + at), LEAST_SHARE), dual.cap));
    }
  }
}
