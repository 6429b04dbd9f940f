// Plans a round that starts from an earlier one: which targets stand, which are designed anew, and which primers stay.
import { joinTargets } from "../../formats/read/join-targets.js";
import { TargetBuilder } from "../../formats/read/target-builder.js";
import type { Kernel } from "../../kernel/runtime/kernel.js";
import { aliasFlag, matchContigs } from "../../model/contig-names.js";
import { PrimercoverError } from "../../model/errors.js";
import type { DesignOptions } from "../../model/input.js";
import { LIMITS } from "../../model/limits.js";
import type { Contig } from "../../model/loci.js";
import type { CoveredTarget, TargetResult } from "../../model/result.js";
import type { Settings } from "../../model/settings.js";
import type { AnyFile } from "../../model/source.js";
import { pickRows, type TargetTable } from "../../model/targets.js";
import { plural } from "../../model/text.js";
import type { PrimerTest } from "../../problem/kept-primers.js";
import type { Opened } from "../../problem/pose.js";
import type { Span, Tiling } from "../../problem/tiles.js";
import { type Earlier, targetsOfScheme } from "./earlier.js";
import { type Edits, editsOf } from "./edits.js";
import { fitTargets, Inserts } from "./fitting.js";
import { type Existing, existing, type Plan, standingOf } from "./plan.js";
import { recordRound } from "./record.js";
import { failedEndsOf, stockOf } from "./stock.js";

const isCovered = (target: TargetResult): target is CoveredTarget => target.status === "covered";

function contigFinder(available: readonly Contig[], names: readonly string[], { alias }: Settings) {
  const distinct = [...new Set(names)];
  const matches = matchContigs(
    distinct,
    available.map(({ name }) => name),
    alias,
  );
  return new Map<string, Contig | undefined>(distinct.map((name, at) => [name, available[matches[at]]]));
}

/** The earlier round's targets, on the contigs as this reference calls them. */
function earlierTargets(
  { scheme, settings }: Earlier,
  available: readonly Contig[],
  reference: string,
): TargetResult[] {
  const { design, amplicons, file } = scheme;
  const contigs = contigFinder(
    available,
    (design?.targets ?? amplicons).map(({ contig }) => contig),
    settings,
  );
  const lost = amplicons.find(({ contig }) => !contigs.get(contig))?.contig;
  if (lost !== undefined) {
    const advice = design?.summary.fromFlanks
      ? "Give the earlier round's --flanks too"
      : `If it has another name there, use ${aliasFlag(lost, available.length === 1 ? available[0].name : "NAME")}`;
    throw new PrimercoverError("CONTIG_MISMATCH", `its contig "${lost}" is not in ${reference}. ${advice}`, { file });
  }
  if (!design) return targetsOfScheme(scheme, (name) => contigs.get(name) as Contig, settings.circular);
  return design.targets.map((target) => ({ ...target, contig: contigs.get(target.contig)?.name ?? target.contig }));
}

/** Parts the given targets into the rows that are new, and the earlier targets that they repeat. */
function sortGiven(
  given: TargetTable,
  contigs: readonly string[],
  before: readonly TargetResult[],
  regions: readonly (Span & { name: string; contig: string })[],
) {
  const known = new Map<string, (TargetResult | (typeof regions)[number])[]>();
  for (const own of [...before, ...regions]) {
    const key = `${own.contig} ${own.start} ${own.end}`;
    if (!known.get(key)?.push(own)) known.set(key, [own]);
  }
  const fresh: number[] = [];
  const again = new Set<unknown>();
  for (let row = 0; row < given.count; row++) {
    const [name, alt] = [given.names[row], given.alts[row]];
    // Its REF alleles may yet show that a table counts the other way.
    const shifts = given.assumed && name !== undefined ? [0, -1, 1] : [0];
    const same = shifts
      .flatMap((by) => known.get(`${contigs[given.contig[row]]} ${given.start[row] + by} ${given.end[row] + by}`) ?? [])
      .find((own) => (name ?? own.name) === own.name && !("alt" in own && alt && given.refs[row] && own.alt !== alt));
    if (same) again.add(same);
    else fresh.push(row);
  }
  return { fresh, again };
}

