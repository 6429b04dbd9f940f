// The form's fields for files and pasted text.
import { FileField, type FileFieldSpec } from "./file-field.js";
import type { GoalName, Source } from "./goals.js";
import { labelFor } from "./labels.js";

const TYPED_TARGETS = { name: "Typed targets", placeholder: "or type them, such as\nchr20:1,234,567", rows: 2 };

function input(role: string, spec: Partial<FileFieldSpec> & Pick<FileFieldSpec, "hint">): FileField {
  return new FileField({ id: role, label: labelFor(role), ...spec });
}

export const INPUTS = {
  reference: input("reference", { hint: "FASTA (gzipped or not, with its .fai if any) or .2bit", indexed: true }),
  alignment: input("alignment", { hint: "Aligned genomes, in FASTA. Without targets, all of it is tiled" }),
  genomes: input("genomes", { hint: "FASTA, aligned or not. Each record is a genome of its own" }),
  flanks: input("flanks", {
    hint: "Each target in brackets between its own flanks, in a table or FASTA. No reference is needed",
    text: {
      name: "Pasted sequences",
      placeholder: "or paste them, one to a line, such as\nmarker1,…GATTACAGGCTTAC[A/G]CCTGAAGTCATTGC…",
      rows: 5,
    },
  }),
  primers: input("primers", {
    id: "own-primers",
    hint: "An order sheet or another table, FASTA, primer.bed or a design.json",
    text: {
      name: "Typed primers",
      placeholder: "or paste them, one to a line, such as\nforward,ACGTTGCAAGGCTAGGATCC",
      rows: 3,
    },
  }),
  targets: input("targets", {
    hint: "VCF, BED, PLINK .bim, or a CSV or Excel table of positions",
    text: TYPED_TARGETS,
  }),
  checkedTargets: input("check-targets", {
    label: labelFor("targets"),
    hint: "With them, products are told apart as on or off target. A design.json brings its own",
    text: TYPED_TARGETS,
  }),
  // A second round has a field of its own, or the first round's list would bring back every target that is dropped.
  moreTargets: input("more-targets", {
    label: "Targets to add",
    hint: "Those of the earlier round need not be given again",
    text: TYPED_TARGETS,
  }),
};

/** The fields that a job takes, by the library's name for each, and the one among them that may stay empty. */
export function inputsFor(goal: GoalName, source: Source): { fields: Record<string, FileField>; optional?: FileField } {
  const fields = { [source]: INPUTS[source], ...(goal === "check" && { primers: INPUTS.primers }) };
  if (source === "flanks" || source === "genomes") return { fields };
  const targets = goal === "round" ? INPUTS.moreTargets : goal === "check" ? INPUTS.checkedTargets : INPUTS.targets;
  const needed = source === "reference" && targets === INPUTS.targets;
  return { fields: { ...fields, targets }, optional: needed ? undefined : targets };
}
