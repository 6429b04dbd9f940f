export { countMembers, listMembers, tableSteps } from "./duplex";
export { findSites } from "./find";
export { countNearSeeds, fileNearSeeds, markPresentWords, pruneNearSeeds, sumNearSeeds } from "./near-index";
export { listNearSeeds } from "./near-seeds";
export { dropUnwanted, fillPairRows, keepSites, sortSitesByPrimer } from "./pairs";
export { lettersToColumns, wordsToColumns } from "./primer-set";
export { visitSeeds, weighSeeds } from "./seeds";
export { dealSites, tallyProducts } from "./tally";
export { countWords, foldWords, gatherWords, readWords } from "./words";
