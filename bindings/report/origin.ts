// What a design was made from, and the command that makes it again. Names of files are no part of a result, which is
// the same however its inputs were saved, so they come beside it.
import type { InputNames } from "../model/input.js";
import { flagOf } from "../model/option-table.js";
import { resolveOptions } from "../model/options.js";
import type { DesignResult } from "../model/result.js";
import type { Settings } from "../model/settings.js";

export type Role = keyof InputNames;

export interface Origin {
  /** An input whose name is not known has no words. */
  inputs: { role: Role; words: readonly string[] }[];
  /** For a POSIX shell. A word in capitals stands for each input that has no name. */
  command: string;
}

/** A path that meant something only to the process that was given it. */
const PIPE = /^(-|\/dev\/stdin|\/(dev|proc\/self)\/fd\/\d+)$/;

function shellWord(word: string): string {
  if (/^[\w.,:/+@%-][\w.,:/+@%=-]*$/.test(word)) return word;
  if (!/\p{Cc}/u.test(word)) return `'${word.replaceAll("'", "'\\''")}'`;
  // Pasted as they are, control characters would act on the terminal.
  const octal = (char: string) =>
    Array.from(new TextEncoder().encode(char), (byte) => `\\${byte.toString(8).padStart(3, "0")}`).join("");
  return `$'${word.replace(/[\p{Cc}'\\!]/gu, octal)}'`;
}

function resolved(options: object): Record<string, unknown> | undefined {
  try {
    return { ...resolveOptions(options, "design") };
  } catch {
    return undefined;
  }
}

/** The settings less those that the rest imply. All stay where they do not resolve, as another release's may not. */
function needed(settings: Settings, inputs: Origin["inputs"]): Record<string, unknown> {
  const options = inputs.filter(({ role }) => !["reference", "targets", "flanks", "alignment"].includes(role));
  const files = Object.fromEntries(options.map(({ role }) => [role, new Uint8Array()]));
  const whole = resolved({ ...settings, ...files });
  let kept: Record<string, unknown> = { ...settings };
  if (!whole) return kept;
  // A setting may be implied only once another has gone, so each is tried twice.
  const names = Object.keys(settings).reverse();
  for (const name of [...names, ...names]) {
    const { [name]: _, ...rest } = kept;
    const without = resolved({ ...rest, ...files });
    const same = (key: string) => JSON.stringify(without?.[key]) === JSON.stringify(whole[key]);
    if (Object.keys({ ...whole, ...without }).every(same)) kept = rest;
  }
  return kept;
}

function flagWords([name, value]: [string, unknown]): string[] {
  const flag = flagOf(name);
  if (typeof value === "boolean") return [value ? flag : flag.replace("--", "--no-")];
  if (Array.isArray(value)) return value.length > 0 ? [flag, ...value] : [];
  const values = typeof value === "object" ? Object.entries(value ?? {}).map((pair) => pair.join("=")) : [value];
  return values.flatMap((each) => [flag, String(each)]);
}

/** The inputs that are named, and those that have left a trace in the result. */
function inputsOf({ summary, filters, round, variation, settings }: DesignResult, names: InputNames): Origin["inputs"] {
  const removed = filters?.removed ?? {};
  const flanks = Boolean(summary.fromFlanks ?? names.flanks);
  const traced: Record<Role, boolean> = {
    reference: !flanks && !variation,
    targets: !flanks && !round && !(variation && settings.tile),
    flanks,
    alignment: variation !== undefined,
    background: summary.backgroundProducts !== undefined,
    from: round !== undefined,
    keep: summary.newPrimerCount !== undefined && !round,
    // A later round excludes the primers that failed, with no file.
    exclude: round ? round.files.includes("exclude") : "excluded" in removed,
    mask: "mask" in removed,
    avoidVariants: "variant" in removed,
  };
  const roles = (Object.keys(traced) as Role[]).filter((role) => traced[role] || names[role] !== undefined);
  const named = (word: unknown): word is string => typeof word === "string" && !PIPE.test(word);
  return roles.map((role) => ({ role, words: [names[role]].flat().filter(named) }));
}

/** The settings that were chosen, as far as a result shows: those that do not follow from the others. */
export function chosenSettings(result: DesignResult): Record<string, unknown> {
  return needed(result.settings, inputsOf(result, {}));
}

export function originOf(result: DesignResult, names: InputNames = {}): Origin {
  const inputs = inputsOf(result, names);
  const inputWords = inputs.flatMap(({ role, words }) => {
    const flag = flagOf(role);
    return [flag, ...(words.length > 0 ? words : [flag.slice(2).toUpperCase()])];
  });
  // A later round that was told to go back to a default would inherit the earlier value if its command left that out.
  const told = Object.entries(result.settings).filter(([name]) => result.round && names[name as Role] !== undefined);
  const settingWords = Object.entries({ ...needed(result.settings, inputs), ...Object.fromEntries(told) }).flatMap(
    flagWords,
  );
  const words = ["primercover", "design", ...inputWords, ...settingWords, "--out", "results"];
  return { inputs, command: words.map(shellWord).join(" ") };
}
