export { filterLengths } from "./lengths";
export { markRepeats, sortSample } from "./repeats";
export { rescueTargets } from "./rescue";
export { acceptsWord, siteFaults, wordFaults } from "./rules";
export { filterFlanks, markPanelWords } from "./site-filter";
