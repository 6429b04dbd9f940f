export { copyBits, listAmbiguous, listRuns, lowerLetters, unpackBases } from "./copy";
export { markUnknown, packLetters } from "./pack";
export { siftLetters } from "./sift";
