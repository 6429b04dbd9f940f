// Counts the products of each primer and each pool, in time that follows the sites and not the products. A window
// slides ahead of the sites of one strand, and a counter for each pool says how many of its sites face them there.
import { PrimerSet } from "./primer-set";
import { primerOf } from "./site";
import { SiteStretch, targetAhead } from "./stretch";

@unmanaged
export class ProductTally {
  primers: PrimerSet;
  shortestPrimer: i32;
  longestPrimer: i32;
  /** A group is a primer or a pool, and pools are numbered after the primers. */
  groups: u32;
  /** u32: primer p is in the pools, also u32, from address `pools[p]` to `pools[p + 1]`. It is 0 where all are in one. */
  poolsPtr: usize;
  maxAmplicon: i32;
  offTargetLength: i32;
  /** Each thread has five f64 for each group, which the constants below name, and then a u32 counter for each. */
  scratchPtr: usize;
  scratchBytes: u32;
}

const SITES = 0;
/** Those that are on target follow each of these two. */
const WITHIN_AMPLICON = 8;
const WITHIN_OFF_TARGET_LENGTH = 24;
const GROUP_BYTES = 40;

function add(countsPtr: usize, group: u32, amount: f64): void {
  const ptr = countsPtr + GROUP_BYTES * group;
  store<f64>(ptr, load<f64>(ptr) + amount);
}

/** Adds `change` to the counters of a site's groups if it faces `strand`, and returns what it added. */
function move(poolsPtr: usize, insidePtr: usize, code: u32, strand: u32, change: u32): u32 {
  const primer = primerOf(code);
  const added = change & -((code >>> 31) ^ strand);
  store<u32>(insidePtr + (primer << 2), load<u32>(insidePtr + (primer << 2)) + added);
  if (poolsPtr !== 0 && added !== 0) {
    const endPtr = load<u32>(poolsPtr + (primer << 2), 4);
    for (let ptr = load<u32>(poolsPtr + (primer << 2)); ptr < endPtr; ptr += 4) {
      const counterPtr = insidePtr + (load<u32>(ptr) << 2);
      store<u32>(counterPtr, load<u32>(counterPtr) + added);
    }
  }
  return added;
}

/** A product counts for its pool at its left end, and for its primers at both, but once where they are the same. */
function credit(tally: ProductTally, insidePtr: usize, facing: u32, countsPtr: usize, primer: u32, left: bool): void {
  const own = left ? load<u32>(insidePtr + (primer << 2)) : 0;
  if (tally.poolsPtr === 0) {
    if (left) add(countsPtr, tally.groups - 1, f64(facing));
    inline.always(add(countsPtr, primer, f64(facing - own)));
    return;
  }
  const endPtr = load<u32>(tally.poolsPtr + (primer << 2), 4);
  for (let ptr = load<u32>(tally.poolsPtr + (primer << 2)); ptr < endPtr; ptr += 4) {
    const partners = load<u32>(insidePtr + (load<u32>(ptr) << 2));
    if (left) add(countsPtr, load<u32>(ptr), f64(partners));
    add(countsPtr, primer, f64(partners - own));
  }
}

/** Just past the window, from site `at` on, lengths decide. Moves the sites whose primers end within `room`. */
function moveFitting(
  tally: ProductTally,
  stretch: SiteStretch,
  at: i32,
  step: i32,
  room: i32,
  insidePtr: usize,
  change: u32,
): u32 {
  let added: u32 = 0;
  for (; u32(at) < u32(stretch.count) && stretch.position(at, step) + tally.shortestPrimer <= room; at += step) {
    const code = stretch.code(at);
    if (stretch.position(at, step) + i32(tally.primers.length(primerOf(code))) > room) continue;
    added += move(tally.poolsPtr, insidePtr, code, u32(step < 0), change);
  }
  return added;
}

/** Credits the sites from `site` to before `end`, on the strand that looks the way of `step`. */
function sweep(
  tally: ProductTally,
  stretch: SiteStretch,
  site: i32,
  end: i32,
  step: i32,
  limit: i32,
  onTarget: bool,
  countsPtr: usize,
  insidePtr: usize,
): void {
  const poolsPtr = tally.poolsPtr;
  const mixed = tally.shortestPrimer < tally.longestPrimer;
  const strand = u32(step < 0);
  const stop = step > 0 ? stretch.count : -1;
  // The window is the sites from `near` to before `far`. Those that face this strand fit, however long the primers are.
  let near = site;
  let far = site;
  let facing: u32 = 0;
  let target = onTarget ? targetAhead(stretch, stretch.position(site, step), step) : -1;
  for (; site !== end && target !== stretch.targets; site += step) {
    if (stretch.code(site) >>> 31 !== strand) continue;
    const primer = primerOf(stretch.code(site));
    const position = stretch.position(site, step);
    let nearest = position;
    if (onTarget) {
      while (stretch.edge(target, step, 0) < position) target++;
      nearest = stretch.edge(target, step, 1);
      if (nearest > position + limit) continue;
    }
    for (; near !== stop && stretch.position(near, step) < nearest; near += step) {
      if (near === far) far += step;
      else facing += inline.always(move(poolsPtr, insidePtr, stretch.code(near), strand, -1));
    }
    const sure = position + limit - 2 * tally.longestPrimer;
    for (; far !== stop && stretch.position(far, step) <= sure; far += step) {
      facing += inline.always(move(poolsPtr, insidePtr, stretch.code(far), strand, 1));
    }
    const room = mixed ? position + limit - i32(tally.primers.length(primer)) : 0;
    const more = mixed ? moveFitting(tally, stretch, far, step, room, insidePtr, 1) : 0;
    if (facing + more > 0) credit(tally, insidePtr, facing + more, countsPtr, primer, step > 0);
    if (more > 0) moveFitting(tally, stretch, far, step, room, insidePtr, -1);
  }
  for (; near !== far; near += step) move(poolsPtr, insidePtr, stretch.code(near), strand, -1);
}

/** An item is one of the sites that the stretch answers for. */
export function tallyProducts(tally: ProductTally, stretch: SiteStretch, from: i32, to: i32, thread: u32): void {
  const ptr = tally.scratchPtr + thread * tally.scratchBytes;
  const insidePtr = ptr + GROUP_BYTES * tally.groups;
  const first = stretch.first + from;
  const last = stretch.first + to - 1;
  for (let site = first; site <= last; site++) add(ptr + SITES, primerOf(stretch.code(site)), 1);
  const rounds = tally.offTargetLength === tally.maxAmplicon ? 2 : 4;
  for (let round = 0; round < rounds; round++) {
    const limit = min(stretch.longest, round < 2 ? tally.maxAmplicon : tally.offTargetLength);
    const onTarget = (round & 1) === 1;
    const countsPtr = ptr + (round < 2 ? WITHIN_AMPLICON : WITHIN_OFF_TARGET_LENGTH) + 8 * i32(onTarget);
    sweep(tally, stretch, first, last + 1, 1, limit, onTarget, countsPtr, insidePtr);
    sweep(tally, stretch, last, first - 1, -1, limit, onTarget, countsPtr, insidePtr);
  }
}
