// --keep with --tile: finds the amplicons that the kept primers make along the regions, and lets them stand as tiles.
// A list of primers may have no places, or those of another genome, so their sites are looked for in the sequence.

import { splitName } from "../../formats/read/primer-words.js";
import type { NamedPrimer } from "../../formats/read/primers.js";
import { basesAt } from "../../genome/bases-at.js";
import type { Kernel } from "../../kernel/runtime/kernel.js";
import { matchContigs } from "../../model/contig-names.js";
import { degeneracyOf, expand, reverseComplement } from "../../model/dna.js";
import type { Region } from "../../model/input.js";
import type { CoveredTarget } from "../../model/result.js";
import type { Side } from "../../model/round.js";
import type { Settings } from "../../model/settings.js";
import type { TargetTable } from "../../model/targets.js";
import { plural } from "../../model/text.js";
import type { Opened } from "../../problem/pose.js";
import { mayNeedTiles, type Span } from "../../problem/tiles.js";
import { primersOf } from "../design/naming.js";
import { fitTargets, Inserts } from "./fitting.js";
import { type Existing, type Plan, SIDES, standingOf } from "./plan.js";
import { mismatchesOf } from "./restore.js";

/** Bases at a primer's 3' end that must match, and by which its sites are looked up. */
const SEED = 5;
/** A published scheme has primers that were made for a variant. One may mismatch once for each so many bases. */
const BASES_A_MISMATCH = 11;

interface Site extends Span {
  primer: NamedPrimer;
  side: Side;
  mismatches: number;
  /** Where its name says which amplicon it is for. */
  assay?: string;
}

function assayOf({ name }: NamedPrimer): string | undefined {
  const { assay, role } = splitName(name);
  return role === "left" || role === "right" ? assay : undefined;
}

/** By ascending start. `bases` begin at `origin`. */
function sitesIn(bases: string, origin: number, primers: readonly NamedPrimer[]): Site[] {
  const bySeed = new Map<string, NamedPrimer[]>();
  for (const primer of primers)
    for (const seed of expand(primer.sequence.slice(-SEED)))
      if (!bySeed.get(seed)?.push(primer)) bySeed.set(seed, [primer]);
  const sites: Site[] = [];
  for (const side of SIDES) {
    const strand = side === "left" ? bases : reverseComplement(bases.replaceAll("-", "N"));
    for (let end = SEED; end <= strand.length; end++) {
      for (const primer of bySeed.get(strand.slice(end - SEED, end)) ?? []) {
        const { length } = primer.sequence;
        const allowed = length < 18 || degeneracyOf(primer.sequence) > 64 ? 0 : Math.floor(length / BASES_A_MISMATCH);
        const mismatches = length > end ? Infinity : mismatchesOf(primer.sequence, strand, end - length, allowed);
        if (mismatches > allowed) continue;
        const start = origin + (side === "left" ? end - length : strand.length - end);
        sites.push({ primer, side, start, end: start + length, mismatches, assay: assayOf(primer) });
      }
    }
  }
  return sites.sort((a, b) => a.start - b.start || a.mismatches - b.mismatches);
}

