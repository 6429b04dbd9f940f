// Inflates where there is no zlib. Browsers' DecompressionStream stops after one member, so fflate does the work.
// It ignores checksums, which are therefore worked out here.
import { gunzipSync, Inflate } from "fflate";

/** Deflate expands at most a thousandfold, so this bounds what one step holds. */
const STEP_BYTES = 2 ** 16;

const CRC_TABLE = Int32Array.from({ length: 256 }, (_, byte) => {
  let crc = byte;
  for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  return crc;
});

export function crc32(bytes: Uint8Array, before: number = 0): number {
  let crc = ~before;
  for (let at = 0; at < bytes.length; at++) crc = CRC_TABLE[(crc ^ bytes[at]) & 255] ^ (crc >>> 8);
  return ~crc >>> 0;
}

/** Inflates one whole member into `out`, which has the size that the member declares. */
export function inflateMember(member: Uint8Array, out: Uint8Array<ArrayBuffer>): void {
  gunzipSync(member, { out });
  const stated = new DataView(member.buffer, member.byteOffset).getUint32(member.length - 8, true);
  if (stated !== crc32(out)) throw new Error("wrong checksum");
}

/** fflate does not publish where a stream ended, so these fields of its own are read. The tests would show a change. */
interface Progress {
  /** `f`: the last block has begun. `l`: a block is open. `p`: the bits that were taken of the first byte left. */
  s: { f?: number; l?: unknown; p: number };
  /** The input that is left. */
  p: Uint8Array;
}

/** Inflates one raw stream from the start of `input`. Returns how many bytes it took, or undefined if they ran out. */
export async function* inflate(input: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array, number | undefined> {
  const chunks: Uint8Array[] = [];
  const stream = new Inflate((chunk) => chunks.push(chunk));
  let given = 0;
  for await (const bytes of input) {
    for (let at = 0; at < bytes.length; at += STEP_BYTES) {
      const step = bytes.subarray(at, at + STEP_BYTES);
      stream.push(step);
      given += step.length;
      yield* chunks.splice(0);
      const { s: state, p: left } = stream as unknown as Progress;
      if (state.f && !state.l) return given - left.length + Math.sign(state.p);
    }
  }
}
