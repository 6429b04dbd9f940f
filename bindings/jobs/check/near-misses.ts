// A zero is never left bare: each primer with no site, and each pair with no product, is told what nearly worked.
import { splitName } from "../../formats/read/primer-words.js";
import type { Reference } from "../../genome/reference.js";
import type { Kernel } from "../../kernel/runtime/kernel.js";
import type { CheckResult, NearMiss } from "../../model/check.js";
import type { Settings } from "../../model/settings.js";
import { formatCount } from "../../model/text.js";
import type { SearchRules } from "../../pcr/sites.js";
import type { Tally } from "../../pcr/tally.js";
import { adviceFor, explainBarren, productsOf, type Scene } from "./no-product.js";
import { explainLost, placeOf } from "./no-site.js";
import type { Sightings, Site } from "./sightings.js";
import type { Tubes } from "./tubes.js";

const SHOWN = 3;
const MOST_ADVISED = 10_000;
/** More primers than this under one name are no assay. */
const LARGEST_ASSAY = 64;

export interface Evidence {
  tubes: Tubes;
  tally: Tally;
  sightings: Sightings;
}

/** Primers that are meant to work together: any on the left with any on the right. */
type Pairing = Record<"left" | "right", Set<number>>;

/** A design's amplicons say which primers are partners. Other inputs do so by their rows or by their names. */
function pairingsOf({ set, placeOf: index }: Tubes): Pairing[] {
  const pairings = new Map<string, Pairing>();
  const add = (assay: string, side: keyof Pairing, sequence: string = ""): void => {
    const pairing = pairings.get(assay) ?? { left: new Set(), right: new Set() };
    if (index.has(sequence))
      pairings
        .set(assay, pairing)
        .get(assay)
        ?.[side].add(index.get(sequence) as number);
  };
  const sequences = new Map(set.primers.map(({ name, sequence }) => [name, sequence]));
  for (const target of set.design?.targets.slice(0, MOST_ADVISED) ?? []) {
    if (target.status !== "covered") continue;
    const { left, right } = target.amplicon;
    add(`${left}\n${right}`, "left", sequences.get(left));
    add(`${left}\n${right}`, "right", sequences.get(right));
  }
  for (const primer of set.design ? [] : set.primers) {
    const [named, given] = [splitName(primer.name), set.purposes.get(primer)];
    const [assay, role] = [given?.assay ?? named.assay, given?.role ?? named.role];
    if (role === "left" || role === "right") add(assay, role, primer.sequence);
    // A row's primers are partners even where its headings give them no sides.
    else if (given?.assay) for (const side of ["left", "right"] as const) add(assay, side, primer.sequence);
  }
  return [...pairings.values()].filter(({ left, right }) => {
    const { size } = new Set([...left, ...right]);
    return left.size > 0 && right.size > 0 && size > 1 && size <= LARGEST_ASSAY;
  });
}

/** Explains each primer that binds but makes no product with a partner. `made` is given a product of each pairing. */
function withoutProduct(scene: Scene, evidence: Evidence, made: [Site, Site][]): Map<number, NearMiss> {
  const { tubes, tally, sightings } = evidence;
  const { names } = scene;
  const found = new Map<number, NearMiss>();
  const alone = (primer: number, why: string, advice: string): NearMiss => {
    const cause = `${names[primer]} binds at ${placeOf(sightings.of(primer)[0])}, but ${why}`;
    return { kind: "alone", cause, advice };
  };
  const isBound = (primer: number) => tally.sites[primer] > 0 && scene.poolsOf[primer].length > 0;
  const [partnered, working] = [new Set<number>(), new Set<number>()];
  for (const { left, right } of pairingsOf(tubes)) {
    const members = [...new Set([...left, ...right])];
    const arePartners = (a: number, b: number) =>
      a !== b && ((left.has(a) && right.has(b)) || (right.has(a) && left.has(b)));
    const bound = members.filter(isBound);
    for (const primer of members) partnered.add(primer);
    // Where some sites were not kept, only a primer with no product at all is known to fail.
    const allSeen = bound.every((primer) => sightings.of(primer).length === tally.sites[primer]);
    const failing = new Set(bound.filter((primer) => allSeen || tally.products[primer] === 0));
    if (tubes.set.design && bound.every((primer) => tally.products[primer] > 0)) continue;
    const along = sightings.along(bound);
    const before = made.length;
    for (const product of productsOf(scene, along)) {
      if (!arePartners(product[0].primer, product[1].primer)) continue;
      if (made.length === before && allSeen) made.push(product);
      for (const { primer } of product) failing.delete(primer);
      if (failing.size === 0) break;
    }
    const misses = allSeen ? explainBarren(scene, along, failing, arePartners) : undefined;
    for (const primer of bound) if (!failing.has(primer)) working.add(primer);
    for (const primer of failing) {
      const partners = members.filter((other) => arePartners(primer, other));
      const other = partners.find((partner) => tally.sites[partner] > 0);
      const miss =
        other === undefined
          ? alone(primer, `its partner ${names[partners[0]]} has no site`, "mend that primer first")
          : alone(primer, `its partner ${names[other]} does not face it`, "compare the two with the reference");
      found.set(primer, misses?.get(primer) ?? miss);
    }
  }
  for (const primer of found.keys()) {
    if (working.has(primer) || (tubes.set.design && tally.products[primer] > 0)) found.delete(primer);
  }

  const single = [...names.keys()].filter((primer) => !partnered.has(primer));
  const barren = new Set(single.filter((primer) => isBound(primer) && tally.products[primer] === 0));
  // Two of one side are no pair. The true partner may have no site, and then a distant one would be named in its place.
  const anyLost = single.some((primer) => tally.sites[primer] === 0);
  const sides = new Map(single.map((primer) => [primer, splitName(names[primer])]));
  const mayPair = (primer: number, other: number, kind: NearMiss["kind"]): boolean => {
    const [own, theirs] = [sides.get(primer), sides.get(other)];
    return (
      !(own?.sure && theirs?.sure && own.role !== "p" && own.role === theirs.role) && !(anyLost && kind === "length")
    );
  };
  const misses = barren.size > 0 ? explainBarren(scene, sightings.along(single), barren, mayPair) : undefined;
  for (const primer of barren) {
    const advice = "see that its partner is in the set and has a site";
    found.set(primer, misses?.get(primer) ?? alone(primer, "no primer of its tube faces it nearby", advice));
  }
  return found;
}

