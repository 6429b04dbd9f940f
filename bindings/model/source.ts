import { PrimercoverError } from "./errors.js";
import type { FileContent } from "./input.js";

/** A file that can be read at any offset, any number of times. Readers see every input through this. */
export abstract class Source {
  /** What messages call the file. */
  abstract readonly name: string;
  abstract readonly size: number;

  /** Fills `into`, which may be kernel memory, from `offset`. Returns the bytes read: fewer only at the end. */
  abstract readInto(into: Uint8Array, offset: number): Promise<number>;

  /** The file whose name is this one's plus `suffix`, such as its `.fai`, where there is one. */
  async companion(_suffix: string): Promise<Source | undefined> {
    return undefined;
  }

  async read(offset: number, length: number): Promise<Uint8Array<ArrayBuffer>> {
    const bytes = new Uint8Array(Math.max(0, Math.min(length, this.size - offset)));
    return bytes.subarray(0, await this.readInto(bytes, offset));
  }
}

/** What stands for a file inside the library. */
export type AnyFile = FileContent | Source;

class BytesSource extends Source {
  readonly size: number;

  constructor(
    readonly name: string,
    private readonly content: Uint8Array,
  ) {
    super();
    this.size = content.length;
  }

  async readInto(into: Uint8Array, offset: number): Promise<number> {
    const bytes = this.content.subarray(offset, offset + into.length);
    into.set(bytes);
    return bytes.length;
  }
}

/** A read of this size that follows on from the last is taken for part of a pass over the file. */
const PASS_BYTES = 2 ** 20;
/** A browser reads a File in another process, about twice as fast with a few slices under way as with one. */
const SLICES_AHEAD = 3;

class BlobSource extends Source {
  readonly size: number;
  /** Where the last read ended, its length, and the slices of that length that follow it. */
  private pass: { offset: number; length: number; slices: Promise<ArrayBuffer>[] } = {
    offset: 0,
    length: 0,
    slices: [],
  };

  constructor(
    readonly name: string,
    private readonly content: Blob,
  ) {
    super();
    this.size = content.size;
  }

  async readInto(into: Uint8Array, offset: number): Promise<number> {
    const { length } = into;
    const follows = offset === this.pass.offset && length === this.pass.length;
    const slices = follows ? this.pass.slices : [];
    const ahead = length >= PASS_BYTES && (follows || offset === 0) ? SLICES_AHEAD : 0;
    while (slices.length <= ahead) {
      const from = offset + slices.length * length;
      const slice = this.content.slice(from, from + length).arrayBuffer();
      // A failure is reported when its slice is asked for, which may be never.
      slice.catch(() => {});
      slices.push(slice);
    }
    this.pass = { offset: offset + length, length, slices: slices.slice(1) };
    const bytes = new Uint8Array(await slices[0].catch((cause) => this.unreadable(cause)));
    into.set(bytes);
    return bytes.length;
  }

  /** A browser refuses to read a file that is no longer as it was when the user chose it. */
  private unreadable(cause: unknown): never {
    const problem = "the file was changed or moved after it was chosen; choose it again";
    throw new PrimercoverError("IO_ERROR", problem, { file: this.name, cause });
  }
}

export function isFile(value: unknown): value is AnyFile {
  return (
    value instanceof Source || value instanceof Blob || value instanceof Uint8Array || value instanceof ArrayBuffer
  );
}

/** `role`, such as "targets", names content that has no name of its own. */
export function toSource(file: AnyFile, role: string): Source {
  if (file instanceof Source) return file;
  if (file instanceof ArrayBuffer) return new BytesSource(role, new Uint8Array(file));
  const name = "name" in file && typeof file.name === "string" ? file.name : role;
  return file instanceof Blob ? new BlobSource(name, file) : new BytesSource(name, file);
}
