import { gzipSync } from "node:zlib";
import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import { byteChunks } from "../../../bindings/formats/io/bytes.js";
import { randomDna, randomInt, seededRandom } from "../../support/dna.js";
import { bgzip, MemoryFile } from "../../support/references.js";

async function content(bytes) {
  const chunks = [];
  for await (const chunk of byteChunks(new MemoryFile(bytes, {}, "in.gz"))) chunks.push(chunk);
  return Buffer.concat(chunks).toString("latin1");
}

const LONG = randomDna(seededRandom(1), 100_003).repeat(25);
const SHORT = LONG.slice(0, 600);
const thirds = (text) => [0, 1, 2].map((at) => text.slice((at * text.length) / 3, ((at + 1) * text.length) / 3));
const fast = (text) => gzipSync(text, { level: 1 });
const FORMS = {
  gzip: fast,
  "gzip of many members": (text) => Buffer.concat(thirds(text).flatMap((part) => [fast(part), fast("")])),
  bgzip: (text) => bgzip(text, Math.min(65_280, text.length / 3)).bytes,
  "bgzip files joined": (text) => Buffer.concat(thirds(text).map((part) => bgzip(part).bytes)),
  "bgzip then gzip": (text) => Buffer.concat(thirds(text).map((part, at) => (at ? fast(part) : bgzip(part).bytes))),
};

describe.each(["Node's zlib", "no zlib, as in a browser"])("with %s", (platform) => {
  beforeEach(() => {
    if (platform !== "Node's zlib") vi.spyOn(process, "getBuiltinModule").mockReturnValue(undefined);
  });
  afterEach(() => vi.restoreAllMocks());

  test.each(Object.keys(FORMS))("%s gives the content", async (form) => {
    for (const text of [SHORT, LONG]) expect((await content(FORMS[form](text))) === text).toBe(true);
  });

  test.each(Object.keys(FORMS))("%s is read in spite of padding or an index after it", async (form) => {
    const random = seededRandom(4);
    const index = Buffer.from(Array.from({ length: 300_000 }, () => randomInt(random, 0, 255)));
    index.set([0x1f, 0x8b, 8, 200], 5000);
    for (const rest of [[0], [7], Buffer.alloc(512), "\r\n", "signed by a server", index]) {
      expect(await content(Buffer.concat([FORMS[form](SHORT), Buffer.from(rest)]))).toBe(SHORT);
    }
    expect((await content(Buffer.concat([FORMS[form](LONG), index]))) === LONG).toBe(true);
  });

  test.each([
    ["a member after padding", Buffer.concat([Buffer.alloc(9), fast(SHORT)]), /corrupt/],
    ["FASTA", ">more\nACGT\n", /plain text follows/],
    ["BED", "chr1\t5\t6\n", /plain text follows/],
  ])("%s after the end is not lost in silence", (_, rest, message) =>
    expect(content(Buffer.concat([fast(SHORT), Buffer.from(rest)]))).rejects.toThrow(message),
  );

  test("a header may have an extra field, a name, a comment and a checksum", async () => {
    const plain = gzipSync(SHORT, { level: 0 });
    const fields = Buffer.from("\x03\x00R\x00Aname\x00comment\x00\x01\x02", "latin1");
    expect(await content(Buffer.concat([plain.subarray(0, 10).fill(30, 3, 4), fields, plain.subarray(10)]))).toBe(
      SHORT,
    );
  });

  test.each(["gzip", "bgzip"])("%s that is cut off anywhere is refused", async (form) => {
    const bytes = FORMS[form](SHORT);
    for (let size = 2; size < bytes.length; size++) {
      await expect(content(bytes.subarray(0, size)), `${size} bytes`).rejects.toMatchObject({
        code: "INVALID_INPUT",
        message: expect.stringMatching(/^in.gz: the compressed data is cut off/),
      });
    }
  });

  test.each(Object.keys(FORMS))("%s with a changed byte is refused or still right", async (form) => {
    const random = seededRandom(2);
    const clean = FORMS[form](SHORT);
    let refused = 0;
    for (let at = 2; at < clean.length; at++) {
      const bytes = Buffer.from(clean);
      bytes[at] = at % 3 ? bytes[at] ^ randomInt(random, 1, 255) : 0;
      const outcome = await content(bytes).catch((error) => error.code);
      expect([SHORT, "INVALID_INPUT"], `byte ${at}`).toContain(outcome);
      if (outcome !== SHORT) refused++;
    }
    expect(refused).toBeGreaterThan(clean.length / 2);
  });
});

test("plain and empty files pass through", async () => {
  expect([await content(LONG), await content("")].map(({ length }) => length)).toEqual([LONG.length, 0]);
});

test.each([
  ["bzip2", "425a6839314159265359"],
  ["xz", "fd377a585a00"],
  ["zstd", "28b52ffd"],
])("%s is refused by name", (tool, magic) =>
  expect(content(Buffer.from(magic, "hex"))).rejects.toThrow(`Unpack it with ${tool} -d`),
);
