import type { Kernel } from "../runtime/kernel.js";

/** Sieve bits for each word of the set: about one site in this many passes the sieve in vain. */
const SIEVE_RATIO = 256;
/** With more words than this, a sieve that outgrows the cache still costs less than the look-ups that it spares. */
const MANY_WORDS = 2 ** 19;

/** Makes a `WordSet` (assembly/lib/word-set.ts) of `count` distinct words of k bases that are in kernel memory. */
export function createWordSet(kernel: Kernel, k: number, wordsPtr: number, count: number): number {
  const bitsFor = (size: number): number => Math.max(5, Math.ceil(Math.log2(size + 1)));
  // Where the slots stay in cache anyway, fewer clashes are worth more of them.
  const slotBits = bitsFor(Math.max(2 * count, Math.min(8 * count, 2 ** 16 - 1)));
  const sieveLength = Math.min(k, count > MANY_WORDS ? 13 : 12, Math.ceil(bitsFor(SIEVE_RATIO * count) / 2));
  const setPtr = kernel.struct("WordSet", {
    wordsPtr,
    slotsPtr: kernel.alloc(4 * 2 ** slotBits),
    slotBits,
    pairsPtr: kernel.alloc(4 ** (sieveLength - 1)),
    sieveLength,
    sieveMask: 4 ** (sieveLength - 1) - 1,
  });
  kernel.exports.fillWordSet(setPtr, count);
  return setPtr;
}
