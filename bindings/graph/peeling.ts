// The densest-subgraph step of Fernandes and Skiena, rebuilt from descriptions: peel the vertex that has edges of the
// fewest colours, again and again, and keep the stage with the most colours for each vertex. With a bucket queue it
// takes time in proportion to the vertices and the changes of degree. It has no guarantee of quality.

/** A graph that is being peeled. Only colours that are still uncovered count. */
export interface Peelable {
  /** For each vertex that may be peeled, the colours in which it has an edge; 0 for the others. */
  degree: Uint32Array;
  /** Colours that have an edge. */
  colours: number;
  /** Removes a vertex, updates `colours`, and calls `lose` once for each colour that another vertex loses. */
  peel(vertex: number, lose: (vertex: number) => void): void;
}

/** The vertices of the densest stage, the last to be peeled first. Of equally dense stages it is the largest. */
export function densestStage(graph: Peelable): number[] {
  const { degree } = graph;
  const buckets: number[][] = [];
  let lowest = 0;
  const enqueue = (vertex: number): void => {
    while (buckets.length <= degree[vertex]) buckets.push([]);
    buckets[degree[vertex]].push(vertex);
    lowest = Math.min(lowest, degree[vertex]);
  };
  const waiting = new Uint8Array(degree.length);
  let left = 0;
  for (let vertex = 0; vertex < degree.length; vertex++) {
    if (degree[vertex] === 0) continue;
    waiting[vertex] = 1;
    enqueue(vertex);
    left++;
  }
  const lose = (vertex: number): void => {
    if (!waiting[vertex]) return;
    degree[vertex]--;
    enqueue(vertex);
  };
  const order: number[] = [];
  let best = { colours: graph.colours, size: left };
  while (left > 0) {
    while (buckets[lowest].length === 0) lowest++;
    const vertex = buckets[lowest].pop() as number;
    if (!waiting[vertex]) continue;
    waiting[vertex] = 0;
    order.push(vertex);
    graph.peel(vertex, lose);
    left--;
    if (left > 0 && graph.colours * best.size > best.colours * left) best = { colours: graph.colours, size: left };
  }
  return order.reverse().slice(0, best.size);
}
