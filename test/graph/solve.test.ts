import { describe, expect, test } from "vitest";
import { ColouredGraph } from "../../bindings/graph/coloured-graph.js";
import { gapInstance, minimumColouredSubgraph } from "../../bindings/graph/index.js";
import { roundOnce } from "../../bindings/graph/rounding.js";
import { relax } from "../../bindings/graph/subgraph-programme.js";
import { Job } from "../../bindings/model/job.js";
import { fewestVertices, inducesAll } from "../oracles/subgraph.js";
import { randomInt, seededRandom } from "../support/dna.js";

const ALGORITHMS = ["exact", "lp-rounding", "pair-greedy", "densest-subgraph"];

function randomGraph(random, vertices, colours, edges) {
  return Array.from({ length: edges }, () => {
    const u = randomInt(random, 1, vertices);
    const v = random() < 0.1 ? u : randomInt(random, 1, vertices);
    return {
      u,
      v,
      colours: Array.from({ length: randomInt(random, 1, 3) }, () => `c${randomInt(random, 1, colours)}`),
    };
  });
}

test("LP ≤ brute force = exact ≤ every heuristic, and every answer induces each colour with none to spare", async () => {
  const random = seededRandom(1);
  let [gaps, beaten] = [0, 0];
  for (let trial = 0; trial < 250; trial++) {
    const edges = randomGraph(random, randomInt(random, 1, 11), randomInt(random, 1, 12), randomInt(random, 1, 24));
    const optimum = fewestVertices(edges);
    for (const algorithm of ALGORITHMS) {
      const { vertices, rawSize, lpBound, lowerBound, optimal } = await minimumColouredSubgraph(edges, { algorithm });
      expect(inducesAll(edges, vertices)).toBe(true);
      expect(vertices.some((_, at) => inducesAll(edges, vertices.toSpliced(at, 1)))).toBe(false);
      expect(rawSize).toBeGreaterThanOrEqual(vertices.length);
      expect(lowerBound ?? 0).toBeLessThanOrEqual(optimum);
      expect(lpBound ?? 0).toBeLessThanOrEqual(optimum + 1e-9);
      if (algorithm === "exact") expect(optimal).toBe(true);
      if (optimal) expect(vertices.length).toBe(optimum);
      if (vertices.length > optimum) beaten++;
      if (lpBound !== null && lpBound < optimum - 0.01) gaps++;
    }
  }
  expect(Math.min(gaps, beaten)).toBeGreaterThan(5);
});

test("both heuristics prefer an edge of many colours to separate edges", async () => {
  const apart = [1, 2, 3].map((colour) => ({ u: `a${colour}`, v: `b${colour}`, colours: [colour] }));
  for (const algorithm of ["pair-greedy", "densest-subgraph"]) {
    const result = await minimumColouredSubgraph([...apart, { u: "x", v: "y", colours: [1, 2, 3] }], { algorithm });
    expect([result.rawSize, ...result.vertices.sort()]).toEqual([2, "x", "y"]);
  }
});

test.each(ALGORITHMS)("%s needs no vertex for a graph without colours", async (algorithm) => {
  expect((await minimumColouredSubgraph([], { algorithm })).vertices).toEqual([]);
  expect((await minimumColouredSubgraph([{ u: 1, v: 2, colours: [] }], { algorithm })).vertices).toEqual([]);
});

