import type { Command } from "commander";
import { COVER_FILES, coverFiles } from "../formats/write/cover-outputs.js";
import { runCover } from "../jobs/cover/index.js";
import { COVER_OPTIONS } from "../jobs/cover/options.js";
import type { CoverResult } from "../model/cover.js";
import { formatCount, plural } from "../model/text.js";
import { addJobCommand } from "./job-command.js";

const LISTED_UNCOVERED = 5;

function summarise({ summary, templates, method }: CoverResult): string[] {
  const { primerCount, covered, lowerBound, optimal } = summary;
  const bound = lowerBound === null ? "" : `; no set has fewer${optimal ? "" : ` than ${formatCount(lowerBound)}`}`;
  const lost = templates.filter((template) => template.status === "uncovered");
  return [
    ...lost
      .slice(0, LISTED_UNCOVERED)
      .map(({ name, reason, advice }) => `  ${name}: ${reason}${advice ? `; ${advice}` : ""}`),
    ...(lost.length > LISTED_UNCOVERED ? ["  --json and --out list the other uncovered templates."] : []),
    ...(method.interrupted ? ["The search was stopped early."] : []),
    `${plural(primerCount, "primer")} for ${formatCount(covered)} of ${plural(templates.length, "template")}${bound}.`,
  ];
}

export function addCover(program: Command): Command {
  return addJobCommand(program, {
    name: "cover",
    description: "Choose the fewest primers such that every sequence has a site.",
    examples: [
      "primercover cover --templates genes.fa -k 20",
      "primercover cover --templates genes.fa -k 18 --max-primer-length 22 --min-tm 58 --window 1:60 --out results",
      "primercover cover --templates genes.fa -k 20 --degeneracy 8 --strand reverse --window -80:-1",
    ],
    inputs: { templates: { help: "the sequences to cover, as FASTA or .2bit", required: true } },
    extra: COVER_OPTIONS,
    run: runCover,
    outputs: { names: COVER_FILES, files: coverFiles },
    table: ({ primers }) => [
      ["name", "sequence", "templates", "gc", "tm"],
      ...primers.map(({ name, sequence, templates, gc, tm }) => [name, sequence, templates, gc, tm]),
    ],
    summary: summarise,
    uncovered: ({ summary }) => summary.uncovered,
  });
}
