export { findSites } from "./find";
export { fillPairRows, keepSites, sortSitesByPrimer } from "./pairs";
export { lettersToColumns, wordsToColumns } from "./primer-set";
export { visitSeeds, weighSeeds } from "./seeds";
export { tallyProducts } from "./tally";
export { countWords, foldWords, gatherWords, readWords } from "./words";
