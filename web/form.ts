// The form as a whole: what it holds, and which of its fields an error belongs to.
import type { PrimercoverError } from "../bindings/model/errors.js";
import { byId } from "../bindings/report/view/dom.js";
import { clearError, type Field, showError } from "./field.js";
import { FileField } from "./file-field.js";
import { GOALS, type Goal, type GoalName } from "./goals.js";
import { SettingsForm, serves, settingNamedIn } from "./settings.js";

export interface Request {
  command: Goal["command"];
  input: Record<string, File>;
  options: Record<string, unknown>;
  indexes: File[];
}

const INPUT_LABELS: Record<string, string> = {
  reference: "Reference",
  targets: "Targets",
  flanks: "Bracket sequences",
  primers: "Primers",
};

/** The library names the inputs as the command does. */
function inPageWords({ code, message }: PrimercoverError): string {
  if (code === "INTERNAL") return `this is a bug in primercover, not a fault of your input: ${message}`;
  return message
    .replace(/--(reference|targets|flanks|primers)(?![\w-])/g, (_, input) => `“${INPUT_LABELS[input]}”`)
    .replace("arguments swapped", "files swapped");
}

export class Form {
  readonly reference = new FileField({
    id: "reference",
    label: INPUT_LABELS.reference,
    hint: "FASTA (gzipped or not, with its .fai if any) or .2bit",
    indexed: true,
  });
  readonly targets = new FileField({
    id: "targets",
    label: INPUT_LABELS.targets,
    hint: "VCF, BED, PLINK .bim, or a CSV or Excel table of positions",
    text: {
      name: "Typed targets",
      label: "Targets as text",
      placeholder: "or type them, such as\nchr20:1,234,567",
      rows: 2,
    },
  });
  readonly flanks = new FileField({
    id: "flanks",
    label: INPUT_LABELS.flanks,
    hint: "Each target in brackets between its own flanks, in a table or FASTA. No reference is needed",
    text: {
      name: "Pasted sequences",
      label: "Bracket sequences as text",
      placeholder: "or paste them, one to a line, such as\nmarker1,…GATTACAGGCTTAC[A/G]CCTGAAGTCATTGC…",
      rows: 5,
    },
  });
  readonly primers = new FileField({
    id: "own-primers",
    label: INPUT_LABELS.primers,
    hint: "An order sheet or another table, FASTA, primer.bed or a design.json. Targets are optional",
    text: {
      name: "Typed primers",
      label: "Primers as text",
      placeholder: "or paste them, one to a line, such as\nforward,ACGTTGCAAGGCTAGGATCC",
      rows: 3,
    },
  });
  private readonly settings = new SettingsForm();
  private goal: Goal = GOALS.fewest;
  private designGoal: GoalName = "fewest";
  private readonly general: Field = { root: byId("run-error"), control: byId("run-error"), error: byId("run-error") };
  private readonly fromFlanks = byId<HTMLInputElement>("from-flanks");

  constructor() {
    byId("reference-inputs").append(this.reference.root, this.targets.root);
    byId("flank-inputs").append(this.flanks.root);
    byId("primer-inputs").append(this.primers.root);
    for (const radio of [byId("from-reference"), this.fromFlanks]) radio.onchange = () => this.showInputs();
    const names = Object.keys(GOALS) as GoalName[];
    for (const name of names) byId(`goal-${name}`).onchange = () => this.aimAt(name);
    for (const setting of this.settings.all) {
      // Advice may link to a setting of another goal.
      const home = names.find((name) => serves(setting, GOALS[name])) as GoalName;
      setting.field.control.addEventListener("reveal", () => serves(setting, this.goal) || this.aimAt(home));
    }
    this.aimAt(names.find((name) => byId<HTMLInputElement>(`goal-${name}`).checked) ?? "fewest");
  }

  /** Leaves `check` for the goal that was chosen before it. */
  returnToDesign(): void {
    if (this.goal.command === "check") this.aimAt(this.designGoal);
  }

  /** Turns to a design from these files. */
  fill(reference: File, targets: File): void {
    byId<HTMLInputElement>("from-reference").checked = true;
    this.returnToDesign();
    this.showInputs();
    this.reference.set(reference);
    this.targets.set(targets);
  }

  /** What to run, or undefined where a file is missing, which the form then says. */
  read(): Request | undefined {
    const fields = [this.reference, this.targets, this.flanks, this.primers, this.general];
    for (const field of [...fields, ...this.settings.all.map(({ field }) => field)]) clearError(field);
    const { command } = this.goal;
    const inputs = Object.entries(this.inputs()).filter(
      ([name, { value }]) => value || command === "design" || name !== "targets",
    );
    const missing = inputs.map(([, field]) => field).filter(({ value }) => !value);
    for (const field of missing.reverse()) {
      showError(field, field.spec.text ? "choose a file, or paste its text" : "choose a file, or try the example");
    }
    if (missing.length > 0) return undefined;
    const input = Object.fromEntries(inputs.map(([name, { value }]) => [name, value as File]));
    return { command, input, options: this.settings.read(), indexes: this.reference.indexes };
  }

  blame(error: PrimercoverError): void {
    showError(this.fieldAtFault(error) ?? this.general, inPageWords(error));
  }

  private fieldAtFault({ code, message, file }: PrimercoverError): Field | undefined {
    const settings = this.settings.all.filter((setting) => serves(setting, this.goal));
    if (code === "INVALID_OPTION" || code === "UNSUPPORTED") return settingNamedIn(message, settings)?.field;
    const inputs = this.inputs();
    const options = settings.map(({ field }) => field).filter((field) => field instanceof FileField);
    const named = [...Object.values(inputs), ...options].find(
      ({ value, indexes }) => value && [value, ...indexes].some(({ name }) => name === file),
    );
    const mismatch = code === "CONTIG_MISMATCH" || code === "REFERENCE_MISMATCH";
    return named ?? (mismatch ? (inputs.targets ?? inputs.flanks) : undefined);
  }

  private aimAt(name: GoalName): void {
    this.goal = GOALS[name];
    if (this.goal.command === "design") this.designGoal = name;
    byId<HTMLInputElement>(`goal-${name}`).checked = true;
    byId("design").textContent = this.goal.action;
    this.settings.arrange(this.goal);
    this.showInputs();
  }

  private inputs(): Record<string, FileField> {
    const { reference, targets, flanks, primers } = this;
    if (this.goal.command === "check") return { reference, primers, targets };
    return this.fromFlanks.checked ? { flanks } : { reference, targets };
  }

  private showInputs(): void {
    const { reference, flanks, primers } = this.inputs();
    byId("reference-inputs").hidden = !reference;
    byId("flank-inputs").hidden = !flanks;
    byId("primer-inputs").hidden = !primers;
    for (const id of ["sources", "chosen"]) byId(id).hidden = Boolean(primers);
  }
}
