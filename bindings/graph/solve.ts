import { chosenOf, deadlineOf, solveInteger, valuesOf } from "../lp/highs.js";
import { PrimercoverError } from "../model/errors.js";
import { Job } from "../model/job.js";
import { type ColouredEdge, ColouredGraph, type Label, Subgraph } from "./coloured-graph.js";
import { prune } from "./cover.js";
import { growByHeuristic } from "./heuristics.js";
import { roundAndPrune } from "./rounding.js";
import { relax, subgraphProgramme } from "./subgraph-programme.js";

const ALGORITHMS = ["lp-rounding", "exact", "pair-greedy", "densest-subgraph"] as const;

export interface SubgraphOptions {
  /** Defaults to `lp-rounding`. */
  algorithm?: (typeof ALGORITHMS)[number];
  /** Of the rounding. Defaults to 1. */
  seed?: number;
  /** Seconds for `exact` or `lp-rounding` to search. Without it the effort is fixed and results repeat. */
  timeLimit?: number;
  /** Ends the call with the code `ABORTED`; once `exact` has a first answer, it returns its best instead. */
  signal?: AbortSignal;
}

export interface SubgraphResult<Vertex extends Label = Label> {
  /** They induce an edge of every colour, and none can be left out. */
  vertices: Vertex[];
  /** How many vertices there were before pruning. */
  rawSize: number;
  /** The value of the LP, from `lp-rounding`. */
  lpBound: number | null;
  /** Proved: no answer has fewer vertices. From `lp-rounding` and `exact`. */
  lowerBound: number | null;
  /** True only when proved. */
  optimal: boolean;
  /** Such as that HiGHS ran out of memory before `exact` had ended. */
  warnings: string[];
}

interface Answer {
  chosen: number[];
  rawSize: number;
  lpBound?: number;
  lowerBound?: number;
}

function checkOptions({ algorithm = "lp-rounding", seed = 1, timeLimit, signal, ...unknown }: SubgraphOptions): void {
  const problems = [
    ...Object.keys(unknown).map((name) => `there is no option called ${name}`),
    !ALGORITHMS.includes(algorithm) && `algorithm must be one of ${ALGORITHMS.join(", ")}`,
    !Number.isInteger(seed) && "seed must be a whole number",
    timeLimit !== undefined && !(Number.isFinite(timeLimit) && timeLimit >= 0) && "timeLimit must be 0 or more seconds",
    signal !== undefined && !(signal instanceof AbortSignal) && "signal must be an AbortSignal",
  ];
  for (const problem of problems) if (problem) throw new PrimercoverError("INVALID_OPTION", problem);
  if (timeLimit !== undefined && algorithm !== "exact" && algorithm !== "lp-rounding") {
    throw new PrimercoverError("UNSUPPORTED", `timeLimit does not work with ${algorithm}; use exact or lp-rounding`);
  }
}

async function byHeuristic(graph: ColouredGraph, name: "pair-greedy" | "densest-subgraph", job: Job): Promise<Answer> {
  const subgraph = new Subgraph(graph);
  await growByHeuristic(subgraph, name, job);
  return { rawSize: subgraph.chosen.size, chosen: prune(subgraph) };
}

async function byRounding(graph: ColouredGraph, seed: number, deadline: number | undefined, job: Job): Promise<Answer> {
  const relaxation = await relax(graph, job);
  const lowerBound = Math.ceil(relaxation.bound * (1 - 1e-9));
  const rounded = await roundAndPrune(new Subgraph(graph), relaxation, { seed, deadline, lowerBound }, job);
  return { ...rounded, lpBound: relaxation.bound, lowerBound };
}

async function byProgramme(graph: ColouredGraph, deadline: number | undefined, job: Job): Promise<Answer> {
  const first = await byHeuristic(graph, "pair-greedy", job);
  const count = graph.labels.length;
  job.secureResult();
  const start = valuesOf(first.chosen, count);
  const { values = start, bound } = await solveInteger(subgraphProgramme(graph).programme, job, { start, deadline });
  const found = chosenOf(values, count);
  const subgraph = new Subgraph(graph);
  for (const vertex of found.length < first.chosen.length ? found : first.chosen) subgraph.add(vertex);
  return { rawSize: subgraph.chosen.size, chosen: prune(subgraph), lowerBound: bound };
}

/** Finds few vertices that induce an edge of every colour. */
export async function minimumColouredSubgraph<Vertex extends Label>(
  edges: Iterable<ColouredEdge<Vertex>>,
  options: SubgraphOptions = {},
): Promise<SubgraphResult<Vertex>> {
  checkOptions(options);
  const { algorithm = "lp-rounding", seed = 1, signal } = options;
  const graph = new ColouredGraph(edges);
  const job = new Job({ signal });
  const deadline = deadlineOf(options);
  await job.yield();
  let answer: Answer;
  if (algorithm === "lp-rounding") answer = await byRounding(graph, seed, deadline, job);
  else if (algorithm === "exact") answer = await byProgramme(graph, deadline, job);
  else answer = await byHeuristic(graph, algorithm, job);
  const { chosen, rawSize, lpBound = null, lowerBound = null } = answer;
  const taken = new Set(chosen);
  if (!graph.edges.every((list) => list.some(([u, v]) => taken.has(u) && taken.has(v)))) {
    throw new PrimercoverError("INTERNAL", `${algorithm} left a colour without an edge`);
  }
  const vertices = chosen.map((vertex) => graph.labels[vertex]);
  return { vertices, rawSize, lpBound, lowerBound, optimal: lowerBound === vertices.length, warnings: job.warnings };
}
