export { exactOnTable } from "./listed/integer.js";
