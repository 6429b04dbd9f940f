import type { Readable } from "node:stream";
import { splitRegion } from "../formats/read/position.js";
import { PrimercoverError } from "../model/errors.js";
import { isRecord } from "../model/options.js";
import { fs } from "./builtins.js";
import { FileSource } from "./file-source.js";
import { ioError } from "./io-error.js";

/** The fields of inputs and options where a string is a path. */
const FILE_FIELDS = [
  "reference",
  "targets",
  "flanks",
  "alignment",
  "genomes",
  "primers",
  "templates",
  "design",
  "keep",
  "from",
  "exclude",
  "mask",
  "avoidVariants",
  "background",
];
/** The fields whose lists may hold paths among typed regions. */
const LIST_FIELDS = ["targets", "mask"];
const STANDARD_INPUT = ["-", "/dev/stdin", "/dev/fd/0"];
const STANDARD_INPUT_NAME = "standard input";

type Fields = Record<string, unknown>;

/** Whether a word that is no typed region names a file rather than a contig: the file exists, or the word looks like one. */
export function isPath(word: string): boolean {
  return /^(?:-?$|[./\\~]|[a-z]:[/\\])|\.[a-z][a-z_]+\d?$/i.test(word) || fs.existsSync(word);
}

/** The files that one call has open. */
class OpenFiles {
  private readonly sources: FileSource[] = [];
  private readonly pipes: { put: (source: FileSource) => void; file: string; name: string }[] = [];

  /** A copy of `given` with sources for paths. Those of pipes follow in `drainPipes`. */
  open<Given>(given: Given): Given {
    if (!isRecord(given)) return given;
    const fields: Fields = { ...given };
    for (const field of FILE_FIELDS) {
      const value = fields[field];
      if (typeof value === "string" || value instanceof URL) {
        this.openPath(value, field, (source) => Object.assign(fields, { [field]: source }));
      } else if (Array.isArray(value) && LIST_FIELDS.includes(field)) fields[field] = this.openList(value, field);
    }
    return fields as Given;
  }

  private openList(given: readonly unknown[], field: string): unknown[] {
    const items = [...given];
    given.forEach((item, at) => {
      if (item instanceof URL || (typeof item === "string" && !splitRegion(item.trim()) && isPath(item))) {
        this.openPath(item, field, (source) => items.splice(at, 1, source));
      }
    });
    return items;
  }

  /** Hands the source to `put`: at once, or for a pipe when it has been drained. */
  private openPath(path: string | URL, field: string, put: (source: FileSource) => void): void {
    if (path === "") throw new PrimercoverError("INVALID_INPUT", `the path of ${field} is empty`);
    const name = STANDARD_INPUT.includes(String(path)) ? STANDARD_INPUT_NAME : String(path);
    try {
      const file = path instanceof URL ? process.getBuiltinModule("node:url").fileURLToPath(path) : path;
      const source = this.openFile(file);
      if (source) put(source);
      else if (this.pipes.some((pipe) => pipe.name === name)) {
        throw new PrimercoverError("INVALID_INPUT", "a pipe can stand for only one input", { file: name });
      } else this.pipes.push({ put, file, name });
    } catch (error) {
      throw ioError(error, name, "read it");
    }
  }

  /** Reads all pipes side by side, as one writer may feed them in any order. */
  async drainPipes(signal?: AbortSignal): Promise<void> {
    if (this.pipes.length === 0) return;
    const { openPipe, spool } = await import("./spool.js");
    const failure = new AbortController();
    const stop = signal instanceof AbortSignal ? AbortSignal.any([signal, failure.signal]) : failure.signal;
    const drains = this.pipes.map(async ({ put, file, name }) => {
      try {
        const stream: Readable = STANDARD_INPUT.includes(file) ? process.stdin : openPipe(file);
        put(this.keep(await spool(stream, name, stop)));
      } catch (error) {
        failure.abort(ioError(error, name, "read it"));
      }
    });
    await Promise.all(drains);
    failure.signal.throwIfAborted();
  }

  async close(): Promise<void> {
    await Promise.all(this.sources.map((source) => source.close()));
  }

  /** Returns undefined for a pipe. */
  private openFile(file: string): FileSource | undefined {
    if (STANDARD_INPUT.includes(file)) {
      const stats = fs.fstatSync(0);
      return stats.isFile() ? this.keep(new FileSource(STANDARD_INPUT_NAME, stats.size, 0)) : undefined;
    }
    const stats = fs.statSync(file);
    if (stats.isFIFO()) return undefined;
    if (!stats.isFile()) {
      throw new PrimercoverError("IO_ERROR", `this is a ${stats.isDirectory() ? "folder" : "device"}, not a file`, {
        file,
      });
    }
    const descriptor = fs.openSync(file, "r");
    const companion = (suffix: string) => this.openCompanion(file + suffix);
    return this.keep(new FileSource(file, fs.fstatSync(descriptor).size, descriptor, companion));
  }

  /** An index only saves time, so one that cannot be read counts as absent. */
  private openCompanion(file: string): FileSource | undefined {
    try {
      return fs.existsSync(file) ? this.openFile(file) : undefined;
    } catch {
      return undefined;
    }
  }

  private keep(source: FileSource): FileSource {
    this.sources.push(source);
    return source;
  }
}

/** Calls `run` with every path in `input` and `options` opened, and closes them after. "-" is standard input. */
export async function withPaths<Input, Options, Result>(
  input: object,
  options: object,
  run: (input: Input, options: Options) => Promise<Result>,
): Promise<Result> {
  const files = new OpenFiles();
  try {
    const opened = [files.open(input), files.open(options)];
    await files.drainPipes((options as { signal?: AbortSignal } | null)?.signal);
    return await run(opened[0] as Input, opened[1] as Options);
  } finally {
    await files.close();
  }
}
