export { foldOligos } from "./hairpins";
export { findPartners, pairList } from "./partners";
export { pairRows } from "./pools";
