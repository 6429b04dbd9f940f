import { PrimercoverError } from "../model/errors.js";

/** What names a vertex or a colour. */
export type Label = string | number;

/** An undirected edge, or a loop where `u` and `v` are the same. */
export interface ColouredEdge<Vertex extends Label = Label> {
  u: Vertex;
  v: Vertex;
  colours: readonly Label[];
}

/** An edge of one colour, seen from one end. */
export interface Link {
  other: number;
  colour: number;
}

function isLabel(value: unknown): value is Label {
  return typeof value === "string" || (typeof value === "number" && !Number.isNaN(value));
}

function numberOf<Key>(numbers: Map<Key, number>, key: Key): number {
  if (!numbers.has(key)) numbers.set(key, numbers.size);
  return numbers.get(key) as number;
}

/** A graph with its vertices and colours numbered in order of appearance, and each edge once for each colour. */
export class ColouredGraph<Vertex extends Label = Label> {
  readonly labels: Vertex[];
  /** By colour. */
  readonly edges: [number, number][][] = [];
  /** By vertex. A loop appears once. */
  readonly links: Link[][];

  constructor(input: Iterable<ColouredEdge<Vertex>>) {
    if (typeof input?.[Symbol.iterator] !== "function") {
      throw new PrimercoverError("INVALID_INPUT", "the graph must be a list of edges, each { u, v, colours }");
    }
    const vertices = new Map<Vertex, number>();
    const colours = new Map<Label, number>();
    const seen = new Set<string>();
    for (const [at, edge] of [...input].entries()) {
      if (!(isLabel(edge?.u) && isLabel(edge.v) && Array.isArray(edge.colours) && edge.colours.every(isLabel))) {
        throw new PrimercoverError(
          "INVALID_INPUT",
          `edge ${at} must have u, v and a list of colours, all strings or numbers`,
        );
      }
      const ends = [numberOf(vertices, edge.u), numberOf(vertices, edge.v)].sort((a, b) => a - b);
      for (const label of edge.colours) {
        const colour = numberOf(colours, label);
        const key = `${colour} ${ends}`;
        this.edges[colour] ??= [];
        if (!seen.has(key)) this.edges[colour].push([ends[0], ends[1]]);
        seen.add(key);
      }
    }
    this.labels = [...vertices.keys()];
    this.links = this.labels.map(() => []);
    for (const [colour, edges] of this.edges.entries()) {
      for (const [u, v] of edges) {
        this.links[u].push({ other: v, colour });
        if (v !== u) this.links[v].push({ other: u, colour });
      }
    }
  }

  /** The most edges that a colour has. */
  get mostEdges(): number {
    return this.edges.reduce((most, edges) => Math.max(most, edges.length), 0);
  }
}

/** A set of vertices, with how many edges of each colour it induces. */
export class Subgraph {
  /** In the order added. */
  readonly chosen: Set<number> = new Set();
  private readonly induced: Uint32Array;
  /** Colours without an induced edge. */
  missing: number;

  constructor(readonly graph: ColouredGraph) {
    this.induced = new Uint32Array(graph.edges.length);
    this.missing = graph.edges.length;
  }

  covers(colour: number): boolean {
    return this.induced[colour] > 0;
  }

  add(vertex: number): void {
    if (this.chosen.has(vertex)) return;
    this.chosen.add(vertex);
    for (const { other, colour } of this.graph.links[vertex]) {
      if (this.chosen.has(other) && this.induced[colour]++ === 0) this.missing--;
    }
  }

  remove(vertex: number): void {
    for (const { other, colour } of this.graph.links[vertex]) {
      if (this.chosen.has(other) && --this.induced[colour] === 0) this.missing++;
    }
    this.chosen.delete(vertex);
  }
}
