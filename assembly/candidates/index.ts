export { countListed, listWords, numberWords } from "./list";
export { matchFlanks } from "./matched";
