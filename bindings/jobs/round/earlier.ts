// Opens the input of --from: its primers, its targets and the settings that the new round takes over.
// A primer.bed has neither targets nor settings, so those are worked out from its amplicons.
import { readScheme, type Scheme, type SchemeAmplicon, type SchemeSite } from "../../formats/read/scheme.js";
import { openReference } from "../../genome/reference.js";
import type { Kernel } from "../../kernel/runtime/kernel.js";
import { PrimercoverError } from "../../model/errors.js";
import type { DesignInput, DesignOptions } from "../../model/input.js";
import { flagOf, optionRows } from "../../model/option-table.js";
import { resolveOptions } from "../../model/options.js";
import type { CoveredTarget, DesignResult } from "../../model/result.js";
import type { Side, UnstoredFile } from "../../model/round.js";
import type { Settings } from "../../model/settings.js";
import type { AnyFile } from "../../model/source.js";
import { CONFLICTS } from "../../model/support.js";
import { basesFrom } from "../../problem/primer-bases.js";
import { describePrimers } from "../../thermo/describe.js";
import { tailOf } from "../../thermo/oligo.js";
import { SIDES } from "./plan.js";

type Options = DesignOptions<AnyFile>;

/** These spoke of one run or of its input files, and not of the panel. */
const OF_ONE_RUN =
  "replace drop maxTargets maxPrimers tradeOff timeLimit algorithm beam coordinates feature primerColumns";
/** A replacement may have to lie outside both of the old primers, so it gets this many bases more than the longest product. */
const ROOM = 40;
/** Bases of an oligo beyond its place in a primer.bed are a tail if there are more than this many, and else a slip. */
const SLIP = 5;
/** Primers of one length below this are words of -k. */
const SHORTEST_MATCHED = 16;

export const UNSTORED: readonly UnstoredFile[] = ["mask", "avoidVariants", "background", "exclude"];

/** The files that shaped a design or any round before it. */
export function filesOf({ round, filters, summary }: DesignResult): UnstoredFile[] {
  const removed = filters?.removed ?? {};
  const traced = {
    mask: "mask" in removed,
    avoidVariants: "variant" in removed,
    background: summary.backgroundProducts !== undefined,
    exclude: "excluded" in removed,
  };
  return round?.files ?? UNSTORED.filter((name) => traced[name]);
}

function inherited({ settings }: DesignResult, options: Options): Options {
  const rows = optionRows().filter(
    ({ name, filterDefault }) =>
      name in settings && !OF_ONE_RUN.split(" ").includes(name) && !(options.filters === false && filterDefault),
  );
  const own: Options = Object.fromEntries(rows.map(({ name }) => [name, settings[name as keyof Settings]]));
  if (options.avoidVariants === undefined) delete own.minAlleleFrequency;
  if (!settings.filters && (options.mask ?? options.avoidVariants) === undefined) delete own.relax;
  return own;
}

function takeOffUnknownTails({ amplicons }: Scheme): void {
  for (const { primer, start, end } of amplicons.flatMap(({ left, right }) => [...left, ...right])) {
    const extra = primer.sequence.length - (end - start);
    if (extra <= SLIP || end - start < SHORTEST_MATCHED) continue;
    [primer.oligo, primer.sequence] = [primer.oligo ?? primer.sequence, primer.sequence.slice(extra)];
  }
}

function tailsIn({ amplicons }: Scheme): Options {
  const pairs = amplicons.map(({ left: [left], right: [right] }) =>
    left.primer.side === "right" ? [right.primer, left.primer] : [left.primer, right.primer],
  );
  const [leftTail, rightTail] = SIDES.map((_, side) => {
    const tails = new Set(pairs.map((pair) => pair[side].oligo?.slice(0, -pair[side].sequence.length)));
    return tails.size === 1 ? [...tails][0] : undefined;
  });
  return leftTail === rightTail ? { tail: leftTail } : { leftTail, rightTail };
}

