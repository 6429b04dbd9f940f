// Belief propagation with reinforcement (Braunstein and Zecchina 2006), on the covering problem.
//
// A cover of n primers is given a weight of 2^(-price * n). A candidate's field is the log odds that it is in a cover
// drawn by weight: the sum of a message from each of its sites, less the price. A site's message is the log of how much
// likelier its target is to be covered with that primer than without, were all others drawn independently by their own
// fields. Running products along the two flanks give all of a target's messages in linear time. Feeding each field back
// into itself, more strongly with each sweep, makes the odds settle on one small cover.
//
// Logs are to base 2, as integers with 12 bits of fraction. The result is only advice: it may leave targets uncovered.
import { Sites } from "./sites";

const UNIT = 4096;
/** A candidate whose field falls below this is given up. Its field then tells how long it lasted, and is below GONE. */
const HOPELESS = -13 * UNIT;
const GONE = -(1 << 30);
/** Keeps products of chances out of the denormal range, which some processors are slow in. */
const TINY: f32 = 1e-15;

/** A site. Each flank's links end with one that stands for its start, and of which only `fits` is used. */
@unmanaged
class Link {
  candidate: u32;
  message: i32;
  /** How many links of the other flank are near enough to cover the target with this one. */
  fits: u32;
}

/** A link's chances, while its target is visited. */
@unmanaged
class Chance {
  chosen: f32;
  unchosen: f32;
  /** That no nearer link is chosen, that one is, and that one is and covers the target. */
  noNearer: f32;
  nearer: f32;
  coveredNearer: f32;
}

@unmanaged
export class Beliefs {
  sites!: Sites;
  /** Room for a link a site, and one more a flank. A target's links lie together. */
  linksPtr: usize;
  /** u32 a flank: its links, less the last. */
  countsPtr: usize;
  /** i32 a candidate. */
  fieldsPtr: usize;
  /** A Chance for each link of a target, and two more. */
  scratchPtr: usize;

  @inline links(target: u32): usize {
    return this.linksPtr + (this.sites.first(2 * target) + 2 * target) * offsetof<Link>();
  }

  @inline count(flank: u32): u32 {
    return load<u32>(this.countsPtr + (flank << 2));
  }
}

function link(linksPtr: usize, at: u32): Link {
  return changetype<Link>(linksPtr + at * offsetof<Link>());
}

function chance(chancesPtr: usize, at: u32): Chance {
  return changetype<Chance>(chancesPtr + at * offsetof<Chance>());
}

/** The bits of a float are nearly its logarithm. This is the difference, to within 0.01. */
function bulge(log: i32): i32 {
  const fraction = log & (UNIT - 1);
  return (fraction * (UNIT - fraction) * 353) >> 22;
}

function reachOf(sites: Sites, flank: u32, at: u32): i32 {
  const site = sites.first(flank) + at;
  return site < sites.first(flank + 1) ? min(sites.reach(site), sites.start(flank)) : sites.start(flank);
}

export function linkSites(beliefs: Beliefs, from: u32, to: u32, _thread: u32): void {
  const sites = beliefs.sites;
  for (let flank = 2 * from; flank < 2 * to; flank++) {
    const first = sites.first(flank);
    const count = sites.first(flank + 1) - first;
    store<u32>(beliefs.countsPtr + (flank << 2), count);
    let fits = sites.first((flank ^ 1) + 1) - sites.first(flank ^ 1) + 1;
    for (let at: u32 = 0; at <= count; at++) {
      const room = sites.budget(flank >>> 1) - inline.always(reachOf(sites, flank, at));
      while (fits > 0 && inline.always(reachOf(sites, flank ^ 1, fits - 1)) > room) fits--;
      const own = link(beliefs.linksPtr, first + flank + at);
      own.candidate = sites.candidate(first + at);
      own.message = 0;
      own.fits = fits;
    }
  }
}

