import { expect, test } from "vitest";
import { runCheck } from "../../bindings/jobs/check/index.js";
import { runDesign } from "../../bindings/jobs/design/index.js";
import { runOpenReference } from "../../bindings/jobs/open-reference.js";
import { randomDna, seededRandom } from "../support/dna.js";
import { fasta, MemoryFile } from "../support/references.js";

const random = seededRandom(1);
const repeat = randomDna(random, 150);
const sequences = {
  a: Array.from({ length: 30 }, () => randomDna(random, 200) + repeat + randomDna(random, 60, "acgt")).join(""),
  b: `NNNN${randomDna(random, 900)}R${randomDna(random, 300)}`,
};
const { text, fai } = fasta(sequences);
const targets = [...[500, 3000, 7700].map((start) => ({ contig: "a", start, end: start + 1 })), "b:800"];
const BASE = { algorithm: "g-pot", maxAmplicon: 400, threads: 1 };

test("calls that share an open reference, also at once, give what its file gives, and do not read it", async () => {
  const file = new MemoryFile(text);
  const open = await runOpenReference(file);
  file.bytesRead = 0;
  const jobs = (reference) => [
    runDesign({ reference, targets }, BASE),
    runDesign({ reference, targets }, { ...BASE, primerLength: 8, maskLowercase: true, circular: true }),
    runDesign({ reference, targets }, { ...BASE, primerLength: 8, maxRepeat: 500 }),
    runDesign({ reference: { b: sequences.b }, targets: ["b:800"] }, { ...BASE, background: reference }),
    runCheck({ reference, primers: ["ACGTAC", repeat.slice(0, 20)], targets }, { threads: 1, contig: "a" }),
  ];
  const expected = await Promise.all(jobs(new MemoryFile(text)));
  expect(expected[0].filters.removed.repeat).toBeGreaterThan(0);
  // The second time, the tables of repeats are those that the first has left.
  for (let time = 0; time < 2; time++) expect(await Promise.all(jobs(open))).toEqual(expected);
  expect(file.bytesRead).toBe(0);
});

test("closing lets a running call finish, and refuses later ones", async () => {
  const reference = await runOpenReference(new MemoryFile(text));
  const onProgress = ({ stage }) => stage === "selecting" && reference.close();
  expect((await runDesign({ reference, targets }, { ...BASE, onProgress })).summary.covered).toBe(4);
  await expect(runDesign({ reference, targets }, BASE)).rejects.toMatchObject({
    code: "INVALID_INPUT",
    message: expect.stringMatching(/ref\.fa.*closed/),
  });
});

test("each call is warned of a stale index, and opening refuses a bad file or option", async () => {
  const reference = await runOpenReference(new MemoryFile(text, { ".fai": fai.replace("b\t", "c\t") }));
  expect((await runDesign({ reference, targets }, BASE)).warnings).toContainEqual(expect.stringContaining("index"));
  await expect(runOpenReference(new MemoryFile(">a\nAC!T"))).rejects.toMatchObject({ code: "INVALID_INPUT" });
  await expect(runOpenReference(sequences, { threads: 0 })).rejects.toThrow(/threads/);
});
