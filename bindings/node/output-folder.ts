// Writes result files so that they appear whole or not at all, and never in the place of a file that is not ours.
//
// Files are first written to a hidden folder inside the output folder, then renamed into place in one synchronous
// step that no signal handler can come between. A ledger holds the size and CRC-32 of each file written: a file that
// is not in it, or has changed since, is the user's.
import type { OutputFile } from "../formats/write/outputs.js";
import { PrimercoverError } from "../model/errors.js";
import { Job } from "../model/job.js";
import { fs, path } from "./builtins.js";
import { errorCode, ioError } from "./io-error.js";

const LEDGER = ".primercover";
const LEDGER_TITLE = "# Files that primercover wrote here and may replace: size, CRC-32, name.";
const STAGING = ".primercover-unfinished-";
const DESIGN = "design.json";
/** What `check` writes. Beside a design, it passes for a check of that design. */
const CHECKS = ["check.json", "products.bed"];

/** Folders to remove if the process has to end now. */
const unfinished = new Set<() => void>();

export function discardUnfinished(): void {
  for (const discard of unfinished) discard();
}

class Fingerprint {
  private size: number = 0;
  private crc: number = 0;

  add(bytes: Uint8Array): void {
    this.size += bytes.length;
    if (bytes.length > 0) this.crc = process.getBuiltinModule("node:zlib").crc32(bytes, this.crc);
  }

  entry(name: string): string {
    return `${this.size} ${this.crc.toString(16).padStart(8, "0")} ${name}`;
  }
}

