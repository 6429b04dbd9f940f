// Reads short stretches of a reference as text, in one pass, and through an index only what is asked for.
import type { Kernel } from "../kernel/runtime/kernel.js";
import type { Region } from "../model/input.js";
import type { Reference } from "./reference.js";
import { IDLE_SINK } from "./sink.js";

/** Stands where a stretch runs off its contig. */
export const OUTSIDE = "-";

interface Stretch {
  start: number;
  end: number;
  /** Where its letters go. */
  at: number;
}

/** The plus strand of each region, in upper-case IUPAC codes. Contigs go by the reference's own names. */
export async function basesAt(
  kernel: Kernel,
  reference: Reference,
  regions: readonly Region[],
  circular: boolean,
): Promise<string[]> {
  const lengths = new Map(circular ? (await reference.contigs(kernel)).map(({ name, length }) => [name, length]) : []);
  const byContig = new Map<string, Stretch[]>();
  let size = 0;
  for (const { contig, start, end } of regions) {
    const stretches = byContig.get(contig) ?? byContig.set(contig, []).get(contig) ?? [];
    const circle = lengths.get(contig);
    for (let from = start; from < end; ) {
      const first = circle ? ((from % circle) + circle) % circle : from;
      const count = Math.min(end - from, (circle || Infinity) - first);
      stretches.push({ start: first, end: first + count, at: size + from - start });
      from += count;
    }
    size += end - start;
  }
  const found = new Uint8Array(size).fill(OUTSIDE.charCodeAt(0));
  let open: Stretch[] = [];
  let passed = 0;
  await reference.scan(kernel, {
    ...IDLE_SINK,
    demand: size + 4096 * regions.length,
    open(name) {
      open = byContig.get(name)?.sort((a, b) => a.start - b.start) ?? [];
      passed = 0;
    },
    wanted: () => open.map(({ start, end }) => [Math.max(0, start), end]),
    letters(lettersPtr, position, count) {
      while (passed < open.length && open[passed].end <= position) passed++;
      const letters = kernel.u8(lettersPtr, count);
      for (let next = passed; next < open.length && open[next].start < position + count; next++) {
        const { start, end, at } = open[next];
        const [from, to] = [Math.max(start, position), Math.min(end, position + count)];
        if (from < to) found.set(letters.subarray(from - position, to - position), at + from - start);
      }
    },
  });
  const decoder = new TextDecoder();
  let at = 0;
  return regions.map(({ start, end }) => {
    at += end - start;
    return decoder
      .decode(found.subarray(at - (end - start), at))
      .toUpperCase()
      .replaceAll("U", "T");
  });
}
