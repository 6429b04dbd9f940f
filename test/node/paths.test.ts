import { execFileSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { withPaths } from "../../bindings/node/paths.js";
import { folderWith } from "../support/command.js";
import { refusal } from "../support/saved-files.js";

const text = async (source, offset = 0, length = source.size) => String(Buffer.from(await source.read(offset, length)));
const openFiles = () => readdirSync("/dev/fd").length;
const LONG = "0123456789".repeat(100_000);

function pipesIn(folder, ...names) {
  const pipes = names.map((name) => join(folder, name));
  execFileSync("mkfifo", pipes);
  return pipes;
}

test("paths and file URLs become sources with their companions, and the rest passes through", async () => {
  const folder = folderWith({ "ref.fa": LONG, "ref.fa.fai": "index", "mask.bed": "mask" });
  const input = { reference: join(folder, "ref.fa"), targets: ["1:5"] };
  await withPaths(
    input,
    { mask: pathToFileURL(join(folder, "mask.bed")), tail: "ACGT" },
    async ({ reference, targets }, options) => {
      expect((await text(reference)) === LONG).toBe(true);
      expect(await text(reference, LONG.length - 3, 10)).toBe("789");
      expect(await text(await reference.companion(".fai"))).toBe("index");
      expect(await reference.companion(".gzi")).toBeUndefined();
      expect([targets, options.tail, await text(options.mask)]).toEqual([["1:5"], "ACGT", "mask"]);
    },
  );
  expect(input.reference).toBe(join(folder, "ref.fa"));
});

test("named pipes can be read again, whichever the writer fills first", async () => {
  const [reference, targets] = pipesIn(folderWith(), "one", "two");
  const read = withPaths({ reference, targets }, {}, async (input) => [
    await text(input.targets, 5, 3),
    await text(input.reference),
    await text(input.reference),
  ]);
  await writeFile(targets, LONG);
  await writeFile(reference, "short");
  expect(await read).toEqual(["567", "short", "short"]);
});

test("what cannot be read is named, and no file stays open after any ending", async () => {
  const folder = folderWith({ "ref.fa": "" });
  const [pipe] = pipesIn(folder, "pipe");
  const reference = join(folder, "ref.fa");
  const outcome = (targets, options = {}, run = async () => {}) =>
    refusal(withPaths({ reference, targets }, options, run));
  expect(await outcome(pipe, { signal: AbortSignal.timeout(20) })).toMatch(/^ABORTED/);
  const before = openFiles();
  expect(await outcome(pipe, { signal: AbortSignal.timeout(20) })).toMatch(/^ABORTED/);
  expect(await outcome(pipe, { mask: pipe })).toMatch(/^INVALID_INPUT: .*only one input/);
  expect(await outcome(join(folder, "gone.bed"))).toMatch(/^IO_ERROR: .*gone.bed: cannot read it: no such file/);
  expect(await outcome(folder)).toMatch(/^IO_ERROR: .*this is a folder/);
  expect(await outcome("")).toMatch(/^INVALID_INPUT: the path of targets is empty/);
  expect(await outcome(reference, {}, () => Promise.reject(new Error("failed")))).toMatch(/failed/);
  expect(await outcome(reference)).toBe("accepted");
  expect(openFiles()).toBe(before);
});
