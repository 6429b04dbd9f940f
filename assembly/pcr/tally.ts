// Counts the products of each primer and each pool, in time that follows the sites and not the products. Sites are dealt
// into lists, in each of which any two can make a product. A window slides ahead of a list's sites on one strand, and
// counts those that face them.
//
// A pool has a list of the sites that prime. Where sites are graded it has `GRADES` more, of those whose drop is within
// 0, 5, 10 and 15 °C. A site in a list has its number in the stretch in place of its strength.
import { PrimerSet } from "./primer-set";
import { primerOf, putSite, SITE_BYTES, WEAK } from "./site";
import { SiteStretch, targetAhead } from "./stretch";

export const GRADES: u32 = 4;
/** In tenths of a degree. */
export const GRADE_STEP: u32 = 50;
/** The f64 of each primer and each list, which the constants below name. */
export const TALLY_COUNTS: u32 = 5;
const GROUP_BYTES: u32 = 8 * TALLY_COUNTS;
const SITES: u32 = 0;
/** Those that are on target follow each of these two. */
const WITHIN_AMPLICON: u32 = 8;
const WITHIN_OFF_TARGET_LENGTH: u32 = 24;

@unmanaged
export class ProductTally {
  primers: PrimerSet;
  primerCount: u32;
  shortestPrimer: i32;
  longestPrimer: i32;
  /** u32: primer p is in the pools, also u32, from address `pools[p]` to `pools[p + 1]`. */
  poolsPtr: usize;
  listsPerPool: u32;
  lists: u32;
  /** u32: list l has entries `first[l]` to `first[l + 1] - 1`. It has one more to spare. */
  firstPtr: usize;
  entriesPtr: usize;
  /** The sites of the stretch that are answered for. Each of those that is in a product gets a 1 in its byte of the marks. */
  firstAnswered: u32;
  answered: u32;
  marksPtr: usize;
  maxAmplicon: i32;
  offTargetLength: i32;
  /** Each thread has the counts of each primer and then of each list, a u32 for each primer, and last a `SiteStretch`. */
  scratchPtr: usize;
  scratchBytes: u32;
}

function add(countsPtr: usize, group: u32, amount: f64): void {
  const ptr = countsPtr + GROUP_BYTES * group;
  store<f64>(ptr, load<f64>(ptr) + amount);
}

/** Counts a site in a list, or enters it there. */
function deal(tally: ProductTally, stretch: SiteStretch, site: u32, list: u32, filling: bool): void {
  const cellPtr = tally.firstPtr + (list << 2) + (filling ? 4 : 8);
  const at = load<u32>(cellPtr);
  store<u32>(cellPtr, at + 1);
  const ptr = stretch.sitesPtr + SITE_BYTES * site;
  if (filling) putSite(tally.entriesPtr + SITE_BYTES * at, load<u32>(ptr), load<u32>(ptr, 4), site);
}

/** Deals out sites `from` to `to - 1`. It is called twice: to size the lists, whose sum it returns, and to fill them. */
export function dealSites(tally: ProductTally, stretch: SiteStretch, from: u32, to: u32, filling: bool): f64 {
  const perPool = tally.listsPerPool;
  if (!filling) memory.fill(tally.firstPtr, 0, (tally.lists + 2) << 2);
  for (let site = from; site < to; site++) {
    const primer = primerOf(stretch.code(site));
    const strength = stretch.strength(site);
    const primes = (strength & WEAK) === 0;
    // A site that is no near site has a bit set above its drop, which puts it past every grade.
    const grade: u32 = 1 + (((strength & ~WEAK) >>> 8) + GRADE_STEP - 1) / GRADE_STEP;
    if (filling && primes && site - tally.firstAnswered < tally.answered) add(tally.scratchPtr + SITES, primer, 1);
    const endPtr = load<u32>(tally.poolsPtr + (primer << 2), 4);
    for (let ptr = load<u32>(tally.poolsPtr + (primer << 2)); ptr < endPtr; ptr += 4) {
      const list = perPool * load<u32>(ptr);
      if (primes) inline.always(deal(tally, stretch, site, list, filling));
      for (let own = grade; own < perPool; own++) inline.always(deal(tally, stretch, site, list + own, filling));
    }
  }
  let sum: u64 = 0;
  for (let list: u32 = 0; list < tally.lists && !filling; list++) {
    sum += load<u32>(tally.firstPtr + (list << 2), 8);
    store<u32>(tally.firstPtr + (list << 2), u32(sum), 8);
  }
  return f64(sum);
}

/** Adds `change` to the counter of a site's primer if it faces `strand`, and returns what it added. */
function move(insidePtr: usize, code: u32, strand: u32, change: u32): u32 {
  const ptr = insidePtr + (primerOf(code) << 2);
  const added = change & -((code >>> 31) ^ strand);
  store<u32>(ptr, load<u32>(ptr) + added);
  return added;
}

