// Fernandes and Skiena's two heuristics on a listed graph, rebuilt from descriptions. Each step reads every edge once
// or twice and covers at least one colour. Neither has a guarantee of quality.
import type { Job } from "../model/job.js";
import type { Subgraph } from "./coloured-graph.js";
import { densestStage, type Peelable } from "./peeling.js";

/** The vertex, or the edge between two new vertices, with the most new colours for each new vertex. */
function bestStep(subgraph: Subgraph): number[] {
  const { chosen, graph } = subgraph;
  const open = graph.links.map((links, vertex) =>
    chosen.has(vertex) ? [] : links.filter(({ colour }) => !subgraph.covers(colour)),
  );
  const alone = open.map(
    (links, vertex) =>
      new Set(links.filter(({ other }) => other === vertex || chosen.has(other)).map((link) => link.colour)),
  );
  let best = { rate: 0, vertices: [] as number[] };
  for (const [vertex, { size }] of alone.entries()) if (size > best.rate) best = { rate: size, vertices: [vertex] };
  for (const [u, links] of open.entries()) {
    const together = new Map<number, number>();
    for (const { other: v, colour } of links) {
      if (v <= u || chosen.has(v)) continue;
      together.set(v, (together.get(v) ?? 0) + Number(!alone[u].has(colour) && !alone[v].has(colour)));
    }
    for (const [v, count] of together) {
      if (count + alone[u].size + alone[v].size <= 2 * best.rate) continue;
      const rate = (count + new Set([...alone[u], ...alone[v]]).size) / 2;
      if (rate > best.rate) best = { rate, vertices: [u, v] };
    }
  }
  return best.vertices;
}

/** The uncovered colours. Vertices that are chosen already cost nothing, so they are never peeled. */
function peelable(subgraph: Subgraph): Peelable {
  const { links, edges } = subgraph.graph;
  const edgesLeft = edges.map((list) => list.length);
  const gone = new Uint8Array(links.length);
  const counts = links.map((own, vertex) => {
    const byColour = new Map<number, number>();
    for (const { colour } of subgraph.chosen.has(vertex) ? [] : own) {
      if (!subgraph.covers(colour)) byColour.set(colour, (byColour.get(colour) ?? 0) + 1);
    }
    return byColour;
  });
  return {
    degree: Uint32Array.from(counts, ({ size }) => size),
    colours: subgraph.missing,
    peel(vertex, lose) {
      for (const { other, colour } of links[vertex]) {
        if (gone[other] || subgraph.covers(colour)) continue;
        if (--edgesLeft[colour] === 0) this.colours--;
        const count = counts[other].get(colour) ?? 0;
        counts[other].set(colour, count - 1);
        if (count === 1) lose(other);
      }
      gone[vertex] = 1;
    },
  };
}

export async function growByHeuristic(
  subgraph: Subgraph,
  heuristic: "pair-greedy" | "densest-subgraph",
  job: Job,
): Promise<void> {
  while (subgraph.missing > 0) {
    const step = heuristic === "pair-greedy" ? bestStep(subgraph) : densestStage(peelable(subgraph));
    for (const vertex of step) subgraph.add(vertex);
    await job.yield();
  }
}
