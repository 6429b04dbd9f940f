// Finds what nearly worked for primers that have no site. Pieces of each are searched for, and then the whole of it with
// two mismatches; wherever one lands, the primer is compared with the reference. A tail is blamed last, since it would
// explain any fault near the 5' end.
import { basesAt } from "../../genome/bases-at.js";
import { holdReference } from "../../genome/held.js";
import type { Reference } from "../../genome/reference.js";
import type { Kernel } from "../../kernel/runtime/kernel.js";
import type { NearMiss } from "../../model/check.js";
import { baseSet, reverseComplement, SET_SIZE } from "../../model/dna.js";
import type { Settings } from "../../model/settings.js";
import { formatCount, plural } from "../../model/text.js";
import { eachPrimerSite } from "../../pcr/index.js";
import type { SearchRules } from "../../pcr/sites.js";
import { Sightings, type Site } from "./sightings.js";

interface Lost {
  name: string;
  sequence: string;
}

/** Part of a primer, with how many of its bases lie 5' of that part. */
interface Piece {
  primer: number;
  offset: number;
  bases: string;
}

interface Shared {
  length: number;
  among: number;
}

/** A primer, or the same written the wrong way, at a place. `overhang` counts its bases past an end of the contig. */
type Trial = Site & Comparison & { overhang: number };

/** A tail's advice depends on the other primers' tails, so it is worded last. */
type Verdict = NearMiss & { tail?: { bases: string; minus: boolean; rest: number } };

/** Only this many are looked into, as the search for mismatches slows with each. */
const MOST_EXAMINED = 100;
/** Mismatches that are searched for, and that are named where a piece leads to them. */
const [SOUGHT_MISMATCHES, MOST_MISMATCHES] = [2, 3];
const LONG_OLIGO = 28;
const LONGEST_INTRON = 200_000;
/** Bases that primers must share at their 5' ends to suggest a tail, and that must be left after it. */
const SHARED = 6;
/** A shorter tail on a single primer is taken for chance by the reader, so --tail would not take it off. */
const SURE_TAIL = 12;
/** Each primer is tried as it is, backwards, and complemented. */
const FORMS = 3;

export function placeOf({ contig, start, end }: Pick<Site, "contig" | "start" | "end">): string {
  return `${contig}:${formatCount(Math.max(0, start) + 1)}-${formatCount(end)}`;
}

/** Bases that are read on each side of a place, and so the longest insertion or deletion that can be seen. */
const MARGIN = 3;
/** Bases that must fit beyond an insertion or deletion. With fewer, a short tail would often pass for one. */
const BEYOND_INDEL = 6;

interface Comparison {
  /** Positions counted from the primer's 3' end, whose base is 1. */
  mismatches: number[];
  /** Bases that lie on an ambiguity code which allows them, and on a gap of an alignment. */
  ambiguous: number;
  gaps: number;
  /** Bases in a row that match plainly from each end. */
  run3: number;
  run5: number;
  /** The longer of those runs ends at a gap. */
  stopsAtGap: boolean;
  /** Where one insertion or deletion explains every mismatch: the bases that the primer has too many, or too few. */
  surplus: number;
}

