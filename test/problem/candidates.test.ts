import { describe, expect, test } from "vitest";
import { filterOf } from "../../bindings/candidates/reasons.js";
import { readTargets } from "../../bindings/formats/read/targets.js";
import { openReference } from "../../bindings/genome/reference.js";
import { Flanks } from "../../bindings/kernel/flanks/flanks.js";
import { wordOf } from "../../bindings/model/dna.js";
import { resolveOptions } from "../../bindings/model/options.js";
import { chooseCandidates } from "../../bindings/problem/candidates.js";
import { loadLoci } from "../../bindings/problem/loci.js";
import { naiveJudge, naiveRepeats } from "../oracles/filters.js";
import { randomDna, seededRandom } from "../support/dna.js";
import { filterCase } from "../support/filter-cases.js";
import { BINARIES, withKernel } from "../support/kernel.js";

/** Chooses the candidates, and lets `inspect` see them while the kernel still holds them. */
function withCandidates({ reference, targets, options }, inspect, binary = BINARIES.plain) {
  const settings = resolveOptions({ ...options, allowRefMismatch: true }, "design");
  return withKernel(async (kernel) => {
    const { job } = kernel;
    const table = await readTargets(targets, "targets", settings, job);
    const opened = await openReference(reference, "reference", job);
    const { loci, sample } = await loadLoci(kernel, opened, table, settings, { lowercase: true, sample: true });
    const flanks = await Flanks.cut(kernel, loci, settings);
    const { keep: kept = [], exclude: excluded = [], mask, avoidVariants } = options;
    const candidates = await chooseCandidates({ flanks, loci, settings, sample, kept, excluded, mask, avoidVariants });
    const { allowedPtr, stride } = flanks.layout;
    const allowedReaches = (flank) => {
      const bits = kernel.u8(allowedPtr + (flank * stride) / 8, stride / 8);
      return [...Array(stride).keys()].filter((at) => (bits[at >> 3] >> (at & 7)) & 1).map((at) => at + flanks.k);
    };
    const accepts = (primer) => Boolean(kernel.exports.acceptsWord(candidates.filtersPtr, wordOf(primer)));
    const broken = (target, ...reaches) => [
      ...new Set(
        reaches
          .flatMap((reach, side) => candidates.faultsOf(2 * target + side, reach - flanks.k, flanks.k))
          .map(filterOf),
      ),
    ];
    return inspect({
      accepts,
      broken,
      candidates,
      settings,
      budgets: flanks.budgets,
      allowedReaches,
      warnings: job.warnings,
    });
  }, binary);
}

describe.each(Object.keys(BINARIES))("on the %s binary", (name) => {
  test("allowed sites, counts, lost targets and relaxed sites equal the oracle's for every k", async () => {
    const random = seededRandom(name.length);
    const seen = new Set();
    for (let round = 0; round < 87; round++) {
      const k = 4 + (round % 29);
      const job = filterCase(random, k);
      const inspect = ({ accepts, broken, candidates, settings, budgets, allowedReaches }) => {
        const judge = naiveJudge(job.reference, settings, job.lists);
        const removed = Object.fromEntries(Object.keys(candidates.stats.removed).map((filter) => [filter, 0]));
        let siteCount = 0;
        for (const [at, target] of job.targets.entries()) {
          const reaches = Array.from({ length: Math.max(0, budgets[at] - 2 * k + 1) }, (_, site) => site + k);
          const sides = ["left", "right"].map((side) =>
            reaches.map((reach) => ({ reach, ...judge(target, side, reach) })).filter(({ primer }) => primer),
          );
          for (const { faults, primer } of sides.flat()) {
            siteCount++;
            if (faults.length > 0) removed[faults[0]]++;
            seen.add(faults[0]);
            const ofPlace = faults.every((fault) => /padding|mask|variant|lowercase/.test(fault));
            if (accepts(primer) !== ofPlace) expect.fail(`accepts(${primer}) is ${!ofPlace}`);
          }
          const reachesIf = (waived) =>
            sides.map((sites) => sites.filter(({ faults }) => faults.every(waived)).map(({ reach }) => reach));
          const pairUp = ([left, right]) => left[0] + right[0] <= budgets[at];
          const passing = reachesIf(() => false);
          const allowed = [allowedReaches(2 * at), allowedReaches(2 * at + 1)];
          const stranded = !pairUp(passing) && pairUp(reachesIf(() => true));
          const rescued = stranded && settings.relax && pairUp(reachesIf((fault) => fault !== "excluded"));
          expect(candidates.lost.has(at)).toBe(stranded && !rescued);
          if (rescued) {
            expect(pairUp(allowed)).toBe(true);
            const [left, right] = allowed.map(([reach]) => reach);
            const faults = [...judge(target, "left", left).faults, ...judge(target, "right", right).faults];
            expect(faults).not.toContain("excluded");
            expect(new Set(broken(at, left, right))).toEqual(new Set(faults));
            seen.add("rescued");
          } else expect(allowed).toEqual(passing);
          if (candidates.lost.has(at)) {
            const named = candidates.lost.get(at).reason.match(/^lost to the (.*) filters?:/)[1];
            expect(pairUp(reachesIf((fault) => named.split(/, | and /).includes(fault)))).toBe(true);
            seen.add("lost");
          }
        }
        expect(candidates.stats).toEqual({ sites: siteCount, removed });
      };
      await withCandidates(job, inspect, BINARIES[name]);
    }
    // Twelve filters, sites that pass, and targets both lost and rescued.
    expect(seen.size).toBe(15);
  });
});

