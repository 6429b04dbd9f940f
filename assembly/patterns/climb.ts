// The heuristic search for a good next primer. It starts from a seed, the best plain word of a random stretch of
// the index, and lists the sites near enough for some change of the seed to bind them. It then grows a small tree
// of changes, most promising first: up to `swaps` replaced bases, then added bases up to the degeneracy.
//
// A climb costs one query of the index and about `leaves` passes over its shrinking list. It proves nothing.
import { hashWord } from "../lib/bits";
import { CoverTrial } from "./gain";
import { acceptsMixture } from "./mixture";
import { findNear, NearQuery } from "./near";
import { baseAt, endLanes, lane, lanesMissed, Pattern, PatternRule, patternAt, positionOf } from "./pattern";
import { PatternSites } from "./sites";

/** What a site is worth for each further change that it needs, as a share of its gain. */
const DISCOUNT: f32 = 0.2;
/** Scores of one level of the tree: an f32 for each base of each position. */
const LEVEL_BYTES: u32 = 512;
/** Room for the scores of 24 levels. */
export const SCORE_BYTES: u32 = 24 * LEVEL_BYTES;
/** Sites that the tree of one climb may look at, roughly. */
const TREE_WORK: u32 = 200_000;
const MOST_LEAVES: u32 = 128;

/** One thread's scratch space. */
@unmanaged
export class Climber {
  query: NearQuery;
  /** The sites that the query found, copied so that they stay in cache. */
  list: PatternSites;
  trial: CoverTrial;
  scoresPtr: usize;
  /** Set for each climb. */
  rule: PatternRule;
  best: Pattern;
  bestGain: f32;
  bestDegeneracy: i32;
}

@unmanaged
export class PatternClimb {
  rule: PatternRule;
  /** A Climber pointer for each thread. */
  climbersPtr: usize;
  seed: u32;
  swaps: i32;
  /** The limits of the query round a seed. */
  radius: i32;
  bucketRadius: i32;
  /** A seed is the best of up to 2 ** (stretchBits - 1) sites. */
  stretchBits: u32;
  /** A pattern for each climb: its result. The first `restarts` come in filled, and start from one of their sites. */
  patternsPtr: usize;
  restarts: u32;
  /** For each climb, an f32 gain (0 where it found nothing) and a u32 of work. */
  gainsPtr: usize;
  workPtr: usize;
}

/** About how many bases can still be added. */
function widenings(rule: PatternRule, degeneracy: i32): i32 {
  return 4 * degeneracy > 3 * rule.degeneracy ? 0 : max(1, 31 - clz(rule.degeneracy / degeneracy));
}

/** The changes that a site with these mismatches needs. Negative where it has mismatches to spare. */
function changesNeeded(rule: PatternRule, missed: u64): i32 {
  return max(i32(popcnt(missed)) - rule.mismatches, i32(popcnt(missed & endLanes(rule.exactEnd))) || -2);
}

/** Moves the sites that `changes` more changes could bind to the front of the list, and returns how many there are. */
function keepWithin(climber: Climber, count: u32, changes: i32): u32 {
  const pattern = climber.query.pattern;
  const a = pattern.a;
  const ac = a ^ pattern.c;
  const g = pattern.g;
  const gt = g ^ pattern.t;
  const most = changes + climber.rule.mismatches;
  const end = endLanes(climber.rule.exactEnd);
  const wordsPtr = climber.list.wordsPtr;
  const keysPtr = climber.list.keysPtr;
  let kept: u32 = 0;
  // Every site is swapped, kept or not, as a branch here would be a coin toss.
  for (let at: u32 = 0; at < count; at++) {
    const word = load<u64>(wordsPtr + (at << 3));
    const key = load<u32>(keysPtr + (at << 2));
    store<u64>(wordsPtr + (at << 3), load<u64>(wordsPtr + (kept << 3)));
    store<u32>(keysPtr + (at << 2), load<u32>(keysPtr + (kept << 2)));
    store<u64>(wordsPtr + (kept << 3), word);
    store<u32>(keysPtr + (kept << 2), key);
    const missed = inline.always(lanesMissed(word, a, ac, g, gt));
    kept += u32(i32(popcnt(missed)) <= most) & u32(i32(popcnt(missed & end)) <= changes);
  }
  climber.query.work += 3 * count + 50;
  return kept;
}

