import { PrimercoverError } from "../../model/errors.js";
import { LIMITS } from "../../model/limits.js";
import type { Source } from "../../model/source.js";
import { bgzfChunks } from "./bgzf.js";
import { rawChunks } from "./gzip.js";

/** Compression that is recognised only to be named, by its first bytes. */
const FOREIGN: [tool: string, magic: RegExp][] = [
  ["bzip2", /^BZh[1-9]1AY&SY/],
  ["xz", /^\xfd7zXZ/],
  ["zstd", /^\x28\xb5\x2f\xfd/],
];

/** Whether a file is gzip or bgzip. Throws if it is compressed in another way. */
export async function isGzip(source: Source): Promise<boolean> {
  const head = await source.read(0, 10);
  const tool = FOREIGN.find(([, magic]) => magic.test(String.fromCharCode(...head)))?.[0];
  if (tool) {
    const problem = `it is compressed with ${tool}, but only gzip and bgzip can be read. Unpack it with ${tool} -d`;
    throw new PrimercoverError("INVALID_INPUT", problem, { file: source.name });
  }
  return head[0] === 0x1f && head[1] === 0x8b;
}

/** The content of a file, inflated if it is gzip or bgzip. No chunk is empty, and the caller may keep them. */
export async function* byteChunks(source: Source): AsyncIterable<Uint8Array> {
  let total = 0;
  for await (const chunk of (await isGzip(source)) ? bgzfChunks(source) : rawChunks(source, 0)) {
    total += chunk.length;
    if (total > LIMITS.streamedBytes) {
      const problem = `it expands to more than the limit of ${LIMITS.streamedBytes / 2 ** 30} GB`;
      throw new PrimercoverError("LIMIT_EXCEEDED", problem, { file: source.name });
    }
    if (chunk.length > 0) yield chunk;
  }
}
