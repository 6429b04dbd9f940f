// Inflates where there is no zlib. Browsers' DecompressionStream stops after one member, so fflate does the work;
// it ignores checksums, which are therefore verified here.
import { Gunzip, gunzipSync } from "fflate";
import type { Source } from "../../model/source.js";
import { damaged, rawChunks } from "./gzip.js";

/** Deflate expands at most a thousandfold, so this bounds what one step holds. */
const STEP_BYTES = 2 ** 16;
const TRAILER_BYTES = 8;
const UNEXPECTED_EOF = 0;

const CRC_TABLE = Int32Array.from({ length: 256 }, (_, byte) => {
  let crc = byte;
  for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  return crc;
});

function crc32(bytes: Uint8Array, before: number): number {
  let crc = ~before;
  for (let at = 0; at < bytes.length; at++) crc = CRC_TABLE[(crc ^ bytes[at]) & 255] ^ (crc >>> 8);
  return ~crc;
}

function agrees(trailer: Uint8Array, crc: number, size: number): boolean {
  const view = new DataView(trailer.buffer, trailer.byteOffset);
  return trailer.length >= TRAILER_BYTES && view.getInt32(0, true) === crc && view.getInt32(4, true) === (size | 0);
}

/** Inflates one whole member into `out`, which has the size that the member declares. */
export function inflateMember(member: Uint8Array, out: Uint8Array<ArrayBuffer>): void {
  gunzipSync(member, { out });
  if (!agrees(member.subarray(-TRAILER_BYTES), crc32(out, 0), out.length)) throw new Error("wrong checksum");
}

export async function* portableGzipChunks(source: Source, from: number): AsyncIterable<Uint8Array> {
  const chunks: Uint8Array[] = [];
  const ended: { end: number; crc: number; size: number }[] = [];
  let [crc, size] = [0, 0];
  const gunzip = new Gunzip((chunk) => {
    crc = crc32(chunk, crc);
    size += chunk.length;
    chunks.push(chunk);
  });
  gunzip.onmember = (offset) => {
    ended.push({ end: from + offset, crc, size });
    [crc, size] = [0, 0];
  };
  let offset = from;
  for await (const input of rawChunks(source, from, STEP_BYTES)) {
    offset += input.length;
    try {
      gunzip.push(input, offset >= source.size);
    } catch (cause) {
      throw damaged(source, (cause as { code?: number }).code === UNEXPECTED_EOF ? "cut off" : "corrupt", cause);
    }
    if (offset >= source.size) ended.push({ end: source.size, crc, size });
    for (const member of ended.splice(0)) {
      const trailer = await source.read(Math.max(0, member.end - TRAILER_BYTES), TRAILER_BYTES);
      // fflate does not miss a last trailer that is short or absent, so a wrong one may be either.
      const how = member.end === source.size ? "cut off or corrupt" : "corrupt";
      if (!agrees(trailer, member.crc, member.size)) throw damaged(source, how);
    }
    yield* chunks.splice(0);
  }
}
