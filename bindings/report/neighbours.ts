// Finds the panel's other variants near a target, for the map of its amplicon.
import type { Places } from "./data.js";

/** A longer target is a region, such as an exon or a tile. */
const LONGEST_VARIANT = 50;
const CONTIG_STRIDE = 2 ** 33;

export class Neighbours {
  /** The rows of all the lists, numbered straight through, by contig and start. */
  private readonly order: Uint32Array;
  private readonly keys: Float64Array;

  constructor(private readonly lists: readonly Places[]) {
    const keysOf = ({ contig, start }: Places) => start.map((position, row) => contig[row] * CONTIG_STRIDE + position);
    const keys = Float64Array.from(lists.flatMap(keysOf));
    this.keys = keys;
    this.order = new Uint32Array(keys.length).map((_, row) => row).sort((a, b) => keys[a] - keys[b] || a - b);
  }

  /** The variants that touch `[from, to)`, but for row `own` of the first list. */
  within(contig: number, from: number, to: number, own: number): { name: string; start: number; end: number }[] {
    const { keys, order, lists } = this;
    const origin = contig * CONTIG_STRIDE;
    let [low, high] = [0, order.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (keys[order[middle]] < origin + from - LONGEST_VARIANT) low = middle + 1;
      else high = middle;
    }
    const found = [];
    for (let at = low; at < order.length && keys[order[at]] < origin + to; at++) {
      let [list, row] = [0, order[at]];
      while (row >= lists[list].name.length) row -= lists[list++].name.length;
      const { name, start, span } = lists[list];
      const end = start[row] + span[row];
      if (order[at] !== own && span[row] <= LONGEST_VARIANT && end > from) {
        found.push({ name: name[row], start: start[row], end });
      }
    }
    return found;
  }
}