function using<T>(descriptor: number, work: (descriptor: number) => T): T {
  try {
    return work(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}

function entryOf(folder: string, name: string): string {
  const fingerprint = new Fingerprint();
  const buffer = Buffer.allocUnsafe(2 ** 20);
  using(fs.openSync(path.join(folder, name), "r"), (descriptor) => {
    for (let count = fs.readSync(descriptor, buffer); count > 0; count = fs.readSync(descriptor, buffer)) {
      fingerprint.add(buffer.subarray(0, count));
    }
  });
  return fingerprint.entry(name);
}

function refuse(file: string, problem: string, advice: string = "move it, or write somewhere else"): never {
  throw new PrimercoverError("IO_ERROR", `${problem}, so it is left alone; ${advice}`, { file });
}

function readLedger(folder: string): string[] {
  const file = path.join(folder, LEDGER);
  const stats = fs.lstatSync(file, { throwIfNoEntry: false });
  if (!stats) return [];
  const [title, ...entries] = stats.isFile() && stats.size < 2 ** 24 ? fs.readFileSync(file, "utf8").split("\n") : [];
  if (title !== LEDGER_TITLE) refuse(file, "primercover did not write this");
  return entries.filter(Boolean);
}

function nameOf(entry: string): string {
  return entry.replace(/^\S+ \S+ /, "");
}

/** The ledger's entries, once it is certain that none of `names` is taken by a file that is not ours. */
function claim(folder: string, names: readonly string[], force: boolean): string[] {
  const entries = readLedger(folder);
  for (const name of names) {
    const file = path.join(folder, name);
    const stats = fs.lstatSync(file, { throwIfNoEntry: false });
    if (!stats) continue;
    const listed = entries.filter((entry) => nameOf(entry) === name);
    if (listed.length === 0 || !stats.isFile()) refuse(file, "primercover did not write this");
    if (force || listed.includes(entryOf(folder, name))) continue;
    refuse(file, "this has changed since primercover wrote it", "move it, or replace it with --force");
  }
  return entries;
}

/** Refuses a folder that these files could not be written to, and leaves no trace. For use before a long job. */
export function checkOutputFolder(folder: string, names: readonly string[], force: boolean = false): void {
  if (folder === "") throw new PrimercoverError("INVALID_OPTION", "the output folder's name is empty");
  try {
    let existing = path.resolve(folder);
    // A drive that is not there is its own parent, and then the next step fails.
    while (!fs.lstatSync(existing, { throwIfNoEntry: false }) && existing !== path.dirname(existing)) {
      existing = path.dirname(existing);
    }
    if (!fs.statSync(existing).isDirectory()) {
      throw new PrimercoverError("IO_ERROR", "cannot write results there: it is a file, not a folder", {
        file: folder,
      });
    }
    claim(folder, names, force);
    fs.rmdirSync(fs.mkdtempSync(path.join(existing, STAGING)));
  } catch (error) {
    throw ioError(error, folder, "write results there");
  }
}

async function writeFile(folder: string, { name, chunks, pieces = chunks }: OutputFile): Promise<string> {
  const fingerprint = new Fingerprint();
  const pace = new Job();
  const descriptor = fs.openSync(path.join(folder, name), "wx");
  try {
    for (const piece of pieces()) {
      const bytes = typeof piece === "string" ? Buffer.from(piece) : piece;
      fingerprint.add(bytes);
      fs.writeFileSync(descriptor, bytes);
      await pace.yield();
    }
    // Some file systems report a full disk only now.
    fs.fdatasyncSync(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
  return fingerprint.entry(name);
}

/** The checks that a new design outdates. One goes with the design that it lay beside, unless the user has changed it. */
function outdated(folder: string, earlier: string[], written: readonly string[]): { name: string; goes: boolean }[] {
  const design = written.find((entry) => nameOf(entry) === DESIGN);
  if (!design || earlier.includes(design)) return [];
  const replaces = earlier.some((entry) => nameOf(entry) === DESIGN);
  return CHECKS.filter((name) => fs.lstatSync(path.join(folder, name), { throwIfNoEntry: false })?.isFile()).map(
    (name) => ({ name, goes: replaces && earlier.includes(entryOf(folder, name)) }),
  );
}

/** Moves the staged files into place, or on any failure puts the earlier ones back. Returns warnings. */
function swap(staging: string, folder: string, own: string[], written: readonly string[], force: boolean): string[] {
  const earlier = claim(folder, own, force);
  const checks = outdated(folder, earlier, written);
  const names = [...own, ...checks.filter(({ goes }) => goes).map(({ name }) => name)];
  const untouched = earlier.filter((entry) => !names.includes(nameOf(entry)));
  const [fresh, old] = [path.join(staging, "new"), path.join(staging, "old")];
  fs.writeFileSync(path.join(fresh, LEDGER), `${[LEDGER_TITLE, ...untouched, ...written].join("\n")}\n`);
  const moves: [from: string, to: string][] = [];
  const move = (name: string, from: string, to: string) => {
    fs.renameSync(path.join(from, name), path.join(to, name));
    moves.unshift([path.join(to, name), path.join(from, name)]);
  };
  try {
    // Old files leave before new ones come, so that even a kill in between leaves no mix of two designs.
    for (const name of [...names, LEDGER]) if (fs.existsSync(path.join(folder, name))) move(name, folder, old);
    for (const name of [LEDGER, ...written.map(nameOf).reverse()]) move(name, fresh, folder);
  } catch (error) {
    for (const [from, to] of moves) fs.renameSync(from, to);
    throw error;
  }
  return checks.map(({ name, goes }) => {
    const fate = goes ? "was removed with the design that it was made for" : "is older than this design";
    return `${path.join(folder, name)} ${fate}; run check again.`;
  });
}

/** Removes `folder` and its parents up to `topmost`, as far as they are empty. */
function removeEmpty(folder: string, topmost: string): void {
  try {
    for (let at = folder; at.length >= topmost.length; at = path.dirname(at)) fs.rmdirSync(at);
  } catch (error) {
    if (!["ENOTEMPTY", "EEXIST", "ENOENT"].includes(errorCode(error) ?? "")) throw error;
  }
}

/**
 * `superseded` names files of an earlier run that would pass for part of this one, and are removed if they are ours.
 * With `force`, a result that has been edited still counts as ours. Returns warnings.
 */
export async function writeOutputs(
  folder: string,
  files: readonly OutputFile[],
  superseded: readonly string[] = [],
  force: boolean = false,
): Promise<string[]> {
  const absolute = path.resolve(folder);
  let created: string | undefined;
  let staging: string | undefined;
  const discard = () => {
    if (staging) fs.rmSync(staging, { recursive: true, force: true });
    if (created) removeEmpty(absolute, created);
  };
  unfinished.add(discard);
  try {
    created = fs.mkdirSync(absolute, { recursive: true });
    staging = fs.mkdtempSync(path.join(absolute, STAGING));
    for (const part of ["new", "old"]) fs.mkdirSync(path.join(staging, part));
    const written: string[] = [];
    for (const file of files) written.push(await writeFile(path.join(staging, "new"), file));
    const names = [...new Set([...superseded, ...files.map(({ name }) => name)])];
    const warnings = files.flatMap(({ name, warning }) => [warning?.() ?? []].flat().map((text) => `${name}: ${text}`));
    return [...warnings, ...swap(staging, folder, names, written, force)];
  } catch (error) {
    throw ioError(error, folder, "write results there");
  } finally {
    unfinished.delete(discard);
    discard();
  }
}
