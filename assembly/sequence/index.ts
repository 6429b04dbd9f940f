export { copyBits, listAmbiguous, listRuns, lowerLetters, unpackBases } from "./copy";
export { packLines } from "./lines";
export { markUnknown, packLetters } from "./pack";
export { siftLetters } from "./sift";
