// Finds what nearly worked for primers that have no site. Pieces of each are searched for, and then the whole of it with
// two mismatches; wherever one lands, the primer is compared with the reference.
import { holdReference } from "../../genome/held.js";
import type { Reference } from "../../genome/reference.js";
import type { Kernel } from "../../kernel/runtime/kernel.js";
import type { NearMiss } from "../../model/check.js";
import { reverseComplement } from "../../model/dna.js";
import type { Settings } from "../../model/settings.js";
import { formatCount, plural } from "../../model/text.js";
import { eachPrimerSite } from "../../pcr/index.js";
import type { SearchRules } from "../../pcr/sites.js";
import { type Fit, fitsOf } from "./mismatches.js";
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

/** A primer, or the same written the wrong way, at a place. */
type Trial = Site & Fit;

/** Only this many are looked into, as the search for mismatches slows with each. */
const MOST_EXAMINED = 100;
const MOST_MISMATCHES = 2;
const MOST_AMBIGUOUS = 3;
const LONG_OLIGO = 28;
/** Bases that primers must share at their 5' ends to suggest a tail, and that must be left after it. */
const SHARED = 6;
/** Each primer is tried as it is, backwards, and complemented. */
const FORMS = 3;

export function placeOf({ contig, start, end }: Pick<Site, "contig" | "start" | "end">): string {
  return `${contig}:${formatCount(Math.max(0, start) + 1)}-${formatCount(end)}`;
}

/** For each primer, the 5' bases that it shares with all that begin like it, and how many those are. */
function sharedStarts(lost: readonly Lost[]): Shared[] {
  const groups = new Map<string, { start: string; ends: Set<string> }>();
  for (const { sequence } of lost) {
    const { start, ends } = groups.get(sequence.slice(0, SHARED)) ?? { start: sequence, ends: new Set<string>() };
    let length = 0;
    while (length < start.length && sequence[length] === start[length]) length++;
    // Variants of one primer begin alike too, but they also end alike.
    groups.set(sequence.slice(0, SHARED), {
      start: sequence.slice(0, length),
      ends: ends.add(sequence.slice(-SHARED)),
    });
  }
  return lost.map(({ sequence }) => {
    const { start, ends } = groups.get(sequence.slice(0, SHARED)) as { start: string; ends: Set<string> };
    const length = ends.size > 1 && sequence.length - start.length >= SHARED ? start.length : 0;
    return { length, among: length > 0 ? ends.size : 1 };
  });
}

function piecesOf(forms: readonly string[], at: number, shared: number, rare: number): Piece[] {
  const primer = FORMS * at;
  const sequence = forms[primer];
  const { length } = sequence;
  const half = Math.max(Math.min(SHARED, length), length >> 1);
  const ends = new Set([half, rare - 3, rare + 2, length - shared].filter((size) => size >= SHARED && size < length));
  return [
    { primer, offset: 0, bases: sequence.slice(0, half) },
    ...[...ends].map((size) => ({ primer, offset: length - size, bases: sequence.slice(-size) })),
    ...[1, 2].flatMap((form) =>
      length > rare + 3 ? { primer: primer + form, offset: 0, bases: forms[primer + form] } : [],
    ),
  ];
}

function mismatched({ name }: Lost, trial: Trial, exactEnd: number): NearMiss {
  const { mismatches } = trial;
  const which = `${mismatches.length > 1 ? "mismatches at bases" : "a mismatch at base"} ${mismatches.join(" and ")}`;
  const loosen = mismatches[0] <= exactEnd ? ` --exact-end ${mismatches[0] - 1}` : "";
  return {
    kind: "mismatch",
    cause: `${name} has no site, but fits ${placeOf(trial)} with ${which} from its 3' end`,
    advice: `look for a slip in the sequence, or allow it with --mismatches ${mismatches.length}${loosen}`,
  };
}

