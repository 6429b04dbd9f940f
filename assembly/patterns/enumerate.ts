// Lists every primer that binds two or more flanks and has no base that none of its sites has. Any other primer
// does no better than one of these or than the word of some flank's nearest site.
//
// The search fixes the bases of one position after another from the 3' end, carrying the list of sites that
// still bind. It takes up to sites x primers per site x k steps, and gives up when it runs out of work or room.
import { acceptsMixture } from "./mixture";
import { baseAt, Pattern, PatternRule } from "./pattern";
import { PatternSites, REACH_BITS } from "./sites";

@unmanaged
export class PatternEnumeration {
  rule: PatternRule;
  /** In key order. */
  sites: PatternSites;
  /** The positions fixed so far. It starts empty. */
  pattern: Pattern;
  /** A stack of lists, u32 an entry: a site's index times four plus its mismatches so far. The first has all sites. */
  listsPtr: usize;
  listsEnd: usize;
  /** For each primer: its pattern, a u32 count, and the key of its nearest site in that many flanks. */
  outPtr: usize;
  outEnd: usize;
  /** Steps left. Negative once the search has given up. */
  work: i32;
}

/** The number of bases in each set of bases, four bits a set. */
const WIDTHS: u64 = 0x4332322132212110;

function emit(task: PatternEnumeration, listPtr: usize, endPtr: usize, degeneracy: i32): void {
  if (task.outPtr + 36 + (endPtr - listPtr) > task.outEnd) {
    task.work = -1;
    return;
  }
  let keyPtr = task.outPtr + 36;
  let lastFlank = u32.MAX_VALUE;
  let whole = false;
  for (let ptr = listPtr; ptr < endPtr; ptr += 4) {
    const key = task.sites.key(load<u32>(ptr) >>> 2);
    whole = whole || (load<u32>(ptr) & 3) === 0;
    if (key >>> REACH_BITS === lastFlank) continue;
    lastFlank = key >>> REACH_BITS;
    store<u32>(keyPtr, key);
    keyPtr += 4;
  }
  // The word of an allowed site has been judged already, and may be exempt.
  if (!(degeneracy === 1 && whole) && task.rule.filtersPtr !== 0) {
    task.work -= 8 * degeneracy;
    if (!acceptsMixture(task.rule, task.pattern)) return;
  }
  changetype<Pattern>(task.outPtr).copy(task.pattern);
  store<u32>(task.outPtr, u32(keyPtr - task.outPtr - 36) >>> 2, 32);
  task.outPtr = keyPtr;
}

function toggleSet(pattern: Pattern, position: i32, set: i32): void {
  for (let base = 0; base < 4; base++) if ((set >>> base) & 1) pattern.toggle(position, base);
}

/** Tries the set of bases `set` at a position, for the sites from `listPtr` to `endPtr`. */
function descend(task: PatternEnumeration, position: i32, set: i32, listPtr: usize, endPtr: usize, before: i32): void {
  const rule = task.rule;
  const sites = task.sites;
  const degeneracy = before * (i32(WIDTHS >>> u64(set << 2)) & 15);
  if (degeneracy > rule.degeneracy) return;
  task.work -= 10 + i32((endPtr - listPtr) >>> 2);
  if (endPtr + (endPtr - listPtr) > task.listsEnd) task.work = -1;
  if (task.work < 0) return;
  const spare: u32 = position < rule.exactEnd ? 0 : rule.mismatches;
  let topPtr = endPtr;
  for (let ptr = listPtr; ptr < endPtr; ptr += 4) {
    const entry = load<u32>(ptr) + ((~set >>> baseAt(sites.word(load<u32>(ptr) >>> 2), position)) & 1);
    store<u32>(topPtr, entry);
    topPtr += u32((entry & 3) <= spare) << 2;
  }
  if (topPtr === endPtr) return;
  if ((sites.key(load<u32>(endPtr) >>> 2) ^ sites.key(load<u32>(topPtr - 4) >>> 2)) >>> REACH_BITS === 0) return;

  let a: u64 = 0;
  let c: u64 = 0;
  let g: u64 = 0;
  let t: u64 = 0;
  for (let ptr = endPtr; ptr < topPtr; ptr += 4) {
    const word = sites.word(load<u32>(ptr) >>> 2);
    const high = word >>> 1;
    a |= ~(high | word);
    c |= ~high & word;
    g |= high & ~word;
    t |= high & word;
  }
  const pattern = task.pattern;
  toggleSet(pattern, position, set);
  if (((pattern.a & ~a) | (pattern.c & ~c) | (pattern.g & ~g) | (pattern.t & ~t)) === 0) {
    const shift = u64(60 - (position << 1));
    const present = i32(
      ((a >>> shift) & 1) | (((c >>> shift) & 1) << 1) | (((g >>> shift) & 1) << 2) | (((t >>> shift) & 1) << 3),
    );
    if (position + 1 === rule.k) emit(task, endPtr, topPtr, degeneracy);
    else {
      for (let next = present; next !== 0; next = (next - 1) & present) {
        descend(task, position + 1, next, endPtr, topPtr, degeneracy);
      }
    }
  }
  toggleSet(pattern, position, set);
}

/** Lists the primers whose 3' position has the bases of `set`. Returns whether the search is still going. */
export function enumeratePatterns(task: PatternEnumeration, set: i32): bool {
  const count = task.sites.count;
  for (let site: u32 = 0; site < count; site++) store<u32>(task.listsPtr + (site << 2), site << 2);
  descend(task, 0, set, task.listsPtr, task.listsPtr + (count << 2), 1);
  return task.work >= 0;
}