/** `under` is the reference on the primer's own strand, with `MARGIN` more bases at each end. */
function compare(primer: string, under: string): Comparison {
  const { length } = primer;
  const shared = (at: number, shift: number) => baseSet(under[MARGIN + at + shift]) & baseSet(primer[at]);
  const isPlain = (at: number, shift: number) => SET_SIZE[baseSet(under[MARGIN + at + shift])] === 1;
  const run = (from: number, step: number, shift: number): number => {
    let count = 0;
    for (let at = from; count < length && shared(at, shift) && isPlain(at, shift); at += step) count++;
    return count;
  };
  const [run3, run5] = [run(length - 1, -1, 0), run(0, 1, 0)];
  const stopsAtGap = under[MARGIN + (run3 > run5 ? length - 1 - run3 : run5)] === "-";
  const found: Comparison = { mismatches: [], ambiguous: 0, gaps: 0, run3, run5, stopsAtGap, surplus: 0 };
  for (let at = length - 1; at >= 0; at--) {
    if (under[MARGIN + at] === "-") found.gaps++;
    else if (!shared(at, 0)) found.mismatches.push(length - at);
    else if (!isPlain(at, 0)) found.ambiguous++;
  }
  for (let size = MARGIN; size > 0 && 2 * Math.max(run3, run5) >= length - MARGIN; size--) {
    for (const surplus of [size, -size]) {
      const other = run3 > run5 ? run(0, 1, surplus) : run(length - 1, -1, -surplus);
      if (other >= BEYOND_INDEL && Math.max(run3, run5) + other >= length - Math.max(0, surplus))
        found.surplus = surplus;
    }
  }
  return found;
}

/** For each primer, the 5' bases that it shares with all that begin like it, and how many different primers those are. */
function sharedStarts(lost: readonly Lost[]): Shared[] {
  const groups = new Map<string, string[]>();
  for (const { sequence } of lost) {
    if (!groups.get(sequence.slice(0, SHARED))?.push(sequence)) groups.set(sequence.slice(0, SHARED), [sequence]);
  }
  const shared = new Map<string, Shared>();
  for (const [key, group] of groups) {
    let length = SHARED;
    while (length < group[0].length && group.every((sequence) => sequence[length] === group[0][length])) length++;
    // Variants of one primer begin alike too, but they also end alike, or one is the start of another.
    const rests = group.map((sequence) => sequence.slice(length)).filter((rest) => rest.length >= SHARED);
    const kinds = (from: number, to?: number) => new Set(rests.map((rest) => rest.slice(from, to))).size;
    shared.set(key, { length, among: Math.min(kinds(0, SHARED), kinds(-SHARED)) });
  }
  return lost.map(({ sequence }) => {
    const own = shared.get(sequence.slice(0, SHARED)) as Shared;
    return own.among > 1 && sequence.length - own.length >= SHARED ? own : { length: 0, among: 1 };
  });
}

function piecesOf(forms: readonly string[], at: number, shared: number, rare: number): Piece[] {
  const primer = FORMS * at;
  const sequence = forms[primer];
  const { length } = sequence;
  const half = Math.max(Math.min(SHARED, length), length >> 1);
  const sizes = (...all: number[]) => [...new Set(all)].filter((size) => size >= SHARED && size < length);
  return [
    ...sizes(half, Math.min(half, rare - 1)).map((size) => ({ primer, offset: 0, bases: sequence.slice(0, size) })),
    ...sizes(half, rare - 3, rare + 2, length - shared).map((size) => ({
      primer,
      offset: length - size,
      bases: sequence.slice(-size),
    })),
    ...[1, 2].flatMap((form) =>
      length > rare + 3 ? { primer: primer + form, offset: 0, bases: forms[primer + form] } : [],
    ),
  ];
}

function least(trials: readonly Trial[], cost: (trial: Trial) => number): Trial | undefined {
  return trials.reduce((best, trial) => (cost(trial) < cost(best) ? trial : best), trials[0]);
}

/** The place of a trial's last `size` bases, or with a negative size its first. */
function partOf({ contig, start, end, minus }: Trial, size: number): Pick<Site, "contig" | "start" | "end"> {
  const from = minus === size > 0 ? start : end - Math.abs(size);
  return { contig, start: from, end: from + Math.abs(size) };
}

/** Weighs the places where one primer was tried. */
class Inquiry {
  private readonly own: Trial[];
  private readonly length: number;

  /** A word of `rare` bases is expected about once in the reference. */
  constructor(
    private readonly lost: Lost,
    private readonly trials: readonly Trial[],
    private readonly shared: Shared,
    private readonly rare: number,
  ) {
    this.own = trials.filter(({ primer }) => primer % FORMS === 0);
    this.length = lost.sequence.length;
  }