const around = (left, right, options = {}) => ({
  reference: { chr1: `${left}A${right}` },
  targets: [{ contig: "chr1", start: left.length, end: left.length + 1 }],
  options,
});
const GOOD = "ACGTCATGCAGTTCAGGACT";

test("with no filter on, every clean site is allowed and nothing is counted", () =>
  withCandidates(around("A".repeat(13), "T".repeat(12), { filters: false }), ({ candidates, allowedReaches }) => {
    expect([allowedReaches(0), allowedReaches(1)]).toEqual([[12, 13], [12]]);
    expect(candidates.stats).toBeUndefined();
  }));

test("lower case masks only on request", async () => {
  const lost = (options) =>
    withCandidates(around(GOOD.toLowerCase(), GOOD, options), ({ candidates }) => candidates.lost.get(0));
  expect(await lost({})).toBeUndefined();
  expect(await lost({ maskLowercase: true })).toEqual({
    reason: "lost to the lowercase filter: the best pair of sites has a lower-case base",
    advice: "drop --mask-lowercase, or use --relax",
  });
});

test("a lost target names the flag for the way in which it fails", () =>
  withCandidates(around("ATTATAATTAAT", "GCCGCGGCCGGC"), ({ candidates }) => {
    expect(candidates.lost.get(0).advice).toBe("lower --min-gc and raise --max-gc, or use --relax");
  }));

test("relax allows the least bad site, not the nearest", () =>
  withCandidates(around("GCATTATAATTAATTATATTA", GOOD, { relax: true }), ({ broken, allowedReaches }) => {
    expect(allowedReaches(0)).toEqual([21]);
    expect(broken(0, 21, allowedReaches(1)[0])).toEqual(["gc"]);
  }));

test("relax never overrides an exclusion, which may be degenerate", () =>
  withCandidates(
    around(GOOD.slice(0, 12), GOOD, { relax: true, exclude: [`NN${GOOD.slice(2, 12)}`, "ACGT"] }),
    ({ candidates, warnings }) => {
      expect(candidates.lost.get(0).advice).toBe("shorten --exclude");
      expect(warnings).toEqual([expect.stringContaining("1 primer not of 12 bases")]);
    },
  ));

test("a mask finds its contig by an alias, and warns where it has none in common with the targets", async () => {
  const mask = [{ contig: "Chromosome", start: 0, end: 20 }];
  const outcome = (alias) =>
    withCandidates(around(GOOD, GOOD, { mask, alias }), ({ candidates, warnings }) => [candidates.lost.size, warnings]);
  expect(await outcome({ Chromosome: "chr1" })).toEqual([1, []]);
  expect(await outcome(undefined)).toEqual([0, [expect.stringMatching(/masks nothing.*"Chromosome".*"chr1"/)]]);
});

test.for([6, 9, 12, 20])("repeats of %i bases are counted across the pieces of a larger sample", async (k) => {
  const random = seededRandom(k);
  const genome = randomDna(random, 150_000, "AAAAATTTTTTTCG");
  const isRepeat = naiveRepeats([genome], k, 10);
  const primers = Array.from({ length: 3000 }, (_, at) => genome.slice(41 * at, 41 * at + k));
  expect(new Set(primers.map(isRepeat)).size).toBe(2);
  const options = { primerLength: k, filters: false, maxRepeat: 10 };
  const job = { reference: { genome }, targets: ["genome:500"], options };
  await withCandidates(job, ({ accepts }) => {
    expect(primers.map((primer) => !accepts(primer))).toEqual(primers.map(isRepeat));
  });
});

