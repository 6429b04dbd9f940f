// report.html: the results view, its style and its data in one file that asks the network for nothing.
import { outputFiles } from "../formats/write/outputs.js";
import type { CheckResult } from "../model/check.js";
import type { InputNames } from "../model/input.js";
import type { DesignResult, Primer } from "../model/result.js";
import { toReportData } from "./data.js";
import type { Verdict } from "./finding.js";
import { SCRIPT, SCRIPT_HASH, STYLE } from "./generated/assets.js";
import { genomesVerdict } from "./genomes.js";
import { originOf } from "./origin.js";
import { verdictOf } from "./verdict.js";

const POLICY = `default-src 'none'; script-src '${SCRIPT_HASH}'; style-src 'unsafe-inline'; img-src data:`;
/** Primers listed for readers, such as mail previews, that run no script. */
const PLAIN_PRIMERS = 1000;

function escapeHtml(text: string): string {
  return text.replace(/[&<>"]/g, (char) => `&#${char.charCodeAt(0)};`);
}

/** JSON that cannot end the script element it stands in, a column at a time. */
function* inertJson(value: unknown): Iterable<string> {
  if (typeof value !== "object" || value === null || Array.isArray(value)) {
    yield JSON.stringify(value).replaceAll("<", "\\u003c");
    return;
  }
  yield "{";
  const members = Object.entries(value).filter(([, member]) => member !== undefined);
  for (const [at, [key, member]] of members.entries()) {
    if (at > 0) yield ",";
    yield* inertJson(key);
    yield ":";
    yield* inertJson(member);
  }
  yield "}";
}

function* page(kind: string, verdict: Verdict, oligos: readonly Primer[], data: object): Iterable<string> {
  const { answer, judgement, findings } = verdict;
  const title = escapeHtml(answer);
  const items = findings.map(({ label, figure, meaning }) => `<li>${escapeHtml(`${label}: ${figure} (${meaning})`)}`);
  const primers = oligos.slice(0, PLAIN_PRIMERS).map(({ name, sequence, oligo = sequence }) => `${name}\t${oligo}`);
  if (oligos.length > PLAIN_PRIMERS) primers.push("…");
  yield `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="generator" content="primercover">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<title>${title} · primercover</title>
<link rel="icon" href="data:,">
<style>${STYLE}</style>
</head>
<body>
<header class="masthead"><h1>primercover</h1><p>${kind}</p></header>
<main id="results">
<noscript>
<h2>${title}</h2>
<p>${escapeHtml(judgement)}</p>
<ul>${items.join("")}</ul>
<p>Open this file in a browser with JavaScript to see the whole report.</p>
<pre>${escapeHtml(primers.join("\n"))}</pre>
</noscript>
</main>
<script type="application/json" id="data">`;
  yield* inertJson(data);
  yield `</script>\n<script>${SCRIPT}</script>\n</body>\n</html>\n`;
}

export function* reportHtml(result: DesignResult, names?: InputNames): Iterable<string> {
  const order = outputFiles(result).find(({ name }) => name === "order.csv");
  const data = { ...toReportData(result, originOf(result, names)), order: [...(order?.chunks() ?? [])].join("") };
  yield* page("Primer design report", verdictOf(result), result.primers, data);
}

/** The report of `check --genomes`. */
export function surveyHtml(result: CheckResult): Iterable<string> {
  const verdict = genomesVerdict(result);
  return page("A scheme across genomes", verdict, result.primers, { verdict, survey: result });
}