/** Drops a target's links to candidates that have been given up. */
function thin(beliefs: Beliefs, target: u32, fieldsPtr: usize, scratchPtr: usize): void {
  const linksPtr = beliefs.links(target);
  const rightPtr = scratchPtr + ((beliefs.count(2 * target) + 2) << 2);
  let from: u32 = 0;
  let to: u32 = 0;
  for (let side: u32 = 0; side < 2; side++) {
    // For each number of leading links, how many of them stay.
    const stayPtr = side ? rightPtr : scratchPtr;
    const count = beliefs.count(2 * target + side);
    const first = to;
    for (let at: u32 = 0; at <= count; at++, from++) {
      const old = link(linksPtr, from);
      store<u32>(stayPtr + (at << 2), to - first);
      store<u64>(linksPtr + to * offsetof<Link>(), load<u64>(changetype<usize>(old)));
      link(linksPtr, to).fits = old.fits;
      to += at < count ? u32(load<i32>(fieldsPtr + (old.candidate << 2)) > GONE) : 1;
    }
    store<u32>(stayPtr + (count << 2), to - first, 4);
    store<u32>(beliefs.countsPtr + (target << 3) + (side << 2), to - first - 1);
  }
  for (let at: u32 = 0, last = beliefs.count(2 * target); at < to; at++) {
    link(linksPtr, at).fits = load<u32>((at <= last ? rightPtr : scratchPtr) + (link(linksPtr, at).fits << 2));
  }
}

/** Works out a flank's chances, each from its candidate's field less what the site itself told it. */
function listen(linksPtr: usize, count: u32, fieldsPtr: usize, chancesPtr: usize): void {
  let none: f32 = 1;
  let some: f32 = 0;
  for (let at: u32 = 0; at < count; at++) {
    const own = link(linksPtr, at);
    const log = max(min(load<i32>(fieldsPtr + (own.candidate << 2)) - own.message, 20 * UNIT), -32 * UNIT);
    const odds = reinterpret<f32>(((log - bulge(log)) << 11) + 0x3f800000);
    const unchosen: f32 = 1 / (1 + odds);
    const now = chance(chancesPtr, at);
    now.chosen = odds * unchosen;
    now.unchosen = unchosen;
    now.noNearer = none;
    now.nearer = some;
    some += none * (odds * unchosen);
    none = none * unchosen + TINY;
  }
  chance(chancesPtr, count).nearer = some;
  chance(chancesPtr, count + 1).nearer = 1;
}

/** Sends a flank's messages. `othersPtr` has the chances of the other flank. */
function tell(linksPtr: usize, count: u32, fieldsPtr: usize, chancesPtr: usize, othersPtr: usize): void {
  let covered: f32 = TINY * TINY;
  for (let at: u32 = 0; at < count; at++) {
    const now = chance(chancesPtr, at);
    const met = chance(othersPtr, link(linksPtr, at).fits).nearer;
    now.coveredNearer = covered;
    covered += now.noNearer * now.chosen * met;
  }
  let coveredFarther = chance(othersPtr, link(linksPtr, count).fits).nearer;
  for (let at = count; at-- > 0; ) {
    const own = link(linksPtr, at);
    const now = chance(chancesPtr, at);
    const met = chance(othersPtr, own.fits).nearer;
    const ratio = (now.coveredNearer + now.noNearer * met) / (now.coveredNearer + now.noNearer * coveredFarther);
    coveredFarther = now.chosen * met + now.unchosen * coveredFarther;
    const log = min((reinterpret<i32>(ratio) - 0x3f800000) >> 11, 30 * UNIT);
    // A little damping keeps primers that serve many targets from swinging.
    const change = ((log + bulge(log) - own.message) * 7 + 4) >> 3;
    const fieldPtr = fieldsPtr + (own.candidate << 2);
    own.message += change;
    store<i32>(fieldPtr, load<i32>(fieldPtr) + change);
  }
}

/**
 * Renews the messages of some targets, on one thread. Each target must see the changes of those before it: two halves
 * that are swept side by side answer the same need twice, and end with a tenth more primers.
 */