  verdict(exactEnd: number): Verdict | undefined {
    // Where many primers share a start, a short tail may fit one of them but for a base or two.
    const early = this.shared.among < 4 ? undefined : this.tail();
    return (
      this.faultOfReference() ??
      this.turned() ??
      early ??
      this.mismatched(SOUGHT_MISMATCHES, exactEnd) ??
      this.indel() ??
      this.mismatched(MOST_MISMATCHES, exactEnd) ??
      this.spliced() ??
      this.tail()
    );
  }

  private say(kind: NearMiss["kind"], cause: string, advice: string): NearMiss {
    return { kind, cause: `${this.lost.name} has no site, ${cause}`, advice };
  }

  /** Whether so many matching bases are too many for chance. Less is asked of an oligo that is longer than primers are. */
  private isTelling(bases: number): boolean {
    const { rare, length } = this;
    return bases >= (length < LONG_OLIGO ? rare + 4 : Math.min(rare + 4, Math.max(rare + 2, 15)));
  }

  /** The primer may be right, and the reference have a gap, an end or unknown bases under it. */
  private faultOfReference(): NearMiss | undefined {
    const { length, own } = this;
    const whole = (trial: Trial) => trial.mismatches.length + trial.ambiguous + trial.gaps === 0;
    const round = own.find((trial) => trial.overhang > 0 && whole(trial));
    if (round)
      return this.say("circle", `but fits across the origin of ${round.contig}`, "if it is a circle, give --circular");
    const best = least(own, ({ run3, run5 }) => -Math.max(run3, run5));
    const run = best ? Math.max(best.run3, best.run5) : 0;
    // An alignment is full of gaps, so a piece may end at one by chance.
    if (best?.stopsAtGap && run >= Math.min(this.rare + 1, length >> 1)) {
      const cause = `because the reference has a gap, as an alignment does, under it at ${placeOf(best)}`;
      return this.say("gap", cause, 'take every "-" out of the reference');
    }
    const coded = own.find(
      ({ mismatches, gaps, overhang, ambiguous }) =>
        mismatches.length + gaps + overhang === 0 &&
        ambiguous > 0 &&
        (ambiguous <= 3 || length - ambiguous > this.rare),
    );
    if (coded) {
      const cause = `because the reference has an ambiguity code under it at ${placeOf(coded)}`;
      return this.say("ambiguity", cause, "a site needs A, C, G and T, so use a reference with plain bases there");
    }
    // Few places lie at the very end of a contig, so a short match there means much.
    const cut = own.find(
      ({ overhang, run3, run5 }) => overhang > 0 && Math.max(run3, run5) >= Math.max(10, length - overhang),
    );
    if (!cut || this.shared.length > 0) return undefined;
    const cause = `but fits an end of ${cut.contig}, with ${plural(cut.overhang, "base")} past it`;
    return this.say("end", cause, "use a reference that goes on further there, or if that part is a tail, take it off");
  }

  private turned(): NearMiss | undefined {
    const trial = this.trials.find(({ primer, run3 }) => primer % FORMS > 0 && run3 === this.length);
    const cause = `but fits ${trial && placeOf(trial)} when it is reversed or complemented`;
    return trial && this.say("backwards", cause, "write each primer from 5' to 3'");
  }