/** Scores each base that the pattern lacks by the sites that it brings nearer to binding. */
function score(climber: Climber, count: u32, swapping: bool, scoresPtr: usize): void {
  const query = climber.query;
  for (let at: u32 = 0; at < count; at++) {
    const word = climber.list.word(at);
    let missed = query.pattern.misses(word);
    const needed = changesNeeded(climber.rule, missed);
    let worth = climber.trial.gain(climber.list.key(at));
    for (let change = 1; change < needed; change++) worth *= DISCOUNT;
    const end = endLanes(climber.rule.exactEnd);
    if (swapping) missed &= ~end;
    else if (i32(popcnt(missed & ~end)) <= climber.rule.mismatches) missed &= end;
    for (; missed !== 0 && worth > 0; missed ^= lane(positionOf(missed))) {
      const position = positionOf(missed);
      const ptr = scoresPtr + (position << 4) + (baseAt(word, position) << 2);
      store<f32>(ptr, load<f32>(ptr) + worth);
    }
  }
  query.work += 12 * count;
}

/** Values the pattern, and unless `scoresPtr` is 0 scores its changes there. */
function evaluate(climber: Climber, count: u32, degeneracy: i32, swapping: bool, scoresPtr: usize): void {
  const query = climber.query;
  const bound = keepWithin(climber, count, 0);
  let gain: f32 = 0;
  for (let at: u32 = 0; at < bound; at++) gain += climber.trial.add(climber.list.key(at));
  if (gain > climber.bestGain || (gain === climber.bestGain && degeneracy < climber.bestDegeneracy)) {
    climber.best.copy(query.pattern);
    climber.bestGain = gain;
    climber.bestDegeneracy = degeneracy;
  }
  if (scoresPtr !== 0) score(climber, count, swapping, scoresPtr);
  for (let at: u32 = 0; at < bound; at++) climber.trial.clear(climber.list.key(at));
  query.work += 8 * bound;
}

/** The least number whose power `depth` is at least `leaves`. */
function branching(leaves: u32, depth: i32): u32 {
  let branches: u32 = 0;
  for (let power: u32 = 0; power < leaves; ) {
    branches++;
    power = 1;
    for (let level = 0; level < depth && power < leaves; level++) power *= branches;
  }
  return branches;
}

/** The best-scored change, as four times its position plus its base, or -1. */
function bestChange(k: i32, scoresPtr: usize): i32 {
  let best = -1;
  let most: f32 = 0;
  for (let change = 0; change < k << 2; change++) {
    const value = load<f32>(scoresPtr + (change << 2));
    if (value <= most) continue;
    most = value;
    best = change;
  }
  return best;
}