/** Pairs that overlap are alternatives or tiles, which are not meant for one tube. */
function overlapWarning({ names }: Scene, made: [Site, Site][]): string | undefined {
  made.sort(([a], [b]) => a.contig.localeCompare(b.contig) || a.start - b.start);
  const overlaps = made.flatMap(([left, right], at) => {
    const [first, last] = made[at - 1] ?? [];
    if (first?.contig !== left.contig || last.end <= left.start) return [];
    return `${names[first.primer]}/${names[last.primer]} and ${names[left.primer]}/${names[right.primer]}`;
  });
  if (overlaps.length === 0) return undefined;
  const more = overlaps.length > 1 ? `, as do ${formatCount(overlaps.length - 1)} more` : "";
  return `The products of ${overlaps[0]} overlap in one tube${more}. If they are alternatives or tiles, give each primer a "pool".`;
}

/** One sentence for each kind of miss, with its first few causes. */
function sentences(misses: Iterable<NearMiss>): string[] {
  const byKind = new Map<string, Map<string, string>>();
  for (const { kind, cause, advice } of misses) byKind.set(kind, (byKind.get(kind) ?? new Map()).set(cause, advice));
  return [...byKind.values()].map((causes) => {
    const [first, ...others] = [...causes].slice(0, SHOWN);
    const more = causes.size > SHOWN ? ` The JSON has ${formatCount(causes.size - SHOWN)} more like these.` : "";
    return `${first[0]}; ${first[1]}.${others.map(([cause]) => ` ${cause}.`).join("")}${more}`;
  });
}

export async function addNearMisses(
  result: CheckResult,
  kernel: Kernel,
  reference: Reference,
  evidence: Evidence,
  settings: Settings & Pick<SearchRules, "only">,
): Promise<void> {
  const { tubes, tally, sightings } = evidence;
  // On a few contigs, most primers are expected to find nothing.
  if (settings.only && result.summary.products > 0) return;
  const { distinct, poolsOf } = tubes;
  const lengths = new Map((await reference.contigs(kernel)).map(({ name, length }) => [name, length]));
  const scene = { ...settings, poolsOf, lengths, names: distinct.map(({ name }) => name) };
  const lost = [...distinct.keys()].filter((primer) => tally.sites[primer] === 0);
  const causes =
    lost.length > 0
      ? await explainLost(
          kernel,
          reference,
          lost.map((at) => distinct[at]),
          settings,
        )
      : [];
  const made: [Site, Site][] = [];
  const misses = new Map([
    ...lost.map((primer, at) => [primer, causes[at]] as const),
    ...withoutProduct(scene, evidence, made),
  ]);
  const overlap = tubes.pools.length === 0 && !tubes.set.design && overlapWarning(scene, made);
  if (overlap) result.warnings.push(overlap);
  for (const primer of result.primers) {
    const miss = misses.get(tubes.placeOf.get(primer.sequence) as number);
    if (miss) primer.nearMiss = miss;
  }
  (settings.only ? result.notes : result.warnings).push(...sentences(misses.values()));

  const uncovered = result.targets
    .filter((target) => target.status === "uncovered")
    .filter(({ leftOut }) => !leftOut)
    .slice(0, MOST_ADVISED);
  const along = uncovered.length > 0 ? sightings.along() : undefined;
  for (const target of uncovered) {
    const advice = adviceFor(scene, along?.get(target.contig) ?? [], target);
    if (advice) target.advice = advice;
  }
}
