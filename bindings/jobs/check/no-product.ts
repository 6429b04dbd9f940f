// Finds what nearly worked for primers that bind but make no product, from the sites that the count saw.
import type { NearMiss } from "../../model/check.js";
import type { Region } from "../../model/input.js";
import { formatCount } from "../../model/text.js";
import type { Experiment } from "../../pcr/tally.js";
import { placeOf } from "./no-site.js";
import type { Site } from "./sightings.js";

/** The most that -L can be. */
const LONGEST = 20_000;
/** Sites that are tried as partners on each side of a site. */
const NEIGHBOURS = 24;

export interface Scene extends Pick<Experiment, "poolsOf" | "maxAmplicon" | "circular"> {
  names: readonly string[];
  lengths: ReadonlyMap<string, number>;
}

/** How two sites fail. Of several, the one of least rank and then of least span is the likeliest to have been meant. */
interface Failure {
  kind: NearMiss["kind"];
  rank: number;
  span: number;
  first: Site;
  second: Site;
}

function together({ poolsOf }: Scene, a: Site, b: Site): boolean {
  return poolsOf[a.primer].some((pool) => poolsOf[b.primer].includes(pool));
}

/** `first` starts no later than `second`. Only those that are `meant` for each other can be on the wrong strands. */
function failureOf(scene: Scene, first: Site, second: Site, meant: boolean): Failure | undefined {
  const span = second.end - first.start;
  const fits = span <= scene.maxAmplicon;
  const failure = (kind: NearMiss["kind"], rank: number, size: number = span) => ({
    kind,
    rank,
    span: size,
    first,
    second,
  });
  const facing = !first.minus && second.minus;
  if (!together(scene, first, second)) return facing && fits && meant ? failure("pool", 0) : undefined;
  if (facing && second.start < first.end) return meant ? failure("overlap", 2) : undefined;
  if (facing) return failure("length", span <= LONGEST ? 1 : 3);
  const round = (scene.lengths.get(first.contig) ?? Infinity) - second.start + first.end;
  if (first.minus && !second.minus && !scene.circular && round <= scene.maxAmplicon) return failure("circle", 0, round);
  if (first.minus && !second.minus && scene.circular && round <= LONGEST && !fits) return failure("length", 1, round);
  return fits && meant && first.primer !== second.primer ? failure("strand", 2) : undefined;
}

function inWords({ names, maxAmplicon }: Scene, { kind, span, first, second }: Failure): NearMiss {
  const pair = `${names[first.primer]} and ${names[second.primer]}`;
  const place = placeOf({ ...first, end: second.end });
  const size = `a product of ${formatCount(span)} bases`;
  const say = (cause: string, advice: string) => ({ kind, cause: `${pair} ${cause}`, advice });
  if (kind === "pool") return say(`would make ${size} at ${place}, but share no pool`, "put them in one pool");
  if (kind === "overlap") return say(`overlap at ${place}`, "a product needs two sites that lie apart");
  if (kind === "circle")
    return say(`would make ${size} across the origin of ${first.contig}`, "if it is a circle, give --circular");
  if (kind === "strand") {
    const how = first.minus === second.minus ? "point the same way" : "point away from each other";
    return say(`${how} at ${place}`, "a reverse primer is the reverse complement of the plus strand");
  }
  const where = first.minus ? `across the origin of ${first.contig}` : `at ${place}`;
  const advice =
    span <= LONGEST
      ? `give -L ${span} or more`
      : `-L goes up to ${formatCount(LONGEST)}; were they made for spliced RNA?`;
  return say(`would make ${size} ${where}, but -L is ${formatCount(maxAmplicon)}`, advice);
}

/** The products that these sites make, each of two different primers. */
export function* productsOf(scene: Scene, along: ReadonlyMap<string, readonly Site[]>): Iterable<[Site, Site]> {
  for (const [contig, sites] of along) {
    const circle = scene.circular ? (scene.lengths.get(contig) ?? Infinity) : Infinity;
    for (const [at, left] of sites.entries()) {
      for (let next = at + 1; !left.minus && next < at + sites.length; next++) {
        const [right, lap] = [sites[next % sites.length], next < sites.length ? 0 : circle];
        if (right.start + lap - left.start > scene.maxAmplicon) break;
        const fits = right.start + lap >= left.end && right.end + lap - left.start <= scene.maxAmplicon;
        if (fits && right.minus && right.primer !== left.primer && together(scene, left, right)) yield [left, right];
      }
    }
  }
}

/**
 * The likeliest failure of each of `barren` with another primer of `along` that `mayPair` allows. Two of `barren` may
 * be meant for each other.
 */
export function explainBarren(
  scene: Scene,
  along: ReadonlyMap<string, readonly Site[]>,
  barren: ReadonlySet<number>,
  mayPair: (primer: number, other: number, kind: NearMiss["kind"]) => boolean,
): Map<number, NearMiss> {
  const best = new Map<number, Failure>();
  for (const sites of along.values()) {
    const count = sites.length;
    for (const [at, site] of sites.entries()) {
      if (!barren.has(site.primer)) continue;
      // The first and the last sites are neighbours across an origin.
      for (let step = -Math.min(NEIGHBOURS, count - 1); step <= Math.min(NEIGHBOURS, count - 1); step++) {
        const other = (at + step + count) % count;
        if (other === at) continue;
        const found = failureOf(
          scene,
          sites[Math.min(at, other)],
          sites[Math.max(at, other)],
          barren.has(sites[other].primer),
        );
        const held = best.get(site.primer);
        if (!found || (found.kind === "length" && found.span <= scene.maxAmplicon)) continue;
        if (!mayPair(site.primer, sites[other].primer, found.kind)) continue;
        if (!held || (found.rank - held.rank || found.span - held.span) < 0) best.set(site.primer, found);
      }
    }
  }
  return new Map([...best].map(([primer, failure]) => [primer, inWords(scene, failure)]));
}

/** What keeps the nearest sites on the two sides of a target from making a product. */
export function adviceFor(scene: Scene, sites: readonly Site[], { start, end }: Region): string | undefined {
  let after = 0;
  for (let high = sites.length; after < high; ) {
    const middle = (after + high) >>> 1;
    if (sites[middle].start < end) after = middle + 1;
    else high = middle;
  }
  const lefts = sites.slice(Math.max(0, after - NEIGHBOURS), after).filter((site) => !site.minus && site.end <= start);
  const rights = sites.slice(after, after + NEIGHBOURS).filter((site) => site.minus);
  const failures = lefts.flatMap((left) => rights.flatMap((right) => failureOf(scene, left, right, true) ?? []));
  const [nearest] = failures
    .filter(({ kind, span }) => span <= LONGEST && (kind === "pool" || span > scene.maxAmplicon))
    .sort((a, b) => a.rank - b.rank || a.span - b.span);
  const miss = nearest && inWords(scene, nearest);
  return miss && `${miss.cause}; ${miss.advice}`;
}
