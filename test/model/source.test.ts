import { expect, test } from "vitest";
import { toSource } from "../../bindings/model/source.js";
import { randomInt, seededRandom } from "../support/dna.js";

const MB = 2 ** 20;
const random = seededRandom(1);
const BYTES = Buffer.from(Uint32Array.from({ length: 1.6 * MB }, () => random() * 2 ** 32).buffer);

/** A Blob that logs where each slice starts, and cannot be read from `broken` on. */
function watchedBlob(broken = Infinity) {
  const [blob, starts] = [new Blob([BYTES]), []];
  const slice = (from, to) => {
    if (from < blob.size) starts.push(from);
    return from < broken ? blob.slice(from, to) : { arrayBuffer: () => Promise.reject(new Error("gone")) };
  };
  return { source: toSource(Object.assign(new Blob([BYTES]), { slice }), "file"), starts };
}

test("a Blob gives the right bytes for any mix of passes and jumps, also when reads overlap in time", async () => {
  const { source } = watchedBlob();
  const reads = [];
  for (let offset = 0; reads.length < 60; ) {
    if (random() < 0.3) offset = random() < 0.5 ? 0 : randomInt(random, 0, BYTES.length - 1);
    const length = random() < 0.7 ? MB : randomInt(random, 0, 2 * MB);
    reads.push({ expected: BYTES.subarray(offset, offset + length), read: source.read(offset, length) });
    if (random() < 0.5) await reads.at(-1).read;
    offset += length;
  }
  for (const { expected, read } of reads) expect(expected.equals(await read)).toBe(true);
});

test("a pass over a Blob reads ahead and each slice once, and a jump reads only what it asks for", async () => {
  const { source, starts } = watchedBlob();
  await source.read(5, MB);
  expect(starts.splice(0)).toEqual([5]);
  await source.readInto(new Uint8Array(MB), 0);
  expect(starts.length).toBeGreaterThan(1);
  for (let offset = MB; offset < source.size; offset += MB) await source.readInto(new Uint8Array(MB), offset);
  expect(starts).toEqual([0, 1, 2, 3, 4, 5, 6].map((at) => at * MB));
});

test("a slice that cannot be read fails its own read and no earlier one", async () => {
  const { source } = watchedBlob(2 * MB);
  expect((await source.read(0, MB)).length).toBe(MB);
  expect((await source.read(MB, MB)).length).toBe(MB);
  await expect(source.read(2 * MB, MB)).rejects.toThrow("choose it again");
});
