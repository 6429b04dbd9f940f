// Which primers make the off-target products, and what fewer of those would cost.
import type { Primer, TradeOffPoint } from "../../model/result.js";
import { formatCount } from "../../model/text.js";
import type { ReportData } from "../data.js";
import { tradeOffFlag } from "../verdict.js";
import { tradeOffChart } from "./charts.js";
import { element, present, section } from "./dom.js";
import { asAdvice } from "./flags.js";
import { productTable } from "./products.js";
import { numberColumn, Table, textColumn } from "./table.js";

/** The products that are no target's amplicon, one by one. */
export function unwantedSection(
  { listed, primers, summary }: ReportData,
  signal: AbortSignal,
): HTMLElement | undefined {
  const count = (summary.offTarget ?? 0) + (summary.extraProducts ?? 0);
  if (count === 0) return undefined;
  const products = listed ?? [];
  const lead =
    "Any two primers in a tube amplify wherever they face each other. An off-target product holds no target, and a further one holds a target but is not its amplicon.";
  const rest = `${formatCount(products.length)} of ${formatCount(count)} are listed here; primercover check can list them all.`;
  return section(
    "unwanted",
    "Unwanted products",
    lead,
    products.length < count && element("p", { class: "lead" }, asAdvice(rest)),
    products.length > 0 && productTable({ products, primers, onTarget: "Further", signal }).root,
  );
}

export function offTargetSection(primers: readonly Primer[], signal: AbortSignal): HTMLElement | undefined {
  const made = ({ offTarget = 0 }: Primer): number => offTarget;
  const worst = primers.filter(made).sort((a, b) => made(b) - made(a));
  if (worst.length === 0) return undefined;
  const columns = present([
    textColumn("Primer", (row) => worst[row].name, "name"),
    textColumn("Sequence", (row) => worst[row].sequence, "sequence"),
    worst[0].sites !== undefined && numberColumn("Sites", (row) => worst[row].sites ?? 0),
    numberColumn("Off target", (row) => made(worst[row]), "products"),
  ]);
  const noun = "primers with off-target products";
  const table = new Table({ noun, count: worst.length, pageSize: 5, columns, signal });
  return section("off-target", "Primers that go off target", undefined, table.root);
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
