// The form as a whole: what it holds, and which of its fields an error belongs to.
import type { PrimercoverError } from "../bindings/model/errors.js";
import { byId } from "../bindings/report/view/dom.js";
import { clearError, type Field, showError } from "./field.js";
import { FileField } from "./file-field.js";
import { addSettings, settingNamedIn } from "./settings.js";

export interface Request {
  input: { reference: File; targets: File } | { flanks: File };
  options: Record<string, unknown>;
  indexes: File[];
}

const INPUT_LABELS: Record<string, string> = {
  reference: "Reference",
  targets: "Targets",
  flanks: "Bracket sequences",
};

/** The library names the inputs as the command does. */
function inPageWords({ code, message }: PrimercoverError): string {
  if (code === "INTERNAL") return `this is a bug in primercover, not a fault of your input: ${message}`;
  return message
    .replace(/--(reference|targets|flanks)\b/g, (_, input) => `“${INPUT_LABELS[input]}”`)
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
  private readonly settings = addSettings();
  private readonly general: Field = { root: byId("run-error"), control: byId("run-error"), error: byId("run-error") };
  private readonly fromFlanks = byId<HTMLInputElement>("from-flanks");

  constructor() {
    byId("reference-inputs").append(this.reference.root, this.targets.root);
    byId("flank-inputs").append(this.flanks.root);
    for (const radio of [byId("from-reference"), this.fromFlanks]) radio.onchange = () => this.showInputs();
    this.showInputs();
  }

  fill(reference: File, targets: File): void {
    byId<HTMLInputElement>("from-reference").checked = true;
    this.showInputs();
    this.reference.set(reference);
    this.targets.set(targets);
  }

  /** What to run, or undefined where a file is missing, which the form then says. */
  read(): Request | undefined {
    const fields = [
      this.reference,
      this.targets,
      this.flanks,
      this.general,
      ...this.settings.map(({ field }) => field),
    ];
    for (const field of fields) clearError(field);
    const missing = this.inputs().filter(({ value }) => !value);
    for (const field of missing.reverse()) {
      showError(field, field.spec.text ? "choose a file, or paste its text" : "choose a file, or try the example");
    }
    if (missing.length > 0) return undefined;
    return {
      input: Object.fromEntries(this.inputs().map(({ spec, value }) => [spec.id, value])) as Request["input"],
      options: Object.fromEntries(this.settings.map(({ name, read }) => [name, read()])),
      indexes: this.reference.indexes,
    };
  }

  blame(error: PrimercoverError): void {
    showError(this.fieldAtFault(error) ?? this.general, inPageWords(error));
  }

  private fieldAtFault({ code, message, file }: PrimercoverError): Field | undefined {
    if (code === "INVALID_OPTION" || code === "UNSUPPORTED") return settingNamedIn(message, this.settings)?.field;
    const files = [
      ...this.inputs(),
      ...this.settings.map(({ field }) => field).filter((field) => field instanceof FileField),
    ];
    const named = files.find(({ value, indexes }) => value && [value, ...indexes].some(({ name }) => name === file));
    return named ?? (code === "CONTIG_MISMATCH" || code === "REFERENCE_MISMATCH" ? this.inputs().at(-1) : undefined);
  }

  private inputs(): FileField[] {
    return this.fromFlanks.checked ? [this.flanks] : [this.reference, this.targets];
  }

  private showInputs(): void {
    byId("reference-inputs").hidden = this.fromFlanks.checked;
    byId("flank-inputs").hidden = !this.fromFlanks.checked;
  }
}
