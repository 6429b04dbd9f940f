import { expect, test } from "vitest";
import { holdReference } from "../../bindings/genome/held.js";
import { eachContig, openReference } from "../../bindings/genome/reference.js";
import { IDLE_SINK } from "../../bindings/genome/sink.js";
import { Kernel } from "../../bindings/kernel/runtime/kernel.js";
import { Job } from "../../bindings/model/job.js";
import { randomDna, randomInt, seededRandom } from "../support/dna.js";
import { BINARIES, withKernel } from "../support/kernel.js";
import { fasta, MemoryFile, savedForms } from "../support/references.js";

/** Held by a pass that takes packed bases, and read back as letters. */
async function roundTrip(kernel, file) {
  const held = holdReference(await openReference(file, "reference", kernel.job));
  await held.load(kernel);
  file.readInto = () => Promise.reject(new Error("it was read again"));
  const sequences = {};
  await eachContig(kernel, held, (name, letters) => {
    sequences[name] = Buffer.from(letters).toString("latin1");
  });
  return sequences;
}

test.each(Object.keys(BINARIES))("a held reference gives back every letter, at any line length (%s)", async (name) => {
  const random = seededRandom(1);
  const run = () =>
    randomDna(random, randomInt(random, 0, 700), ["ACGT", "ACGTacgt", "acgt", "N", "nRyA-"][randomInt(random, 0, 4)]);
  for (let round = 0; round < 40; round++) {
    const contig = () => `A${Array.from({ length: randomInt(random, 0, 4) }, run).join("")}`;
    const sequences = { a: contig(), empty: "", b: contig(), c: contig() };
    const newline = ["\n", "\r\n", "\r", " \n\n"][round % 4];
    const { text } = fasta(sequences, { width: randomInt(random, 1, 140), newline });
    const ragged = round % 5 === 0 ? text.replace(/[ACGT]{37}/g, "$&\n") : text;
    expect(await withKernel((kernel) => roundTrip(kernel, new MemoryFile(ragged)), BINARIES[name])).toEqual(sequences);
  }
});

test("so does a file that is read ahead, across the edges of reads and blocks", async () => {
  const unit = `${randomDna(seededRandom(2), 150_001, "ACGTacgt")}RN${"n".repeat(70_000)}`;
  const sequences = { a: unit.repeat(25), b: unit.repeat(20) };
  const { text } = fasta(sequences, { width: 70 });
  const read = (content) =>
    Kernel.use(new Job(), { threads: 2 }, (kernel) => roundTrip(kernel, new MemoryFile(content)));
  const { a, b } = await read(text);
  expect([a === sequences.a, b === sequences.b]).toEqual([true, true]);
  const at = text.indexOf("RN", 9e6) - 1000;
  const line = text.slice(0, at).split("\n").length;
  await expect(read(`${text.slice(0, at)}!${text.slice(at)}`)).rejects.toThrow(new RegExp(`\\b${line}\\b`));
});

test("a pass through an index holds nothing, unless holding is eager", async () => {
  const sink = { ...IDLE_SINK, demand: 10, wanted: () => [[10, 20]] };
  const bytesRead = (eager) =>
    withKernel(async (kernel) => {
      const file = savedForms({ a: "ACGT".repeat(10_000) }).indexed;
      const held = holdReference(await openReference(file, "reference", kernel.job), eager);
      const whole = [];
      for (const pass of [() => held.scan(kernel, sink), () => held.load(kernel), () => held.load(kernel)]) {
        file.bytesRead = 0;
        await pass();
        whole.push(file.bytesRead >= file.size);
      }
      return whole;
    });
  expect([await bytesRead(false), await bytesRead(true)]).toEqual([
    [false, true, false],
    [true, false, false],
  ]);
});
