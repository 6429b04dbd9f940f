// Turns a solver's primers into the result that callers see.
import type { NamedPrimer } from "../../formats/read/primers.js";
import type { Oligo } from "../../model/multiplex.js";
import {
  type Checksums,
  type CoveredTarget,
  type DesignResult,
  FORMAT_VERSION,
  type Primer,
} from "../../model/result.js";
import type { Settings } from "../../model/settings.js";
import { uniqueNamer } from "../../model/unique-names.js";
import { VERSION } from "../../model/version.js";
import type { Prepared } from "../../problem/prepare.js";
import type { Solution, UncoveredReason } from "../../problem/problem.js";
import { describePrimers } from "../../thermo/describe.js";
import { placeSet } from "./placing.js";
import { addPools } from "./pools.js";
import { addRegions } from "./regions.js";
import { describeTargets } from "./targets.js";

const STEP_PRIMERS = 1024;

/** Kept primers come first and keep their names. New ones are P1, P2 and so on, skipping names that are taken. */
function* namePrimers(
  kept: readonly NamedPrimer[],
  oligos: readonly Oligo[],
  settings: Settings,
): Generator<void, Primer[]> {
  const keptNames = kept.map(({ name }) => name).map(uniqueNamer());
  const taken = new Set(keptNames);
  let serial = 0;
  const nextName = (): string => {
    while (taken.has(`P${++serial}`));
    return `P${serial}`;
  };
  const primers: Primer[] = [];
  for (let from = 0; from < oligos.length; from += STEP_PRIMERS) {
    for (const description of describePrimers(oligos.slice(from, from + STEP_PRIMERS), settings)) {
      const at = primers.length;
      primers.push({ name: keptNames[at] ?? nextName(), sequence: oligos[at].sequence, targets: 0, ...description });
      if (oligos[at].side) primers[at].side = oligos[at].side;
      if (at < kept.length) primers[at].kept = true;
    }
    yield;
  }
  return primers;
}

function coverageOf(needs: Uint32Array, primerCount: number, reasons: ReadonlyMap<number, UncoveredReason>): number[] {
  const coverage = new Array<number>(primerCount).fill(0);
  for (let target = 0; target < needs.length; target++) if (!reasons.has(target)) coverage[needs[target] - 1]++;
  for (let count = 1; count < primerCount; count++) coverage[count] += coverage[count - 1];
  return coverage;
}

export async function assemble(
  prepared: Prepared,
  solution: Solution,
  checksums: Checksums,
  blanks: CoveredTarget[],
): Promise<DesignResult> {
  const { problem } = prepared;
  const { settings, flanks, candidates, keptPrimers: kept } = problem;
  const { job } = flanks.kernel;
  const oligos = [...kept, ...solution.primers.map((sequence, at) => ({ sequence, side: solution.sides?.[at] }))];
  const filters = candidates.stats;
  const named = flanks.kernel.meanwhile(namePrimers(kept, oligos, settings));
  const placements = await placeSet(problem, oligos, solution.pools);
  const primers = await named();
  const reasons = new Map([...prepared.reasons, ...(solution.uncovered ?? [])]);
  const targets = describeTargets(problem, blanks, primers, placements, reasons);
  // A bound for these tiles would say nothing of other ways to cut the regions.
  const lowerBound = prepared.regions?.length ? null : (solution.lowerBound ?? null);
  const leftOut = [...reasons.values()].filter((why) => why.leftOut).length;
  const result: DesignResult = {
    formatVersion: FORMAT_VERSION,
    version: VERSION,
    settings,
    checksums,
    summary: {
      primerCount: primers.length,
      ...(kept.length > 0 && { newPrimerCount: solution.primers.length }),
      covered: targets.length - reasons.size,
      uncovered: reasons.size,
      ...(leftOut > 0 && { leftOut }),
      lowerBound,
      optimal: lowerBound === solution.primers.length,
    },
    primers,
    targets,
    coverage: coverageOf(placements.needs, primers.length, reasons),
    method: solution.method ?? {},
    ...(filters && { filters }),
    ...(settings.circular && { contigs: [...new Set(problem.loci.contigs.flatMap((contig) => contig ?? []))] }),
    warnings: job.warnings,
    notes: job.notes,
  };
  if (solution.pools && result.summary.covered > 0) addPools(result, solution.pools);
  if (prepared.regions) addRegions(result, prepared.regions, job);
  return result;
}
