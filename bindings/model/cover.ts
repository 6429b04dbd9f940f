import type { FileContent, FileOptions } from "./input.js";
import type { JobControls } from "./job.js";
import type { DesignResult, Method, Primer, Summary } from "./result.js";
import type { Resources, Settings } from "./settings.js";

/** What `cover` has of the settings of `design`. */
export const SHARED_SETTINGS = [
  "primerLength",
  "seed",
  "timeLimit",
  "degeneracy",
  "mismatches",
  "exactEnd",
  "filters",
  "minGc",
  "maxGc",
  "maxRun",
  "maxDinucleotideRun",
  "minTm",
  "maxTm",
  "gcClamp",
  "hairpinLimit",
  "tail",
  "jordan",
  "sodium",
  "magnesium",
  "dntp",
  "primerConcentration",
] as const;

export interface CoverSettings extends Pick<Settings, (typeof SHARED_SETTINGS)[number]> {
  /** `g-pot` is another name for `greedy`. */
  algorithm: "auto" | "greedy" | "g-pot" | "exact";
  /** Primers may have any length from `primerLength` to this. */
  maxPrimerLength?: number;
  /** The first and last base that a site may use, counted from 1, as in `1:60`. -1 is a template's last base. */
  window?: string;
  /** A forward primer reads as its template does, and a reverse one as its reverse complement. */
  strand: "forward" | "reverse" | "both";
}

export type CoverOptions<File = FileContent> = Partial<CoverSettings> &
  Resources &
  Pick<FileOptions<File>, "exclude"> &
  JobControls;

export interface CoverPrimer extends Omit<Primer, "targets" | "kept" | "pools"> {
  /** How many templates have a site for it. */
  templates: number;
}

export interface TemplateSite {
  /** The primer's name. */
  primer: string;
  /** 0-based and half-open, on the template as given: in an alignment these are columns, and may span gaps. */
  start: number;
  end: number;
  strand: "forward" | "reverse";
  mismatches: number;
}

export type TemplateResult = { name: string; length: number } & (
  | { status: "covered" /** One of its sites with the fewest mismatches. */; site: TemplateSite }
  | { status: "uncovered"; reason: string; advice?: string }
);

export interface CoverResult
  extends Pick<DesignResult, "formatVersion" | "version" | "filters" | "warnings" | "notes"> {
  settings: CoverSettings;
  summary: Omit<Summary, "newPrimerCount">;
  primers: CoverPrimer[];
  /** In input order. */
  templates: TemplateResult[];
  /** `coverage[n - 1]` templates are covered by the first n primers. */
  coverage: number[];
  method: Pick<Method, "degenerateSearch" | "interrupted">;
}
