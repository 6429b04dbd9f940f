// The settings of the form. They come from the library's table of options, so the two cannot drift apart.
import { PrimercoverError } from "../bindings/model/errors.js";
import { appliesTo, flagOf, type OptionRow, optionRows } from "../bindings/model/option-table.js";
import { byId, element } from "../bindings/report/view/dom.js";
import { capitalised } from "../bindings/report/words.js";
import { clearError, errorLine, type Field } from "./field.js";
import { FileField } from "./file-field.js";

export interface Setting {
  name: string;
  field: Field;
  /** Undefined where the user has left it to the library. */
  read(): unknown;
}

/** The few that most people need, with a label and a hint in plainer words than the command's help. */
const PLAIN: Record<string, [label: string, hint: string]> = {
  primerLength: ["Primer length", "Shorter primers are shared more, but also bind elsewhere more"],
  maxAmplicon: ["Longest product", "In bases, primers included. Longer products need fewer primers"],
  unique: ["One product per target", "Rule out other bands from the same locus, or the whole genome"],
  filters: ["Filter out poor primers", "Skip repeats, long runs of a base and extreme GC content"],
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
  if (row.type === "switch") {
    const control = element("input", { type: "checkbox", checked: row.default === true });
    return { control, read: () => control.checked };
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
    if (row.name in PLAIN) control.defaultValue = String(usual);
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
    return { name, field, read: () => field.value };
  }
  const { control, read } = controlFor(row);
  control.id = id;
  control.dataset.flag = flag;
  control.setAttribute("aria-describedby", `${id}-hint ${id}-error`);
  const error = errorLine(id);
  const words = [element("label", { for: id }, label), element("small", { id: `${id}-hint` }, hint)];
  const field = { root: element("div", { class: "field setting" }, ...words, control, error), control, error };
  control.oninput = () => clearError(field);
  return { name, field, read };
}

function isChanged(field: Element): boolean {
  const control = field.querySelector<HTMLInputElement | HTMLSelectElement>("input, select");
  if (control instanceof HTMLSelectElement) return control.selectedIndex > 0;
  if (control?.type === "file") return field.querySelector("strong") !== null;
  return control?.type === "checkbox" ? control.checked : control?.value !== "";
}

/** Puts the settings into the form. */
export function addSettings(): Setting[] {
  const rows = optionRows().filter((row) => appliesTo(row, "design"));
  const groups = new Map<string | undefined, HTMLElement>();
  const groupOf = ({ name, group }: OptionRow): HTMLElement => {
    if (name in PLAIN) return byId("plain-settings");
    const known = groups.get(group);
    if (known) return known;
    const list = element("div", { class: "settings" });
    byId("more-settings").append(element("fieldset", {}, element("legend", {}, group), list));
    groups.set(group, list);
    return list;
  };
  const settings = rows.map((row) => {
    const setting = settingFor(row);
    groupOf(row).append(setting.field.root);
    return setting;
  });
  const filters = byId<HTMLInputElement>("option-filters");
  filters.onchange = () => {
    for (const { name, filterDefault } of rows.filter((row) => row.filterDefault !== undefined)) {
      byId<HTMLInputElement>(`option-${name}`).placeholder = filters.checked ? String(filterDefault) : "";
    }
  };
  const more = byId("more-settings");
  more.ontoggle = () => {
    // Folded away, a setting would be easy to forget.
    const changed = [...more.querySelectorAll(".field")].filter(isChanged).length;
    byId("changed-settings").textContent = changed > 0 && !more.hasAttribute("open") ? ` (${changed} changed)` : "";
  };
  return settings;
}

/** The first setting that a message names by its flag. */
export function settingNamedIn(message: string, settings: readonly Setting[]): Setting | undefined {
  const flags = message.match(/--[a-z][a-z-]+/g) ?? [];
  return flags.map((flag) => settings.find(({ field }) => field.control.dataset.flag === flag)).find(Boolean);
}
