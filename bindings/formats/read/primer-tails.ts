// Takes a job's tails off the primers that were written with them.
import { LIMITS } from "../../model/limits.js";
import { formatCount, plural } from "../../model/text.js";
import { type Tails, tailOf } from "../../thermo/oligo.js";
import { quote } from "../io/text-file.js";
import { type NamedPrimer, type PrimerList, someNames } from "./primer-list.js";

interface Tail {
  bases: string;
  side?: "left" | "right";
}

/** No primer is shorter, so a tail is not taken off where it would leave less. */
const SHORTEST_PRIMER = 4;
/** How seldom a set of primers without tails must seem to have one. */
const CHANCE = 0.001;

/** Longest first, as one may begin with the other. A side without a tail has an empty one. */
export function tailsOf(settings: Tails): Tail[] {
  const [left, right] = [tailOf(settings, "left"), tailOf(settings, "right")];
  if (left === right) return left ? [{ bases: left }] : [];
  const sided: Tail[] = [
    { bases: left, side: "left" },
    { bases: right, side: "right" },
  ];
  return sided.sort((a, b) => b.bases.length - a.bases.length);
}

export function takeTailsOff(list: PrimerList, tails: readonly Tail[]): void {
  if (tails.length === 0) return;
  const open = list.primers.filter(({ oligo }) => !oligo);
  const tailOn = ({ sequence }: NamedPrimer) =>
    tails.find(({ bases }) => bases && sequence.startsWith(bases) && sequence.length >= bases.length + SHORTEST_PRIMER);
  const tailed = open.filter(tailOn);
  // A short tail may begin a primer by chance, and is believed only where too many have it for that.
  const expected = tails.reduce((sum, { bases }) => sum + (bases ? open.length / 4 ** bases.length : 0), 0);
  const chance = tailed.length > expected ? ((Math.E * expected) / tailed.length) ** tailed.length : 1;
  const names = someNames(tailed.map(({ name }) => name));
  if (tailed.length > 0 && tailed.length < open.length && chance > CHANCE) {
    list.job.warnings.push(
      `${list.place}: so few begin with the tail that it may be chance, so it was left on: ${names}`,
    );
  } else if (tailed.length > 0) {
    for (const primer of tailed) {
      const { bases, side } = tailOn(primer) as Tail;
      Object.assign(
        primer,
        { oligo: primer.sequence, sequence: primer.sequence.slice(bases.length) },
        side && { side },
      );
    }
    const all = plural(list.primers.length, "primer");
    list.job.notes.push(`${list.place}: took the tail off ${formatCount(tailed.length)} of ${all}`);
  }
  const long = open.find(({ sequence }) => sequence.length > LIMITS.primerBases);
  if (long) list.fail(`the primer ${quote(long.name)} has over ${LIMITS.primerBases} bases that are not its tail`);
}
