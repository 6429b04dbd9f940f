// The programme of the minimum multi-coloured subgraph, with a variable for each vertex and for each edge of a colour:
//
//     minimise Σ x[v]
//     for each colour c:               Σ over e in c of y[e] ≥ 1
//     for each colour c and vertex v:  Σ over e in c touching v of y[e] ≤ x[v]

import { solveLinear } from "../lp/highs.js";
import { Programme } from "../lp/programme.js";
import type { Job } from "../model/job.js";
import type { ColouredGraph } from "./coloured-graph.js";
import type { Relaxation } from "./rounding.js";

/** Returns the programme, and for each colour the row of each of its vertices. */
export function subgraphProgramme(graph: ColouredGraph): { programme: Programme; rows: Map<number, number>[] } {
  const programme = new Programme();
  programme.addChoices(graph.labels.length);
  const rows = graph.edges.map((edges) => {
    const touching = new Map<number, number[]>();
    const shares = edges.map((ends) => {
      const share = programme.addShare();
      for (const vertex of new Set(ends)) touching.get(vertex)?.push(share) ?? touching.set(vertex, [share]);
      return share;
    });
    programme.addRow(shares, [], 1);
    return new Map([...touching].map(([vertex, own]) => [vertex, programme.addRow([vertex], own, 0)]));
  });
  return { programme, rows };
}

/**
 * Solves the LP. The bound holds however roughly that was done: the duals are read as what each colour pays for a
 * vertex, each colour buys its cheapest edge, and whatever a vertex earns above 1 is taken off.
 */
export async function relax(graph: ColouredGraph, job: Job): Promise<Relaxation & { bound: number }> {
  const { programme, rows } = subgraphProgramme(graph);
  const { values, duals } = await solveLinear(programme, job);
  const earned = new Float64Array(graph.labels.length);
  let paid = 0;
  for (const [colour, edges] of graph.edges.entries()) {
    const price = (vertex: number): number => Math.max(0, duals[rows[colour].get(vertex) as number]);
    for (const vertex of rows[colour].keys()) earned[vertex] += price(vertex);
    paid += edges.reduce((least, [u, v]) => Math.min(least, price(u) + (u === v ? 0 : price(v))), Infinity);
  }
  const bound = Math.max(0, paid - earned.reduce((sum, own) => sum + Math.max(0, own - 1), 0));
  return { x: values.slice(0, earned.length), colours: graph.edges.length, mostEdges: graph.mostEdges, bound };
}
