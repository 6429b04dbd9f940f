// The form as a whole: what it holds, and which of its fields an error belongs to.
import type { PrimercoverError } from "../bindings/model/errors.js";
import { byId, element } from "../bindings/report/view/dom.js";
import { remedyButtons } from "./advice.js";
import { clearError, type Field, reveal, showError } from "./field.js";
import { FileField, identityOf } from "./file-field.js";
import { GOALS, type Goal, type GoalName, type Source } from "./goals.js";
import { INPUTS, inputsFor } from "./inputs.js";
import { type Remedy, rowOfFlag } from "./remedies.js";
import { asTyped, type Values } from "./setting.js";
import { ROWS, SettingsForm, type Sheets, serves } from "./settings.js";

export interface Request {
  command: Goal["command"];
  input: Record<string, File>;
  options: Record<string, unknown>;
  indexes: File[];
}

/** What the form can be put back to. It holds no input. */
export interface FormState {
  goal: GoalName;
  source: Source;
  sheets: Sheets;
}

const GOAL_NAMES = Object.keys(GOALS) as GoalName[];
const SOURCES: readonly Source[] = ["reference", "flanks", "alignment", "genomes"];

function inPageWords({ code, message }: PrimercoverError): string {
  if (code === "INTERNAL") return `this is a bug in primercover, not a fault of your input: ${message}`;
  return message.replace("arguments swapped", "files swapped");
}

export function typedAll(options: object): Values {
  return Object.fromEntries(Object.entries(options).map(([name, value]) => [name, asTyped(value)]));
}

export class Form {
  goal: GoalName = "fewest";
  source: Source = "reference";
  private readonly settings: SettingsForm;
  private readonly general: Field = { root: byId("run-error"), control: byId("run-error"), error: byId("run-error") };

  /** `onChange` hears of every change after `start`. */
  constructor(
    private readonly onChange: () => void,
    private readonly earlier?: FormState,
  ) {
    this.settings = new SettingsForm(earlier?.sheets);
  }

  start(): void {
    for (const goal of GOAL_NAMES) byId(`goal-${goal}`).onchange = () => this.aimAt(goal);
    for (const source of SOURCES) byId(`from-${source}`).onchange = () => this.aimAt(this.goal, source);
    byId("form").oninput = byId("form").onchange = () => this.changed();
    this.aimAt(this.earlier?.goal ?? this.goal, this.earlier?.source);
  }

  get state(): FormState {
    return { goal: this.goal, source: this.source, sheets: this.settings.saved() };
  }

  /** Tells one goal and genome from another. */
  get subject(): string {
    return JSON.stringify([this.goal, this.source, INPUTS[this.source].identity]);
  }

  /** Differs whenever the form would run another job. */
  get signature(): string {
    const inputs = Object.values(this.inputs()).map(({ identity }) => identity);
    const settings = Object.values(this.settings.values).map((each) =>
      each instanceof File ? identityOf(each) : each,
    );
    return JSON.stringify([this.subject, inputs, settings]);
  }

  /** Turns to a goal, and with `values` puts them in the place of all that it held. */
  aimAt(goal: GoalName, source: Source = this.source, values?: Values): void {
    const { sources, action } = GOALS[goal];
    this.goal = goal;
    this.source = sources.includes(source) ? source : sources[0];
    for (const id of [`goal-${goal}`, `from-${this.source}`]) byId<HTMLInputElement>(id).checked = true;
    for (const each of SOURCES) (byId(`from-${each}`).parentElement as HTMLElement).hidden = !sources.includes(each);
    const { fields, optional } = inputsFor(goal, this.source);
    for (const field of Object.values(fields)) field.root.classList.toggle("optional", field === optional);
    byId("inputs").replaceChildren(...Object.values(fields).map(({ root }) => root));
    byId("design").textContent = action;
    clearError(this.general);
    this.settings.arrange(goal, this.source, values);
    this.changed();
  }

