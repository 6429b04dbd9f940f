// Reads the templates and turns their windows into the layers of a pattern search: one for each primer length.
import { eachContig, type Reference } from "../../genome/reference.js";
import { type Piece, packPieces } from "../../kernel/flanks/pieces.js";
import type { Kernel } from "../../kernel/runtime/kernel.js";
import { PrimercoverError } from "../../model/errors.js";
import type { DesignResult, FilterName } from "../../model/result.js";
import { formatCount, plural } from "../../model/text.js";
import { chooseCandidates } from "../../problem/candidates.js";
import { MOST_SITES, MOST_TARGETS, ruleOf } from "../../solvers/patterns/open.js";
import type { Layer } from "../../solvers/patterns/space.js";
import type { CoverPlan } from "./options.js";

export interface Template {
  name: string;
  length: number;
  /** Where its window starts, and the window's letters as ASCII, without gaps. */
  offset: number;
  letters: Uint8Array;
  /** Where the window has gaps: the column of the alignment for each of `letters`. */
  columns?: Uint32Array;
}

export interface TemplatePiece extends Piece {
  template: number;
  /** Where it starts in its template. */
  offset: number;
}

export interface TemplateLayer extends Layer {
  pieces: TemplatePiece[];
}

/** Every piece takes the room of the longest, so long windows are cut up. */
const PIECE_SITES = 480;

const GAP = 45;

function cutWindow(letters: Uint8Array, from: number, to: number): Pick<Template, "letters" | "columns"> {
  const window = letters.slice(from, to);
  if (!window.includes(GAP)) return { letters: window };
  const columns = Uint32Array.from(window, (_, at) => from + at).filter((column) => letters[column] !== GAP);
  return { letters: window.filter((letter) => letter !== GAP), columns };
}

export async function readTemplates(kernel: Kernel, reference: Reference, plan: CoverPlan): Promise<Template[]> {
  const templates: Template[] = [];
  const refuse = (limit: string, advice: string): never => {
    throw new PrimercoverError("LIMIT_EXCEEDED", `cover is limited to ${limit}. ${advice}`, { file: reference.name });
  };
  let sites = 0;
  await eachContig(kernel, reference, (name, letters) => {
    const [from, to] = plan.window(letters.length);
    const window = cutWindow(letters, from, to);
    for (const k of plan.lengths)
      sites += Math.max(0, window.letters.length - k + 1) * (plan.settings.strand === "both" ? 2 : 1);
    if (templates.length === MOST_TARGETS) refuse(plural(MOST_TARGETS, "template"), "Split them into groups");
    if (sites > MOST_SITES) {
      refuse(`${formatCount(MOST_SITES)} sites, over all lengths and strands`, "Use a --window, or fewer lengths");
    }
    templates.push({ name, length: letters.length, offset: from, ...window });
  });
  if (templates.some(({ columns }) => columns)) {
    kernel.job.notes.push(
      `${reference.name}: read as an alignment. A primer reads across gaps; positions and --window count columns.`,
    );
  }
  return templates;
}

function cutPieces(templates: readonly Template[], k: number, { settings }: CoverPlan): TemplatePiece[] {
  const directions = { forward: [false], reverse: [true], both: [false, true] }[settings.strand];
  const pieces: TemplatePiece[] = [];
  for (const [template, { letters, offset }] of templates.entries()) {
    for (const reverse of directions) {
      for (let at = 0; at + k <= letters.length; at += PIECE_SITES) {
        pieces.push({
          template,
          reverse,
          offset: offset + at,
          letters: letters.subarray(at, at + PIECE_SITES + k - 1),
        });
      }
    }
  }
  return pieces;
}

/** Template i counts as flank 2i. The layers take kernel memory for the rest of the job. */
export async function layOut(
  kernel: Kernel,
  templates: readonly Template[],
  excluded: readonly string[],
  plan: CoverPlan,
): Promise<{ layers: TemplateLayer[]; filters: DesignResult["filters"] }> {
  const strays = excluded.filter(({ length }) => !plan.lengths.includes(length)).length;
  if (strays > 0) kernel.job.warnings.push(`--exclude has ${plural(strays, "primer")} of other lengths, ignored`);
  const layers: TemplateLayer[] = [];
  let filters: DesignResult["filters"];
  for (const k of plan.lengths) {
    const pieces = cutPieces(templates, k, plan);
    const flanks = await packPieces(kernel, k, pieces);
    const settings = { ...plan.shared, primerLength: k };
    const own = excluded.filter(({ length }) => length === k);
    const candidates = await chooseCandidates({ flanks, settings, kept: [], excluded: own });
    const stretches = pieces.map(({ template, letters }, at) => ({
      from: 2 * at,
      flank: 2 * template,
      limit: letters.length,
    }));
    layers.push({ flanks, pieces, stretches, rule: ruleOf(settings, candidates) });
    if (!candidates.stats) continue;
    filters ??= { sites: 0, removed: {} };
    filters.sites += candidates.stats.sites;
    for (const [name, count] of Object.entries(candidates.stats.removed) as [FilterName, number][]) {
      filters.removed[name] = (filters.removed[name] ?? 0) + count;
    }
  }
  return { layers, filters };
}
