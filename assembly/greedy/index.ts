export { indexBand, indexSiteTable, sumBandGains } from "./band";
export { sortShortlist } from "./heap";
export { pickFromBand } from "./pick";
export { trimShortlist } from "./shortlist";
export { takeSurvey } from "./survey";
export { clearBlocks, collectTable, largestUnlisted, sampleTable } from "./table";
export { mergeDirect, tallyDirect } from "./tally-direct";
export { collectHashed, tallyHashed } from "./tally-hashed";
export { drainScatter, prepareScatter, tallyScatter } from "./tally-scatter";
