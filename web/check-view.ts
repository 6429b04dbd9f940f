// What `check` found for a person's own primers. Its messages may start with their names, so none is capitalised.
import { checkFiles } from "../bindings/formats/write/check-outputs.js";
import type { CheckResult } from "../bindings/model/check.js";
import { formatCount, plural } from "../bindings/model/text.js";
import { type Finding, judge, notCounted, tmOf, type Verdict } from "../bindings/report/verdict.js";
import { dimersSection } from "../bindings/report/view/dimers.js";
import { type Child, element, present, section, withFlags } from "../bindings/report/view/dom.js";
import { downloadsSection } from "../bindings/report/view/downloads.js";
import { verdictHeader } from "../bindings/report/view/headline.js";
import { article } from "../bindings/report/view/results.js";
import { type Column, numberColumn, Table, textColumn } from "../bindings/report/view/table.js";
import { answer, position } from "../bindings/report/words.js";

function counted(label: string, count: number, meaning: string): Finding {
  return { label, figure: formatCount(count), meaning, tone: count > 0 ? "caution" : "good" };
}

function checkVerdict({ summary, settings, primers, pools, targets }: CheckResult): Verdict {
  const { primerCount, products, offTarget, backgroundProducts, extensibleDimers, uncovered } = summary;
  const idle = primers.filter((primer) => primer.products === 0).length;
  const elsewhere = backgroundProducts ? `, ${formatCount(backgroundProducts)} of them in the background` : "";
  const findings: Record<string, Finding> = {
    [`${plural(idle, "primer")} with no product`]: {
      label: "Products",
      figure: formatCount(products),
      meaning: `of up to ${plural(settings.maxAmplicon, "base")}, in ${pools ? plural(pools.length, "pool") : "one tube"}`,
      tone: idle > 0 ? "caution" : undefined,
    },
    "off-target products":
      offTarget === undefined
        ? notCounted("Off-target products", "Give targets to tell them from the rest")
        : counted("Off-target products", offTarget, `products that hold no target${elsewhere}`),
    "range of Tm": tmOf(primers),
    dimers:
      extensibleDimers === null
        ? notCounted("Extensible dimers", "There are too many primers in one tube")
        : counted("Extensible dimers", extensibleDimers, "pairs of oligos that can prime on each other"),
  };
  const made = `${plural(primerCount, "primer")} ${primerCount === 1 ? "makes" : "make"} ${plural(products, "product")}`;
  return {
    answer: targets.length === 0 ? made : answer(summary),
    ...judge(findings, { "uncovered target": uncovered }),
    findings: Object.values(findings),
  };
}

function primersSection({ primers, summary }: CheckResult, signal: AbortSignal): HTMLElement {
  const targeted = summary.offTarget !== undefined;
  const nearMiss = (row: number): Child => {
    const miss = primers[row].nearMiss;
    return miss && withFlags(`${miss.cause}; ${miss.advice}`);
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
  const table = new Table({ noun: "primers", count: primers.length, pageSize: 10, columns, signal });
  return section("primers", "Primers", "Where each binds in the reference, and what it amplifies there.", table.root);
}

function targetsSection(result: CheckResult, signal: AbortSignal): HTMLElement {
  const targets = result.targets.toSorted((a, b) => Number(a.status === "covered") - Number(b.status === "covered"));
  const outcome = (row: number): HTMLElement => {
    const target = targets[row];
    if (target.status === "uncovered") {
      return withFlags([target.reason, target.advice].filter(Boolean).join("; "));
    }
    const { start, end, left, right } = target.amplicon;
    const others = (target.products ?? 1) - 1;
    const more = others > 0 ? `, and ${plural(others, "more product")}` : "";
    return element("span", {}, `${plural(end - start, "base")} from ${left} and ${right}${more}`);
  };
  const place = ({ contig, start, end }: (typeof targets)[number]) => position(contig, start, end - start);
  const columns: Column[] = [
    textColumn("Target", (row) => targets[row].name, "name"),
    { title: "Position", cell: (row) => place(targets[row]) },
    { title: "Product", kind: "prose", cell: outcome },
  ];
  const table = new Table({ noun: "targets", count: targets.length, pageSize: 10, columns, signal });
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
  const notes = result.notes.map((note) => element("li", {}, withFlags(note)));
  const sections = [
    primersSection(result, signal),
    result.targets.length > 0 && targetsSection(result, signal),
    result.pools && poolsSection(result.pools, signal),
    result.dimers.length > 0 && dimersSection(result.dimers, result, signal),
    downloadsSection(checkFiles(result)),
    notes.length > 0 && section("notes", "Notes", undefined, element("ul", { class: "notes" }, ...notes)),
  ];
  holder.replaceChildren(article(verdictHeader(checkVerdict(result), result.warnings), sections));
}