/** Each left site with the first right site that shares its pool, and its amplicon's name where both have one. */
function pairsAmong(
  sites: readonly Site[],
  contig: string,
  settings: Settings,
): { pairs: Existing[]; tooLong: number } {
  const { maxAmplicon, minAmplicon = 0, pools: count = Infinity } = settings;
  const pairs: Existing[] = [];
  let tooLong = 0;
  for (const [at, left] of sites.entries()) {
    if (left.side !== "left") continue;
    const poolWith = ({ primer }: Site) => left.primer.pools?.find((pool) => primer.pools?.includes(pool));
    const near: Site[] = [];
    for (let next = at + 1; sites[next]?.start < left.start + 2 * maxAmplicon; next++) near.push(sites[next]);
    const partners = near.filter(
      (site) =>
        site.side === "right" &&
        site.start > left.end &&
        !(left.primer.side && left.primer.side === site.primer.side) &&
        (!left.primer.pools || poolWith(site)),
    );
    const own = partners.find(({ assay }) => assay !== undefined && assay === left.assay);
    // Without names or pools, the nearest partner is the last amplicon's, so the farthest that fits is taken.
    const right =
      own ?? (left.primer.pools ? partners[0] : partners.findLast(({ end }) => end - left.start <= maxAmplicon));
    if (!right || right.end - left.start < minAmplicon) continue;
    if (right.end - left.start > maxAmplicon) {
      if (own || left.primer.pools) tooLong++;
      continue;
    }
    const alternates = sites
      .slice(Math.max(0, at - 8), at + near.length + 1)
      .filter((site) => own && site.assay === own.assay && site.primer !== left.primer && site.primer !== right.primer)
      .map(({ primer, side, start, end }) => ({ name: primer.name, side, start, end }));
    const amplicon = {
      start: left.start,
      end: right.end,
      left: left.primer.name,
      right: right.primer.name,
      ...(left.primer.side === "right" && { readOne: "right" as const }),
      ...(alternates.length > 0 && { alternates }),
    };
    const insert = { start: left.end, end: right.start };
    const pool = poolWith(right);
    const target: CoveredTarget = { name: "", contig, ...insert, status: "covered", amplicon };
    pairs.push({ ...insert, target: pool !== undefined && pool <= count ? { ...target, pool } : target });
  }
  return { pairs, tooLong };
}

export async function planKeptTiles(
  kernel: Kernel,
  opened: Opened,
  given: TargetTable,
  settings: Settings,
): Promise<Plan> {
  const { reference, excluded } = opened;
  const available = (await reference.contigs(kernel)).map(({ name }) => name);
  const contigs = Array.from(matchContigs(given.contigNames, available, settings.alias), (at) => available[at] ?? "");
  const around: Region[] = [];
  for (let row = 0; row < given.count; row++) {
    if (!mayNeedTiles(given, row, settings) || !contigs[given.contig[row]]) continue;
    const [start, end] = [Math.max(0, given.start[row] - settings.maxAmplicon), given.end[row] + settings.maxAmplicon];
    around.push({ contig: contigs[given.contig[row]], start, end });
  }
  const found = (await basesAt(kernel, reference, around, false)).map((bases, at) =>
    pairsAmong(sitesIn(bases, around[at].start, opened.keptPrimers), around[at].contig, settings),
  );
  const tooLong = found.reduce((sum, own) => sum + own.tooLong, 0);
  if (tooLong > 0) {
    const amplicons = plural(tooLong, "amplicon");
    kernel.job.warnings.push(`--max-amplicon is too short for ${amplicons} of the kept primers. Raise it to use them.`);
  }
  const inserts = new Inserts(found.flatMap(({ pairs }) => pairs));
  const { targets, regions, held } = await fitTargets(kernel, opened, given, contigs, inserts, settings);
  if (!held.some(Boolean)) return { targets, regions, settled: [], keptPrimers: opened.keptPrimers, excluded };
  const poolsOf = new Map<string, Set<number>>();
  let last = 0;
  for (const target of held) {
    // Amplicons that came without pools take turns.
    last = target?.pool ?? (last === 1 ? 2 : 1);
    if (!target) continue;
    target.pool = last;
    for (const { name } of primersOf(target)) poolsOf.set(name, (poolsOf.get(name) ?? new Set<number>()).add(last));
  }
  const keptPrimers = opened.keptPrimers.map((primer) => ({
    ...primer,
    pools: [...(poolsOf.get(primer.name) ?? [])].sort(),
  }));
  const plan = { targets, regions, settled: held, keptPrimers, excluded };
  return { ...plan, standing: standingOf(plan, () => 0) };
}
