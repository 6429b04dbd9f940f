import { expect, test } from "vitest";
import { runCheck } from "../../bindings/jobs/check/index.js";
import { runDesign } from "../../bindings/jobs/design/index.js";
import { addVerdict } from "../../bindings/jobs/design/verdict.js";
import { expectedProducts, lociOf, opened } from "../pcr/cases.js";
import { randomDna, seededRandom } from "../support/dna.js";
import { withKernel } from "../support/kernel.js";

const random = seededRandom(1);
const reference = { a: randomDna(random, 2500), b: randomDna(random, 700) };
const background = { host: randomDna(random, 2000) };
const targets = [
  ...Array.from({ length: 12 }, (_, at) => ({ contig: "a", start: 10 + 200 * at, end: 11 + 200 * at + (at % 3) })),
  { contig: "b", start: 690, end: 692 },
  ...Array.from({ length: 6 }, (_, at) => ({ contig: "b", start: 100 + 90 * at, end: 100 + 90 * at })),
];
const PLAIN = {
  primerLength: 5,
  maxAmplicon: 150,
  algorithm: "g-pot",
  filters: false,
  countProducts: true,
  threads: 1,
};
const offTarget = (list) => list?.map((entry) => entry.offTarget);

test.each([
  {},
  { pools: 3 },
  { circular: true, offTargetLength: 400 },
  { algorithm: "auto", offTargetLength: 60, anchor: 4 },
  { background, maxPoolSize: 5 },
  { algorithm: "auto", primerLength: 6, mismatches: 1 },
])("the verdict's off-target products are those that check counts, case %#", async (options) => {
  const result = await runDesign({ reference, targets }, { ...PLAIN, ...options });
  const primers = new Blob([JSON.stringify(result)]);
  const checked = await runCheck({ reference, primers }, { background: options.background, threads: 1 });
  expect(result.summary.offTarget).toBeGreaterThan(0);
  expect(result.summary.offTarget).toBe(checked.summary.offTarget);
  expect(result.summary.backgroundProducts).toBe(checked.summary.backgroundProducts);
  expect(offTarget(result.primers)).toEqual(offTarget(checked.primers));
  expect(offTarget(result.pools)).toEqual(offTarget(checked.pools));
});

test("a sequence under two names counts once in each pool that has either", async () => {
  const settings = { mismatches: 0, exactEnd: 3, maxAmplicon: 300, circular: false, countProducts: true };
  const primers = [
    { sequence: "ACGA", side: "left", pools: [1] },
    { sequence: "ACGA", side: "right", pools: [1, 2] },
    { sequence: "GGAT", pools: [2] },
  ].map((primer) => ({ ...primer, tm: 10 }));
  const result = { settings, summary: {}, primers, targets: [], pools: [{ pool: 1 }, { pool: 2 }] };
  await withKernel(async (kernel) =>
    addVerdict(result, kernel, { reference: await opened(kernel, reference, 0), loci: lociOf(targets) }),
  );
  const count = (pool) => expectedProducts(reference, pool, targets, settings).products.filter(({ off }) => off).length;
  const expected = [count(["ACGA"]), count(["ACGA", "GGAT"])];
  expect(expected[0]).toBeGreaterThan(0);
  expect([offTarget(result.pools), result.summary.offTarget]).toEqual([expected, expected[0] + expected[1]]);
});

test.each([{}, { pools: 3 }, { circular: true }])(
  "further products are check's, less the amplicons, case %#",
  async (options) => {
    const result = await runDesign({ reference, targets }, { ...PLAIN, ...options });
    const { summary } = await runCheck({ reference, primers: result }, { threads: 1 });
    const amplicons = result.targets.flatMap(({ contig, pool, amplicon }) =>
      amplicon ? `${contig} ${pool} ${amplicon.start} ${amplicon.end}` : [],
    );
    expect(result.summary.extraProducts).toBeGreaterThan(0);
    expect(result.summary.extraProducts).toBe(summary.onTarget - new Set(amplicons).size);
  },
);

test("products that were not counted are null", async () => {
  const { summary, primers } = await runDesign({ reference, targets }, { ...PLAIN, countProducts: false });
  expect([summary.offTarget, primers[0].offTarget]).toEqual([null, undefined]);
});
