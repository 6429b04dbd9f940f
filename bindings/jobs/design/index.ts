// The main job, stage by stage: formats → problem → solver → result → verifier.
import { Kernel } from "../../kernel/runtime/kernel.js";
import { PrimercoverError } from "../../model/errors.js";
import type { DesignInput } from "../../model/input.js";
import { Job } from "../../model/job.js";
import type { Loci } from "../../model/loci.js";
import { resolveOptions } from "../../model/options.js";
import type { DesignResult } from "../../model/result.js";
import type { DesignOptions } from "../../model/settings.js";
import type { AnyFile } from "../../model/source.js";
import { targetName } from "../../model/targets.js";
import { prepare } from "../../problem/prepare.js";
import type { UncoveredReason } from "../../problem/problem.js";
import { solverFor } from "../../solvers/index.js";
import { verifyAmplicons } from "../../verify/amplicons.js";
import { assemble } from "./assemble.js";
import { checksumsOf } from "./checksums.js";
import { blankTargets } from "./targets.js";
import { addVerdict } from "./verdict.js";

function nothingCoverable({ targets }: Loci, { reason, advice }: UncoveredReason): PrimercoverError {
  const name = targetName(targets, 0, targets.contigNames[targets.contig[0]]);
  const problem = `no target can be covered. For ${name}, ${reason}${advice ? `; ${advice}` : ""}`;
  return new PrimercoverError("NOTHING_COVERABLE", problem, { file: targets.file, line: targets.line[0] || undefined });
}

export async function runDesign(
  input: DesignInput<AnyFile>,
  options: DesignOptions<AnyFile> = {},
): Promise<DesignResult> {
  const settings = resolveOptions(options, "design");
  const job = new Job(options);
  await job.yield();
  return Kernel.use(job, { threads: options.threads, maxMemory: options.maxMemory }, async (kernel) => {
    const prepared = await prepare(kernel, input, options, settings);
    const { problem } = prepared;
    const { loci } = problem;
    if (problem.targets.length === 0) throw nothingCoverable(loci, prepared.reasons.get(0) as UncoveredReason);
    const checksums = await checksumsOf(loci, problem.flanks);
    const blanks = kernel.meanwhile(blankTargets(loci));
    job.report("selecting", 0);
    const solve = await solverFor(settings);
    const solution = await solve(problem);

    job.report("verifying", 0);
    const result = await assemble(prepared, solution, checksums, await blanks());
    const [first] = result.targets;
    if (result.summary.covered === 0 && first.status === "uncovered") throw nothingCoverable(loci, first);
    const { basesPtr, unknownPtr, length } = loci.sequence;
    const bases = kernel.u8(basesPtr, Math.ceil(length / 4));
    verifyAmplicons(result, loci, { bases, unknown: kernel.u8(unknownPtr, Math.ceil(length / 8)) });
    if (settings.unique)
      await (await import("../../verify/unique.js")).verifyUnique(result, loci, problem.reference, kernel);
    await addVerdict(result, kernel, problem);
    job.report("verifying", 1, { best: result.summary.primerCount });
    return result;
  });
}
