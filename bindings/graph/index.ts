// The public API of primercover/graph.
export { type ErrorCode, PrimercoverError } from "../model/errors.js";
export type { ColouredEdge, Label } from "./coloured-graph.js";
export { type GapInstanceOptions, gapInstance } from "./gap-instance.js";
export { minimumColouredSubgraph, type SubgraphOptions, type SubgraphResult } from "./solve.js";
