// What `check` found for a person's own primers. Its messages may start with their names, so none is capitalised.
import { checkFiles } from "../bindings/formats/write/check-outputs.js";
import type { CheckedPrimer, CheckResult } from "../bindings/model/check.js";
import { formatCount, plural } from "../bindings/model/text.js";
import { checkVerdict, productWords } from "../bindings/report/check-verdict.js";
import { dimersSection } from "../bindings/report/view/dimers.js";
import { type Child, element, present, section } from "../bindings/report/view/dom.js";
import { downloadsSection } from "../bindings/report/view/downloads.js";
import { asAdvice, withFlags } from "../bindings/report/view/flags.js";
import { genomeSections } from "../bindings/report/view/genomes.js";
import { verdictHeader } from "../bindings/report/view/headline.js";
import { productTable } from "../bindings/report/view/products.js";
import { article } from "../bindings/report/view/results.js";
import { placeTest, primersNamed } from "../bindings/report/view/search.js";
import { type Column, numberColumn, Table, textColumn } from "../bindings/report/view/table.js";
import { position } from "../bindings/report/words.js";

function productsSection(result: CheckResult, signal: AbortSignal): HTMLElement | false {
  const { summary, primers, listed = [], products = listed } = result;
  const table = productTable({ products, primers, onTarget: "On target", signal });
  const lead = `Those of the primers that make most unwanted products come first.${result.products ? " Mismatched bases are underlined." : ""}`;
  const rest = `Only the first ${formatCount(products.length)} are here; --list-products gives them all.`;
  const isCut = products.length < summary.products + (summary.backgroundProducts ?? 0);
  const more = isCut && element("p", { class: "lead" }, asAdvice(rest));
  return products.length > 0 && section("products", "Products", lead, more, table.root);
}

function primersSection({ summary, ...result }: CheckResult, signal: AbortSignal): HTMLElement {
  const unwanted = ({ offTarget, products }: CheckedPrimer) => offTarget ?? products;
  const primers = result.primers.toSorted(
    (a, b) => Number(Boolean(b.nearMiss)) - Number(Boolean(a.nearMiss)) || unwanted(b) - unwanted(a),
  );
  const targeted = summary.offTarget !== undefined;
  const nearMiss = (row: number): Child => {
    const miss = primers[row].nearMiss;
    return miss && element("span", {}, withFlags(`${miss.cause}; `), asAdvice(miss.advice));
  };
  const columns = present<Column>([
    textColumn("Name", (row) => primers[row].name, "name"),
    textColumn("Sequence", (row) => primers[row].sequence, "sequence"),
    numberColumn("Tm", (row) => primers[row].tm, "°C", 1),
    numberColumn("Sites", (row) => primers[row].sites),
    numberColumn("Products", (row) => primers[row].products),
    targeted && numberColumn("Off target", (row) => primers[row].offTarget ?? 0),
    targeted && numberColumn("Targets", (row) => primers[row].targets),
    primers.some(({ nearMiss }) => nearMiss) && { title: "What nearly worked", kind: "prose", cell: nearMiss },
  ]);
  const matcher = (query: string) => {
    const named = primersNamed(primers, query);
    return (row: number) => named.has(row);
  };
  const table = new Table({ noun: "primers", count: primers.length, pageSize: 10, columns, matcher, signal });
  return section("primers", "Primers", "Where each binds, and what it amplifies. The worst come first.", table.root);
}

function targetsSection(result: CheckResult, signal: AbortSignal): HTMLElement {
  const targets = result.targets.toSorted((a, b) => Number(a.status === "covered") - Number(b.status === "covered"));
  const outcome = (row: number): HTMLElement => {
    const target = targets[row];
    if (target.status === "uncovered") {
      return element("span", {}, withFlags(target.reason), target.advice && asAdvice(`; ${target.advice}`));
    }
    const { left, right } = target.amplicon;
    const others = (target.products ?? 1) - 1;
    const more = others > 0 ? `, and ${plural(others, "more product")}` : "";
    return element(
      "span",
      {},
      `${productWords({ ...target.amplicon, contig: target.contig })}, from ${left} and ${right}${more}`,
    );
  };
  const place = ({ contig, start, end }: (typeof targets)[number]) => position(contig, start, end - start);
  const columns: Column[] = [
    textColumn("Target", (row) => targets[row].name, "name"),
    { title: "Position", cell: (row) => place(targets[row]) },
    { title: "Product", kind: "prose", cell: outcome },
  ];
  const matcher = (query: string) => {
    const isAt = placeTest(query);
    return (row: number) => {
      const target = targets[row];
      const { start, end } = target.status === "covered" ? target.amplicon : target;
      return target.name.toLowerCase().includes(query) || isAt(target.contig, start, end);
    };
  };
  const table = new Table({ noun: "targets", count: targets.length, pageSize: 10, columns, matcher, signal });
  return section(
    "checked-targets",
    "Targets",
    "The shortest product of each. Any that have none come first.",
    table.root,
  );
}

function poolsSection(pools: NonNullable<CheckResult["pools"]>, signal: AbortSignal): HTMLElement {
  const columns = present([
    textColumn("Pool", (row) => pools[row].name ?? String(pools[row].pool), "name"),
    numberColumn("Primers", (row) => pools[row].primers.length),
    numberColumn("Products", (row) => pools[row].products),
    pools[0]?.offTarget !== undefined && numberColumn("Off target", (row) => pools[row].offTarget ?? 0),
    numberColumn("Dimers", (row) => pools[row].dimers),
  ]);
  const table = new Table({ noun: "pools", count: pools.length, columns, signal });
  return section("pools", "Pools", "Each pool was checked as a tube of its own.", table.root);
}

export function showCheck(holder: HTMLElement, result: CheckResult, signal: AbortSignal): void {
  const report = async () => (await import("../bindings/report/html.js")).surveyHtml(result);
  const notes = result.notes.map((note) => element("li", {}, withFlags(note)));
  const sections = [
    ...genomeSections(result, signal),
    !result.variation && productsSection(result, signal),
    primersSection(result, signal),
    result.targets.length > 0 && targetsSection(result, signal),
    result.pools && poolsSection(result.pools, signal),
    result.dimers.length > 0 && dimersSection(result.dimers, result, signal),
    downloadsSection([...checkFiles(result), ...(result.variation ? [{ name: "check.html", chunks: report }] : [])]),
    notes.length > 0 && section("notes", "Notes", undefined, element("ul", { class: "notes" }, ...notes)),
  ];
  holder.replaceChildren(article(verdictHeader(checkVerdict(result), result.warnings), sections));
}
