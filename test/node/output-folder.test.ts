import fs, { appendFileSync, mkdirSync, readdirSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterEach, expect, test, vi } from "vitest";
import { checkOutputFolder, discardUnfinished, writeOutputs } from "../../bindings/node/output-folder.js";
import { contentsOf, folderWith } from "../support/command.js";

const files = (text) => ["a.txt", "b.txt"].map((name) => ({ name, chunks: () => [name, "", ` ${text}`] }));
const failing = (fail) => [
  files("new")[0],
  {
    name: "b.txt",
    chunks: function* () {
      yield "half";
      fail();
    },
  },
];
const systemError = (code) => () => {
  throw Object.assign(new Error(code), { code });
};

afterEach(() => vi.restoreAllMocks());

test("creates the folder, replaces its own files and leaves others alone", async () => {
  const folder = join(folderWith(), "deep/results");
  await writeOutputs(folder, files("é"));
  writeFileSync(join(folder, "notes.txt"), "mine");
  await writeOutputs(folder, [{ name: "c.txt", chunks: () => [] }]);
  await writeOutputs(folder, files("new"));
  const { ".primercover": ledger, ...visible } = contentsOf(folder);
  expect(visible).toEqual({ "a.txt": "a.txt new", "b.txt": "b.txt new", "c.txt": "", "notes.txt": "mine" });
  expect(ledger.trim().split("\n")).toHaveLength(4);
});

test("a file that the new run supersedes goes with the old run", async () => {
  const folder = folderWith();
  await writeOutputs(folder, files("old"));
  await writeOutputs(folder, files("new").slice(0, 1), ["a.txt", "b.txt"]);
  expect(readdirSync(folder).sort()).toEqual([".primercover", "a.txt"]);
});

test.each([
  [
    "is somebody else's",
    (folder) => writeFileSync(join(folder, "c.txt"), "mine"),
    /c.txt: primercover did not write this/,
  ],
  ["was edited", (folder) => writeFileSync(join(folder, "b.txt"), "b.txt odd"), /b.txt: this has changed since/],
  ["is a folder", (folder) => mkdirSync(join(folder, "c.txt")), /did not write this/],
  ["is a link to nowhere", (folder) => symlinkSync("elsewhere", join(folder, "c.txt")), /did not write this/],
  ["has the ledger's name", (folder) => writeFileSync(join(folder, ".primercover"), "mine"), /did not write this/],
])("a file that %s is refused, before the job and after it", async (_, prepare, message) => {
  const folder = folderWith();
  await writeOutputs(folder, files("old"));
  prepare(folder);
  const before = contentsOf(folder);
  expect(() => checkOutputFolder(folder, ["a.txt", "b.txt", "c.txt"])).toThrow(message);
  await expect(writeOutputs(folder, [...files("new"), { name: "c.txt", chunks: () => [] }])).rejects.toThrow(message);
  expect(contentsOf(folder)).toEqual(before);
});

test("a file that is edited while the new ones are written is still left alone", async () => {
  const folder = folderWith();
  await writeOutputs(folder, files("old"));
  const editing = failing(() => appendFileSync(join(folder, "a.txt"), "!"));
  await expect(writeOutputs(folder, editing)).rejects.toThrow(/has changed/);
  expect(contentsOf(folder)).toMatchObject({ "a.txt": "a.txt old!", "b.txt": "b.txt old" });
});

test("a full disk leaves earlier results as they were, and no new folder", async () => {
  const folder = folderWith();
  await expect(writeOutputs(join(folder, "x/y"), failing(systemError("ENOSPC")))).rejects.toThrow(/the disk is full/);
  expect(readdirSync(folder)).toEqual([]);
  await writeOutputs(folder, files("old"));
  const before = contentsOf(folder);
  await expect(writeOutputs(folder, failing(systemError("ENOSPC")))).rejects.toMatchObject({ code: "IO_ERROR" });
  expect(contentsOf(folder)).toEqual(before);
});

test.each([1, 2, 3, 4, 5, 6])("a failure of rename %i puts the earlier files back", async (failAt) => {
  const folder = folderWith();
  await writeOutputs(folder, files("old"));
  const before = contentsOf(folder);
  const rename = fs.renameSync;
  let calls = 0;
  vi.spyOn(fs, "renameSync").mockImplementation((...paths) =>
    ++calls === failAt ? systemError("EIO")() : rename(...paths),
  );
  await expect(writeOutputs(folder, files("new"))).rejects.toMatchObject({ code: "IO_ERROR" });
  expect(contentsOf(folder)).toEqual(before);
});

test("unfinished files can be discarded in the middle of a write", async () => {
  const parent = folderWith();
  const seen = [];
  const interrupted = failing(() => {
    seen.push(readdirSync(parent));
    discardUnfinished();
    seen.push(readdirSync(parent));
  });
  await expect(writeOutputs(join(parent, "results"), interrupted)).rejects.toThrow();
  expect(seen).toEqual([["results"], []]);
});

test("the check refuses what is no folder, and leaves no trace", () => {
  const folder = folderWith({ file: "" });
  expect(() => checkOutputFolder(join(folder, "file"), [])).toThrow(/it is a file, not a folder/);
  expect(() => checkOutputFolder(join(folder, "file/below"), [])).toThrow(/not a folder/);
  expect(() => checkOutputFolder("", [])).toThrow(/name is empty/);
  checkOutputFolder(join(folder, "new/results"), ["a.txt"]);
  expect(readdirSync(folder)).toEqual(["file"]);
});

test("force replaces an edited result, but never a file that is not a result", async () => {
  const folder = folderWith({ "c.txt": "mine" });
  await writeOutputs(folder, files("old"));
  appendFileSync(join(folder, "a.txt"), "!");
  expect(() => checkOutputFolder(folder, ["a.txt"])).toThrow(/--force/);
  expect(() => checkOutputFolder(folder, ["a.txt", "c.txt"], true)).toThrow(/c.txt: primercover did not write this/);
  await writeOutputs(folder, files("new"), [], true);
  expect(contentsOf(folder)).toMatchObject({ "a.txt": "a.txt new", "c.txt": "mine" });
});

test("a check does not pass for that of a later design", async () => {
  const folder = folderWith();
  const write = (text, ...names) =>
    writeOutputs(
      folder,
      names.map((name) => ({ name, chunks: () => [text] })),
    );
  await write("of other primers", "check.json", "products.bed");
  expect((await write("first", "design.json")).join()).toMatch(/check.json is older.*products.bed is older/);
  await write("of the first", "check.json", "products.bed");
  expect(await write("first", "design.json")).toEqual([]);
  appendFileSync(join(folder, "products.bed"), "!");
  expect((await write("second", "design.json")).join()).toMatch(/check.json was removed.*products.bed is older/);
  expect(readdirSync(folder).sort()).toEqual([".primercover", "design.json", "products.bed"]);
});

test("a folder on a drive that is not there is refused", () => {
  let looks = 0;
  vi.spyOn(fs, "lstatSync").mockImplementation(() => expect(++looks).toBeLessThan(100) && undefined);
  vi.spyOn(fs, "statSync").mockImplementation(systemError("ENOENT"));
  expect(() => checkOutputFolder("/no/such/results", ["a.txt"])).toThrow(/cannot write results there/);
  expect(looks).toBeLessThan(10);
});