/** A design's oligos have the tails that it says. Those of a primer.bed that does not say have the tail of their strand. */
function settleTails({ design, amplicons, file }: Scheme, settings: Settings): void {
  if (design && SIDES.some((side) => tailOf(settings, side) !== tailOf(design.settings, side))) {
    const problem = "its oligos have other tails, so none of them could stand. Give no tails, or design without --from";
    throw new PrimercoverError("INVALID_OPTION", problem, { file });
  }
  if (design || tailOf(settings, "left") === tailOf(settings, "right")) return;
  for (const own of amplicons) for (const side of SIDES) for (const { primer } of own[side]) primer.side ??= side;
}

/** Settings under which new primers will be like those of the scheme. */
function inferred(scheme: Scheme, options: Options, circle: number): Options {
  const { primers, amplicons } = scheme;
  if (!options.circular) takeOffUnknownTails(scheme);
  const { sodium, magnesium, dntp, primerConcentration } = options;
  const conditions = resolveOptions({ sodium, magnesium, dntp, primerConcentration }, "design");
  const tms = describePrimers(primers, conditions).map(({ tm }) => tm);
  const tm = Math.min(80, Math.max(20, Math.round(tms.sort((a, b) => a - b)[tms.length >> 1])));
  const { length } = primers[0].sequence;
  const areWords = length < SHORTEST_MATCHED && primers.every(({ sequence }) => sequence.length === length);
  // A site across the origin of a circle is cut short there.
  const lengthOf = (left: SchemeSite, right: SchemeSite): number =>
    Math.max(right.end, right.start + right.primer.sequence.length) -
    left.start +
    (right.start < left.start ? circle : 0);
  const longest = amplicons.reduce((most, { left, right }) => Math.max(most, lengthOf(left[0], right[0])), 0);
  const pools = amplicons.reduce((most, { pool }) => Math.max(most, pool), 1);
  return {
    ...(areWords ? { primerLength: length } : { tm }),
    maxAmplicon: 10 * Math.ceil((longest + ROOM) / 10),
    ...(pools > 1 && { pools }),
    ...tailsIn(scheme),
    nameBy: primers.every(({ name }) => /^P\d+$/.test(name)) ? "number" : "target",
  };
}

/** The length of the contig on which an amplicon crosses the origin, or 0 where none does. */
async function circleOf(
  kernel: Kernel,
  { reference }: DesignInput<AnyFile>,
  { amplicons }: Scheme,
  circular?: boolean,
): Promise<number> {
  const names = amplicons.filter(({ left, right }) => right[0].start < left[0].start).map(({ contig }) => contig);
  if (!circular || reference === undefined || names.length === 0) return 0;
  const contigs = await (await openReference(reference, "reference", kernel.job)).contigs(kernel);
  return (contigs.length === 1 ? contigs[0] : contigs.find(({ name }) => name === names[0]))?.length ?? 0;
}

export interface Earlier {
  scheme: Scheme;
  settings: Settings;
}

/** Options that are given win over the earlier round's, and over any of those that they cannot be combined with. */
export async function openEarlier(kernel: Kernel, input: DesignInput<AnyFile>, options: Options): Promise<Earlier> {
  const { job } = kernel;
  const given: Options = Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined));
  const { tail, leftTail, rightTail, jordan, alias, circular } = given;
  const reading = resolveOptions({ tail, leftTail, rightTail, jordan, alias, circular }, "design");
  const scheme = await readScheme(given.from as AnyFile, "from", job, reading, async (regions) =>
    input?.reference === undefined
      ? []
      : basesFrom(kernel, await openReference(input.reference, "reference", job), reading)(regions),
  );
  const own = scheme.design
    ? inherited(scheme.design, given)
    : inferred(scheme, given, await circleOf(kernel, input, scheme, circular));
  for (const [one, other] of CONFLICTS.flatMap((pair) => [pair, pair.toReversed()]))
    if (one in given && (other !== "tm" || !scheme.design)) delete own[other];
  const taken = Object.entries(own).filter(([name, value]) => value !== undefined && !(name in given));
  if (!scheme.design && taken.length > 0) {
    const flags = taken.map(([name, value]) => `${flagOf(name)} ${value}`).join(" ");
    job.notes.push(`${scheme.file} has no settings, so these were chosen to match its primers: ${flags}.`);
  }
  const settings = resolveOptions({ ...Object.fromEntries(taken), ...given }, "design");
  settleTails(scheme, settings);
  return { scheme, settings };
}

