import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { siteTerms } from "../../bindings/kernel/pcr/site-terms.js";
import { Kernel } from "../../bindings/kernel/runtime/kernel.js";
import { wordOf } from "../../bindings/model/dna.js";
import { Job } from "../../bindings/model/job.js";
import { countProducts } from "../../bindings/pcr/index.js";
import { pairProducts } from "../../bindings/pcr/pairs.js";
import { nearDrop } from "../oracles/near-sites.js";
import { randomDna, randomInt, reverseComplement, seededRandom } from "../support/dna.js";
import { program } from "../support/environment.js";
import { BINARIES, withKernel } from "../support/kernel.js";
import { lociOf, opened } from "./cases.js";

const RULES = { mismatches: 0, exactEnd: 3, tmDrop: 10, maxAmplicon: 100, circular: false };

test("every step of a site has Primer3's terms, where it has any", (context) => {
  program(context, "ntthal");
  const [terms, salt] = [siteTerms(), 0.368 * Math.log((50 + 120 * Math.sqrt(0.9)) / 1000)];
  for (const [column, suffix] of ["dh", "ds"].entries()) {
    const [paired, mismatched] = ["stack", "stackmm"].map((name) =>
      readFileSync(`/etc/primer3_config/${name}.${suffix}`, "utf8").trim().split(/\s+/).map(Number),
    );
    // Primer3 names the bases under the primer, which are the complements of the site's.
    const known = [...paired.keys()].filter((step) => !Number.isNaN(paired[step]) || !Number.isNaN(mismatched[step]));
    expect(known.length).toBeGreaterThan(110);
    for (const step of known)
      expect(terms[2 * (step ^ 15) + column] - column * salt).toBeCloseTo(paired[step] || mismatched[step], 3);
  }
});

test("many primers find their planted sites, whatever the binary, the threads and the memory", async () => {
  const random = seededRandom(7);
  const primers = Array.from({ length: 150 }, (_, at) => randomDna(random, 18 + (at % 13), at % 2 ? "ACGT" : "ACCGGT"));
  const [sites, weakSites] = [primers.map(() => 0), primers.map(() => 0)];
  const pieces = Array.from({ length: 3000 }, (_, at) => {
    const copy = [...primers[at % primers.length]];
    for (let changes = randomInt(random, 1, 5); changes > 0; changes--)
      copy[randomInt(random, 0, copy.length - 1)] = randomDna(random, 1);
    const site = copy.join("");
    return (random() < 0.5 ? site : reverseComplement(site)) + randomDna(random, randomInt(random, 0, 9));
  });
  const text = `${pieces.join("")}N`;
  // Only where the last 12 bases have at most two mismatches is the slow oracle asked.
  const ends = primers.map((primer) => Number(wordOf(primer.slice(-12))));
  for (const strand of [text, reverseComplement(text)]) {
    for (let end = 1, word = 0; end <= strand.length; end++) {
      word = (4 * word + ("ACGT".indexOf(strand[end - 1]) & 3)) & 0xffffff;
      for (let at = 0; at < ends.length; at++) {
        let wrong = ((word ^ ends[at]) | ((word ^ ends[at]) >> 1)) & 0x555555;
        wrong &= wrong - 1;
        if (wrong & (wrong - 1)) continue;
        const site = strand.substring(end - primers[at].length, end);
        const drop = nearDrop(primers[at], site);
        if (drop <= 10 || site.endsWith(primers[at].slice(-15))) sites[at]++;
        else if (drop <= 15) weakSites[at]++;
      }
    }
  }
  // Four turns pass the first checkpoint.
  const expected = [sites, weakSites].map((counts) => counts.map((count) => 4 * count));
  const limits = { mostPairs: Infinity, weakDrop: 15 };
  const results = [];
  for (const resources of [{ threads: 3 }, { threads: 2, maxMemory: 16 }, { binary: BINARIES.scalar }]) {
    const found = await Kernel.use(new Job(), resources, async (kernel) => {
      const reference = await opened(kernel, { a: text.repeat(4) }, 0);
      return pairProducts(kernel, { reference, loci: lociOf([]) }, primers, RULES, limits);
    });
    expect([[...found.sites], [...found.weakSites]]).toEqual(expected);
    results.push(JSON.stringify(found));
  }
  expect(new Set(results).size).toBe(1);
  expect(Math.min(...[sites, weakSites].map((counts) => counts.reduce((sum, count) => sum + count)))).toBeGreaterThan(
    300,
  );
});

const random = seededRandom(8);
const [COMMON, RARE, OTHER] = [20, 21, 22].map((length) => randomDna(random, length));
const UNIT = COMMON + randomDna(random, 30) + reverseComplement(COMMON) + randomDna(random, 930);
const REPEATS = { a: `${UNIT.repeat(1500)}${RARE}AAAA${reverseComplement(OTHER)}` };

test("a primer past its cap is in no pair, and its sites are estimated from the part that was searched", () =>
  withKernel(async (kernel) => {
    const templates = { reference: await opened(kernel, REPEATS, 0), loci: lociOf([]) };
    for (const tmDrop of [10, undefined]) {
      const limits = { mostPairs: 10, mostSites: Uint32Array.of(5, 1, 1) };
      const found = await pairProducts(kernel, templates, [COMMON, RARE, OTHER], { ...RULES, tmDrop }, limits);
      expect([found.capped, found.other, found.offTarget].map((column) => [...column])).toEqual([
        [1, 0, 0],
        [2, 1],
        [1, 1],
      ]);
      expect(found.sites[0]).not.toBe(3000);
      expect(found.sites[0] / 3000).toBeCloseTo(1, 1);
    }
  }));

test("a search that is stopped gives nothing, and leaves the kernel fit for the next", async () => {
  const controller = new AbortController();
  const job = new Job({ signal: controller.signal });
  job.secureResult();
  await Kernel.use(job, { threads: 1 }, async (kernel) => {
    const reference = await opened(kernel, REPEATS, 0);
    const mark = kernel.mark();
    controller.abort();
    expect(
      await pairProducts(kernel, { reference, loci: lociOf([]) }, [RARE], RULES, { mostPairs: 9 }),
    ).toBeUndefined();
    expect(kernel.mark()).toBe(mark);
    const experiment = { ...RULES, primers: [COMMON], poolsOf: [[0]], targets: new Map() };
    expect((await countProducts(kernel, reference, experiment, RULES)).poolProducts).toEqual([1500]);
  });
});
