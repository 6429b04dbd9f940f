// What design, check and cover share: flags, files, progress, signals, output and exit codes.
import { type Command, Option } from "commander";
import { jsonPieces } from "../formats/write/json.js";
import type { OutputFile } from "../formats/write/outputs.js";
import { type Command as CommandName, type OptionRow, optionRows } from "../model/option-table.js";
import { resolveOptions } from "../model/options.js";
import { withPaths } from "../node/paths.js";
import { affordableThreads } from "./address-space.js";
import { addTableFlags, fileFlag } from "./flags.js";
import { watchSignals } from "./signals.js";
import { isTerminal, print, tableLines, tell } from "./terminal.js";

const EXIT_UNCOVERED = 3;

export interface JobCommand<Input, Options, Result extends object> {
  name: CommandName;
  description: string;
  /** Command lines for the help. */
  examples: readonly string[];
  /** The fields of the library's input, each a flag that takes a file. */
  inputs: Record<string, { help: string; required?: true }>;
  /** The command's own options, as given to `resolveOptions`. */
  extra?: readonly OptionRow[];
  /** Refuses a set of inputs that makes no job, before any is opened. */
  checkInputs?(given: Record<string, unknown>): void;
  run(input: Input, options: Options): Promise<Result>;
  /** What `--out` writes. The names are needed first, to refuse an unusable folder before the job. */
  outputs?: { names: readonly string[]; files(result: Result): Promise<OutputFile[]> | OutputFile[] };
  /** For standard output: the headings, then the rows. */
  table(result: Result): (string | number)[][];
  /** For standard error. Notes and warnings are added to it. */
  summary(result: Result): string[];
  /** How many targets make `--strict` fail. */
  uncovered(result: Result): number;
}

interface Flags extends Record<string, unknown> {
  out?: string;
  json?: true;
  strict?: true;
  quiet?: true;
}

/** Checks the options before any file is opened, as a pipe may take long to fill. */
function checkOptions(options: Record<string, unknown>, name: CommandName, extra?: readonly OptionRow[]): void {
  const files = optionRows(extra).filter((row) => row.type === "file" && options[row.name] !== undefined);
  const standIns = Object.fromEntries(files.map((row) => [row.name, new Uint8Array()]));
  resolveOptions({ ...options, ...standIns }, name, extra);
}

function remarks(result: object): string[] {
  const { notes = [], warnings = [] } = result as { notes?: string[]; warnings?: string[] };
  return [...notes.map((note) => `note: ${note}`), ...warnings.map((warning) => `warning: ${warning}`)];
}

/** Runs the job and writes its files, with a progress bar and an ear for signals. */
async function produce<Input, Options, Result extends object>(
  job: JobCommand<Input, Options, Result>,
  input: object,
  options: object,
  { out, quiet }: Flags,
): Promise<Result> {
  const folder = out === undefined ? undefined : await import("../node/output-folder.js");
  folder?.checkOutputFolder(out as string, job.outputs?.names ?? []);
  const watched = !quiet && isTerminal(2) && process.env.TERM !== "dumb";
  const bar = watched ? (await import("./progress.js")).progressBar() : undefined;
  const controller = new AbortController();
  const interrupt = () => {
    bar?.clear();
    if (!quiet) tell(["Stopping; press Ctrl-C again to end at once."]);
    controller.abort();
  };
  const stopWatching = watchSignals(interrupt, () => {
    bar?.clear();
    folder?.discardUnfinished();
  });
  try {
    const result = await withPaths(input, { ...options, signal: controller.signal, onProgress: bar?.show }, job.run);
    bar?.clear();
    if (job.outputs) await folder?.writeOutputs(out as string, await job.outputs.files(result), job.outputs.names);
    return result;
  } finally {
    bar?.clear();
    stopWatching();
  }
}

async function act<Input, Options, Result extends object>(
  job: JobCommand<Input, Options, Result>,
  flags: Flags,
): Promise<void> {
  const { out, json, strict, quiet, ...given } = flags;
  const isInput = ([name]: [string, unknown]) => name in job.inputs;
  const input = Object.fromEntries(Object.entries(given).filter(isInput));
  const options = Object.fromEntries(Object.entries(given).filter((entry) => !isInput(entry)));
  checkOptions(options, job.name, job.extra);
  job.checkInputs?.(input);
  options.threads = affordableThreads(options.threads as number | undefined);

  const result = await produce(job, input, options, flags);
  if (strict && job.uncovered(result) > 0) process.exitCode = EXIT_UNCOVERED;
  const heard = print(json ? jsonPieces(result) : tableLines(job.table(result)));
  if (heard && !quiet) tell([...remarks(result), ...job.summary(result), ...(out ? [`Results are in ${out}`] : [])]);
}

export function addJobCommand<Input, Options, Result extends object>(
  program: Command,
  job: JobCommand<Input, Options, Result>,
): Command {
  const command = program.command(job.name).description(job.description);
  for (const [name, { help, required = false }] of Object.entries(job.inputs)) {
    command.addOption(fileFlag(name, help).makeOptionMandatory(required).helpGroup("Input (- is standard input):"));
  }
  const outputFlags = [
    ...(job.outputs ? [new Option("--out <DIR>", "write the result files there")] : []),
    new Option("--json", "print the result as JSON, and nothing else, on standard output"),
    new Option("--strict", `exit ${EXIT_UNCOVERED} if anything is left uncovered`),
    new Option("--quiet", "no progress or summary on standard error"),
  ];
  for (const flag of outputFlags) command.addOption(flag.helpGroup("Output:"));
  addTableFlags(command, job.name, job.extra);
  command.addHelpText("after", `\nExamples:\n${job.examples.map((example) => `  ${example}`).join("\n")}`);
  return command.action((flags: Flags) => act(job, flags));
}
