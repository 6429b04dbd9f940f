// A zero is never left bare: each primer with no site, and each pair with no product, is told what nearly worked.
import { splitName } from "../../formats/read/primer-words.js";
import type { Reference } from "../../genome/reference.js";
import type { Kernel } from "../../kernel/runtime/kernel.js";
import type { CheckResult, NearMiss } from "../../model/check.js";
import type { Settings } from "../../model/settings.js";
import { formatCount } from "../../model/text.js";
import type { SearchRules } from "../../pcr/sites.js";
import type { Tally } from "../../pcr/tally.js";
import { adviceFor, anyProduct, explainBarren, type Scene } from "./no-product.js";
import { explainLost, placeOf } from "./no-site.js";
import type { Sightings } from "./sightings.js";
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

/** The primers that are meant to work together, by the rows of their table or by their names. */
function assaysOf({ set, placeOf: index }: Tubes): number[][] {
  const groups = new Map<string, Set<number>>();
  for (const primer of set.design ? [] : set.primers) {
    const named = splitName(primer.name);
    const assay =
      set.purposes.get(primer)?.assay ?? (named.role === "left" || named.role === "right" ? named.assay : undefined);
    if (assay !== undefined)
      groups.set(assay, (groups.get(assay) ?? new Set()).add(index.get(primer.sequence) as number));
  }
  return [...groups.values()].filter(({ size }) => size > 1 && size <= LARGEST_ASSAY).map((members) => [...members]);
}

function withoutProduct(scene: Scene, { tubes, tally, sightings }: Evidence): Map<number, NearMiss> {
  const { names } = scene;
  const found = new Map<number, NearMiss>();
  const alone = (primer: number, why: string, advice: string): NearMiss => {
    return {
      kind: "alone",
      cause: `${names[primer]} binds at ${placeOf(sightings.of(primer)[0])}, but ${why}`,
      advice,
    };
  };
  for (const members of assaysOf(tubes)) {
    const bound = members.filter((primer) => tally.sites[primer] > 0);
    const along = sightings.along(bound);
    const allSeen = bound.every((primer) => sightings.of(primer).length === tally.sites[primer]);
    if (!allSeen || anyProduct(scene, along)) continue;
    const lost = members.find((primer) => tally.sites[primer] === 0);
    const misses = lost === undefined ? explainBarren(scene, along, new Set(bound)) : undefined;
    for (const primer of bound) {
      const other = names[lost ?? (members.find((member) => member !== primer) as number)];
      const why = lost === undefined ? `its partner ${other} does not face it` : `its partner ${other} has no site`;
      found.set(primer, misses?.get(primer) ?? alone(primer, why, "compare the two with the reference"));
    }
  }
  const inUse = (primer: number) => tally.sites[primer] > 0 && scene.poolsOf[primer].length > 0;
  const barren = new Set(
    [...names.keys()].filter((primer) => inUse(primer) && tally.products[primer] === 0 && !found.has(primer)),
  );
  const misses = barren.size > 0 ? explainBarren(scene, sightings.along(), barren) : undefined;
  for (const primer of barren) {
    found.set(
      primer,
      misses?.get(primer) ??
        alone(primer, "no primer of its tube faces it nearby", "see that its partner is in the set and has a site"),
    );
  }
  return found;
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
  const misses = new Map([
    ...lost.map((primer, at) => [primer, causes[at]] as const),
    ...withoutProduct(scene, evidence),
  ]);
  for (const primer of result.primers) {
    const miss = misses.get(tubes.placeOf.get(primer.sequence) as number);
    if (miss) primer.nearMiss = miss;
  }
  (settings.only ? result.notes : result.warnings).push(...sentences(misses.values()));

  const uncovered = result.targets.filter((target) => target.status === "uncovered").slice(0, MOST_ADVISED);
  const along = uncovered.length > 0 ? sightings.along() : undefined;
  for (const target of uncovered) {
    const advice = adviceFor(scene, along?.get(target.contig) ?? [], target);
    if (advice) target.advice = advice;
  }
}