/**
 * A tile's replacement must read what the old amplicon read and its neighbours do not, which is mostly less than the
 * tile. Two neighbours that are both replaced part in the middle of their overlap.
 */
function spanToReplace(old: Existing, inserts: Inserts, edits: Edits, region: Span): Span {
  const { target } = old;
  const others = inserts
    .meeting(target.contig, old)
    .filter((own) => own.target !== target && own.target.tileOf === target.tileOf);
  const isOpen = (own: Existing): boolean => edits.replaced.has(own.target);
  const middle = (from: number, to: number): number => Math.floor((from + to) / 2);
  const starts = others.flatMap((own) =>
    own.start >= old.start ? [] : isOpen(own) ? middle(old.start, own.end) : own.end,
  );
  const ends = others.flatMap((own) =>
    own.end <= old.end ? [] : isOpen(own) ? middle(own.start, old.end) : own.start,
  );
  const start = Math.max(region.start, ...(starts.length > 0 ? starts : [target.start]));
  const end = Math.min(region.end, ...(ends.length > 0 ? ends : [target.end]));
  return start < end ? { start, end } : target;
}

/** The runs of rows that are tiles of one region. */
function regionsOf(rows: readonly TargetResult[]): Tiling["regions"] {
  const regions: Tiling["regions"] = [];
  for (const [at, { tileOf, contig, start }] of rows.entries()) {
    if (tileOf === undefined) continue;
    const last = rows[at - 1];
    if (last?.tileOf === tileOf && last.contig === contig && last.start <= start) regions[regions.length - 1].to++;
    else regions.push({ name: tileOf, from: at, to: at + 1 });
  }
  return regions;
}

function tableOf(rows: readonly TargetResult[], file: string): TargetTable {
  const table = new TargetBuilder(file);
  for (const target of rows) {
    const { name, contig, start, end, ref, alt, priority, required } = target;
    table.add(table.contigIndex(contig), start, end);
    table.name(name);
    if (ref !== undefined) table.ref(ref);
    if (alt !== undefined) table.alt(alt);
    if (priority !== undefined) table.prioritise(priority);
    if (required) table.require();
    if (end === 0 && target.status === "uncovered") table.setAside(target.reason);
  }
  return table.finish();
}

function refuseTooTight(standing: readonly Existing[], { maxAmplicon, pools }: Settings): void {
  for (const { target } of standing) {
    const { name, amplicon, pool = 1 } = target;
    const length = amplicon.end - amplicon.start;
    const problem =
      (length > maxAmplicon && `--max-amplicon is ${maxAmplicon}, but the amplicon of ${name} has ${length} bases`) ||
      (pool > (pools ?? pool) && `--pools is ${pools}, but the amplicon of ${name} is in pool ${pool}`);
    if (problem)
      throw new PrimercoverError("INVALID_OPTION", `${problem}. Allow for it, or name it in --replace or --drop`);
  }
}

/** The earlier targets, followed by the new ones. */
function joinRows(old: TargetTable, regions: Tiling["regions"], added: Tiling, contigs: readonly string[]): Tiling {
  const tiles = new Uint8Array(old.count + added.targets.count);
  for (const { from, to } of regions) tiles.fill(1, from, to);
  tiles.set(added.targets.tiles ?? [], old.count);
  // One contig must have one name, or its targets would not be known as neighbours.
  const spelled = new Set(old.contigNames);
  const contigNames = added.targets.contigNames.map((name, at) => (spelled.has(contigs[at]) ? contigs[at] : name));
  const tables = added.targets.count > 0 ? [old, { ...added.targets, contigNames }] : [old];
  const later = added.regions.map(({ name, from, to }) => ({ name, from: from + old.count, to: to + old.count }));
  return { targets: { ...joinTargets(tables, LIMITS.targets), tiles }, regions: [...regions, ...later] };
}

/** A copy of a target without the alternates that have been removed. */
function withAlternatesLeft(target: CoveredTarget, { removed }: Edits): CoveredTarget {
  const { alternates = [], ...amplicon } = target.amplicon;
  const left = alternates.filter(({ name }) => !removed.has(name));
  return { ...target, amplicon: left.length > 0 ? { ...amplicon, alternates: left } : amplicon };
}

