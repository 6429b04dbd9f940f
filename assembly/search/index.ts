export { linkSites, seedBeliefs, settleBeliefs, sweepBeliefs } from "./beliefs";
export { countOf, countSites, spellSites } from "./census";
export { certifyWeights } from "./certify";
export { startCover } from "./cover";
export { holdLoads, levelMeans, loadMeans, startDual, stepPrimers, stepWeights } from "./dual";
export { listRows, markRows, seeRows, seeWord } from "./list";
export { listRivals, substitute } from "./polish";
export { listColumns } from "./sites";
export { advanceWalks, beginWalk } from "./walk";
