import { PrimercoverError } from "../model/errors.js";
import { Source } from "../model/source.js";
import { fs } from "./builtins.js";
import { ioError } from "./io-error.js";

/** From this size a read goes to the thread pool and runs beside the caller; below it the hand-over costs more. */
const BACKGROUND_BYTES = 2 ** 18;
const LONGEST_READ = 2 ** 30;
const CUT_SHORT = "it became shorter while it was being read. Run again once nothing is writing to it";

/** An open regular file. */
export class FileSource extends Source {
  private readonly running: Set<Promise<number>> = new Set();
  private closed: boolean = false;

  constructor(
    readonly name: string,
    readonly size: number,
    private readonly descriptor: number,
    private readonly openCompanion?: (suffix: string) => Source | undefined,
  ) {
    super();
  }

  async readInto(into: Uint8Array, offset: number): Promise<number> {
    let filled = 0;
    try {
      // Once closed, the descriptor's number may be another file's.
      while (filled < into.length && offset + filled < this.size && !this.closed) {
        const length = Math.min(into.length - filled, this.size - offset - filled, LONGEST_READ);
        const count =
          length < BACKGROUND_BYTES
            ? fs.readSync(this.descriptor, into, filled, length, offset + filled)
            : await this.readInBackground(into.subarray(filled, filled + length), offset + filled);
        if (count === 0) throw new PrimercoverError("IO_ERROR", CUT_SHORT, { file: this.name });
        filled += count;
      }
    } catch (error) {
      throw ioError(error, this.name, "read it");
    }
    return filled;
  }

  override async companion(suffix: string): Promise<Source | undefined> {
    return this.openCompanion?.(suffix);
  }

  async close(): Promise<void> {
    this.closed = true;
    await Promise.allSettled(this.running);
    if (this.descriptor !== 0) fs.closeSync(this.descriptor);
  }

  private readInBackground(into: Uint8Array, offset: number): Promise<number> {
    const read = new Promise<number>((resolve, reject) => {
      fs.read(this.descriptor, into, 0, into.length, offset, (error, count) => {
        this.running.delete(read);
        if (error) reject(error);
        else resolve(count);
      });
    });
    this.running.add(read);
    return read;
  }
}