export function sweepBeliefs(beliefs: Beliefs, thinning: bool, from: u32, to: u32, _thread: u32): void {
  const fieldsPtr = beliefs.fieldsPtr;
  const leftPtr = beliefs.scratchPtr;
  for (let target = from; target < to; target++) {
    if (thinning) thin(beliefs, target, fieldsPtr, leftPtr);
    const left = beliefs.count(2 * target);
    const right = beliefs.count(2 * target + 1);
    const linksPtr = beliefs.links(target);
    const rightLinksPtr = linksPtr + (left + 1) * offsetof<Link>();
    const rightPtr = leftPtr + (left + 2) * offsetof<Chance>();
    listen(linksPtr, left, fieldsPtr, leftPtr);
    listen(rightLinksPtr, right, fieldsPtr, rightPtr);
    tell(linksPtr, left, fieldsPtr, leftPtr, rightPtr);
    tell(rightLinksPtr, right, fieldsPtr, rightPtr, leftPtr);
  }
}

/** Starts each field at the f32 that stands in its place, in bits, plus noise, so that of two like candidates one wins. */
export function seedBeliefs(beliefs: Beliefs, seed: u32, noise: f32): void {
  for (let candidate: u32 = 0; candidate < beliefs.sites.candidates; candidate++) {
    let mixed = (candidate + seed) * 0x9e3779b1;
    mixed = (mixed ^ (mixed >>> 15)) * 0x85ebca6b;
    const field = i32(load<f32>(beliefs.fieldsPtr + (candidate << 2)) * f32(UNIT) + f32(mixed >>> 20) * noise);
    store<i32>(beliefs.fieldsPtr + (candidate << 2), field);
  }
}

/**
 * Raises the price by `rise`, and adds `feedback` times each field to it. With an `age` from 1 to 1,000, it gives up
 * hopeless candidates, and the next sweep must thin.
 */
export function settleBeliefs(beliefs: Beliefs, rise: f32, feedback: f32, age: i32): void {
  const dearer = i32(rise * f32(UNIT));
  const share = i32(feedback * 65536);
  const hopeless = age > 0 ? HOPELESS : GONE;
  const givenUp = 2 * GONE + ((age + 1) << 18);
  let ptr = beliefs.fieldsPtr;
  const endPtr = ptr + (beliefs.sites.candidates << 2);
  do {
    if (ASC_FEATURE_SIMD) {
      const field = v128.load(ptr);
      const held = i32x4.max_s(i32x4.min_s(field, i32x4.splat(100 * UNIT)), i32x4.splat(-100 * UNIT));
      // The product is taken in two parts, as it has more than 32 bits.
      const low = i32x4.shr_s(i32x4.mul(v128.and(held, i32x4.splat(255)), i32x4.splat(share)), 8);
      const gain = i32x4.shr_s(i32x4.add(i32x4.mul(i32x4.shr_s(held, 8), i32x4.splat(share)), low), 8);
      const fed = i32x4.sub(i32x4.add(field, gain), i32x4.splat(dearer));
      const gone = i32x4.add(i32x4.max_s(field, i32x4.splat(HOPELESS - (1 << 18))), i32x4.splat(givenUp - HOPELESS));
      const next = v128.bitselect(gone, fed, i32x4.lt_s(field, i32x4.splat(hopeless)));
      v128.store(ptr, v128.bitselect(next, field, i32x4.gt_s(field, i32x4.splat(GONE))));
    } else {
      const field = load<i32>(ptr);
      const fed = field + i32((i64(share) * max(min(field, 100 * UNIT), -100 * UNIT)) >> 16) - dearer;
      const gone = givenUp + max(field - HOPELESS, -(1 << 18));
      store<i32>(ptr, select<i32>(field, select<i32>(gone, fed, field < hopeless), field <= GONE));
    }
    ptr += ASC_FEATURE_SIMD ? 16 : 4;
  } while (ptr < endPtr);
}
