import { placePatterns } from "../../kernel/patterns/place.js";
import type { CoverPrimer, TemplateResult, TemplateSite } from "../../model/cover.js";
import type { UncoveredReason } from "../../problem/problem.js";
import type { CoverPlan } from "./options.js";
import type { Template, TemplateLayer } from "./templates.js";

/** Why a template has no allowed site. */
export function reasonOf({ length, letters, columns }: Template, { settings }: CoverPlan): UncoveredReason {
  const k = settings.primerLength;
  if ((columns && !settings.window ? letters.length : length) < k)
    return { reason: `it is shorter than a primer of ${k} bases`, advice: "lower --primer-length" };
  if (letters.length < k) return { reason: `fewer than ${k} of its bases lie in the window`, advice: "widen --window" };
  const where = settings.window ? " in the window" : "";
  if (!new RegExp(`[ACGT]{${k}}`, "i").test(new TextDecoder().decode(letters))) {
    return { reason: `no ${k} bases in a row${where} are free of N and other unknown bases` };
  }
  return {
    reason: `the filters or --exclude remove every one of its sites${where}`,
    advice: "loosen the filters, allow more lengths with --max-primer-length, or use --no-filters",
  };
}

/** Gives each template that has one a site with the fewest mismatches. */
export async function placeOnTemplates(
  templates: readonly Template[],
  layers: readonly TemplateLayer[],
  primers: readonly CoverPrimer[],
  plan: CoverPlan,
): Promise<TemplateResult[]> {
  const sequences = primers.map(({ sequence }) => sequence);
  const sites: (TemplateSite | undefined)[] = [];
  const { exactEnd } = plan.settings;
  for (let mismatches = 0; mismatches <= plan.settings.mismatches; mismatches++) {
    for (const { flanks, pieces } of layers) {
      const { primer, reach } = await placePatterns(flanks, sequences, { mismatches, exactEnd });
      for (const [at, { template, reverse, offset, letters }] of pieces.entries()) {
        if (primer[2 * at] < 0) continue;
        const start = offset + (reverse ? reach[2 * at] - flanks.k : letters.length - reach[2 * at]);
        const strand = reverse ? "reverse" : "forward";
        sites[template] ??= { primer: primers[primer[2 * at]].name, start, end: start + flanks.k, strand, mismatches };
      }
    }
  }
  return templates.map((template, index) => {
    const [{ name, length }, site] = [template, sites[index]];
    return site
      ? { name, length, status: "covered", site }
      : { name, length, status: "uncovered", ...reasonOf(template, plan) };
  });
}

/** Moves the sites of aligned templates, which were placed among their bases, to the alignment's columns. */
export function placeInColumns(results: readonly TemplateResult[], templates: readonly Template[]): void {
  for (const [index, { offset, columns }] of templates.entries()) {
    const result = results[index];
    if (!columns || result.status !== "covered") continue;
    result.site.start = columns[result.site.start - offset];
    result.site.end = columns[result.site.end - 1 - offset] + 1;
  }
}
