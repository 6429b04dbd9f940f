export { countMembers, listMembers } from "./duplex";
export { findSites } from "./find";
export { markPresentWords, pruneNearSeeds, sumNearSeeds } from "./near-index";
export { visitNearSeeds } from "./near-seeds";
export { dropUnwanted, fillPairRows, keepSites, sortSitesByPrimer } from "./pairs";
export { lettersToColumns, wordsToColumns } from "./primer-set";
export { visitSeeds, weighSeeds } from "./seeds";
export { dealSites, tallyProducts } from "./tally";
export { countWords, foldWords, gatherWords, readWords } from "./words";
