// Reruns the experiments of Konwar, Măndoiu, Russell and Shvartsman (arXiv cs/0406053), and rewrites the tables and
// plots of docs/paper.md. Usage: node bench/paper.mjs [table|figure]
import { figure } from "./paper/figure.mjs";
import { table } from "./paper/table.mjs";

const parts = [table, figure].filter(({ name }) => [undefined, name].includes(process.argv[2]));
if (parts.length === 0) throw new Error("usage: node bench/paper.mjs [table|figure]");
for (const part of parts) await part();
