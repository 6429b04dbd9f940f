// The script inside report.html.
import { byId } from "./dom.js";
import { showResults } from "./results.js";

const data = byId("data");
showResults(byId("results"), JSON.parse(data.textContent ?? ""));
data.remove();
