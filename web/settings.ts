// The settings of the form. Each goal has values of its own, so what is typed under one never acts under another.
import { CHECK_OPTIONS } from "../bindings/model/check.js";
import { appliesTo, type OptionRow, optionRows } from "../bindings/model/option-table.js";
import { byId, element } from "../bindings/report/view/dom.js";
import { clearError } from "./field.js";
import { FOR_ALIGNMENT, GOALS, type GoalName, presetOf, type Source, UNUSED_WITH } from "./goals.js";
import { type Setting, settingFor, type Values } from "./setting.js";

/** What a goal was left with, and the source whose preset that started from. */
export type Sheets = Partial<Record<GoalName, { values: Values; source: Source }>>;

const SHARED = optionRows().filter((row) => appliesTo(row, "design") || appliesTo(row, "check"));
export const ROWS: readonly OptionRow[] = [
  ...SHARED,
  ...CHECK_OPTIONS.filter(({ name }) => !SHARED.some((row) => row.name === name)),
];

export function serves(row: OptionRow, goal: GoalName, source: Source): boolean {
  const { command, without } = GOALS[goal];
  if ([...without, ...UNUSED_WITH[source]].includes(row.name)) return false;
  return appliesTo(row, command) && (command === "check" || SHARED.includes(row));
}

function group(title: string | undefined, ...fields: HTMLElement[]): HTMLElement {
  return element("fieldset", {}, element("legend", {}, title), element("div", { class: "settings" }, ...fields));
}

export class SettingsForm {
  readonly all: Map<string, Setting> = new Map(ROWS.map((row) => [row.name, settingFor(row)]));
  private readonly more: HTMLDetailsElement = byId("more-settings");
  private shown?: { goal: GoalName; source: Source };

  constructor(private readonly sheets: Sheets = {}) {
    this.more.ontoggle = () => this.refresh();
  }

  /** Those of the goal that is shown. */
  get serving(): Setting[] {
    return [...this.all.values()].filter(({ row }) => this.shown && serves(row, this.shown.goal, this.shown.source));
  }

  get values(): Values {
    return Object.fromEntries(this.serving.map(({ row, get }) => [row.name, get()]));
  }

  /** Every goal's values, the shown one's included. */
  saved(): Sheets {
    const sheet = this.shown && this.sheets[this.shown.goal];
    if (sheet) Object.assign(sheet.values, this.values);
    return this.sheets;
  }

  /** Shows the settings of a goal: with `values`, or else with those that it was left with or starts from. */
  arrange(goal: GoalName, source: Source, values: Values = this.leftWith(goal, source)): void {
    this.saved();
    this.shown = { goal, source };
    this.sheets[goal] = { values: { ...values }, source };
    for (const { row, field, set } of this.all.values()) {
      set(serves(row, goal, source) ? values[row.name] : undefined);
      clearError(field);
    }
    const plain = { ...GOALS[goal].plain, ...(source === "alignment" && FOR_ALIGNMENT) };
    const folded = this.serving.filter(({ row }) => !Object.values(plain).flat().includes(row.name));
    const titles = [...new Set(folded.map(({ row }) => row.group))];
    const under = (title?: string) => folded.filter(({ row }) => row.group === title).map(({ field }) => field.root);
    const named = (names: readonly string[]) =>
      names.flatMap((name) => this.serving.find(({ row }) => row.name === name)?.field.root ?? []);
    byId("folded-settings").replaceChildren(...titles.map((title) => group(title, ...under(title))));
    byId("plain-settings").replaceChildren(...Object.entries(plain).map(([title, own]) => group(title, ...named(own))));
    this.refresh();
  }

  read(): Record<string, unknown> {
    return Object.fromEntries(this.serving.map(({ row, read }) => [row.name, read()]));
  }

  /** Shows what an empty box stands for, and how many settings are changed but folded away. */
  refresh(): void {
    const filtered = this.all.get("filters")?.get() !== false;
    for (const { row, field } of this.serving) {
      if (!(field.control instanceof HTMLInputElement) || field.control.type !== "number") continue;
      const usual = row.default ?? (filtered ? row.filterDefault : undefined) ?? "";
      field.control.placeholder = this.shown?.goal === "round" ? "as before" : String(usual);
    }
    const changed = this.serving.filter(({ field, get }) => this.more.contains(field.root) && get() !== undefined);
    byId("changed-settings").textContent = changed.length > 0 && !this.more.open ? ` (${changed.length} changed)` : "";
  }

  /** A value that is still that of another source's preset gives way to this source's. */
  private leftWith(goal: GoalName, source: Source): Values {
    const [sheet, preset] = [this.saved()[goal], presetOf(goal, source)];
    if (!sheet) return preset;
    const before = presetOf(goal, sheet.source);
    const untouched = Object.keys({ ...before, ...preset }).filter((name) => sheet.values[name] === before[name]);
    return { ...sheet.values, ...Object.fromEntries(untouched.map((name) => [name, preset[name]])) };
  }
}