export async function planRound(
  kernel: Kernel,
  earlier: Earlier,
  options: DesignOptions<AnyFile>,
  opened: Opened,
  given: TargetTable,
  isExcluded: PrimerTest,
): Promise<Plan> {
  const { job } = kernel;
  const { scheme, settings } = earlier;
  const { design, primers, file } = scheme;
  const available = await opened.reference.contigs(kernel);
  const lengths = new Map(available.map(({ name, length }) => [name, length]));
  const lengthOf = (contig: string): number => lengths.get(contig) ?? 0;

  // What becomes of the earlier targets and primers.
  const before = earlierTargets(earlier, available, opened.reference.name);
  const { replace = [], drop = [] } = settings;
  const edits = editsOf(scheme, before, { replace, drop }, primers.filter(isExcluded), job);
  const { replaced, dropped } = edits;
  const rows = before.filter((target) => !dropped.has(target));
  const named = new Map(primers.map((primer) => [primer.name, primer]));
  const amplicons = rows.filter(isCovered).map((target) => existing(target, named, lengthOf(target.contig)));
  const failing = amplicons.filter(({ target }) => replaced.has(target));
  const standing = amplicons.filter(({ target }) => !replaced.has(target));
  refuseTooTight(standing, settings);
  const stock = stockOf(scheme, before, edits, opened, isExcluded, settings);
  const shunned = [
    ...(design?.round?.failedEnds ?? []),
    ...failing.flatMap((own) => failedEndsOf(own, edits, lengthOf(own.target.contig))),
  ];
  const old = tableOf(rows, file);
  const regions = regionsOf(rows);
  const spans = regions.map(({ name, from, to }) => ({ ...rows[from], name, end: rows[to - 1].end }));
  const inserts = new Inserts(amplicons);
  for (const own of failing.filter(({ target }) => target.tileOf !== undefined)) {
    const row = rows.indexOf(own.target);
    const { start, end } = spanToReplace(own, inserts, edits, spans[regions.findIndex(({ to }) => row < to)]);
    [old.start[row], old.end[row]] = [start, end];
  }

  // What the given targets add.
  const givenContigs = contigFinder(available, given.contigNames, settings);
  const contigs = given.contigNames.map((name) => givenContigs.get(name)?.name ?? name);
  const { fresh, again } = sortGiven(given, contigs, before, spans);
  if (rows.length + fresh.length === 0)
    throw new PrimercoverError("INVALID_OPTION", "--drop leaves no target", { file });
  if (again.size > 0) {
    const count = plural(again.size, "target");
    job.notes.push(`${file} has ${count} of ${given.file} already. Any that it left uncovered are tried again.`);
  }
  const added = await fitTargets(
    kernel,
    { ...opened, ...stock },
    pickRows(given, fresh),
    contigs,
    new Inserts(standing),
    settings,
  );

  const refills = (settings.maxTargets ?? settings.maxPrimers) !== undefined;
  const retried = new Set(regions.flatMap(({ from, to }, at) => (again.has(spans[at]) ? rows.slice(from, to) : [])));
  const isOpen = (target: TargetResult): boolean =>
    replaced.has(target) ||
    (target.status === "uncovered" &&
      (again.has(target) || retried.has(target) || (refills && target.leftOut === true)));
  const settled = [...rows.map((target) => (isOpen(target) ? undefined : target)), ...added.held].map((target) =>
    target?.status === "covered" ? withAlternatesLeft(target, edits) : target,
  );
  const joined = joinRows(old, regions, added, contigs);
  const plan = { ...stock, targets: joined.targets, settled, shunned };
  const pools = rows.map((target) =>
    isCovered(target) && (target.pool ?? 1) <= (settings.pools ?? Infinity) ? target.pool : undefined,
  );
  return {
    ...plan,
    regions: joined.regions.length > 0 || settings.tile ? joined.regions : undefined,
    standing: standingOf(plan, lengthOf, pools),
    finish: (result) => recordRound(result, { scheme, options, edits, rows, shunned }, job),
  };
}
