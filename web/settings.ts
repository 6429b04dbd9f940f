// The settings of the form. They come from the library's table of options, so the two cannot drift apart.
import { CHECK_OPTIONS } from "../bindings/model/check.js";
import { PrimercoverError } from "../bindings/model/errors.js";
import { appliesTo, flagOf, type OptionRow, optionRows } from "../bindings/model/option-table.js";
import { byId, element } from "../bindings/report/view/dom.js";
import { capitalised, IMPLIED_SWITCHES } from "../bindings/report/words.js";
import { clearError, errorLine, type Field } from "./field.js";
import { FileField } from "./file-field.js";
import type { Goal } from "./goals.js";

export interface Setting {
  row: OptionRow;
  field: Field;
  /** Undefined where the user has left it to the library. */
  read(): unknown;
}

/** The few that most people need, with a label and a hint in plainer words than the command's help. */
const PLAIN: Record<string, [label: string, hint: string]> = {
  primerLength: ["Primer length", "Shorter primers are shared more, but also bind elsewhere more"],
  tm: ["Melting temperature", "In °C. Primers melt from 1 below this to 2 above"],
  minAmplicon: ["Shortest product", "In bases, primers included"],
  maxAmplicon: ["Longest product", "In bases, primers included"],
  maxOffTarget: ["Most off-target products", "Fewer take more primers. Empty is no limit, or 0 for ordinary PCR"],
  maxPoolSize: ["Most targets in a tube", "Leave it empty for one tube"],
  filters: ["Filter out poor primers", "Skip repeats, long runs of a base and extreme GC content"],
  mismatches: ["Mismatches", "Wrong bases that a site may have"],
  anchor: ["Bases that must match", "At the 3′ end. Fewer finds more places where a primer may prime"],
};
const UNITS: Record<string, string> = {
  PERCENT: "%",
  CELSIUS: "°C",
  KCAL: "kcal/mol",
  SECONDS: "s",
  mM: "mM",
  nM: "nM",
  MB: "MB",
};

function aliases(text: string): Record<string, string> {
  const pairs = text
    .split(/[\s,]+/)
    .filter(Boolean)
    .map((pair) => pair.split("="));
  if (pairs.every((pair) => pair.length === 2)) return Object.fromEntries(pairs);
  throw new PrimercoverError("INVALID_OPTION", "--alias must be pairs such as Chromosome=NC_000962.3");
}

function controlFor(row: OptionRow): { control: HTMLInputElement | HTMLSelectElement; read(): unknown } {
  if (IMPLIED_SWITCHES.includes(row.name)) {
    const states = { automatic: undefined, on: true, off: false };
    const control = element("select", {}, ...Object.keys(states).map((state) => element("option", {}, state)));
    return { control, read: () => states[control.value as keyof typeof states] };
  }
  if (row.type === "switch") {
    const control = element("input", { type: "checkbox", checked: row.default === true });
    return { control, read: () => (control.checked === control.defaultChecked ? undefined : control.checked) };
  }
  if (row.type === "choice") {
    const unset =
      row.default === undefined &&
      element("option", { value: "" }, row.name === "unique" ? "not required" : "automatic");
    const choices = row.choices.map((choice) => element("option", { selected: choice === row.default }, choice));
    const control = element("select", {}, unset, ...choices);
    return { control, read: () => control.value || undefined };
  }
  const usual = row.default ?? row.filterDefault;
  if (row.type === "integer" || row.type === "number") {
    const { min, max } = row;
    const control = element("input", {
      type: "number",
      min,
      max,
      step: row.type === "number" ? "any" : 1,
      placeholder: usual,
    });
    // Text that is no number reads as empty, and must be refused rather than taken for the default.
    return { control, read: () => (control.value || control.validity.badInput ? control.valueAsNumber : undefined) };
  }
  const control = element("input", {
    type: "text",
    spellcheck: "false",
    autocapitalize: "off",
    placeholder: row.value === "A=B" && "A=B, C=D",
  });
  const parse = row.type === "names" ? aliases : (text: string) => text;
  return { control, read: () => (control.value.trim() ? parse(control.value.trim()) : undefined) };
}

