export { foldOligos } from "./hairpins";
export { findPartners } from "./partners";
export { pairRows } from "./pools";