  /** Changes some settings of a goal. A melting temperature takes the rest of them along to ordinary PCR. */
  apply(remedy: Remedy, goal: GoalName = this.goal, source: Source = this.source): void {
    this.aimAt(goal, source);
    const values = { ...this.settings.values, ...typedAll(remedy) };
    if (goal !== "fewest" || remedy.tm === undefined) this.aimAt(goal, source, values);
    else this.aimAt("ordinary", source, { ...values, degeneracy: undefined, totalDegeneracy: undefined });
  }

  /** Takes the reader to a setting, under the first goal that has it where the present one has not. */
  reveal(name: string): void {
    const setting = this.settings.all.get(name);
    const goal = setting && [this.goal, ...GOAL_NAMES].find((each) => serves(setting.row, each, this.source));
    if (!goal) return;
    if (goal !== this.goal) this.aimAt(goal);
    reveal(setting.field.control, setting.field.root);
  }

  /** What to run, or undefined where something is missing, which the form then says. */
  read(): Request | undefined {
    for (const field of [...Object.values(INPUTS), this.general]) clearError(field);
    for (const { field } of this.settings.serving) clearError(field);
    const { command, needs } = GOALS[this.goal];
    const { fields, optional } = inputsFor(this.goal, this.source);
    const missing = Object.values(fields).filter((field) => !field.value && field !== optional);
    const needed = needs && this.settings.all.get(needs.name);
    const empty = needed && needed.read() === undefined;
    if (empty) showError(needed.field, needs.problem);
    for (const field of missing.reverse()) {
      showError(field, field.spec.text ? "choose a file, or paste its text" : "choose a file, or try the example");
    }
    if (empty || missing.length > 0) return undefined;
    const input = Object.fromEntries(
      Object.entries(fields).flatMap(([role, { value }]) => (value ? [[role, value]] : [])),
    );
    return { command, input, options: this.settings.read(), indexes: INPUTS.reference.indexes };
  }

  /** Shows an error beside its field, with a button for each remedy that it names. */
  blame(error: PrimercoverError, options: Record<string, unknown>, retry: () => void): void {
    const field = this.fieldAtFault(error) ?? this.general;
    showError(field, inPageWords(error));
    const now = Object.fromEntries(
      ROWS.map((row) => [row.name, options[row.name] ?? row.default ?? row.filterDefault]),
    );
    const follow = (remedy: Remedy) => {
      this.apply(remedy);
      retry();
    };
    // A message about the settings themselves names them to refuse them, and not as advice.
    const advised = error.code !== "INVALID_OPTION" && error.code !== "UNSUPPORTED";
    if (advised)
      field.error.append(element("span", { class: "remedies" }, ...remedyButtons(error.message, now, follow)));
  }

  private fieldAtFault({ code, message, file }: PrimercoverError): Field | undefined {
    const { serving } = this.settings;
    if (code === "INVALID_OPTION" || code === "UNSUPPORTED") {
      const rows = (message.match(/--[a-z][a-z-]+/g) ?? []).map((flag) => rowOfFlag(flag, ROWS));
      return rows.map((named) => serving.find(({ row }) => row === named)).find(Boolean)?.field;
    }
    const inputs = this.inputs();
    const options = serving.map(({ field }) => field).filter((field) => field instanceof FileField);
    const named = [...Object.values(inputs), ...options].find(
      ({ value, indexes }) => value && [value, ...indexes].some(({ name }) => name === file),
    );
    const mismatch = code === "CONTIG_MISMATCH" || code === "REFERENCE_MISMATCH";
    return named ?? (mismatch ? (inputs.targets ?? inputs.flanks) : undefined);
  }

  private inputs(): Record<string, FileField> {
    return inputsFor(this.goal, this.source).fields;
  }

  private changed(): void {
    this.settings.refresh();
    this.onChange();
  }
}
