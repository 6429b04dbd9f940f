// The panel's own variants, as ranges of the loci's packed sequence that no primer should lie on.
import type { Range } from "../kernel/filters/site-filter.js";
import type { Contig, Loci } from "../model/loci.js";
import type { Settings } from "../model/settings.js";
import type { TargetTable } from "../model/targets.js";
import { byContig, windowsOf } from "./spans.js";

/** A longer target is a region, such as an exon, unless it has a REF allele. Structural variants start above this. */
const LONGEST_VARIANT = 50;

function isVariant({ targets, unplaced }: Loci, target: number): boolean {
  if (unplaced[target] !== undefined || targets.tiles?.[target]) return false;
  return targets.end[target] - targets.start[target] <= LONGEST_VARIANT || targets.refs[target] !== undefined;
}

/** A target's bases, or the two beside one that has none. */
function basesOf({ start, end }: TargetTable, target: number): Range {
  return start[target] < end[target] ? [start[target], end[target]] : [start[target] - 1, end[target] + 1];
}

/** Where each base is packed once, near targets share their sequence, so their offsets tell all. */
function byOffset(loci: Loci, { maxAmplicon }: Settings): Range[] {
  const { targets, offset, unplaced } = loci;
  const starts = offset.filter((_, target) => unplaced[target] === undefined).sort();
  const ranges: Range[] = [];
  if (!starts.some((start, at) => at > 0 && start - starts[at - 1] < 2 * maxAmplicon)) return ranges;
  for (let target = 0; target < targets.count; target++) {
    if (!isVariant(loci, target)) continue;
    const length = targets.end[target] - targets.start[target];
    const margin = length === 0 ? 1 : 0;
    ranges.push([offset[target] - margin, offset[target] + length + margin]);
  }
  return ranges;
}

function* placesOf(loci: Loci): Iterable<[string, number, number]> {
  const { targets, contigs } = loci;
  for (let target = 0; target < targets.count; target++) {
    if (!isVariant(loci, target)) continue;
    const { name, length } = contigs[targets.contig[target]] as Contig;
    yield [name, ...basesOf(targets, target)];
    if (targets.end[target] > length) yield [name, 0, targets.end[target] - length];
  }
}

/** A base is packed more than once on a circle, and where the targets spell one contig in two ways. */
function byPlace(loci: Loci, settings: Settings): Range[] {
  const spans = byContig(placesOf(loci));
  const ranges: Range[] = [];
  for (const { contig, from, to, shift, only } of windowsOf(loci, settings)) {
    const own = only === undefined ? undefined : basesOf(loci.targets, only);
    for (const [start, end] of spans.get(contig)?.within(from, to) ?? []) {
      if (!own || start < own[0] || end > own[1]) ranges.push([start + shift, end + shift]);
    }
  }
  return ranges;
}

/** The targets that are variants. There are none where each target is far from every other. */
export function panelVariantRanges(loci: Loci, settings: Settings): Range[] {
  const names = loci.contigs.flatMap((contig) => contig?.name ?? []);
  return settings.circular || new Set(names).size < names.length ? byPlace(loci, settings) : byOffset(loci, settings);
}