describe("rounding", () => {
  test.each([
    ["matchings", gapInstance({ size: 60, matching: 9 })],
    ["a random graph", randomGraph(seededRandom(2), 120, 30, 90)],
    ["one colour of 16 separate edges", gapInstance({ size: 32, matching: 16 })],
  ])("on %s, a round misses a colour at most 1/e of the time and keeps at most √m times the LP", async (_, edges) => {
    const graph = new ColouredGraph(edges);
    const relaxation = await relax(graph, new Job());
    expect(relaxation.x.reduce((sum, value) => sum + value)).toBeCloseTo(relaxation.bound, 5);
    const [random, rounds] = [seededRandom(3), 4000];
    const misses = graph.edges.map(() => 0);
    let size = 0;
    for (let round = 0; round < rounds; round++) {
      const kept = new Set(roundOnce(relaxation, random));
      size += kept.size;
      for (const [colour, own] of graph.edges.entries()) {
        if (!own.some(([u, v]) => kept.has(u) && kept.has(v))) misses[colour]++;
      }
    }
    // Both claims are about means, so each gets three standard errors of its sample.
    const most = Math.sqrt(graph.mostEdges) * relaxation.bound;
    expect(Math.max(...misses) / rounds).toBeLessThan(1 / Math.E + 3 * Math.sqrt(0.25 / rounds));
    expect(size / rounds).toBeLessThan(most + 3 * Math.sqrt(most / rounds));
  });

  test("the same seed gives the same answer, and another seed another", async () => {
    const edges = gapInstance({ size: 60, matching: 6 });
    const [one, again, other] = await Promise.all([1, 1, 2].map((seed) => minimumColouredSubgraph(edges, { seed })));
    expect(again).toEqual(one);
    expect(other.vertices).not.toEqual(one.vertices);
  });
});

test("on the instances of Theorem 3 the LP is at most N / s and the gap grows with s", async () => {
  const size = 18;
  const gaps = [];
  for (const matching of [1, 2, 4, 8]) {
    let gap = 0;
    for (const seed of [1, 2, 3]) {
      const edges = gapInstance({ size, matching, seed });
      const { lpBound } = await minimumColouredSubgraph(edges);
      const { vertices, optimal } = await minimumColouredSubgraph(edges, { algorithm: "exact" });
      expect(optimal).toBe(true);
      expect(lpBound).toBeLessThan(size / matching + 1e-6);
      gap += vertices.length / lpBound / 3;
    }
    expect(gap).toBeGreaterThan(gaps.at(-1) ?? 0.999);
    gaps.push(gap);
  }
  expect(gaps.at(-1)).toBeGreaterThan(2);
});

describe("stopping early", () => {
  const hard = gapInstance({ size: 150, matching: 10 });

  test.each([
    ["a time limit", () => ({ timeLimit: 0.5 })],
    ["an abort", () => ({ signal: AbortSignal.timeout(1500) })],
  ])("exact returns its best at %s, and the next call works", async (_, options) => {
    const { vertices, lowerBound, optimal } = await minimumColouredSubgraph(hard, { algorithm: "exact", ...options() });
    expect(inducesAll(hard, vertices)).toBe(true);
    expect(lowerBound).toBeLessThan(vertices.length);
    expect(optimal).toBe(false);
    expect((await minimumColouredSubgraph([{ u: 1, v: 1, colours: [1] }])).vertices).toEqual([1]);
  });

  test("an abort before there is an answer is an error", async () => {
    const controller = new AbortController();
    const running = minimumColouredSubgraph(hard, { signal: controller.signal });
    setImmediate(() => controller.abort());
    await expect(running).rejects.toMatchObject({ code: "ABORTED" });
  });
});

test.each([
  [undefined, {}, "INVALID_INPUT", /list of edges/],
  [[{ u: 1, v: 2, colours: [1] }, null], {}, "INVALID_INPUT", /edge 1 must have/],
  [[{ u: 1, v: 2, colors: [1] }], {}, "INVALID_INPUT", /list of colours/],
  [[], { algorithm: "best" }, "INVALID_OPTION", /lp-rounding, exact/],
  [[], { method: "exact" }, "INVALID_OPTION", /no option called method/],
  [[], { timeLimit: -1 }, "INVALID_OPTION", /timeLimit/],
  [[], { algorithm: "pair-greedy", timeLimit: 1 }, "UNSUPPORTED", /pair-greedy/],
])("bad input %j with %j is refused", async (edges, options, code, message) => {
  await expect(minimumColouredSubgraph(edges, options)).rejects.toMatchObject({
    code,
    message: expect.stringMatching(message),
  });
});

test("a matching larger than half the vertices is refused", () => {
  expect(() => gapInstance({ size: 5, matching: 3 })).toThrow(/size \/ 2/);
});
