// Exact gains of the words of a few targets, in a hash table that stays in the nearest cache.
// A thread's batch holds a list of one flank's sites (2 bytes a site and 64 more), slots that point to cells, and cells.
import { hashWord, loadBases, lowBits, setBit } from "../lib/bits";
import { ABSENT } from "./goal";
import { restsOf, Tally, topGain } from "./profile";

export const CELL_BYTES = 32;

@unmanaged
export class Cell {
  word: u64;
  gain: u32;
  /** The site that last counted, as its bit in a mask of all flanks. */
  bit: u32;
  flank: u32;
  site: i32;
  slotPtr: usize;
}

@unmanaged
export class Batch {
  tally!: Tally;
  slotBits: u32;
  /** With more cells than this after a target, a batch is full. */
  cells: u32;
  /** If set, a mask in which to set the nearest sites of each word that lies in two flanks. */
  sharedPtr: usize;
}

/** What a word's nearest site on the right adds to the gain of its nearest one on the left. */
function addedGain(tally: Tally, target: u32, leftSite: i32, rightSite: i32): i32 {
  const goal = tally.goal;
  const state = goal.state(target);
  const l = leftSite + tally.flanks.k;
  const both = goal.gain(state.left, state.right, state.budget, l, rightSite + tally.flanks.k);
  return both - goal.gain(state.left, state.right, state.budget, l, ABSENT);
}

/** Adds a list of a flank's sites, at least one and nearest first, and returns the new end of the cells. */
export function addSites(
  batch: Batch,
  flank: u32,
  listPtr: usize,
  lastPtr: usize,
  slotsPtr: usize,
  cellsPtr: usize,
): usize {
  const tally = batch.tally;
  const flanks = tally.flanks;
  const state = tally.goal.state(flank >>> 1);
  const top = topGain(tally.goal, state.left, state.right, state.budget);
  const restPtr = restsOf(tally.goal, flanks.k, flank & 1 ? state.left : state.right, state.budget);
  const basesPtr = flanks.bases(flank);
  const firstBit = flank * flanks.stride;
  const mask = lowBits(2 * flanks.k);
  const lastSlot = (u32(4) << batch.slotBits) - 4;
  const sharedPtr = batch.sharedPtr;
  let endPtr = cellsPtr;
  let ptr = listPtr;
  do {
    const site = i32(load<u16>(ptr));
    ptr += 2;
    const word = inline.always(loadBases(basesPtr, site)) & mask;
    let gain = top - load<i16>(restPtr + (site << 1));
    let slot = (hashWord(word) >>> 8) & lastSlot;
    let cell = changetype<Cell>(load<usize>(slotsPtr + slot));
    while (changetype<usize>(cell) !== 0 && cell.word !== word) {
      slot = (slot + 4) & lastSlot;
      cell = changetype<Cell>(load<usize>(slotsPtr + slot));
    }
    if (changetype<usize>(cell) === 0) {
      cell = changetype<Cell>(endPtr);
      store<usize>(slotsPtr + slot, endPtr);
      endPtr += CELL_BYTES;
      cell.word = word;
      cell.slotPtr = slotsPtr + slot;
    } else {
      if (cell.flank === flank) continue;
      if (cell.flank >>> 1 === flank >>> 1) gain = addedGain(tally, flank >>> 1, cell.site, site);
      gain += cell.gain;
      // Both flanks are this thread's own.
      if (sharedPtr !== 0) {
        setBit(sharedPtr, cell.bit);
        setBit(sharedPtr, firstBit + site);
      }
    }
    cell.gain = gain;
    cell.bit = firstBit + site;
    cell.flank = flank;
    cell.site = site;
  } while (ptr < lastPtr);
  return endPtr;
}
