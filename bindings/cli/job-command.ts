// What design, check and cover share: flags, files, progress, signals, output and exit codes.
import { type Command, Option } from "commander";
import { jsonPieces } from "../formats/write/json.js";
import type { OutputFile } from "../formats/write/outputs.js";
import { PrimercoverError } from "../model/errors.js";
import { type Command as CommandName, type OptionRow, optionRows } from "../model/option-table.js";
import { resolveOptions } from "../model/options.js";
import { withPaths } from "../node/paths.js";
import { affordableThreads } from "./address-space.js";
import { addTableFlags, fileFlag, watchRepeats } from "./flags.js";
import { watchSignals } from "./signals.js";
import { isTerminal, print, tableLines, tell } from "./terminal.js";

const EXIT_STRICT = 3;

export interface JobCommand<Input, Options, Result extends object> {
  name: CommandName;
  description: string;
  /** Command lines for the help. */
  examples: readonly string[];
  /** The fields of the library's input, each a flag that takes a file. */
  inputs: Record<string, { help: string; required?: true }>;
  /** The command's own options, as given to `resolveOptions`. */
  extra?: readonly OptionRow[];
  /** Refuses inputs and options that make no job, before any file is opened. */
  checkInputs?(given: Record<string, unknown>): void;
  run(input: Input, options: Options): Promise<Result>;
  /** What `--out` writes. The names are needed first, to refuse an unusable folder before the job. */
  outputs?: {
    names: readonly string[];
    /** `given` has the inputs and options as they were typed. */
    files(result: Result, given: Record<string, unknown>): Promise<OutputFile[]> | OutputFile[];
  };
  /** For standard output: the headings, then the rows. */
  table(result: Result): (string | number)[][];
  /** For standard error. Notes and warnings go before it. */
  summary(result: Result): string[];
  /** How many targets make `--strict` fail. */
  uncovered(result: Result): number;
  /** What else makes it fail, and how the help says so. */
  alsoStrict?: { help: string; fails(result: Result): boolean };
}

interface Flags extends Record<string, unknown> {
  out?: string;
  force?: true;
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

function remarks(result: object, more: readonly string[]): string[] {
  const { notes = [], warnings = [] } = result as { notes?: string[]; warnings?: string[] };
  return [...notes.map((note) => `note: ${note}`), ...[...warnings, ...more].map((warning) => `warning: ${warning}`)];
}

/** Runs the job and writes its files, with a progress bar and an ear for signals. */
async function produce<Input, Options, Result extends object>(
  job: JobCommand<Input, Options, Result>,
  input: object,
  options: object,
  { out, force, quiet }: Flags,
): Promise<{ result: Result; warnings: string[] }> {
  const folder = out === undefined ? undefined : await import("../node/output-folder.js");
  folder?.checkOutputFolder(out as string, job.outputs?.names ?? [], force);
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
    if (!folder || !job.outputs) return { result, warnings: [] };
    const files = await job.outputs.files(result, { ...input, ...options });
    return { result, warnings: await folder.writeOutputs(out as string, files, job.outputs.names, force) };
  } finally {
    bar?.clear();
    stopWatching();
  }
}

async function act<Input, Options, Result extends object>(
  job: JobCommand<Input, Options, Result>,
  flags: Flags,
  repeats: readonly string[],
): Promise<void> {
  const { out, force, json, strict, quiet, ...given } = flags;
  if (force && out === undefined) throw new PrimercoverError("UNSUPPORTED", "--force has no effect without --out");
  // No result holds these, so they are said at once, while a long job can still be stopped.
  if (!quiet) tell(repeats);
  const isInput = ([name]: [string, unknown]) => name in job.inputs;
  const input = Object.fromEntries(Object.entries(given).filter(isInput));
  const options = Object.fromEntries(Object.entries(given).filter((entry) => !isInput(entry)));
  // A later round inherits its settings, so how they combine cannot be judged before its file is read.
  if (options.from === undefined) checkOptions(options, job.name, job.extra);
  job.checkInputs?.(given);
  options.threads = affordableThreads(options.threads as number | undefined);

  const { result, warnings } = await produce(job, input, options, flags);
  if (strict && (job.uncovered(result) > 0 || job.alsoStrict?.fails(result))) process.exitCode = EXIT_STRICT;
  const heard = print(json ? jsonPieces(result) : tableLines(job.table(result)));
  if (heard && !quiet)
    tell([...remarks(result, warnings), ...job.summary(result), ...(out ? [`Results are in ${out}`] : [])]);
}

export function addJobCommand<Input, Options, Result extends object>(
  program: Command,
  job: JobCommand<Input, Options, Result>,
): Command {
  const command = program.command(job.name).description(job.description);
  for (const [name, { help, required = false }] of Object.entries(job.inputs)) {
    command.addOption(fileFlag(name, help).makeOptionMandatory(required).helpGroup("Input (- is standard input):"));
  }
  const folderFlags = [
    new Option("-o, --out <DIR>", "write the result files there"),
    new Option("--force", "with --out, replace results that have been edited"),
  ];
  const outputFlags = [
    ...(job.outputs ? folderFlags : []),
    new Option("--json", "print the result as JSON, and nothing else, on standard output"),
    new Option("--strict", `exit ${EXIT_STRICT} if anything is left uncovered${job.alsoStrict?.help ?? ""}`),
    new Option("--quiet", "no progress or summary on standard error"),
  ];
  for (const flag of outputFlags) command.addOption(flag.helpGroup("Output:"));
  addTableFlags(command, job.name, job.extra);
  command.addHelpText("after", `\nExamples:\n${job.examples.map((example) => `  ${example}`).join("\n")}`);
  const repeats = watchRepeats(command);
  return command.action((flags: Flags) => act(job, flags, repeats()));
}
