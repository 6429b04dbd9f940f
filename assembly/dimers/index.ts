export { Oligos } from "./oligos";
export { findPartners } from "./partners";
