// The script inside report.html.
import { byId } from "./dom.js";
import { showResults } from "./results.js";

const holder = byId("data");
const { order, ...data } = JSON.parse(holder.textContent ?? "");
showResults(byId("results"), data, { files: [{ name: "order.csv", chunks: () => [order] }] });
holder.remove();
