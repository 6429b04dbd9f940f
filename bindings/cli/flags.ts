// The command's flags, made from the table of options.
import { type Command, Option } from "commander";
import { splitRegion } from "../formats/read/position.js";
import { PrimercoverError } from "../model/errors.js";
import { appliesTo, type Command as CommandName, flagOf, type OptionRow, optionRows } from "../model/option-table.js";
import { fs } from "../node/builtins.js";
import { isPath } from "../node/paths.js";
import { IMPLIED_SWITCHES } from "../report/words.js";

/** Flags that take either a file or the items themselves, and how to tell an item. */
const TYPED: Record<string, (word: string) => boolean> = {
  targets: isRegion,
  mask: isRegion,
  primers: isPrimer,
  keep: isPrimer,
  // A word may also be the name of a primer of --keep or --from.
  exclude: (word) => isPrimer(word) || !isPath(word),
};

const SHORT: Record<string, string> = { reference: "-r, ", targets: "-t, " };
/** Flags whose values add up when they are given again, besides those that take a file. */
const REPEATABLE = ["alias", "contig"];

const DEFAULT_LENGTH = optionRows([]).find(({ name }) => name === "primerLength")?.default;

function isRegion(word: string): boolean {
  return splitRegion(word) !== undefined;
}

function isPrimer(word: string): boolean {
  return /^[ACGTURYSWKMBDHVNI]{4,}$/i.test(word);
}

function invalid(problem: string): never {
  throw new PrimercoverError("INVALID_OPTION", problem);
}

/** What is no number stays text, for the table's own check to refuse. */
function toNumber(text: string): number | string {
  return /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(text) ? Number(text) : text;
}

function addAlias(text: string, earlier: Record<string, string> = {}): Record<string, string> {
  const [, from, to] = /^([^=]+)=(.+)$/.exec(text) ?? invalid(`--alias must be A=B, not ${JSON.stringify(text)}`);
  if (Object.hasOwn(earlier, from) && earlier[from] !== to) invalid(`--alias gives ${from} two names`);
  return { ...earlier, [from]: to };
}

/** Adds a word of the command line to a file flag's value: one path, or a list of typed items and, for regions, paths. */
function addFile(name: string, text: string, earlier?: string | string[]): string | string[] {
  const isItem = TYPED[name];
  // A comma parts two regions only where a contig follows it; elsewhere it groups digits.
  const words = text.trim().split(isItem === isRegion ? /,?\s+|;\s*|,(?=[^,:]+:)/ : /[\s,;]+/);
  const typed = isItem && words.every(isItem) && !fs.existsSync(text);
  if (earlier === undefined && (typed || name !== "targets" || isPath(text))) return typed ? words : text;
  if (isItem === isRegion) return [earlier ?? [], typed ? words : text].flat();
  if (typed && Array.isArray(earlier)) return [...earlier, ...words];
  return invalid(`${flagOf(name)} takes one file, but was also given ${JSON.stringify(text)}`);
}

export function fileFlag(name: string, help: string, value: string = "FILE"): Option {
  const many = TYPED[name] ? "..." : "";
  return new Option(`${SHORT[name] ?? ""}${flagOf(name)} <${value}${many}>`, help).argParser<string | string[]>(
    (text, earlier) => addFile(name, text, earlier),
  );
}

function describe(row: OptionRow): string {
  const fallback = row.filterDefault ?? row.default;
  const choices = row.type === "choice" ? `: ${row.choices.join(", ")}` : "";
  return `${row.help}${choices}${fallback === undefined ? "" : ` (default ${fallback})`}`;
}

/** Commander is given no defaults and checks no values: the library does both, for its own callers too. */
function flagFor(row: OptionRow): Option {
  if (row.type === "file") return fileFlag(row.name, row.help);
  if (row.type === "switch") return new Option(flagOf(row.name).replace("--", row.default ? "--no-" : "--"), row.help);
  const short = row.short ? `-${row.short}, ` : "";
  const option = new Option(`${short}${flagOf(row.name)} <${row.value ?? "VALUE"}>`, describe(row));
  if (row.type === "names") return option.argParser(addAlias);
  return row.type === "integer" || row.type === "number" ? option.argParser(toNumber) : option;
}

export function addTableFlags(command: Command, name: CommandName, extra: readonly OptionRow[] = []): void {
  for (const row of optionRows(extra)) {
    if (!appliesTo(row, name)) continue;
    const flags = [flagFor(row)];
    if (IMPLIED_SWITCHES.includes(row.name))
      flags.push(new Option(flagOf(row.name).replace("--", "--no-"), `the opposite of ${flagOf(row.name)}`));
    for (const flag of flags) command.addOption(flag.helpGroup(`${row.group ?? "Design"}:`));
  }
}

/** Listens to the flags that `command` has now. Once it has parsed, the function warns of each that has no effect. */
export function watchRepeats(command: Command): () => string[] {
  const given = new Map<string, string[]>();
  for (const option of command.options) {
    const name = option.attributeName();
    if (option.variadic || REPEATABLE.includes(name)) continue;
    command.on(`option:${option.name()}`, (value?: string) => {
      given.set(name, [...(given.get(name) ?? []), value === undefined ? `${option.long}` : `${option.long} ${value}`]);
    });
  }
  return () => {
    const warnings = [...given]
      .filter(([, uses]) => uses.length > 1)
      .map(([name, uses]) => {
        const times = uses.length === 2 ? "twice" : `${uses.length} times`;
        return `warning: ${flagOf(name)} was given ${times}; the last one counts: ${uses.at(-1)}`;
      });
    // Stored settings hold both, so the library lets the default length pass. Here it was typed.
    if (given.has("tm") && command.opts().primerLength === DEFAULT_LENGTH) {
      warnings.push(
        "warning: -k (--primer-length) has no effect beside --tm; --min-length and --max-length set the lengths",
      );
    }
    return warnings;
  };
}
