// Which primers make the off-target products, and what fewer of those would cost.
import type { Primer, TradeOffPoint } from "../../model/result.js";
import type { ReportData } from "../data.js";
import { tradeOffFlag } from "../verdict.js";
import { tradeOffChart } from "./charts.js";
import { element, present, section } from "./dom.js";
import { asAdvice } from "./flags.js";
import { numberColumn, Table, textColumn } from "./table.js";

export function offTargetSection(primers: readonly Primer[], signal: AbortSignal): HTMLElement | undefined {
  const made = ({ offTarget = 0 }: Primer): number => offTarget;
  const worst = primers.filter(made).sort((a, b) => made(b) - made(a));
  if (worst.length === 0) return undefined;
  const columns = [
    textColumn("Primer", (row) => worst[row].name, "name"),
    textColumn("Sequence", (row) => worst[row].sequence, "sequence"),
    numberColumn("Off target", (row) => made(worst[row]), "products"),
  ];
  const noun = "primers with off-target products";
  const table = new Table({ noun, count: worst.length, pageSize: 5, columns, signal });
  const lead = "Any two primers in a tube amplify wherever they face each other. These do so where there is no target.";
  const tracing = element("p", { class: "lead" }, asAdvice("primercover check lists each product and its primers."));
  return section("off-target", "Off-target products", lead, tracing, table.root);
}

export function tradeOffSection(
  points: readonly TradeOffPoint[],
  { settings, summary }: ReportData,
  signal: AbortSignal,
): HTMLElement {
  const own = points.find(
    (point) => point.primerCount === summary.primerCount && point.offTarget === summary.offTarget,
  );
  const givenBy = (point: TradeOffPoint): HTMLElement =>
    element(
      "span",
      {},
      asAdvice(tradeOffFlag(point, settings)),
      point === own && element("span", { class: "tag" }, "this set"),
    );
  const columns = present([
    numberColumn("Primers", (row) => points[row].primerCount),
    points.some(({ covered }) => covered !== summary.covered) && numberColumn("Targets", (row) => points[row].covered),
    numberColumn("Off target", (row) => points[row].offTarget),
    points.every(({ extensibleDimers }) => extensibleDimers !== null) &&
      numberColumn("Dimers", (row) => points[row].extensibleDimers ?? 0),
    { title: "Given by", cell: (row: number) => givenBy(points[row]) },
  ]).map((column) => ({ ...column, key: undefined }));
  const table = new Table({ noun: "designs", count: points.length, columns, signal });
  const lead = "Designs for the same targets, from the fewest primers to the fewest off-target products.";
  const both = element("div", { class: "pair" }, table.root, tradeOffChart(points, own, signal));
  return section("trade-off", "Trade-off", lead, both);
}
