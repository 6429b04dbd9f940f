import { expect, test } from "vitest";
import { Job } from "../../bindings/model/job.js";
import { dimersInPools } from "../../bindings/thermo/dimers.js";
import { CONDITIONS, naiveDimer } from "../oracles/pairing.js";
import { randomDna, randomInt, seededRandom } from "../support/dna.js";

const named = (sequences, tail = "") =>
  sequences.map((sequence, at) => ({ name: `P${at}`, sequence, oligo: tail + sequence }));

const strongDimers = async (primers, settings, job = new Job()) =>
  (await dimersInPools([primers], settings, job)).strongest;

test.for([
  { dimerLimit: 0, tail: "", longest: 6 },
  { dimerLimit: -3, tail: "", longest: 12 },
  { dimerLimit: -6, tail: "", longest: 32 },
  { dimerLimit: -9, tail: "", longest: 40 },
  { dimerLimit: -6, tail: "ACACGGTC", longest: 12 },
  { dimerLimit: -6, tail: "CTCGAGNNN", longest: 12 },
])("the index finds exactly the dimers that all pairs give: %o", async ({ dimerLimit, tail, longest }) => {
  const random = seededRandom(longest - dimerLimit);
  const sequences = Array.from({ length: 90 }, () => randomDna(random, randomInt(random, 4, longest), "ACGTGC"));
  const primers = named(sequences, tail);
  const expected = primers
    .flatMap((a, at) =>
      primers.slice(at).map((b) => ({ a: a.name, b: b.name, deltaG: naiveDimer(a.oligo, b.oligo) / 100 })),
    )
    .filter(({ deltaG }) => deltaG < 0 && deltaG <= dimerLimit)
    .sort((x, y) => x.deltaG - y.deltaG);
  expect(expected.length).toBeGreaterThan(3);
  expect(await dimersInPools([primers], { ...CONDITIONS, dimerLimit }, new Job())).toEqual({
    counts: [expected.length],
    strongest: expected.slice(0, 1000),
  });
});

test("a dimer exactly at the limit is strong", async () => {
  const primers = named(["AAGGCAGGCAA", "AAGCCTGCCAA"]);
  const deltaG = naiveDimer(primers[0].oligo, primers[1].oligo) / 100;
  expect(await strongDimers(primers, { ...CONDITIONS, dimerLimit: deltaG })).toEqual([{ a: "P0", b: "P1", deltaG }]);
  expect(await strongDimers(primers, { ...CONDITIONS, dimerLimit: deltaG - 0.01 })).toEqual([]);
});

test("a degenerate primer pairs where one of its members does, whichever comes first", async () => {
  const dimers = await strongDimers(named(["GGCAGGCAGG", "CCTGYCTGCC", "GGCAGGCAGA"]), {
    ...CONDITIONS,
    dimerLimit: -9,
  });
  expect(dimers.map(({ a, b }) => a + b)).toEqual(["P0P1", "P1P2"]);
});

test("a tail that is a strong dimer by itself is set aside with a warning", async () => {
  const job = new Job();
  expect(await strongDimers(named(["AAAAAA", "ACACAC"], "GCGGCCGCGC"), { ...CONDITIONS, dimerLimit: -9 }, job)).toEqual(
    [],
  );
  expect(job.warnings).toEqual([expect.stringContaining("the tail GCGGCCGCGC")]);
});

test("20,000 primers are searched in full, and a search that would not end says that it stopped", async () => {
  const random = seededRandom(2);
  const primers = named(Array.from({ length: 20_000 }, () => randomDna(random, 12)));
  const job = new Job();
  expect(await strongDimers(primers, { ...CONDITIONS, dimerLimit: -9 }, job)).toHaveLength(1000);
  expect(job.notes).toEqual([expect.stringMatching(/^Of [\d,]+ strong dimers, the 1,000 strongest are listed/)]);
  expect(job.warnings).toEqual([]);
  await strongDimers(primers, { ...CONDITIONS, dimerLimit: -1 }, job);
  expect(job.warnings).toEqual([expect.stringContaining("reached its limit")]);
});
