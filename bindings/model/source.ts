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

class ContentSource extends Source {
  readonly size: number;

  constructor(
    readonly name: string,
    private readonly content: Blob | Uint8Array,
  ) {
    super();
    this.size = content instanceof Blob ? content.size : content.length;
  }

  async readInto(into: Uint8Array, offset: number): Promise<number> {
    const { content } = this;
    const end = offset + into.length;
    const bytes =
      content instanceof Blob
        ? new Uint8Array(await content.slice(offset, end).arrayBuffer())
        : content.subarray(offset, end);
    into.set(bytes);
    return bytes.length;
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
  if (file instanceof ArrayBuffer) return new ContentSource(role, new Uint8Array(file));
  return new ContentSource("name" in file && typeof file.name === "string" ? file.name : role, file);
}
