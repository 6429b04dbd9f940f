// The plots. Plot is given a few hundred points at any size of job.
import * as Plot from "@observablehq/plot";
import type { TradeOffPoint } from "../../model/result.js";
import { formatCount, plural } from "../../model/text.js";
import type { ReportData } from "../data.js";
import { capitalised } from "../words.js";
import { element, section } from "./dom.js";

const CURVE_POINTS = 300;
const BINS = 25;
const FRAME = { height: 230, marginTop: 28, marginRight: 20, marginBottom: 42, style: { fontSize: "12px" } };
const TIP = { fill: "var(--paper)", stroke: "var(--rule)" };

/** An axis of counts: no ticks between whole numbers. */
function countAxis(label: string, most: number) {
  return { label, domain: [0, most], ticks: Math.min(4, most), tickFormat: formatCount, labelArrow: "none" as const };
}

function leftMargin(most: number): number {
  return 16 + 7 * formatCount(most).length;
}

/** Draws at the width there is, and again when that changes. */
function responsive(draw: (width: number) => Element, signal: AbortSignal): HTMLElement {
  const holder = element("div", { class: "chart" });
  let drawnWidth = 0;
  const observer = new ResizeObserver(([{ contentRect }]) => {
    const width = Math.round(contentRect.width);
    if (width > 0 && width !== drawnWidth) holder.replaceChildren(draw(width));
    drawnWidth = width;
  });
  observer.observe(holder);
  signal.addEventListener("abort", () => observer.disconnect());
  return holder;
}

export function coverageSection({ coverage, summary }: ReportData, signal: AbortSignal): HTMLElement {
  const steps = Math.min(coverage.length, CURVE_POINTS);
  const points = Array.from({ length: steps + 1 }, (_, step) => {
    const primers = Math.round((step * coverage.length) / (steps || 1));
    return { primers, targets: coverage[primers - 1] ?? 0 };
  });
  const total = summary.covered + summary.uncovered;
  const pairs = Math.min(coverage.length / 2, total);
  const usual = [0, pairs].map((targets) => ({ primers: 2 * targets, targets }));
  const at = { x: "primers", y: "targets" };
  const title = (point: (typeof points)[number]) =>
    `${plural(point.primers, "primer")}: ${plural(point.targets, "target")}`;
  const half = coverage.findIndex((covered) => 2 * covered >= summary.covered) + 1;
  const lead = `Half the targets are covered by primer ${formatCount(half)}. The dashed line is two per target.`;
  const draw = (width: number) =>
    Plot.plot({
      ...FRAME,
      width,
      marginLeft: leftMargin(total),
      ariaLabel: "Coverage curve",
      x: { ...countAxis("Primers", coverage.length), labelAnchor: "center" },
      y: { ...countAxis("Targets covered", total), grid: true },
      marks: [
        Plot.areaY(points, { ...at, fill: "var(--accent)", fillOpacity: 0.1 }),
        Plot.line(usual, { ...at, stroke: "var(--faint)", strokeDasharray: "4 4" }),
        Plot.line(points, { ...at, stroke: "var(--accent)", strokeWidth: 2 }),
        Plot.tip(points, Plot.pointerX({ ...at, ...TIP, title })),
      ],
    });
  return section("coverage", "Coverage", lead, responsive(draw, signal));
}

interface Histogram {
  /** In rising order. */
  values: Float64Array;
  /** The narrowest bin. */
  finest: number;
  axis: string;
  unit: string;
  noun: string;
}