/** Credits the sites of a list from `site` to before `end`, on the strand that looks the way of `step`. */
function sweep(
  tally: ProductTally,
  sites: SiteStretch,
  list: u32,
  site: i32,
  end: i32,
  step: i32,
  column: u32,
  ptr: usize,
): void {
  const set = tally.primers;
  const countsPtr = ptr + column;
  const group = tally.primerCount + list;
  const insidePtr = ptr + GROUP_BYTES * (tally.primerCount + tally.lists);
  const limit = min(sites.longest, column < WITHIN_OFF_TARGET_LENGTH ? tally.maxAmplicon : tally.offTargetLength);
  const onTarget = column !== WITHIN_AMPLICON && column !== WITHIN_OFF_TARGET_LENGTH;
  const primes = list % tally.listsPerPool === 0;
  const strand = u32(step < 0);
  const stop = step > 0 ? sites.count : -1;
  // The window is the sites from `near` to before `far`. Those that face this strand fit, however long the primers are.
  let near = site;
  let far = site;
  let facing: u32 = 0;
  let target = onTarget ? 0 : -1;
  for (; site !== end && target !== sites.targets; site += step) {
    const number = sites.strength(site);
    if (sites.code(site) >>> 31 !== strand || number - tally.firstAnswered >= tally.answered) continue;
    const position = sites.position(site, step);
    if (site + step === stop || sites.position(site + step, step) > position + limit) continue;
    let nearest = position;
    if (onTarget) {
      if (sites.edge(target, step, 0) < position) target = targetAhead(sites, position, step);
      nearest = sites.edge(target, step, 1);
      if (nearest > position + limit) continue;
    }
    for (; near !== far && sites.position(near, step) < nearest; near += step)
      facing += inline.always(move(insidePtr, sites.code(near), strand, -1));
    if (near === far) {
      if (step * (site - near) > 0) near = site;
      while (near !== stop && sites.position(near, step) < nearest) near += step;
      far = near;
    }
    const sure = position + limit - 2 * tally.longestPrimer;
    for (; far !== stop && sites.position(far, step) <= sure; far += step)
      facing += inline.always(move(insidePtr, sites.code(far), strand, 1));

    // Just past the window, the primers' lengths decide.
    const primer = primerOf(sites.code(site));
    const room = position + limit - i32(set.length(primer));
    let all = facing;
    let own = load<u32>(insidePtr + (primer << 2));
    for (let at = far; at !== stop && sites.position(at, step) + tally.shortestPrimer <= room; at += step) {
      const other = primerOf(sites.code(at));
      const fits = ((sites.code(at) >>> 31) ^ strand) & u32(sites.position(at, step) + i32(set.length(other)) <= room);
      all += fits;
      own += fits & u32(other === primer);
    }
    if (all === 0) continue;
    // A product counts for its pool at its left end, and for its primers at both, but once where they are the same.
    if (step > 0) inline.always(add(countsPtr, group, f64(all)));
    if (!primes) continue;
    inline.always(add(countsPtr, primer, f64(step > 0 ? all - own : all)));
    store<u8>(tally.marksPtr + number, 1);
  }
  for (; near !== far; near += step) move(insidePtr, sites.code(near), strand, -1);
}

/** An item is an entry of the lists. */
export function tallyProducts(tally: ProductTally, stretch: SiteStretch, from: u32, to: u32, thread: u32): void {
  const ptr = tally.scratchPtr + thread * tally.scratchBytes;
  const sites = changetype<SiteStretch>(ptr + tally.scratchBytes - offsetof<SiteStretch>());
  memory.copy(changetype<usize>(sites), changetype<usize>(stretch), offsetof<SiteStretch>());
  let list: u32 = 0;
  for (let step = u32(1) << (31 - clz(tally.lists)); step > 0; step >>>= 1)
    if (list + step < tally.lists && load<u32>(tally.firstPtr + ((list + step) << 2)) <= from) list += step;
  const oneLimit = tally.offTargetLength === tally.maxAmplicon;
  for (; from < to; list++) {
    const start = load<u32>(tally.firstPtr + (list << 2));
    sites.sitesPtr = tally.entriesPtr + SITE_BYTES * start;
    sites.count = load<u32>(tally.firstPtr + (list << 2), 4) - start;
    const first = i32(from - start);
    const stop = min<i32>(sites.count, to - start);
    from = start + stop;
    if (sites.count < 2) continue;
    // Of a graded list, only the pool's off-target products are wanted.
    const primes = list % tally.listsPerPool === 0;
    const lastColumn: u32 = 8 + (oneLimit ? WITHIN_AMPLICON : WITHIN_OFF_TARGET_LENGTH);
    for (let column: u32 = primes ? WITHIN_AMPLICON : lastColumn - 8; column <= lastColumn; column += 8) {
      sweep(tally, sites, list, first, stop, 1, column, ptr);
      if (primes) sweep(tally, sites, list, stop - 1, first - 1, -1, column, ptr);
    }
  }
}
