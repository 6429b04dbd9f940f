// Lists every clean site of every primer that a solver may use, which is what uniqueness must count. It runs on the
// host, at about 50 ns a site: the search that follows takes far longer, and the kernel's binaries stay small.
import { wordOf } from "../../model/dna.js";
import type { Flanks } from "../flanks/flanks.js";

/** Target t has flanks 2t and 2t + 1. The kept primers are the first candidates. */
export interface CleanSites {
  budget: Uint16Array;
  /** Flank f has the sites `first[f]` to `first[f + 1] - 1`, nearest first. A candidate may have several. */
  first: Uint32Array;
  candidate: Uint32Array;
  /** Twice the site's reach, plus 1 where it is not allowed. */
  mark: Uint16Array;
  words: BigUint64Array;
  keptCount: number;
}

/** Numbers words, given as two halves, in order of arrival. */
class WordNumbers {
  readonly halves: Uint32Array;
  count: number = 0;
  private readonly slots: Uint32Array;

  constructor(most: number) {
    this.halves = new Uint32Array(2 * most);
    this.slots = new Uint32Array(2 ** Math.ceil(Math.log2(1.5 * most + 2)));
  }

  /** The word's number. A new word gets the next one if `enter` is set, and -1 if not. */
  find(low: number, high: number, enter: boolean): number {
    const { slots, halves } = this;
    const last = slots.length - 1;
    let slot = Math.imul(low ^ Math.imul(high, 0x85ebca6b), 0x9e3779b1) >>> Math.clz32(last);
    for (; slots[slot] !== 0; slot = (slot + 1) & last) {
      const number = slots[slot] - 1;
      if (halves[2 * number] === low && halves[2 * number + 1] === high) return number;
    }
    if (!enter) return -1;
    halves[2 * this.count] = low;
    halves[2 * this.count + 1] = high;
    slots[slot] = ++this.count;
    return this.count - 1;
  }
}

type Visitor = (low: number, high: number, reach: number, allowed: boolean) => void;

function visitFlank({ kernel, layout, k }: Flanks, flank: number, visit: Visitor): void {
  const { stride } = layout;
  const bases = kernel.u32(layout.basesPtr + (flank * stride) / 4, stride / 16 + 2);
  const clean = kernel.u8(layout.cleanPtr + (flank * stride) / 8, stride / 8);
  const allowed = kernel.u8(layout.allowedPtr + (flank * stride) / 8, stride / 8);
  const [lowMask, highMask] = [k, k - 16].map((count) => (4 ** Math.min(16, Math.max(0, count)) - 1) | 0);
  for (let site = 0; site < stride; site++) {
    if (((clean[site >> 3] >> (site & 7)) & 1) === 0) continue;
    const at = site >> 4;
    const shift = 2 * (site & 15);
    const low = ((bases[at] >>> shift) | ((bases[at + 1] << 1) << (31 - shift))) & lowMask;
    const high = ((bases[at + 1] >>> shift) | ((bases[at + 2] << 1) << (31 - shift))) & highMask;
    visit(low >>> 0, high >>> 0, site + k, ((allowed[site >> 3] >> (site & 7)) & 1) === 1);
  }
}

/** At least as many as the sites of these targets. */
export function siteCeiling(flanks: Flanks, targets: Uint32Array): number {
  return targets.reduce((sum, target) => sum + 2 * (flanks.budgets[target] - 2 * flanks.k + 1), 0);
}

export async function listCleanSites(
  flanks: Flanks,
  targets: Uint32Array,
  kept: readonly string[],
): Promise<CleanSites> {
  const { job } = flanks.kernel;
  const most = siteCeiling(flanks, targets);
  const numbers = new WordNumbers(Math.min(most + kept.length, 4 ** flanks.k));
  for (const word of kept.map(wordOf)) numbers.find(Number(word & 0xffffffffn), Number(word >> 32n), true);
  const keptCount = numbers.count;
  const first = new Uint32Array(2 * targets.length + 1);
  const candidate = new Uint32Array(most);
  const mark = new Uint16Array(most);
  let count = 0;
  const enter: Visitor = (low, high, _reach, allowed) => void (allowed && numbers.find(low, high, true));
  const list: Visitor = (low, high, reach, allowed) => {
    const number = numbers.find(low, high, false);
    if (number < 0) return;
    candidate[count] = number;
    mark[count++] = 2 * reach + (allowed ? 0 : 1);
  };
  for (const visit of [enter, list]) {
    for (let flank = 0; flank < 2 * targets.length; flank++) {
      visitFlank(flanks, 2 * targets[flank >> 1] + (flank & 1), visit);
      first[flank + 1] = count;
      await job.yield();
    }
  }
  return {
    budget: Uint16Array.from(targets, (target) => flanks.budgets[target]),
    first,
    candidate: candidate.subarray(0, count),
    mark: mark.subarray(0, count),
    words: new BigUint64Array(numbers.halves.buffer, 0, numbers.count),
    keptCount,
  };
}