function histogram({ values, finest, axis, unit, noun }: Histogram, signal: AbortSignal): HTMLElement {
  const [least, greatest] = [values[0], values[values.length - 1]];
  const sizes = [0.25, 0.5, 1, 2, 5, 10, 20, 50, 100, 200, 500];
  const size = sizes.find((step) => step >= finest && step * BINS >= greatest - least) ?? 1000;
  const first = Math.floor(least / size);
  // The last bin holds its upper edge, or a value right at a limit would be drawn past it.
  const last = Math.max(first, Math.ceil(greatest / size) - 1);
  const bins = Array.from({ length: last - first + 1 }, (_, bin) => ({
    from: (first + bin) * size,
    to: (first + bin + 1) * size,
    count: 0,
  }));
  for (const value of values) bins[Math.min(last, Math.floor(value / size)) - first].count++;
  const most = Math.max(...bins.map(({ count }) => count));
  const title = ({ from, to, count }: (typeof bins)[number]) =>
    `${formatCount(from)} to ${formatCount(to)} ${unit}: ${plural(count, noun)}`;
  const at = { x1: "from", x2: "to", y: "count" };
  const draw = (width: number) =>
    Plot.plot({
      ...FRAME,
      width,
      marginLeft: leftMargin(most),
      ariaLabel: `Histogram: ${axis}`,
      x: { label: `${axis} (${unit})`, labelAnchor: "center", labelArrow: "none", ticks: Math.min(5, bins.length) },
      y: { ...countAxis(capitalised(`${noun}s`), most), grid: true, nice: true },
      marks: [
        Plot.rectY(bins, { ...at, fill: "var(--accent)", fillOpacity: 0.75, insetLeft: 1 }),
        Plot.tip(bins, Plot.pointerX({ ...at, ...TIP, title })),
      ],
    });
  return responsive(draw, signal);
}

function spread(values: Float64Array, unit: string, format: (value: number) => string): string {
  const [least, median, greatest] = [0, values.length >> 1, values.length - 1].map((at) => format(values[at]));
  return `from ${least} to ${greatest} ${unit}, with a median of ${median}`;
}

export function lengthsSection({ amplicons }: ReportData, signal: AbortSignal): HTMLElement {
  const values = Float64Array.from(amplicons.length).sort();
  const chart = histogram({ values, finest: 1, axis: "Product length", unit: "bases", noun: "target" }, signal);
  return section("lengths", "Product lengths", `Products run ${spread(values, "bases", formatCount)}.`, chart);
}

export function tmSection({ primers }: ReportData, signal: AbortSignal): HTMLElement {
  const values = Float64Array.from(primers, ({ tm }) => tm).sort();
  const chart = histogram({ values, finest: 0.25, axis: "Tm", unit: "°C", noun: "primer" }, signal);
  const lead = `Primers melt ${spread(values, "°C", (tm) => tm.toFixed(1))}.`;
  return section("melting", "Melting temperatures", lead, chart);
}

/** `own` is ringed. Products span powers of ten and may be none, so their scale is logarithmic but for its foot. */
export function tradeOffChart(
  points: readonly TradeOffPoint[],
  own: TradeOffPoint | undefined,
  signal: AbortSignal,
): HTMLElement {
  const most = Math.max(1, ...points.map(({ offTarget }) => offTarget));
  const ticks = [0, ...Array.from({ length: Math.ceil(Math.log10(most)) + 1 }, (_, power) => 10 ** power)];
  const top = ticks[ticks.length - 1];
  const at = { x: "primerCount", y: "offTarget" };
  const title = ({ primerCount, offTarget }: TradeOffPoint) =>
    `${plural(primerCount, "primer")}: ${plural(offTarget, "off-target product")}`;
  const whole = (count: number) => (Number.isInteger(count) ? formatCount(count) : "");
  const draw = (width: number) =>
    Plot.plot({
      ...FRAME,
      width,
      marginLeft: leftMargin(top),
      ariaLabel: "Off-target products against primers",
      x: { label: "Primers", labelAnchor: "center", labelArrow: "none", inset: 14, ticks: 5, tickFormat: whole },
      y: { ...countAxis("Off-target products", top), type: "symlog", ticks, grid: true, insetBottom: 8 },
      marks: [
        Plot.line(points, { ...at, stroke: "var(--accent)", strokeWidth: 2 }),
        Plot.dot(points, { ...at, fill: "var(--accent)", r: 4 }),
        Plot.dot(own ? [own] : [], { ...at, stroke: "var(--ink)", r: 8 }),
        Plot.tip(points, Plot.pointer({ ...at, ...TIP, title })),
      ],
    });
  return responsive(draw, signal);
}