/** Explores the pattern and its changes. A score of minus infinity bars a change from a whole subtree. */
function grow(climber: Climber, count: u32, degeneracy: i32, swaps: i32, leaves: u32, scoresPtr: usize): void {
  const rule = climber.rule;
  const pattern = climber.query.pattern;
  const changes = swaps + widenings(rule, degeneracy);
  const near = keepWithin(climber, count, changes);
  evaluate(climber, near, degeneracy, swaps > 0, changes > 0 ? scoresPtr : 0);
  if (changes === 0) return;
  const nextPtr = scoresPtr + LEVEL_BYTES;
  const branches = branching(leaves, changes);
  const share = max(leaves / branches, 1);
  if (swaps > 0 && changes > swaps) {
    memory.fill(nextPtr, 0, rule.k << 4);
    grow(climber, near, 1, 0, share, nextPtr);
  }
  for (let tried: u32 = 0; tried < branches; ) {
    const change = bestChange(rule.k, scoresPtr);
    climber.query.work += rule.k << 3;
    if (change < 0) return;
    store<f32>(scoresPtr + (change << 2), -Infinity);
    const position = change >>> 2;
    const width = pattern.width(position);
    const wider = swaps > 0 ? 1 : (degeneracy / width) * (width + 1);
    if (wider > rule.degeneracy) continue;
    let replaced = 0;
    while (!pattern.has(position, replaced)) replaced++;
    pattern.toggle(position, change & 3);
    if (swaps > 0) pattern.toggle(position, replaced);
    if (rule.filtersPtr !== 0) climber.query.work += 20 * wider;
    if (acceptsMixture(rule, pattern)) {
      for (let at = 0; at < rule.k << 4; at += 4) {
        store<f32>(nextPtr + at, load<f32>(scoresPtr + at) < 0 ? -Infinity : 0);
      }
      grow(climber, near, wider, max(swaps - 1, 0), share, nextPtr);
      tried++;
    }
    pattern.toggle(position, change & 3);
    if (swaps > 0) pattern.toggle(position, replaced);
  }
}

/** The site whose word gains most, of `length` sites from `from` on. */
function bestWord(climber: Climber, from: u32, length: u32): u32 {
  const sites = climber.query.sites;
  const to = min(from + length, sites.count);
  let best = from;
  let most: f32 = 0;
  let sum: f32 = 0;
  for (let site = from; site < to; site++) {
    if (site > from && sites.word(site) !== sites.word(site - 1)) sum = 0;
    sum += climber.trial.gain(sites.key(site));
    if (sum <= most) continue;
    most = sum;
    best = site;
  }
  climber.query.work += 8 * (to - from);
  return best;
}

function search(climber: Climber, radius: i32, endRadius: i32, bucketRadius: i32): u32 {
  const query = climber.query;
  query.exactEnd = climber.rule.exactEnd;
  query.radius = radius;
  query.endRadius = endRadius;
  query.bucketRadius = bucketRadius;
  return findNear(query);
}

function climb(task: PatternClimb, climber: Climber, index: u32): void {
  const rule = task.rule;
  const query = climber.query;
  const random = hashWord(u64(hashWord((u64(task.seed) << 32) | index)) * 0x2545f4914f6cdd1d + index);
  climber.rule = rule;
  climber.best = patternAt(task.patternsPtr, index);
  climber.bestGain = 0;
  climber.bestDegeneracy = 0;
  query.work = 0;
  query.pattern.copy(climber.best);
  const own = index < task.restarts ? search(climber, rule.mismatches, 0, rule.mismatches) : 0;
  const seed =
    own > 0
      ? load<u32>(query.foundPtr + ((random % own) << 2))
      : bestWord(climber, random % query.sites.count, 1 << ((hashWord(random) >>> 16) % task.stretchBits));
  query.pattern.setWord(query.sites.word(seed));
  const count = search(climber, task.radius, widenings(rule, 1), task.bucketRadius);
  for (let at: u32 = 0; at < count; at++) {
    const site = load<u32>(query.foundPtr + (at << 2));
    climber.list.set(at, query.sites.word(site), query.sites.key(site));
  }
  memory.fill(climber.scoresPtr, 0, LEVEL_BYTES);
  // Past the first few levels of a deep tree the list hardly shrinks, so each leaf costs a pass for each level.
  const passes = u32(max(1, task.swaps + widenings(rule, 1) - 3));
  const leaves = min(MOST_LEAVES / passes, 1 + TREE_WORK / (passes * passes * (count + 1)));
  grow(climber, count, 1, task.swaps, leaves, climber.scoresPtr);
  store<f32>(task.gainsPtr + (index << 2), climber.bestGain);
  store<u32>(task.workPtr + (index << 2), query.work);
}

export function climbPatterns(task: PatternClimb, first: u32, from: u32, to: u32, thread: u32): void {
  const climber = changetype<Climber>(load<usize>(task.climbersPtr + (thread << 2)));
  for (let index = from; index < to; index++) climb(task, climber, first + index);
}
