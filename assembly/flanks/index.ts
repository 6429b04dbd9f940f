export { fillWordSet } from "../lib/word-set";
export { cutFlanks, nearestSites } from "./cut";
export { digestSites } from "./digest";
export { placeWords } from "./place";