function judge(
  lost: Lost,
  trials: readonly Trial[],
  shared: Shared,
  rare: number,
  exactEnd: number,
): NearMiss | undefined {
  const { name, sequence } = lost;
  const own = trials.filter(({ primer }) => primer % FORMS === 0);
  const least = (among: readonly Trial[], cost: (trial: Trial) => number): Trial | undefined =>
    among.reduce((best, trial) => (cost(trial) < cost(best) ? trial : best), among[0]);
  const coded = own.find(({ mismatches, ambiguous }) => mismatches.length === 0 && ambiguous.length <= MOST_AMBIGUOUS);
  if (coded?.ambiguous.length) {
    const cause = `${name} has no site, because the reference has an ambiguity code under it at ${placeOf(coded)}`;
    return {
      kind: "ambiguity",
      cause,
      advice: "a site needs A, C, G and T, so use a reference with plain bases there",
    };
  }
  const turned = trials.find(({ primer }) => primer % FORMS > 0);
  if (turned) {
    const cause = `${name} has no site, but fits ${placeOf(turned)} when it is reversed or complemented`;
    return { kind: "backwards", cause, advice: "write each primer from 5' to 3'" };
  }
  const near = least(
    own.filter(({ mismatches, ambiguous }) => mismatches.length > 0 && ambiguous.length === 0),
    ({ mismatches }) => mismatches.length,
  );
  if (near && near.mismatches.length <= MOST_MISMATCHES && shared.among < 4) return mismatched(lost, near, exactEnd);
  const runOf = ({ mismatches, ambiguous }: Trial) =>
    Math.min(mismatches[0] ?? Infinity, ambiguous[0] ?? Infinity, sequence.length + 1) - 1;
  const anchored = least(own, (trial) => -runOf(trial));
  const run = anchored ? runOf(anchored) : 0;
  // A run must be too long for chance, though less is asked of an oligo that is longer than primers are.
  const telling = run >= (sequence.length < LONG_OLIGO ? rare + 4 : Math.min(rare + 4, Math.max(rare + 2, 15)));
  // A tail's last bases may match by chance, and so may the first bases of a few primers match each other.
  const isShared = shared.length > 0 && sequence.length - run <= shared.length;
  const tail = sequence.slice(0, isShared && (shared.among >= 4 || !telling) ? shared.length : sequence.length - run);
  if (anchored && tail && (isShared || (telling && (near?.mismatches.length ?? 0) > MOST_MISMATCHES))) {
    const size = sequence.length - tail.length;
    const start = anchored.minus ? anchored.start : anchored.end - size;
    const place = placeOf({ contig: anchored.contig, start, end: start + size });
    return {
      kind: "tail",
      cause: `${name} has no site, but its last ${plural(size, "base")} fit ${place}, so ${tail} looks like a tail`,
      advice: "name tails with --tail, or with --left-tail and --right-tail",
    };
  }
  return near && near.mismatches.length <= MOST_MISMATCHES ? mismatched(lost, near, exactEnd) : undefined;
}

/** Gives each primer a cause, if only that nothing came near. */
export async function explainLost(
  kernel: Kernel,
  whole: Reference,
  lost: readonly Lost[],
  { circular, exactEnd, only }: Pick<Settings, "circular" | "exactEnd"> & Pick<SearchRules, "only">,
): Promise<NearMiss[]> {
  const bases = only?.bases ?? (await whole.contigs(kernel)).reduce((sum, { length }) => sum + length, 0);
  /** A word of this length is expected about once. */
  const rare = Math.round(Math.log2(2 * bases) / 2);
  const reference = only ? whole : holdReference(whole);
  const shared = sharedStarts(lost);
  const examined = lost.slice(0, MOST_EXAMINED);
  const forms = examined.flatMap(({ sequence }) => [
    sequence,
    ...[sequence, reverseComplement(sequence)].map((form) => [...form].reverse().join("")),
  ]);
  const found: (NearMiss | undefined)[] = [];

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
    const trials = examined.map((): Trial[] => []);
    for (const [at, fit] of (await fitsOf(kernel, reference, forms, sites, circular)).entries()) {
      trials[Math.floor(sites[at].primer / FORMS)].push({ ...sites[at], ...fit });
    }
    for (const [at, primer] of examined.entries()) found[at] ??= judge(primer, trials[at], shared[at], rare, exactEnd);
  };
  await attempt(
    examined.flatMap((_, at) => piecesOf(forms, at, shared[at].length, rare)),
    0,
  );
  const rest = examined.flatMap(({ sequence }, at) =>
    found[at] ? [] : { primer: FORMS * at, offset: 0, bases: sequence },
  );
  await attempt(rest, MOST_MISMATCHES);

  const startOf = (at: number): string => lost[at].sequence.slice(0, shared[at].length);
  const tails = new Map(
    found.flatMap((miss, at) => (miss?.kind === "tail" && startOf(at) ? [[startOf(at), miss]] : [])),
  );
  return lost.map(({ name }, at) => {
    const alike = at < MOST_EXAMINED ? undefined : tails.get(startOf(at));
    if (alike) return { ...alike, cause: `${name} has no site, and begins as others do that have a tail` };
    const tried =
      at < MOST_EXAMINED
        ? "even with two mismatches or without a tail"
        : `and only the first ${MOST_EXAMINED} such primers were looked into`;
    return (
      found[at] ?? {
        kind: "absent",
        cause: `${name} has no site, ${tried}`,
        advice: "make sure that this is the reference that the primers were made for",
      }
    );
  });
}