  private mismatched(most: number, exactEnd: number): NearMiss | undefined {
    const plain = this.own.filter(
      (trial) => trial.mismatches.length > 0 && trial.ambiguous + trial.gaps + trial.overhang === 0,
    );
    const near = least(plain, ({ mismatches }) => mismatches.length);
    if (!near || near.mismatches.length > most) return undefined;
    const { mismatches } = near;
    // Three mismatches can fall in so many ways that they are worth about eight bases.
    if (most > SOUGHT_MISMATCHES && this.length - 8 < this.rare + 2 && !this.isTelling(near.run3)) return undefined;
    const places = mismatches.join(", ").replace(/, (?=\d+$)/, " and ");
    const which = `${mismatches.length > 1 ? "mismatches at bases" : "a mismatch at base"} ${places}`;
    const loosen = mismatches[0] <= exactEnd ? ` --exact-end ${mismatches[0] - 1}` : "";
    const advice = `look for a slip in the sequence, or allow it with --mismatches ${mismatches.length}${loosen}`;
    return this.say("mismatch", `but fits ${placeOf(near)} with ${which} from its 3' end`, advice);
  }

  private indel(): NearMiss | undefined {
    const trial = this.own.find(
      ({ surplus, overhang }) => surplus !== 0 && overhang === 0 && this.length >= this.rare + 6,
    );
    if (!trial) return undefined;
    const { surplus, run3, run5 } = trial;
    const where = run3 > run5 ? run3 + 1 : this.length - run5;
    const what = `${plural(Math.abs(surplus), "base")} too ${surplus > 0 ? "many" : "few"}`;
    const cause = `but fits ${placeOf(trial)} with ${what}, near base ${where} from its 3' end`;
    return this.say(
      "indel",
      cause,
      "look for a slip in the sequence, or for an insertion or deletion in this reference",
    );
  }

  /** A primer for spliced RNA has its two parts in two exons. */
  private spliced(): NearMiss | undefined {
    const last = least(this.own, ({ run3 }) => -run3);
    if (!last || last.run3 < this.rare) return undefined;
    const size = this.length - last.run3;
    const first = this.own.find(({ contig, minus, start, run5 }) => {
      const intron = minus ? start - last.start : last.start - start;
      // The first part must be long enough not to lie that near by chance.
      const near = intron > MARGIN && intron < Math.min(LONGEST_INTRON, 4 ** run5 / 50);
      return contig === last.contig && minus === last.minus && run5 >= size && near;
    });
    const cause = `but fits in two parts, at ${first && placeOf(partOf(first, -size))} and ${placeOf(partOf(last, last.run3))}`;
    return first && this.say("spliced", cause, "if it was made for spliced RNA, use the transcripts as the reference");
  }

  private tail(): Verdict | undefined {
    const { shared, length } = this;
    const trial = least(this.own, ({ run3 }) => -run3);
    if (!trial || trial.run3 === length) return undefined;
    // A tail's last bases may match by chance, so the start that is shared says best where it ends.
    const isShared = shared.length > 0 && length - trial.run3 <= shared.length;
    if (!isShared && !(this.isTelling(trial.run3) && trial.mismatches.length > MOST_MISMATCHES)) return undefined;
    const rest = isShared ? length - shared.length : trial.run3;
    const bases = this.lost.sequence.slice(0, -rest);
    const cause = `but its last ${plural(rest, "base")} fit ${placeOf(partOf(trial, rest))}, so ${bases} looks like a tail`;
    return { ...this.say("tail", cause, ""), tail: { bases, minus: trial.minus, rest } };
  }
}

/** The flags that make all these primers bind. */
function tailAdvice(tails: readonly NonNullable<Verdict["tail"]>[]): string {
  const distinct = [...new Set(tails.map(({ bases }) => bases))];
  const uses = (tail: string) => tails.filter(({ bases }) => bases === tail);
  if (distinct.length > 2 || distinct.some((tail) => tail.length < SURE_TAIL && uses(tail).length < 2)) {
    return `match only the 3' ends, with --anchor ${Math.min(32, ...tails.map(({ rest }) => rest))}`;
  }
  const leftShare = (tail: string) => uses(tail).filter(({ minus }) => !minus).length / uses(tail).length;
  const [left, right] = distinct.sort((a, b) => leftShare(b) - leftShare(a));
  return right ? `give --left-tail ${left} --right-tail ${right}` : `give --tail ${left}`;
}

