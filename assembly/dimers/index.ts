export { findPartners } from "./partners";
export { pairRows } from "./pools";
