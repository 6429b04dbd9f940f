import { describe, expect, test } from "vitest";
import { cutRegion } from "../../bindings/problem/tiles.js";
import { check, design } from "../../dist/index.js";
import { isOverlapped } from "../oracles/multiplex.js";
import { randomDna, randomInt, seededRandom } from "../support/dna.js";

/** The fewest amplicons between whose primers lies every base that any can hold, by trying every pair at every base. */
function fewestAmplicons({ start, end }, { plus, minus }, limit) {
  const inserts = plus.flatMap((left) =>
    minus.filter((right) => right.end - left.start <= limit).map((right) => [left.end, right.start]),
  );
  const from = Array(end + limit).fill(0);
  let held = 0;
  for (let base = end - 1; base >= start; base--) {
    const holding = inserts.filter(([first, last]) => first <= base && base < last);
    from[base] = holding.length === 0 ? from[base + 1] : 1 + Math.min(...holding.map(([, last]) => from[last]));
    held += Math.sign(holding.length);
  }
  return { count: from[start], held };
}

test("with few sites, the tiles are the fewest, and a gap is where no pair holds a base", () => {
  const random = seededRandom(4);
  let gaps = 0;
  for (let trial = 0; trial < 200; trial++) {
    // So sparse that no tile has a choice of four.
    const strand = () =>
      Array.from({ length: 20 }, (_, at) => 15 * at + randomInt(random, 0, 4))
        .filter(() => random() < 0.8)
        .map((start) => ({ start, end: start + 4 }));
    const [strands, region] = [
      { plus: strand(), minus: strand() },
      { start: 30, end: 270 },
    ];
    const tiles = cutRegion(region, [strands], 40);
    const real = tiles.filter(({ gap }) => !gap);
    expect({ count: real.length, held: real.reduce((sum, { start, end }) => sum + end - start, 0) }).toEqual(
      fewestAmplicons(region, strands, 40),
    );
    expect([region.start, ...tiles.map(({ end }) => end)]).toEqual([...tiles.map(({ start }) => start), region.end]);
    gaps += tiles.length - real.length;
  }
  expect(gaps).toBeGreaterThan(50);
});

const c = randomDna(seededRandom(9), 7000);
const targets = [
  { name: "gene", contig: "c", start: 500, end: 4500 },
  { name: "snp", contig: "c", start: 6000, end: 6001 },
];

test.for([{ tm: 60, minAmplicon: 250 }, { primerLength: 18 }])(
  "with %j every base of a region lies between the primers of an amplicon",
  async (options) => {
    const result = await design({ reference: { c }, targets }, { ...options, tile: true, maxAmplicon: 400 });
    expect(result.regions).toEqual([{ ...targets[0], amplicons: expect.any(Number), coveredBases: 4000, gaps: [] }]);
    expect(result.regions[0].amplicons).toBeLessThanOrEqual(14);
    expect(result.targets.at(-1)).toMatchObject({ name: "snp", status: "covered" });
    expect(result.summary).toMatchObject({ uncovered: 0, offTarget: 0, lowerBound: null });
    for (const target of result.targets)
      expect(
        isOverlapped(
          target,
          result.targets.filter(({ pool }) => pool === target.pool),
        ),
      ).toBe(false);
    const bases = Array.from({ length: 4000 }, (_, at) => ({ contig: "c", start: 500 + at, end: 501 + at }));
    expect((await check({ reference: { c }, primers: result, targets: bases })).summary.covered).toBe(4000);
  },
);

test("a gap is named, and without the flag the advice names it", async () => {
  const reference = { c: c.slice(0, 2000) + "N".repeat(600) + c.slice(2600) };
  const {
    regions,
    warnings,
    targets: tiles,
  } = await design({ reference, targets }, { tm: 60, tile: true, maxAmplicon: 400 });
  const [{ start, end }] = regions[0].gaps;
  expect([regions[0].gaps.length, start < 2000 && start > 1900, end > 2600 && end < 2700]).toEqual([1, true, true]);
  // The tiles beside the gap take the outermost primers, hairpin or not, since any other would lose bases.
  expect(warnings.filter((warning) => !warning.includes("hairpin"))).toEqual([
    expect.stringContaining(`of gene: c:${start + 1}-${end}`),
  ]);
  const beside = (tile) => tile.end === start || tile.start === end;
  expect(tiles.filter((tile) => tile.concerns && !beside(tile))).toEqual([]);
  expect(tiles.filter(({ status }) => status === "uncovered")).toMatchObject([
    { tileOf: "gene", advice: expect.stringContaining("--relax") },
  ]);
  expect((await design({ reference, targets }, { maxAmplicon: 400 })).targets[0].advice).toContain("--tile");
});

describe("tiles take turns in the pools", () => {
  const TILED = { tile: true, tm: 60, minAmplicon: 250, maxAmplicon: 400 };
  const span = (start, end) => ({ contig: "c", start, end });
  const snps = Array.from({ length: 12 }, (_, at) => span(1000 + 61 * at, 1001 + 61 * at));

  test.for([
    ["with variants inside the region", [span(500, 4500), ...snps], {}],
    ["where regions overlap", [span(500, 3000), span(2100, 4500), span(500, 3000)], {}],
    [
      "beside many targets that share one amplicon",
      [span(500, 3000), ...snps.map((_, at) => span(6000 + at, 6001 + at))],
      {},
    ],
    ["with padding", [span(500, 4500)], { padding: 15 }],
    ["in pools of a limited size", [span(500, 4500)], { maxPoolSize: 5 }],
  ])("%s", async ([, targets, options]) => {
    const result = await design({ reference: { c }, targets }, { ...TILED, ...options });
    expect([result.summary.uncovered, result.regions.flatMap(({ gaps }) => gaps), result.warnings]).toEqual([
      0,
      [],
      [],
    ]);
    expect(result.summary.primerCount).toBeLessThanOrEqual(32);
  });

  test.for([2700, 3000, 3300, 3600])("round a circle of %i bases", async (length) => {
    const input = { reference: { c: c.slice(0, length) }, targets: [span(0, length)] };
    const { regions, targets, warnings } = await design(input, { ...TILED, circular: true });
    expect([regions[0].coveredBases, warnings]).toEqual([length, []]);
    expect(targets[0].pool).not.toBe(targets.at(-1).pool);
  });
});

test("a region is cut only if no pair of primers holds it, however little it lacks", async () => {
  const reference = { c: `${c.slice(0, 940)}${"N".repeat(50)}${c.slice(990)}` };
  const regions = [1000, 3000].map((start) => ({ name: `at${start}`, contig: "c", start, end: start + 325 }));
  const result = await design({ reference, targets: regions }, { tm: 60, tile: true, maxAmplicon: 400 });
  expect(result.targets.map(({ name, status }) => `${name} ${status}`)).toEqual([
    "at1000_1 covered",
    "at1000_2 covered",
    "at3000 covered",
  ]);
});

test("a region that is longer than one window of sites is tiled without a gap or a short tile at the seam", async () => {
  const input = {
    reference: { c: randomDna(seededRandom(3), 760_000) },
    targets: [{ contig: "c", start: 5000, end: 755_000 }],
  };
  const { regions, targets } = await design(input, {
    primerLength: 16,
    tile: true,
    maxAmplicon: 20_000,
    filters: false,
  });
  expect(regions[0]).toMatchObject({ gaps: [], coveredBases: 750_000 });
  expect(targets.slice(0, -1).filter(({ start, end }) => end - start < 19_800)).toEqual([]);
});
