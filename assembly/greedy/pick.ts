// Greedy choice within a band. Taking a primer walks the rows of the targets that it moves, which keeps the gain of
// every primer in the band exact. The heap is lazy: a key is mended when it reaches the top. It holds only the
// primers within a few per cent of the best, so the many that fall behind are never sifted at all.
import { Band, HIT_BYTES, Hit } from "./band";
import { advance, costAfter, Goal } from "./goal";
import { Heap } from "./heap";
import { Shortlist } from "./shortlist";
import { blockAtLeast, largestCounter } from "./table";

@unmanaged
export class Picker {
  band!: Band;
  heap!: Heap;
  /** Its lowest rank is one that no primer outside the band can beat. */
  bar!: Shortlist;
  /** Every primer whose gain is at least this is in the heap. */
  level: u32;
  /** u32 a primer taken. */
  pickedPtr: usize;
  picked: u32;
  /** Counts the times that a target moves. */
  moves: u32;
  /** Keeps the compiler from dropping the loads of `fetchRows`. */
  fetched: u32;
}

function refill(picker: Picker): void {
  const band = picker.band;
  const blocks = (band.primerCount + 15) >>> 4;
  const best = largestCounter(band.gainsPtr, blocks);
  picker.level = max(max(best - (best >>> 5), picker.bar.leastGain), 1);
  for (let block: u32 = 0; block < blocks; block++) {
    for (let bits = blockAtLeast(band.gainsPtr + (block << 6), picker.level); bits; bits &= bits - 1) {
      const primer = (block << 4) + ctz(bits);
      picker.heap.push(band.primers.word(primer), load<u32>(band.gainsPtr + (primer << 2)), primer);
    }
  }
}

/** If the heap is full it starts afresh, with nothing above its level. */
function raise(picker: Picker, primer: u32, gain: u32): void {
  const heap = picker.heap;
  if (heap.size < heap.capacity) {
    heap.push(picker.band.primers.word(primer), gain, primer);
  } else {
    heap.size = 0;
    picker.level = u32.MAX_VALUE;
  }
}

function move(picker: Picker, taken: Hit): void {
  const band = picker.band;
  const goal = band.goal;
  const state = goal.state(taken.target);
  const wasLeft = i32(state.left);
  const wasRight = i32(state.right);
  advance(goal, state, taken.left, taken.right);
  const left = i32(state.left);
  const right = i32(state.right);
  if (left === wasLeft && right === wasRight) return;
  picker.moves++;
  const budget = i32(state.budget);
  const gainsPtr = band.gainsPtr;
  const countsFlanks = goal.countsFlanks;
  const costPtr = goal.costPtr - (budget << 1);
  const fall = goal.cost(wasLeft + wasRight - budget, budget) - goal.cost(left + right - budget, budget);
  const target = taken.target;
  let ptr = state.rowPtr;
  do {
    const l = i32(changetype<Hit>(ptr).left);
    const r = i32(changetype<Hit>(ptr).right);
    const primer = changetype<Hit>(ptr).primer;
    const change = countsFlanks
      ? goal.gain(left, right, budget, l, r) - goal.gain(wasLeft, wasRight, budget, l, r)
      : costAfter(costPtr, wasLeft, wasRight, l, r) - costAfter(costPtr, left, right, l, r) - fall;
    const gain = load<u32>(gainsPtr + (primer << 2)) + change;
    if (!ASC_NO_ASSERT) assert(primer < band.primerCount && (change >= 0 || gain < u32(gain - change)));
    store<u32>(gainsPtr + (primer << 2), gain);
    // Only a shaped cost lets gains rise.
    if (i32(gain >= picker.level) & i32(change > 0)) raise(picker, primer, gain);
    ptr += HIT_BYTES;
  } while (changetype<Hit>(ptr).target === target);
}

function fetchRow(goal: Goal, hitPtr: usize): u32 {
  const rowPtr = goal.state(changetype<Hit>(hitPtr).target).rowPtr;
  const middlePtr = rowPtr + (min(hitPtr - rowPtr, 512) >>> 1);
  return load<u32>(rowPtr) ^ load<u32>(rowPtr, 64) ^ load<u32>(middlePtr) ^ load<u32>(hitPtr, 64);
}

/** Reads what `move` will need for a primer's hits, two lists at a time, so that the cache misses overlap. */
function fetchRows(picker: Picker, primer: u32): void {
  const band = picker.band;
  const goal = band.goal;
  let seen: u32 = 0;
  for (let lane: u32 = 0; lane < band.lanes; lane += 2) {
    let aPtr = load<usize>(band.entry(lane, primer));
    let bPtr = lane + 1 < band.lanes ? load<usize>(band.entry(lane + 1, primer)) : 0;
    while ((aPtr | bPtr) !== 0) {
      if (aPtr !== 0) {
        seen ^= inline.always(fetchRow(goal, aPtr));
        aPtr = changetype<Hit>(aPtr).nextPtr;
      }
      if (bPtr !== 0) {
        seen ^= inline.always(fetchRow(goal, bPtr));
        bPtr = changetype<Hit>(bPtr).nextPtr;
      }
    }
  }
  picker.fetched = seen;
}

/** Takes the best primer, up to `most` times, while it is known to be the best of all and `moves` is below `lastMove`. */
export function pickFromBand(picker: Picker, most: u32, lastMove: u32): void {
  const band = picker.band;
  const heap = picker.heap;
  picker.picked = 0;
  while (picker.picked < most && picker.moves < lastMove) {
    if (heap.size === 0) refill(picker);
    if (heap.size === 0) return;
    const primer = heap.primer(0);
    const gain = load<u32>(band.gainsPtr + (primer << 2));
    if (gain < picker.level) {
      heap.pop();
    } else if (gain !== heap.gain(0)) {
      heap.replaceTop(heap.word(0), gain, primer);
    } else {
      if (!picker.bar.admits(gain, heap.word(0))) return;
      store<u32>(picker.pickedPtr + (picker.picked++ << 2), primer);
      fetchRows(picker, primer);
      for (let lane: u32 = 0; lane < band.lanes; lane++) {
        for (let ptr = load<usize>(band.entry(lane, primer)); ptr !== 0; ptr = changetype<Hit>(ptr).nextPtr) {
          move(picker, changetype<Hit>(ptr));
        }
      }
    }
  }
}
