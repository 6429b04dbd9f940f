// The main job, stage by stage: formats → problem → solver → result → verifier.
import { Kernel } from "../../kernel/runtime/kernel.js";
import { PrimercoverError } from "../../model/errors.js";
import type { DesignInput, DesignOptions } from "../../model/input.js";
import { Job } from "../../model/job.js";
import type { Loci } from "../../model/loci.js";
import { resolveOptions } from "../../model/options.js";
import type { DesignResult, TradeOffPoint } from "../../model/result.js";
import type { AnyFile } from "../../model/source.js";
import { targetName } from "../../model/targets.js";
import { type Prepared, prepare } from "../../problem/prepare.js";
import type { Problem, Solution, UncoveredReason } from "../../problem/problem.js";
import { solve } from "../../solvers/index.js";
import { isMultiplex } from "../../solvers/multiplex/wanted.js";
import { verifyAmplicons } from "../../verify/amplicons.js";
import type { Start } from "../round/index.js";
import type { Plan } from "../round/plan.js";
import { assemble } from "./assemble.js";
import { checksumsOf } from "./checksums.js";
import { addConcerns } from "./concerns.js";
import { addDimers } from "./dimers.js";
import { addHandOff } from "./hand-off.js";
import { blankTargets } from "./targets.js";
import { addVerdict } from "./verdict.js";

const rounds = () => import("../round/index.js");

function nothingCoverable({ targets }: Loci, { reason, advice }: UncoveredReason): PrimercoverError {
  const name = targetName(targets, 0, targets.contigNames[targets.contig[0]]);
  const problem = `no target can be covered. For ${name}, ${reason}${advice ? `; ${advice}` : ""}`;
  return new PrimercoverError("NOTHING_COVERABLE", problem, { file: targets.file, line: targets.line[0] || undefined });
}

async function verify(result: DesignResult, problem: Problem): Promise<void> {
  const { flanks, loci, settings, reference } = problem;
  const { kernel } = flanks;
  const { basesPtr, unknownPtr, length } = loci.sequence;
  const sequence = {
    bases: kernel.u8(basesPtr, Math.ceil(length / 4)),
    unknown: kernel.u8(unknownPtr, Math.ceil(length / 8)),
  };
  verifyAmplicons(result, loci, sequence);
  if (!isMultiplex(problem)) return;
  const { verifyPairs, verifyProducts } = await import("../../verify/products.js");
  await verifyProducts(result, loci, sequence, () => kernel.job.yield());
  if (settings.unique === "genome") await verifyPairs(result, reference, kernel);
}

/** The design itself, and those of the others that none makes needless. */
function withOwnPoint(others: readonly TradeOffPoint[], { settings, summary }: DesignResult): TradeOffPoint[] {
  const { primerCount, covered, offTarget, extensibleDimers = null } = summary;
  const own = {
    maxOffTarget: settings.maxOffTarget ?? null,
    primerCount,
    covered,
    offTarget: offTarget ?? 0,
    extensibleDimers,
  };
  const points = [own, ...others];
  const asGood = (a: TradeOffPoint, b: TradeOffPoint): boolean =>
    a.primerCount <= b.primerCount && a.offTarget <= b.offTarget && a.covered >= b.covered;
  const isBeaten = (point: TradeOffPoint, at: number): boolean =>
    points.some((other, place) => asGood(other, point) && (place < at || !asGood(point, other)));
  return points
    .filter((point, at) => at === 0 || !isBeaten(point, at))
    .sort((a, b) => a.primerCount - b.primerCount || b.offTarget - a.offTarget);
}

async function designFrom(kernel: Kernel, input: DesignInput<AnyFile>, start: Start): Promise<DesignResult> {
  const { job } = kernel;
  const { options, settings, arrange } = start;
  const fromFlanks = input?.flanks !== undefined;
  // Flanks are no genome, so products are counted in them only on request.
  const asked = options.countProducts ?? options.background ?? settings.maxOffTarget ?? settings.tradeOff;
  if (fromFlanks && settings.countProducts && asked === undefined) settings.countProducts = false;
  let plan = undefined as Plan | undefined;
  const planner: Start["arrange"] = arrange && (async (...inputs) => (plan = await arrange(...inputs)));
  const strains =
    input?.alignment === undefined
      ? undefined
      : await (await import("../genomes/design.js")).openStrains(kernel, input, start);
  const prepared = await prepare(kernel, strains?.input ?? input, options, settings, planner, strains?.source);
  const { problem } = prepared;
  const { loci } = problem;
  if (problem.targets.length === 0) throw nothingCoverable(loci, prepared.reasons.get(0) as UncoveredReason);

  let solution: Solution = { primers: [] };
  const choose = async (own: Prepared): Promise<DesignResult> => {
    const checksums = await checksumsOf(loci, problem.flanks);
    const blanks = kernel.meanwhile(blankTargets(loci));
    job.report("selecting", 0);
    if (own.problem.targets.length > 0) solution = await solve(own.problem);
    job.report("verifying", 0);
    return assemble(own, solution, checksums, await blanks());
  };
  const result = await (plan ? (await rounds()).designAround(plan, prepared, choose) : choose(prepared));
  const [first] = result.targets;
  if (result.summary.covered === 0 && first.status === "uncovered") throw nothingCoverable(loci, first);
  if (plan?.finish) plan.finish(result);
  else if (settings.nameBy === "target") (await import("./naming.js")).nameNewPrimers(result, [], job);
  addHandOff(result, kernel, loci);
  await verify(result, problem);
  await strains?.finish(result, problem);
  const dimers = await addDimers(result, kernel);
  await addVerdict(result, kernel, problem);
  if (fromFlanks) result.summary.fromFlanks = true;
  addConcerns(result, job, solution, dimers);
  if (problem.keptPrimers.length > 0) (await import("./kept.js")).warnOfKept(result, problem.keptPrimers, job);
  if (solution.tradeOff) result.tradeOff = withOwnPoint(solution.tradeOff, result);
  job.report("verifying", 1, { best: result.summary.primerCount });
  return result;
}

export async function runDesign(
  input: DesignInput<AnyFile>,
  options: DesignOptions<AnyFile> = {},
): Promise<DesignResult> {
  const { from, threads, maxMemory, signal, onProgress } = options ?? {};
  // A later round has more settings than it is given, and they are checked together once those have been read.
  const settings = resolveOptions(
    from === undefined ? options : { from, threads, maxMemory, signal, onProgress },
    "design",
  );
  const job = new Job(options);
  await job.yield();
  return Kernel.use(job, { threads, maxMemory }, async (kernel) => {
    let start: Start = { options, settings };
    if (from !== undefined) start = await (await rounds()).startFromEarlier(kernel, input, options);
    else if (settings.tile && options.keep !== undefined)
      start = (await rounds()).startFromKept(kernel, options, settings);
    return designFrom(kernel, input, start);
  });
}
