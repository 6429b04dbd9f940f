export { countOf, countSites, spellSites } from "./census";
export { certifyWeights } from "./certify";
export { startCover } from "./cover";
export { levelWeights, startDual } from "./dual";
export { advanceLanes } from "./lanes";
export { listRivals, substitute } from "./polish";
export { listColumns } from "./sites";
export { countBoundFlanks, requireWord, tabulateRows } from "./tabulate";
export { beginWalk } from "./walk";
