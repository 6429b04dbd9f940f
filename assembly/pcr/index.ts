export { findSites } from "./find";
