export { foldOligos } from "./hairpins";
export { findPartners, pairList } from "./partners";
export { pairRows } from "./pools";
export { markTried, rowOf } from "./tried";
