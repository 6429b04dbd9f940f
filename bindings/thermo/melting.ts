// Melting temperatures in °C, to a tenth of a degree.
import { baseSet, isPlain } from "../model/dna.js";
import { membersOf } from "./members.js";
import type { Conditions } from "./nearest-neighbour.js";
import { longestOf } from "./oligo.js";
import { Scorer, Strand } from "./scorer.js";

type Range = [lowest: number, highest: number];

/** Adding 0 turns -0, which JSON cannot hold, into 0. */
export const tenths = (value: number): number => Math.round(10 * value) / 10 + 0;

/** Over the members of a primer. Codes that `membersOf` leaves open take their weakest base, then their strongest. */
export function meltingRange(sequence: string, scorer: Scorer): Range {
  const strand = new Strand(sequence.length);
  const melt = (member: string, order: string[]): number => {
    const filled = member.replace(/-/g, (_, at) => order.find((base) => baseSet(base) & baseSet(sequence[at])) ?? "-");
    return tenths(scorer.tm(scorer.read(filled, strand)));
  };
  const members = membersOf(sequence);
  return [
    Math.min(...members.map((member) => melt(member, ["T", "A", "C", "G"]))),
    Math.max(...members.map((member) => melt(member, ["G", "C", "A", "T"]))),
  ];
}

/** Over every member of every primer. */
export function tmRange(primers: readonly { sequence: string; tm: number }[], conditions: Conditions): Range | null {
  let [lowest, highest] = [Infinity, -Infinity];
  const degenerate: string[] = [];
  for (const { sequence, tm } of primers) {
    lowest = Math.min(lowest, tm);
    highest = Math.max(highest, tm);
    if (!isPlain(sequence)) degenerate.push(sequence);
  }
  if (degenerate.length > 0) {
    const scorer = new Scorer(conditions, longestOf(degenerate));
    for (const sequence of degenerate) highest = Math.max(highest, meltingRange(sequence, scorer)[1]);
  }
  return primers.length > 0 ? [lowest, highest] : null;
}
