export { climbPatterns } from "./climb";
export { enumeratePatterns } from "./enumerate";
export { acceptsMixture } from "./mixture";
export { findNear } from "./near";
export { placePatternSites } from "./place";
export { collectPatternSites, fillSiteBuckets, keepLiveSites, listLeadingSites, sortSitesByDigit } from "./sites";
