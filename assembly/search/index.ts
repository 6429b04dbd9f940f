export { certifyWeights } from "./certify";
export { startCover } from "./cover";
export { levelWeights, startDual } from "./dual";
export { advanceLanes } from "./lanes";
export { listColumns } from "./sites";
export { countBoundFlanks, tabulateRows } from "./tabulate";
export { beginWalk } from "./walk";
