// The script inside report.html.
import { byId } from "./dom.js";
import { genomeSections } from "./genomes.js";
import { verdictHeader } from "./headline.js";
import { article, showResults } from "./results.js";

const holder = byId("data");
const { order, verdict, survey, ...data } = JSON.parse(holder.textContent ?? "");
if (survey) {
  const sections = genomeSections(survey, new AbortController().signal);
  byId("results").replaceChildren(article(verdictHeader(verdict, survey.warnings), sections));
} else showResults(byId("results"), data, { files: [{ name: "order.csv", chunks: () => [order] }] });
holder.remove();