/** Gives each primer a cause, if only that nothing came near. */
export async function explainLost(
  kernel: Kernel,
  whole: Reference,
  lost: readonly Lost[],
  { circular, exactEnd, only }: Pick<Settings, "circular" | "exactEnd"> & Pick<SearchRules, "only">,
): Promise<NearMiss[]> {
  const contigs = await whole.contigs(kernel);
  const lengths = new Map(contigs.map(({ name, length }) => [name, length]));
  const bases = only?.bases ?? contigs.reduce((sum, { length }) => sum + length, 0);
  const rare = Math.round(Math.log2(2 * bases) / 2);
  const reference = only ? whole : holdReference(whole);
  const shared = sharedStarts(lost);
  const examined = lost.slice(0, MOST_EXAMINED);
  const forms = examined.flatMap(({ sequence }) => [
    sequence,
    ...[sequence, reverseComplement(sequence)].map((form) => [...form].reverse().join("")),
  ]);
  const found: (Verdict | undefined)[] = [];

  const attempt = async (pieces: readonly Piece[], mismatches: number): Promise<void> => {
    if (pieces.length === 0) return;
    const sequences = pieces.map((piece) => piece.bases);
    const sightings = new Sightings(sequences);
    await eachPrimerSite(kernel, reference, sequences, circular, sightings.watch, { mismatches, exactEnd: 0, only });
    const sites = pieces.flatMap(({ primer, offset }, piece) =>
      sightings.of(piece).map((site): Site => {
        const start = site.minus ? site.end + offset - forms[primer].length : site.start - offset;
        return { ...site, primer, start, end: start + forms[primer].length };
      }),
    );
    // Each contig is read as a circle, which shows whether a primer that runs off one end goes on at the other.
    const wider = sites.map(({ contig, start, end }) => ({ contig, start: start - MARGIN, end: end + MARGIN }));
    const trials = examined.map((): Trial[] => []);
    for (const [at, plus] of (await basesAt(kernel, reference, wider, true)).entries()) {
      const { contig, start, end, primer, minus } = sites[at];
      const under = minus ? reverseComplement(plus) : plus;
      const overhang = circular ? 0 : Math.max(0, -start, end - (lengths.get(contig) as number));
      trials[Math.floor(primer / FORMS)].push({ ...sites[at], ...compare(forms[primer], under), overhang });
      if (at % 4096 === 0) await kernel.job.yield();
    }
    for (const [at, primer] of examined.entries()) {
      found[at] ??= new Inquiry(primer, trials[at], shared[at], rare).verdict(exactEnd);
    }
  };
  await attempt(
    examined.flatMap((_, at) => piecesOf(forms, at, shared[at].length, rare)),
    0,
  );
  const rest = examined.flatMap(({ sequence }, at) =>
    found[at] ? [] : { primer: FORMS * at, offset: 0, bases: sequence },
  );
  await attempt(rest, SOUGHT_MISMATCHES);

  const tails = found.flatMap((miss) => miss?.tail ?? []);
  const advice = tails.length > 0 ? tailAdvice(tails) : "";
  return lost.map(({ name, sequence }, at): NearMiss => {
    const miss = found[at];
    if (miss) return { kind: miss.kind, cause: miss.cause, advice: miss.advice || advice };
    if (at >= MOST_EXAMINED && shared[at].length > 0 && tails.some((tail) => sequence.startsWith(tail.bases))) {
      return { kind: "tail", cause: `${name} has no site, and begins as others do that have a tail`, advice };
    }
    const tried =
      at < MOST_EXAMINED
        ? "even with two mismatches or without a tail"
        : `and only the first ${MOST_EXAMINED} such primers were looked into`;
    return {
      kind: "absent",
      cause: `${name} has no site, ${tried}`,
      advice: "make sure that this is the reference that the primers were made for",
    };
  });
}