/** A place that is not as long as its primer is trusted at the 3' end, unless the end of a circle has cut it short. */
function spanOf({ primer, start, end }: SchemeSite, side: Side, circle?: number): { start: number; end: number } {
  const { length } = primer.sequence;
  return side === "left" && end !== circle ? { start: Math.max(0, end - length), end } : { start, end: start + length };
}

function asTarget(own: SchemeAmplicon, contig: string, circle: number | undefined, file: string): CoveredTarget {
  const [left, right] = SIDES.map((side) => spanOf(own[side][0], side, circle));
  const turn = right.start < left.start ? (circle ?? 0) : 0;
  if (right.start + turn <= left.end) {
    const problem = `no bases lie between the primers of ${own.name}; if it crosses the origin of a circle, give --circular`;
    throw new PrimercoverError("INVALID_INPUT", problem, { file, line: own.right[0].line });
  }
  const alternates = SIDES.flatMap((side) =>
    own[side].slice(1).map((site) => ({ name: site.primer.name, side, ...spanOf(site, side, circle) })),
  );
  const amplicon = {
    start: left.start,
    end: right.end + turn,
    left: own.left[0].primer.name,
    right: own.right[0].primer.name,
    ...(own.left[0].primer.side === "right" && { readOne: "right" as const }),
    ...(alternates.length > 0 && { alternates }),
  };
  // A target cannot cross the origin, so it is the longer part of such an insert.
  const [start, end] = !turn
    ? [left.end, right.start]
    : turn - left.end > right.start
      ? [left.end, turn]
      : [Math.max(0, left.end - turn), right.start];
  return { name: own.name, contig, start, end, status: "covered", amplicon, pool: own.pool };
}

/** Each amplicon's target is what it reads. Those that overlap are tiles of one region, and part in the middle. */
export function targetsOfScheme(
  { amplicons, file }: Scheme,
  contigOf: (name: string) => { name: string; length: number },
  circular: boolean,
): CoveredTarget[] {
  const targets = amplicons.map((own) => {
    const { name, length } = contigOf(own.contig);
    return asTarget(own, name, circular ? length : undefined, file);
  });
  const order = new Map([...new Set(targets.map(({ contig }) => contig))].map((contig, at) => [contig, at]));
  targets.sort((a, b) => (order.get(a.contig) as number) - (order.get(b.contig) as number) || a.start - b.start);
  const chains: CoveredTarget[][] = [];
  for (const [at, target] of targets.entries()) {
    const last = targets[at - 1];
    const goesOn = last?.contig === target.contig && target.start <= last.end && target.end > last.end;
    if (goesOn && last.pool !== target.pool) chains[chains.length - 1].push(target);
    else chains.push([target]);
  }
  for (const chain of chains.filter(({ length }) => length > 1)) {
    const [{ contig, start }, { end }] = [chain[0], chain[chain.length - 1]];
    for (const [at, tile] of chain.entries()) {
      tile.tileOf = `${contig}:${start + 1}-${end}`;
      const last = chain[at - 1];
      if (last) tile.start = last.end = Math.max(last.start + 1, Math.floor((tile.start + last.end) / 2));
    }
  }
  // Every product of an amplicon must hold its target, or it would count as off target.
  for (const target of targets) {
    for (const { side, start, end } of target.amplicon.alternates ?? []) {
      if (side === "left" && end > target.start && end < target.end) target.start = end;
      if (side === "right" && start > target.start && start < target.end) target.end = start;
    }
  }
  return targets;
}
