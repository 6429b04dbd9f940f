import type { Source } from "../../model/source.js";
import { byteChunks, isGzip } from "./bytes.js";

/** Small enough that a loop over one piece is a short call, and that a piece's rows are never many. */
const PIECE_BYTES = 2 ** 17;
const HEAD_BYTES = 2 ** 14;
/** The start of a file is looked at several times to learn its format, so this much is inflated only once. */
const KEPT_BYTES = 2 ** 21;

/** What a file holds, inflated if need be, for readers that go over it more than once. */
export interface Content {
  head: Uint8Array;
  /** From the top. A piece is valid until the next is asked for. */
  pieces(): AsyncIterable<Uint8Array>;
}

export function joinBytes(parts: readonly Uint8Array[]): Uint8Array<ArrayBuffer> {
  const whole = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0));
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}

/** One buffer serves every piece: touching fresh memory would cost more than the parsing. */
async function* plainPieces(source: Source): AsyncIterable<Uint8Array> {
  const buffer = new Uint8Array(Math.min(PIECE_BYTES, source.size));
  for (let offset = 0; offset < source.size; offset += buffer.length) {
    yield buffer.subarray(0, await source.readInto(buffer, offset));
  }
}

function* cut(chunk: Uint8Array, from: number): Iterable<Uint8Array> {
  for (let at = from; at < chunk.length; at += PIECE_BYTES) yield chunk.subarray(at, at + PIECE_BYTES);
}

export async function openContent(source: Source): Promise<Content> {
  if (!(await isGzip(source))) return { head: await source.read(0, HEAD_BYTES), pieces: () => plainPieces(source) };
  const kept: Uint8Array[] = [];
  let keptBytes = 0;
  for await (const chunk of byteChunks(source)) {
    kept.push(chunk);
    keptBytes += chunk.length;
    if (keptBytes > KEPT_BYTES) break;
  }
  return {
    head: (kept[0]?.length >= HEAD_BYTES ? kept[0] : joinBytes(kept)).subarray(0, HEAD_BYTES),
    async *pieces() {
      for (const chunk of kept) yield* cut(chunk, 0);
      if (keptBytes <= KEPT_BYTES) return;
      let seen = keptBytes;
      for await (const chunk of byteChunks(source)) {
        yield* cut(chunk, seen);
        seen = Math.max(0, seen - chunk.length);
      }
    },
  };
}
