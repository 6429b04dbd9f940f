export { markUnknown, packLetters } from "./pack";
export { siftLetters } from "./sift";
