// One setting of the form, made from its row in the library's table of options so that the two cannot drift apart.
import { PrimercoverError } from "../bindings/model/errors.js";
import { flagOf, type OptionRow } from "../bindings/model/option-table.js";
import { element } from "../bindings/report/view/dom.js";
import { withFlags } from "../bindings/report/view/flags.js";
import { capitalised, IMPLIED_SWITCHES } from "../bindings/report/words.js";
import { clearError, errorLine, type Field } from "./field.js";
import { FileField } from "./file-field.js";
import { hintFor, labelFor } from "./labels.js";

/** What a control holds. Undefined leaves the setting to the library. */
export type Typed = string | boolean | File | undefined;
export type Values = Record<string, Typed>;

export interface Setting {
  row: OptionRow;
  field: Field;
  get(): Typed;
  set(typed: Typed): void;
  /** As the library takes it. */
  read(): unknown;
}

type Control = Omit<Setting, "row" | "field"> & { control: HTMLElement };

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

/** An adapter as papers and vendors print it: in groups, between 5′- and -3′, or the other way round. */
export function adapter(text: string): string {
  const [, firstEnd, bases] =
    /^(?:([53])['′’‘´]?)?(.*?)(?:[53]['′’‘´]?)?$/.exec(text.replace(/[\s\p{Pd}]/gu, "")) ?? [];
  return firstEnd === "3" ? [...bases].reverse().join("") : bases;
}

/** Names that stand one to a line may hold spaces. */
function names(text: string): string[] {
  const words = text.split(text.includes("\n") ? /\n|,\s/ : /[\s,;]+/);
  return words.map((word) => word.trim()).filter(Boolean);
}

/** What to put in a control so that it reads as the value of an option. */
export function asTyped(value: unknown): Typed {
  if (value === undefined || typeof value === "boolean" || value instanceof File) return value;
  if (Array.isArray(value)) return value.map((name) => `${name}\n`).join("");
  if (typeof value !== "object") return String(value);
  return Object.entries(value ?? {})
    .map((pair) => pair.join("="))
    .join(", ");
}

function holdingText(control: HTMLElement & { value: string }, parse: (text: string) => unknown = String): Control {
  return {
    control,
    get: () => (control.value.trim() ? control.value : undefined),
    set: (typed) => {
      control.value = String(typed ?? "");
    },
    read: () => (control.value.trim() ? parse(control.value) : undefined),
  };
}

function menu(choices: Record<string, string>): HTMLSelectElement {
  return element("select", {}, ...Object.entries(choices).map(([value, words]) => element("option", { value }, words)));
}

function controlFor(row: OptionRow): Control {
  if (IMPLIED_SWITCHES.includes(row.name)) {
    return holdingText(menu({ "": "automatic", true: "on", false: "off" }), (state) => state === "true");
  }
  if (row.type === "switch") {
    const control = element("input", { type: "checkbox", checked: row.default === true });
    const get = () => (control.checked === control.defaultChecked ? undefined : control.checked);
    const set = (typed: Typed) => {
      control.checked = Boolean(typed ?? control.defaultChecked);
    };
    return { control, get, set, read: get };
  }
  if (row.type === "choice") {
    const unset = String(row.default ?? (row.name === "unique" ? "not required" : "automatic"));
    const others = row.choices.filter((choice) => choice !== row.default).map((choice) => [choice, choice]);
    const box = holdingText(menu({ "": unset, ...Object.fromEntries(others) }));
    return { ...box, set: (typed) => box.set(typed === row.default ? undefined : typed) };
  }
  if (row.type === "integer" || row.type === "number") {
    const step = row.type === "number" ? "any" : 1;
    const control = element("input", { type: "number", min: row.min, max: row.max, step });
    // Text that is no number reads as empty, and must be refused rather than taken for the default.
    const read = () => (control.value || control.validity.badInput ? control.valueAsNumber : undefined);
    return { ...holdingText(control), read };
  }
  const verbatim = { spellcheck: "false", autocapitalize: "off" };
  if (row.type === "dna" || row.type === "words") {
    return holdingText(element("textarea", { rows: 2, ...verbatim }), row.type === "dna" ? adapter : names);
  }
  const box = element("input", { type: "text", placeholder: row.type === "names" && "A=B, C=D", ...verbatim });
  return holdingText(box, row.type === "names" ? aliases : (text) => text.trim());
}

export function settingFor(row: OptionRow): Setting {
  const { name } = row;
  const [id, label, unit] = [`option-${name}`, labelFor(name), UNITS[row.value ?? ""]];
  const help = capitalised(row.help.replace(/\bN\b(?!,)/, "this many")) + (unit ? ` (${unit})` : "");
  // The flag is for those who go on to the command.
  const flag = row.default === true ? `off: ${flagOf(name).replace("--", "--no-")}` : flagOf(name);
  const hint = element("span", {}, withFlags(hintFor(name) ?? help), " ", element("code", {}, flag));
  if (row.type === "file") {
    const field = new FileField({ id, label, hint });
    const get = () => field.value;
    return { row, field, get, set: (typed) => field.set(typed as File | undefined), read: get };
  }
  const { control, ...access } = controlFor(row);
  control.id = id;
  control.setAttribute("aria-describedby", `${id}-hint ${id}-error`);
  const error = errorLine(id);
  const words = [element("label", { for: id }, label), element("small", { id: `${id}-hint` }, hint)];
  const field = { root: element("div", { class: "field setting" }, ...words, control, error), control, error };
  control.oninput = () => clearError(field);
  return { row, field, ...access };
}