function settingFor(row: OptionRow): Setting {
  const { name } = row;
  const id = `option-${name}`;
  const unit = UNITS[row.value ?? ""];
  const help = capitalised(row.help.replace(/\bN\b(?!,)/, "this many")) + (unit ? ` (${unit})` : "");
  const [label, advice] = PLAIN[name] ?? [help];
  // Messages name settings by their flags.
  const flag = row.default === true ? flagOf(name).replace("--", "--no-") : flagOf(name);
  const code = element("code", {}, row.default === true ? `off: ${flag}` : flag);
  const hint = element("span", {}, advice && element("span", {}, advice, element("br")), code);
  if (row.type === "file") {
    const field = new FileField({ id, label, hint });
    field.control.dataset.flag = flag;
    return { row, field, read: () => field.value };
  }
  const { control, read } = controlFor(row);
  control.id = id;
  control.dataset.flag = flag;
  control.setAttribute("aria-describedby", `${id}-hint ${id}-error`);
  const error = errorLine(id);
  const words = [element("label", { for: id }, label), element("small", { id: `${id}-hint` }, hint)];
  const field = { root: element("div", { class: "field setting" }, ...words, control, error), control, error };
  control.oninput = () => clearError(field);
  return { row, field, read };
}

export function serves({ row }: Setting, { command, without }: Goal): boolean {
  return appliesTo(row, command) && row.name !== without && (command === "check" || !CHECK_OPTIONS.includes(row));
}

export class SettingsForm {
  readonly all: Setting[];
  private readonly groups: Map<string | undefined, HTMLElement> = new Map();
  private readonly more: HTMLDetailsElement = byId("more-settings");
  private readonly leftWith: Map<Goal, Goal["values"]> = new Map();
  private goal?: Goal;

  constructor() {
    const shared = optionRows().filter((row) => appliesTo(row, "design") || appliesTo(row, "check"));
    const own = CHECK_OPTIONS.filter(({ name }) => !shared.some((row) => row.name === name));
    this.all = [...shared, ...own].map(settingFor);
    for (const { row, field } of this.all) this.groupOf(row).append(field.root);
    const filters = byId<HTMLInputElement>("option-filters");
    filters.onchange = () => {
      for (const { name, filterDefault } of shared.filter((row) => typeof row.filterDefault === "number")) {
        byId<HTMLInputElement>(`option-${name}`).placeholder = filters.checked ? String(filterDefault) : "";
      }
    };
    this.more.ontoggle = () => this.countChanged();
  }

  /** Shows the settings of a goal, with the values that it starts from or was last left with. */
  arrange(goal: Goal): void {
    const box = (name: string) => byId<HTMLInputElement>(`option-${name}`);
    if (this.goal) {
      const typed = Object.keys(this.goal.values).map((name) => [name, box(name).value]);
      this.leftWith.set(this.goal, Object.fromEntries(typed));
    }
    this.goal = goal;
    for (const [name, value] of Object.entries(this.leftWith.get(goal) ?? goal.values)) box(name).value = value;
    for (const setting of this.all) {
      const { row, field } = setting;
      field.root.hidden = !serves(setting, goal);
      this.groupOf(row).append(field.root);
    }
    byId("plain-settings").append(...goal.plain.map((name) => box(name).parentElement as HTMLElement));
    this.countChanged();
  }

  read(): Record<string, unknown> {
    const shown = this.all.filter(({ field }) => !field.root.hidden);
    return Object.fromEntries(shown.map(({ row, read }) => [row.name, read()]));
  }

  private groupOf({ group }: OptionRow): HTMLElement {
    const known = this.groups.get(group);
    if (known) return known;
    const list = element("div", { class: "settings" });
    this.more.append(element("fieldset", {}, element("legend", {}, group), list));
    this.groups.set(group, list);
    return list;
  }

  /** Folded away, a setting would be easy to forget. */
  private countChanged(): void {
    const changed = [...this.more.querySelectorAll(".field:not([hidden])")].filter(isChanged).length;
    byId("changed-settings").textContent = changed > 0 && !this.more.open ? ` (${changed} changed)` : "";
  }
}

function isChanged(field: Element): boolean {
  const control = field.querySelector<HTMLInputElement | HTMLSelectElement>("input, select");
  if (control instanceof HTMLSelectElement) return control.selectedIndex > 0;
  if (control?.type === "file") return field.querySelector("strong") !== null;
  return control?.type === "checkbox" ? control.checked !== control.defaultChecked : control?.value !== "";
}

/** The first setting that a message names by its flag. */
export function settingNamedIn(message: string, settings: readonly Setting[]): Setting | undefined {
  const flags = message.match(/--[a-z][a-z-]+/g) ?? [];
  return flags.map((flag) => settings.find(({ field }) => field.control.dataset.flag === flag)).find(Boolean);
}
