// Lays one sequence along a like one, by the places that they are known to share. A scheme keeps its own coordinates
// in this way, however the consensus of newer genomes has moved.
import { lowerBound } from "../model/sorted.js";

/** A position in the first sequence, and the same base's in the second. */
export type Anchor = [first: number, second: number];

const WORD = 14;

/** The words that each sequence has once, in the order of the first. */
export function sharedWords(first: string, second: string): Anchor[] {
  const [ours, theirs] = [first, second].map((sequence) => {
    const places = new Map<string, number>();
    for (let at = 0; at + WORD <= sequence.length; at++) {
      const word = sequence.slice(at, at + WORD);
      places.set(word, places.has(word) || word.includes("N") ? -1 : at);
    }
    return places;
  });
  return [...ours].flatMap(([word, at]): Anchor[] => {
    const other = theirs.get(word) ?? -1;
    return at >= 0 && other >= 0 ? [[at, other]] : [];
  });
}

/** The most anchors that are in order in both sequences, by patience sorting. */
function inOrder(anchors: readonly Anchor[]): Anchor[] {
  const [ends, last, before]: number[][] = [[], [], []];
  for (const [at, [, second]] of anchors.entries()) {
    const length = lowerBound(ends, second);
    [ends[length], last[length], before[at]] = [second, at, last[length - 1]];
  }
  const chain: Anchor[] = [];
  for (let at = last.at(-1); at !== undefined; at = before[at]) chain.push(anchors[at]);
  return chain.reverse();
}

/** For each of `length` positions, its place among `places`, or -1. It goes by the last anchor before it. */
export function placesAlong(anchors: readonly Anchor[], length: number, places: number): number[] {
  const chain = inOrder(anchors);
  let next = 1;
  return Array.from({ length }, (_, position) => {
    while (chain[next]?.[0] <= position) next++;
    const place = position + (chain[next - 1]?.[1] - chain[next - 1]?.[0]);
    return place >= 0 && place < (chain[next]?.[1] ?? places) ? place : -1;
  });
}
