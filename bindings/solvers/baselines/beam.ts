// The beam search of MIPS, for one primer at a time. Strings are the even flanks of an index.

import { flankOf } from "../../kernel/patterns/candidate.js";
import type { PatternIndex } from "../../kernel/patterns/pattern-index.js";
import { baseSet, IUPAC } from "../../model/dna.js";

export interface Member {
  sequence: string;
  degeneracy: number;
  /** The uncovered strings that it binds. */
  strings: Set<number>;
}

/** Two strings, and the merger of a site of each. */
interface Pair {
  sequence: string;
  degeneracy: number;
  flanks: [number, number];
}

const WIDTHS = Array.from(IUPAC, (_, set) => (set & 1) + ((set >> 1) & 1) + ((set >> 2) & 1) + (set >> 3));

function merge(sequence: string, other: string): Pick<Member, "sequence" | "degeneracy"> {
  const codes: number[] = [];
  let degeneracy = 1;
  for (let at = 0; at < sequence.length; at++) {
    const set = baseSet(sequence[at]) | baseSet(other[at]);
    codes.push(IUPAC.charCodeAt(set));
    degeneracy *= WIDTHS[set];
  }
  return { sequence: String.fromCharCode(...codes), degeneracy };
}

/** The least degeneracy of a primer after it has gained a base in each of `count` positions. */
function leastAfter({ sequence, degeneracy }: Member, count: number): number {
  const widths = Array.from(sequence, (code) => WIDTHS[baseSet(code)]).filter((width) => width < 4);
  if (widths.length < count) return Infinity;
  const widest = widths.sort((a, b) => b - a).slice(0, count);
  return widest.reduce((product, width) => (product / width) * (width + 1), degeneracy);
}

export class Beam {
  /** How many strings are uncovered. */
  open: number;
  /** By flank: 1 for an uncovered string. */
  private readonly reach: Uint16Array;
  private readonly reachPtr: number;
  private readonly statePtr: number;
  private openWhenListed: number = Infinity;
  /** The least degenerate pairs, and where the search for more goes on. A pair passed over never comes back. */
  private pairs: Pair[] = [];
  private cursor = { distance: 0, site: 0 };

  constructor(
    private readonly index: PatternIndex,
    strings: number,
    private readonly width: number,
  ) {
    const { kernel } = index;
    this.open = strings;
    this.reach = new Uint16Array(2 * strings).fill(1);
    this.reachPtr = kernel.put(this.reach);
    const budgetsPtr = kernel.put(this.reach.subarray(strings));
    this.statePtr = kernel.struct("CoverState", { budgetsPtr, reachPtr: this.reachPtr });
  }

  firstOpen(): number {
    return this.reach.findIndex((reach, flank) => reach === 1 && flank % 2 === 0);
  }

  remove(flanks: readonly number[]): void {
    for (const flank of flanks) {
      this.open -= this.reach[flank];
      this.reach[flank] = 0;
    }
    this.pairs = this.pairs.filter((pair) => pair.flanks.every((flank) => this.reach[flank] === 1));
  }

  /** The next primer, or undefined where no two strings merge. `limit` is the degeneracy allowed for so many strings. */
  async search(limit: (strings: number) => number): Promise<Member | undefined> {
    const { kernel, live, all } = this.index;
    if (this.open <= 0.8 * this.openWhenListed) {
      kernel.u16(this.reachPtr, this.reach.length).set(this.reach);
      live.keepLive(all, this.statePtr);
      this.openWhenListed = this.open;
    }
    let members = (await this.bestPairs(limit(2))).map((pair) => this.member(pair));
    for (let size = 3; members.length > 0; size++) {
      const next = await this.extend(members, size, limit(size));
      if (next.length === 0) break;
      members = next;
    }
    return members[0];
  }

  private member({ sequence, degeneracy }: Pick<Member, "sequence" | "degeneracy">): Member {
    const { live } = this.index;
    const keys = live.keys();
    const flanks = Array.from(this.index.near(live, sequence, 0, 0), (site) => flankOf(keys[site]));
    return { sequence, degeneracy, strings: new Set(flanks.filter((flank) => this.reach[flank] === 1)) };
  }

  private async bestPairs(limit: number): Promise<Pair[]> {
    const { index, cursor, reach, width } = this;
    const { all, live } = index;
    const distinct = new Map(this.pairs.map((pair) => [pair.sequence, pair]));
    while (distinct.size < width && 2 ** cursor.distance <= limit && cursor.distance <= index.k) {
      if (cursor.site === all.count) {
        Object.assign(cursor, { distance: cursor.distance + 1, site: 0 });
        continue;
      }
      const flank = flankOf(all.key(cursor.site++));
      if (reach[flank] === 0) continue;
      const word = all.primer(cursor.site - 1);
      for (const site of index.near(live, word, cursor.distance, 0)) {
        const other = flankOf(live.key(site));
        if (other <= flank || reach[other] === 0) continue;
        const pair: Pair = { ...merge(word, live.primer(site)), flanks: [flank, other] };
        if (pair.degeneracy < 2 ** cursor.distance || (cursor.distance > 0 && !index.accepts(pair.sequence))) continue;
        this.pairs.push(pair);
        distinct.set(pair.sequence, pair);
        // The word's next site pairs with the rest.
        if (cursor.distance === 0) break;
      }
      await index.kernel.job.yield();
    }
    return [...distinct.values()].filter(({ degeneracy }) => degeneracy <= limit).slice(0, width);
  }

  /** The least degenerate primers for `size` strings that these members lead to. */
  private async extend(members: Member[], size: number, limit: number): Promise<Member[]> {
    const { index, width } = this;
    const { live } = index;
    const entrants = new Map<string, Pick<Member, "sequence" | "degeneracy"> | Member>();
    /** How many entrants there are of each degeneracy, and the most that one may have to get into the beam. */
    const counts = new Uint32Array(limit + 1);
    let ceiling = limit;
    let within = 0;
    const enter = (primer: Pick<Member, "sequence" | "degeneracy">): void => {
      entrants.set(primer.sequence, primer);
      counts[primer.degeneracy]++;
      for (within++; within >= width && ceiling > 0; ceiling--) within -= counts[ceiling];
    };
    for (const member of members) if (member.strings.size >= size && member.degeneracy <= ceiling) enter(member);
    let growing = members.filter(({ strings }) => strings.size < size);
    for (let distance = 1; growing.length > 0; distance++) {
      growing = growing.filter((member) => leastAfter(member, distance) <= ceiling);
      for (const member of growing) {
        if (leastAfter(member, distance) > ceiling) continue;
        for (const site of index.near(live, member.sequence, distance, 0)) {
          const flank = flankOf(live.key(site));
          if (this.reach[flank] === 0 || member.strings.has(flank)) continue;
          const merged = merge(member.sequence, live.primer(site));
          if (merged.degeneracy <= ceiling && !entrants.has(merged.sequence) && index.accepts(merged.sequence))
            enter(merged);
        }
        await index.kernel.job.yield();
      }
    }
    const best = [...entrants.values()].sort((a, b) => a.degeneracy - b.degeneracy).slice(0, width);
    return best.map((primer) => ("strings" in primer ? primer : this.member(primer)));
  }
}
