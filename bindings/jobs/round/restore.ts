// Designs around what a plan has settled: checks it against the reference, lets the search add the rest, and then
// writes the settled targets into the result exactly as they were.
import { listNames } from "../../model/contig-names.js";
import { baseSet, reverseComplement } from "../../model/dna.js";
import { PrimercoverError } from "../../model/errors.js";
import type { CoveredTarget, DesignResult, Primer, TargetResult } from "../../model/result.js";
import { lowerBound } from "../../model/sorted.js";
import { formatCount, plural } from "../../model/text.js";
import type { Prepared } from "../../problem/prepare.js";
import { productReader } from "../design/hand-off.js";
import { primersOf } from "../design/naming.js";
import { addRegions } from "../design/regions.js";
import { type Plan, SIDES } from "./plan.js";

/** A primer that mismatches in more than this share of its bases is not at its place. So many such show a wrong reference. */
const ASTRAY = { bases: 0.3, primers: 0.25 };
/** A longer target is a region, and no variant. */
const LONGEST_VARIANT = 50;

/** Of a primer that lies at `from` in `bases`. Counting stops past `most`. */
export function mismatchesOf(primer: string, bases: string, from: number = 0, most: number = Infinity): number {
  let count = 0;
  for (let at = primer.length - 1; at >= 0 && count <= most; at--) {
    const base = bases[from + at];
    if (base !== primer[at] && !("ACGT".includes(base) && baseSet(primer[at]) & baseSet(base))) count++;
  }
  return count;
}

/** Copies of the settled amplicons, each with its mismatches to this reference. */
function checkedAmplicons(
  { settled, keptPrimers }: Plan,
  { problem }: Prepared,
): (CoveredTarget["amplicon"] | undefined)[] {
  const { loci, flanks, settings, reference } = problem;
  const sequenceOf = new Map(keptPrimers.map(({ name, sequence }) => [name, sequence]));
  const productOf = productReader(flanks.kernel, loci);
  const [seen, astray, imperfect] = [new Set<string>(), new Set<string>(), new Set<string>()];
  const refuse = (problem: string): never => {
    throw new PrimercoverError("REFERENCE_MISMATCH", `${problem}. Is it the reference that they were made for?`, {
      file: reference.name,
    });
  };
  const amplicons = settled.map((target, row) => {
    if (target?.status !== "covered") return undefined;
    if (loci.unplaced[row] !== undefined) refuse(`for the amplicon of ${target.name}, ${loci.unplaced[row]}`);
    const { mismatches: known, sequence: _, ...amplicon } = structuredClone(target.amplicon);
    const product = productOf({ start: loci.targets.start[row], amplicon }, row);
    const [left, right] = SIDES.map((side) => {
      const [name, primer] = [amplicon[side], sequenceOf.get(amplicon[side]) as string];
      const count = mismatchesOf(primer, side === "left" ? product : reverseComplement(product.slice(-primer.length)));
      seen.add(name);
      if (count > ASTRAY.bases * primer.length) astray.add(name);
      if (count > (known?.[side] ?? 0) && !amplicon.alternates?.some((other) => other.side === side))
        imperfect.add(name);
      return count;
    });
    return left + right + settings.mismatches > 0 ? { ...amplicon, mismatches: { left, right } } : amplicon;
  });
  if (astray.size > ASTRAY.primers * seen.size) {
    const share = `${formatCount(astray.size)} of the ${plural(seen.size, "primer")} that stand`;
    refuse(`${share} do not match it at their places, such as ${[...astray][0]}`);
  }
  if (imperfect.size > 0) {
    const names = listNames([...imperfect]);
    flanks.kernel.job.warnings.push(
      `These kept primers stand, although they do not match the reference exactly: ${names}.`,
    );
  }
  return amplicons;
}

/** A variant that has joined the panel may lie under a primer that was chosen without it. */
function markVariants(
  { targets, primers }: DesignResult,
  isVariant: (target: TargetResult, row: number) => boolean,
): void {
  const lengthOf = new Map(primers.map(({ name, sequence }) => [name, sequence.length]));
  const byContig = new Map<string, number[]>();
  for (const { contig, start, end } of targets.filter(isVariant)) {
    const own = byContig.get(contig) ?? [];
    byContig.set(contig, own);
    for (let at = start; at < Math.min(Math.max(end, start + 1), start + LONGEST_VARIANT); at++) own.push(at);
  }
  for (const own of byContig.values()) own.sort((a, b) => a - b);
  for (const target of targets) {
    if (target.status !== "covered" || !target.kept || target.relaxed?.includes("panelVariant")) continue;
    const { start, end, left, right } = target.amplicon;
    const bases = byContig.get(target.contig) ?? [];
    const holds = (from: number, to: number): boolean => bases[lowerBound(bases, from)] < to;
    if (holds(start, start + (lengthOf.get(left) as number)) || holds(end - (lengthOf.get(right) as number), end))
      target.relaxed = [...(target.relaxed ?? []), "panelVariant"];
  }
}

