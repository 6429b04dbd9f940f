// Primer cover (Pearson et al. 1996): the fewest primers such that every template has a site. Each template is a
// target with a budget of 1 that any site meets, so the searches of design apply as they are.

import { readPrimers } from "../../formats/read/primers.js";
import { openReference } from "../../genome/reference.js";
import { Kernel } from "../../kernel/runtime/kernel.js";
import type { CoverOptions, CoverResult } from "../../model/cover.js";
import { PrimercoverError } from "../../model/errors.js";
import type { CoverInput } from "../../model/input.js";
import { Job } from "../../model/job.js";
import { FORMAT_VERSION } from "../../model/result.js";
import type { AnyFile } from "../../model/source.js";
import { plural } from "../../model/text.js";
import { VERSION } from "../../model/version.js";
import { type Choice, chooseBySearch, chooseGreedily } from "../../solvers/patterns/choose.js";
import { Space } from "../../solvers/patterns/space.js";
import { describePrimers } from "../../thermo/describe.js";
import { verifyCover } from "../../verify/cover.js";
import { type CoverPlan, planCover } from "./options.js";
import { placeInColumns, placeOnTemplates, reasonOf } from "./sites.js";
import { layOut, readTemplates } from "./templates.js";

async function choose(space: Space, { settings, shared }: CoverPlan): Promise<Choice> {
  if (settings.algorithm === "exact" && !space.complete) {
    throw new PrimercoverError(
      "LIMIT_EXCEEDED",
      "--algorithm exact has to list every primer, and here there are too many. " +
        "Use --algorithm auto, a lower --degeneracy, fewer --mismatches or a narrower --window",
    );
  }
  const searching = settings.algorithm === "auto" || settings.algorithm === "exact";
  return searching
    ? chooseBySearch(space, shared, settings.algorithm === "exact")
    : { primers: await chooseGreedily(space, settings.seed) };
}

export async function runCover(input: CoverInput<AnyFile>, options: CoverOptions<AnyFile> = {}): Promise<CoverResult> {
  const plan = planCover(options);
  const { settings } = plan;
  const job = new Job(options);
  const reference = await openReference(input?.templates, "templates", job);
  const excluded = options.exclude ? await readPrimers(options.exclude, "exclude", job) : [];
  return Kernel.use(job, options, async (kernel) => {
    const templates = await readTemplates(kernel, reference, plan);
    const { layers, filters } = await layOut(
      kernel,
      templates,
      excluded.map(({ sequence }) => sequence),
      plan,
    );
    const budget = new Uint16Array(templates.length).fill(1);
    const start = new Uint16Array(2 * templates.length).fill(1);
    const space = await Space.open(layers, { budget, start, withReach: false, enumerate: true });
    const coverable = space.nearest.size;
    if (coverable === 0) {
      const { reason, advice } = reasonOf(templates[0], plan);
      const problem = `no template can be covered. The first is ${templates[0].name}: ${reason}${advice ? `; ${advice}` : ""}`;
      throw new PrimercoverError("NOTHING_COVERABLE", problem, { file: reference.name });
    }
    // A template without a site asks for nothing.
    for (let flank = 0; flank < start.length; flank += 2) if (!space.nearest.has(flank)) start[flank] = 0;

    const { primers: chosen, lowerBound = null } = await choose(space, plan);
    job.secureResult();
    job.report("verifying", 0);
    const descriptions = describePrimers(
      chosen.map(({ sequence }) => sequence),
      settings,
    );
    const primers = chosen.map(({ sequence, keys }, at) => ({
      name: `P${at + 1}`,
      sequence,
      templates: keys.length,
      ...descriptions[at],
    }));
    const state = space.coverState();
    const coverage = chosen.map((primer) => {
      state.add(primer);
      return coverable - state.missing;
    });
    const uncovered = templates.length - coverable;
    if (uncovered > 0) job.warnings.push(`${plural(uncovered, "template")} cannot be covered`);
    const patterned = settings.degeneracy > 1 || settings.mismatches > 0 || !space.complete;
    const result: CoverResult = {
      formatVersion: FORMAT_VERSION,
      version: VERSION,
      settings,
      summary: {
        primerCount: primers.length,
        covered: coverable,
        uncovered,
        lowerBound,
        optimal: lowerBound === primers.length,
      },
      primers,
      templates: await placeOnTemplates(templates, layers, primers, plan),
      coverage,
      method: {
        ...(patterned && { degenerateSearch: space.complete ? "exact" : "heuristic" }),
        ...(job.stopped && { interrupted: true }),
      },
      ...(filters && { filters }),
      warnings: job.warnings,
      notes: job.notes,
    };
    verifyCover(result, templates);
    placeInColumns(result.templates, templates);
    return result;
  });
}
