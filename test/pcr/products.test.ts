import { expect, test } from "vitest";
import { countProducts } from "../../bindings/pcr/index.js";
import { pairProducts } from "../../bindings/pcr/pairs.js";
import { targetsByContig } from "../../bindings/pcr/targets.js";
import { seededRandom } from "../support/dna.js";
import { BINARIES, withKernel } from "../support/kernel.js";
import { expectedProducts, lociOf, nearCase, opened, randomCase } from "./cases.js";

const binaries = Object.values(BINARIES);
const count = (list, keep) => list.filter(keep).length;

const CASES = [
  ["short primers", randomCase, 45],
  ["near sites", nearCase, 60],
];

test.each(CASES)(
  "counts and listed products equal a naive scan's, with anchors, pools, two limits and circles: %s",
  async (_, makeCase, rounds) => {
    const random = seededRandom(1);
    let seen = 0;
    for (let round = 0; round < rounds; round++) {
      const { reference, primers, targets, rules } = makeCase(random);
      const grade = rules.weakDrop !== undefined && primers.some(({ length }) => length >= 15);
      const poolsOf = primers.map((_, at) => [0, 1, 2].filter(() => at === 0 || random() < 0.6));
      const experiment = { ...rules, primers, poolsOf, targets: targetsByContig(lociOf(targets)), list: "all", grade };
      const watched = primers.map(() => 0);
      const watch = () => (_contig, _start, primer) => watched[primer]++;
      const tally = await withKernel(
        async (kernel) =>
          countProducts(kernel, await opened(kernel, reference, round), { ...experiment, watch }, rules),
        binaries[Math.floor((round / rounds) * binaries.length)],
      );
      const expected = expectedProducts(reference, primers, targets, rules);
      const products = expected.products.flatMap((product) =>
        poolsOf[product.left]
          .filter((pool) => poolsOf[product.right].includes(pool))
          .map((pool) => ({ ...product, pool })),
      );
      const byPrimer = (keep) =>
        primers.map((_, at) => count(products, (p) => keep(p) && [p.left, p.right].includes(at)));
      const byPool = (keep) => [0, 1, 2].map((pool) => count(products, (p) => keep(p) && p.pool === pool));
      const line = (p, held) =>
        [p.contig, p.start, p.end, p.left, p.right, p.leftFit?.inAnchor ?? p.mismatches.left & 7, p.pool, held].join();
      const lines = (list) => list.sort().join("\n");
      expect(
        {
          sites: [[...tally.sites], watched],
          primers: [tally.products, tally.onTarget, tally.offTarget].map((counts) => [...counts]),
          pools: [tally.poolProducts, tally.poolOffTarget, tally.allOnTarget],
          within: tally.offTargetWithin && Object.values(tally.offTargetWithin),
          listed: lines(tally.listed.map((p) => line(p, p.onTarget))),
        },
        `round ${round}`,
      ).toEqual({
        sites: [expected.sites, expected.sites],
        primers: [byPrimer((p) => p.counted), byPrimer((p) => p.counted && p.held), byPrimer((p) => p.off)],
        pools: [byPool((p) => p.counted), byPool((p) => p.off), count(products, (p) => p.counted && p.held)],
        within: grade ? [0, 5, 10, 15].map((drop) => count(products, (p) => p.stray && p.drop <= drop)) : undefined,
        listed: lines(products.filter((p) => p.counted || p.off).map((p) => line(p, p.held))),
      });
      seen += Number(tally.allOnTarget > 0);
    }
    expect(seen).toBeGreaterThan(10);
  },
);

function entries({ first, other, offTarget, products, weak, onTarget }) {
  return [...other].map((partner, at) => [
    first.findLastIndex((from) => from <= at),
    partner,
    ...[offTarget, products, weak, onTarget].map((column) => column[at]),
  ]);
}

test.each(CASES)(
  "each pair's products equal a naive scan's, in the reference and a background: %s",
  async (_, makeCase, rounds) => {
    const random = seededRandom(2);
    let seen = 0;
    for (let round = 0; round < rounds; round++) {
      const { reference, background, primers, targets, rules } = makeCase(random);
      const own = expectedProducts(reference, primers, targets, rules);
      const foreign = expectedProducts(background, primers, [], rules);
      const [sites, weakSites] = ["sites", "weakSites"].map((name) => own[name].map((n, at) => n + foreign[name][at]));
      const mostSites =
        round % 5 === 0 ? Uint32Array.from(sites, (n) => Math.max(0, n - Number(random() < 0.3))) : undefined;
      const capped = sites.map((n, at) => Number(n > mostSites?.[at]));
      const free = [...primers.keys()].filter((at) => !capped[at]);
      const rows = free.flatMap((a) =>
        free.map((b) => {
          const ofPair = ({ left, right }) => (left === a && right === b) || (left === b && right === a);
          const [here, all] = [own.products.filter(ofPair), [...own.products, ...foreign.products].filter(ofPair)];
          const [off, weak] = [count(all, (p) => p.off), count(all, (p) => p.stray && p.weak)];
          return [a, b, off, count(here, (p) => p.counted), weak, count(here, (p) => p.counted && p.held)];
        }),
      );
      const withWeak = rows.filter((row) => row[2] + row[3] + row[4] > 0);
      const strong = rows.filter((row) => row[2] + row[3] > 0).map((row) => row.with(4, 0));
      const mostPairs = withWeak.length / 2 - (round % 4 === 3 ? 0.5 : 0);
      const found = await withKernel(
        async (kernel) => {
          const templates = {
            reference: await opened(kernel, reference, round),
            background: await opened(kernel, background, round + 1),
            loci: lociOf(targets),
          };
          return pairProducts(kernel, templates, primers, rules, { mostPairs, mostSites, weakDrop: rules.weakDrop });
        },
        binaries[Math.floor((round / rounds) * binaries.length)],
      );
      const pairs = [withWeak, strong].find(({ length }) => length <= 2 * mostPairs);
      expect(
        found && [[...found.sites], [...found.weakSites], [...found.capped], entries(found)],
        `round ${round}: ${JSON.stringify({ primers, rules })}`,
      ).toEqual(pairs && [sites, weakSites, capped, pairs]);
      seen += found?.other.length ?? 0;
    }
    expect(seen).toBeGreaterThan(200);
  },
);

test("a pair's counts stop at 65,535", async () => {
  const rules = { mismatches: 0, exactEnd: 3, maxAmplicon: 1000, circular: false };
  const found = await withKernel(async (kernel) => {
    const templates = { reference: await opened(kernel, { a: "AT".repeat(1000) }, 0), loci: lociOf([]) };
    return pairProducts(kernel, templates, ["GGGGGGGG", "ATATATAT"], rules, { mostPairs: 1 });
  });
  expect(entries(found)).toEqual([[1, 1, 65_535, 65_535, 0, 0]]);
});
