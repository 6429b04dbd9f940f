// Makes a scheme of primers that came without places, such as those of a FASTA file. They are placed on the genome that
// has most of their sites, and those that it lacks are placed from the other genomes.
import { type NamedPrimer, someNames } from "../../formats/read/primer-list.js";
import type { PrimerSet } from "../../formats/read/primer-set.js";
import { splitName } from "../../formats/read/primer-words.js";
import type { Reference } from "../../genome/reference.js";
import type { Kernel } from "../../kernel/runtime/kernel.js";
import { uniqueNamer } from "../../model/unique-names.js";
import { type Hit, Hits } from "./hits.js";
import type { PlacedAmplicon, PlacedSite } from "./layout.js";

/** The rules for placing primers that match no genome exactly. */
const LENIENT = { mismatches: 2, exactEnd: 0 };
/** The length of an amplicon that is assumed where no other shows it. */
const USUAL_LENGTH = 600;

interface Place {
  contig: string;
  start: number;
  minus: boolean;
}

/** Places the sequences that a genome has once, going by the nearest of them that has a place already. */
function learn(genome: string, hits: readonly Hit[], sequences: readonly string[], places: Map<string, Place>): void {
  const counts = new Uint32Array(sequences.length);
  for (const { sequence } of hits) counts[sequence]++;
  const single = hits.filter(({ sequence }) => counts[sequence] === 1);
  const known = single.filter(({ sequence }) => places.has(sequences[sequence]));
  for (const hit of single.filter(({ sequence }) => !places.has(sequences[sequence]))) {
    const distance = ({ start }: Hit): number => Math.abs(start - hit.start);
    const near = known.reduce((a, b) => (distance(b) < distance(a) ? b : a), known[0] ?? hit);
    const { contig, start, minus } = places.get(sequences[near.sequence]) ?? { ...hit, contig: genome };
    const turned = minus !== near.minus;
    const offset = turned
      ? near.start + sequences[near.sequence].length - hit.start - sequences[hit.sequence].length
      : hit.start - near.start;
    places.set(sequences[hit.sequence], { contig, start: start + offset, minus: hit.minus !== turned });
  }
}

async function findPlaces(kernel: Kernel, genomes: Reference, sequences: string[]): Promise<Map<string, Place>> {
  const places = new Map<string, Place>();
  for (const rules of [{ mismatches: 0, exactEnd: 0 }, LENIENT]) {
    if (places.size === sequences.length) break;
    const hits = await Hits.find(kernel, genomes, sequences, rules);
    for (const genome of hits.genomes()) {
      if (places.size < sequences.length) learn(genome, hits.of(genome), sequences, places);
    }
  }
  return places;
}

type Group = Pick<PlacedAmplicon, "name" | "pool"> & { left: NamedPrimer[]; right: NamedPrimer[] };

function groupByName({ primers, purposes }: PrimerSet): Group[] {
  const groups = new Map<string, Group>();
  for (const primer of primers) {
    const named = splitName(primer.name);
    const { assay = named.assay, role = named.role } = purposes.get(primer) ?? {};
    if (role !== "left" && role !== "right") continue;
    const name = (named.role === role && named.assay) || primer.name;
    const group = groups.get(assay) ?? { name, pool: primer.pools?.[0], left: [], right: [] };
    groups.set(assay, group);
    group[role].push(primer);
  }
  return [...groups.values()].filter(({ left, right }) => left.length > 0 && right.length > 0);
}

/** In each pool, a run of plus-strand primers and the run of minus-strand ones that follows it. */
function groupByPlace(primers: readonly NamedPrimer[], places: ReadonlyMap<string, Place>): Group[] {
  if (primers.length === 2) {
    const [one, other] = primers;
    return [{ name: `${one.name}/${other.name}`, pool: one.pools?.[0], left: [one], right: [other] }];
  }
  const open = new Map<string, Group>();
  const groups: Group[] = [];
  const placed = primers.flatMap((primer) => {
    const place = places.get(primer.sequence);
    return place ? { primer, ...place } : [];
  });
  for (const { primer, contig, minus } of placed.sort((a, b) => a.start - b.start)) {
    for (const pool of primer.pools ?? [undefined]) {
      let group = open.get(`${pool} ${contig}`);
      if (!minus && group?.right.length !== 0) {
        group = { name: primer.name, pool, left: [], right: [] };
        open.set(`${pool} ${contig}`, group);
        groups.push(group);
      }
      if (group && minus && group.right.length === 0) group.name += `/${primer.name}`;
      group?.[minus ? "right" : "left"].push(primer);
    }
  }
  return groups.filter(({ right }) => right.length > 0);
}

/** A primer that no genome has is expected where an alternate is, or else at the usual distance from its partner. */
function placeGroup(group: Group, places: ReadonlyMap<string, Place>, usual: number): PlacedAmplicon {
  const firstPlace = (primers: NamedPrimer[]) => primers.map(({ sequence }) => places.get(sequence)).find(Boolean);
  const turned = firstPlace(group.left)?.minus ?? firstPlace(group.right)?.minus === false;
  const sides = turned ? [group.right, group.left] : [group.left, group.right];
  const known = sides.map(firstPlace);
  const [left, right] = sides.map((primers, side) =>
    primers.map((primer): PlacedSite => {
      const own = places.get(primer.sequence);
      const guess = known[side]?.start ?? (known[1 - side]?.start ?? 0) + (side ? usual : -usual);
      const start = own?.start ?? guess;
      const doubt = known.some(Boolean) ? Math.ceil(usual / 2) : Infinity;
      return { primer, start, end: start + primer.sequence.length, line: 0, ...(!own && { doubt }) };
    }),
  );
  return { ...group, left, right, contig: known.find(Boolean)?.contig ?? "", unplaced: !known.every(Boolean) };
}

export async function placePrimers(kernel: Kernel, genomes: Reference, set: PrimerSet): Promise<PlacedAmplicon[]> {
  const places = await findPlaces(kernel, genomes, [...new Set(set.primers.map(({ sequence }) => sequence))]);
  const outside = (groups: readonly Group[]): NamedPrimer[] => {
    const grouped = new Set(groups.flatMap(({ left, right }) => [...left, ...right]));
    return set.primers.filter((primer) => !grouped.has(primer));
  };
  const named = groupByName(set);
  const groups = [...named, ...groupByPlace(outside(named), places)];
  const alone = outside(groups).map(({ name }) => name);
  if (alone.length > 0) {
    const advice = "Name the primers of a pair alike, such as x_F and x_R";
    kernel.job.warnings.push(
      `These primers are part of no amplicon, and were not judged: ${someNames(alone)}. ${advice}.`,
    );
  }
  const lengths = groups
    .map((group) => placeGroup(group, places, 0))
    .flatMap(({ left, right, unplaced }) => (unplaced ? [] : Math.abs(right[0].start - left[0].start)))
    .sort((a, b) => a - b);
  const unique = uniqueNamer();
  const usual = lengths[lengths.length >> 1] ?? USUAL_LENGTH;
  return groups.map((group) => placeGroup({ ...group, name: unique(group.name) }, places, usual));
}