describe("the panel's own variants", () => {
  /** Every clean site of each flank, with its faults. */
  function judgePanel({ reference, targets }, settings, budgets) {
    const k = settings.primerLength;
    const judge = naiveJudge(reference, settings, { panel: targets.filter(({ start, end }) => end - start <= 50) });
    return targets.map((target, at) =>
      ["left", "right"].map((side) =>
        Array.from({ length: Math.max(0, budgets[at] - 2 * k + 1) }, (_, site) => site + k)
          .map((reach) => ({ reach, ...judge(target, side, reach) }))
          .filter(({ primer }) => primer),
      ),
    );
  }

  test.for(Object.keys(BINARIES))("are kept from under primers, and cost no target, on the %s binary", async (name) => {
    const random = seededRandom(5);
    const seen = new Set();
    for (let round = 0; round < 30; round++) {
      const { reference, targets, options } = filterCase(random, 7 + (round % 10), 30);
      targets.push({ contig: "chr1", start: 100, end: 150 + (round % 2) });
      const { primerLength, circular } = options;
      const job = { reference, targets, options: { primerLength, circular, maxAmplicon: 52 + 4 * round } };
      const inspect = ({ broken, candidates, settings, budgets, allowedReaches }) => {
        const panel = judgePanel(job, settings, budgets);
        const onVariants = panel.flat(2).filter(({ faults }) => faults.includes("panelVariant"));
        const ends = new Set(onVariants.map(({ primer }) => primer.slice(-12)));
        const tiers = {
          free: ({ faults, primer }) => faults.length === 0 && !ends.has(primer.slice(-12)),
          risky: ({ faults }) => faults.length === 0,
          marked: ({ faults }) => faults.every((fault) => fault === "panelVariant"),
        };
        for (const [at, sides] of panel.entries()) {
          const reachesIf = (test) => sides.map((sites) => sites.filter(test).map(({ reach }) => reach));
          const pairUp = ([left, right]) => left[0] + right[0] <= budgets[at];
          const tier = Object.keys(tiers).find((key) => pairUp(reachesIf(tiers[key])));
          const allowed = [allowedReaches(2 * at), allowedReaches(2 * at + 1)];
          seen.add(tier);
          expect(candidates.lost.has(at)).toBe(!tier && pairUp(reachesIf(() => true)));
          expect(candidates.lost.get(at)?.reason ?? "").not.toContain("panel");
          if (!tier) continue;
          expect(pairUp(allowed)).toBe(true);
          const admitted = reachesIf(tiers[tier]);
          if (tier === "free") expect(allowed).toEqual(admitted);
          else expect(admitted).toEqual(allowed.map((reaches) => expect.arrayContaining(reaches)));
          const [left, right] = sides.map((sites) => sites[Math.floor(random() * sites.length)]);
          const faults = new Set([...left.faults, ...right.faults]);
          expect(new Set(broken(at, left.reach, right.reach))).toEqual(faults);
        }
      };
      await withCandidates(job, inspect, BINARIES[name]);
    }
    expect(seen).toEqual(new Set(["free", "risky", "marked", undefined]));
  });

  const reference = { chr1: randomDna(seededRandom(1), 6000) };
  const removed = (targets, options = {}) =>
    withCandidates({ reference, targets, options }, ({ candidates }) => candidates.stats?.removed.panelVariant);

  test("count only where one lies in another target's flank, and with filters on", async () => {
    expect(await removed(["chr1:1000", "chr1:1100"])).toBeGreaterThan(0);
    expect(await removed(["chr1:1000", "1:1100"])).toBeGreaterThan(0);
    expect(await removed(["chr1:1000", "chr1:1100"], { filters: false, maxRun: 4 })).toBeUndefined();
    expect(await removed(["chr1:1000", { contig: "chr1", start: 4000, end: 4000 }])).toBeUndefined();
    expect(await removed(["chr1:1000-1100", "chr1:1200-1300"])).toBeUndefined();
  });

  test("include a long deletion that has a REF allele", async () => {
    const rows = [1000, 1300].map((at) => `chr1\t${at + 1}\t.\t${reference.chr1.slice(at, at + 80)}\tA\t.\t.\t.\n`);
    expect(await removed(new TextEncoder().encode(rows.join("")))).toBeGreaterThan(0);
  });

  test("ban no word elsewhere if that would take most sites", async () => {
    const targets = Array.from({ length: 100 }, (_, at) => `chr1:${1000 + 40 * at}`);
    const options = { primerLength: 5, maxAmplicon: 200 };
    const { stats } = await withCandidates({ reference, targets, options }, ({ candidates }) => candidates);
    expect(stats.removed.panelVariant).toBeLessThan((stats.sites * 5) / 40);
  });
});

test("sites of any length have the oracle's faults", async () => {
  const random = seededRandom(3);
  const seen = new Set();
  for (let round = 0; round < 30; round++) {
    const job = filterCase(random, 12);
    await withCandidates(job, ({ candidates, settings, budgets }) => {
      const length = 4 + (round % 29);
      const own = { ...settings, primerLength: length, maxRepeat: length < 12 ? undefined : settings.maxRepeat };
      const judge = naiveJudge(job.reference, own, { ...job.lists, kept: [], excluded: [] });
      for (let flank = 0; flank < 2 * job.targets.length; flank++) {
        for (let site = 0; site + length <= budgets[flank >> 1] - 12; site += 3) {
          const judged = judge(job.targets[flank >> 1], flank % 2 ? "right" : "left", site + length);
          if (!judged) continue;
          const { primer, faults: expected } = judged;
          const ofSequence = expected.filter((fault) => !/padding|mask|variant|lowercase/.test(fault));
          expect(candidates.faultsOfPrimer(primer).map(filterOf)).toEqual(ofSequence);
          expect(candidates.faultsOf(flank, site, length).map(filterOf)).toEqual(expected);
          seen.add(expected[0]);
        }
      }
    });
  }
  expect(seen.size).toBeGreaterThan(10);
});
