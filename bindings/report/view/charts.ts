// The coverage curve and the histogram of product lengths. Plot is given a few hundred points at any size of job.
import * as Plot from "@observablehq/plot";
import { formatCount, plural } from "../../model/text.js";
import type { ReportData } from "../data.js";
import { element, section } from "./dom.js";

const CURVE_POINTS = 300;
const BINS = 25;
const FRAME = { height: 270, marginTop: 28, marginRight: 24, marginBottom: 42, style: { fontSize: "12px" } };
const TIP = { fill: "var(--paper)", stroke: "var(--rule)" };

/** An axis of counts: no ticks between whole numbers. */
function countAxis(label: string, most: number) {
  return { label, domain: [0, most], ticks: Math.min(5, most), tickFormat: formatCount, labelArrow: "none" as const };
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
  const lead = `Targets covered as primers are added in the order listed: half of them by primer ${formatCount(half)}. The dashed line is two primers per target.`;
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

export function lengthsSection({ amplicons }: ReportData, signal: AbortSignal): HTMLElement {
  const lengths = Uint32Array.from(amplicons.length).sort();
  const longest = lengths.at(-1) ?? 0;
  const size =
    [1, 2, 5, 10, 20, 25, 50, 100, 200, 250, 500].find((step) => step * BINS >= longest) ?? Math.ceil(longest / BINS);
  const bins = Array.from({ length: Math.ceil(longest / size) }, (_, bin) => ({
    from: bin * size,
    to: (bin + 1) * size,
    count: 0,
  }));
  for (const length of lengths) bins[Math.max(0, Math.ceil(length / size) - 1)].count++;
  const most = Math.max(...bins.map(({ count }) => count));
  const title = ({ from, to, count }: (typeof bins)[number]) =>
    `${formatCount(from + 1)}–${formatCount(to)} bases: ${plural(count, "target")}`;
  const [shortest, median] = [lengths[0], lengths[lengths.length >> 1]].map(formatCount);
  const lead = `The shortest product that holds each target: from ${shortest} to ${formatCount(longest)} bases, with a median of ${median}.`;
  const draw = (width: number) =>
    Plot.plot({
      ...FRAME,
      width,
      marginLeft: leftMargin(most),
      ariaLabel: "Histogram of product lengths",
      x: { ...countAxis("Product length (bases)", bins.length * size), labelAnchor: "center" },
      y: { ...countAxis("Targets", most), grid: true, nice: true },
      marks: [
        Plot.rectY(bins, { x1: "from", x2: "to", y: "count", fill: "var(--accent)", fillOpacity: 0.75, insetLeft: 1 }),
        Plot.tip(bins, Plot.pointerX({ x1: "from", x2: "to", y: "count", ...TIP, title })),
      ],
    });
  return section("lengths", "Product lengths", lead, responsive(draw, signal));
}