/** Works out again all that depends on which targets are covered. */
function recount(result: DesignResult, { keptPrimers, spares }: Plan): void {
  const { targets, summary, settings } = result;
  const covered = targets.filter((target) => target.status === "covered");
  const given = new Map(keptPrimers.map(({ name, pools = [] }) => [name, pools]));
  const uses = new Map(
    result.primers.map(({ name, pools = [] }) => [name, { targets: 0, pools: new Set(given.get(name) ?? pools) }]),
  );
  for (const target of covered) {
    for (const name of new Set(primersOf(target).map((own) => own.name))) {
      const use = uses.get(name) as { targets: number; pools: Set<number> };
      use.targets++;
      use.pools.add(target.pool ?? 1);
    }
  }
  const pooled = (settings.pools ?? settings.maxPoolSize) !== undefined;
  result.primers = result.primers.flatMap((primer): Primer[] => {
    const { targets = 0, pools = [] } = uses.get(primer.name) ?? {};
    if (targets === 0 && (!primer.kept || spares?.has(primer.name))) return [];
    return [{ ...primer, targets, ...(pooled && { pools: [...pools].sort((a, b) => a - b) }) }];
  });
  const { primers } = result;
  if (pooled) {
    const count = primers.reduce((most, { pools = [] }) => Math.max(most, ...pools), 1);
    const pools = Array.from({ length: count }, (_, at) => ({
      pool: at + 1,
      primers: [] as string[],
      targets: 0,
      dimers: 0,
    }));
    for (const primer of primers) for (const pool of primer.pools ?? []) pools[pool - 1].primers.push(primer.name);
    for (const { pool = 1 } of covered) pools[pool - 1].targets++;
    result.pools = pools;
  }
  const placeOf = new Map(primers.map(({ name }, at) => [name, at]));
  result.coverage = primers.map(() => 0);
  for (const { amplicon } of covered)
    result.coverage[Math.max(...SIDES.map((side) => placeOf.get(amplicon[side]) as number))]++;
  for (let at = 1; at < primers.length; at++) result.coverage[at] += result.coverage[at - 1];
  const leftOut = targets.filter((target) => target.status === "uncovered" && target.leftOut).length;
  Object.assign(summary, {
    primerCount: primers.length,
    newPrimerCount: primers.filter(({ kept }) => !kept).length,
    covered: covered.length,
    uncovered: targets.length - covered.length,
    ...(leftOut > 0 && { leftOut }),
    lowerBound: null,
    optimal: false,
  });
}

/** `choose` solves a problem and assembles its result. */
export async function designAround(
  plan: Plan,
  prepared: Prepared,
  choose: (prepared: Prepared) => Promise<DesignResult>,
): Promise<DesignResult> {
  if (!plan.standing) return choose(prepared);
  const { problem } = prepared;
  const { settings, loci } = problem;
  const amplicons = checkedAmplicons(plan, prepared);
  const searched = problem.targets.filter((row) => plan.settled[row]?.status !== "uncovered");
  const targets = searched.some((row) => !plan.settled[row]) ? searched : new Uint32Array();
  // A target that has a reason is left alone by the assembly.
  const reasons = new Map(prepared.reasons);
  for (const [row, target] of plan.settled.entries()) if (target) reasons.set(row, { reason: "" });
  const result = await choose({ ...prepared, problem: { ...problem, targets }, reasons, regions: undefined });

  const pooled = (settings.pools ?? settings.maxPoolSize) !== undefined;
  for (const [row, before] of plan.settled.entries()) {
    if (!before) continue;
    const { name, contig, start, end } = result.targets[row];
    const place = { name, contig, start, end };
    if (before.status === "uncovered") {
      const { reason, advice, leftOut } = before;
      result.targets[row] = {
        ...place,
        status: "uncovered",
        reason,
        ...(advice && { advice }),
        ...(leftOut && { leftOut }),
      };
      continue;
    }
    // The verdict finds all other concerns again.
    const concerns =
      before.concerns?.filter(({ kind }) => kind === "repeat" || kind === "copy" || kind === "hairpin") ?? [];
    result.targets[row] = {
      ...place,
      status: "covered",
      amplicon: amplicons[row] as CoveredTarget["amplicon"],
      ...(before.relaxed && { relaxed: [...before.relaxed] }),
      ...(concerns.length > 0 && { concerns }),
      kept: true,
      ...(pooled && { pool: before.pool ?? 1 }),
    };
  }
  recount(result, plan);
  if (settings.filters) {
    const { tiles, refs } = loci.targets;
    markVariants(
      result,
      ({ start, end }, row) => !tiles?.[row] && (end - start <= LONGEST_VARIANT || refs[row] !== undefined),
    );
  }
  if (prepared.regions) addRegions(result, prepared.regions, problem.flanks.kernel.job);
  return result;
}
