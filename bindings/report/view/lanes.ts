// Amplicons drawn along a stretch of a contig, a lane for each pool, with their overlaps and gaps. It can be zoomed.
import { formatCount } from "../../model/text.js";
import { position } from "../words.js";
import { button, type Child, element } from "./dom.js";

export interface Span {
  start: number;
  end: number;
}

export interface LaneAmplicon extends Span {
  name: string;
  /** The stretch between its primers, which is what it reads. */
  innerStart: number;
  innerEnd: number;
  pool?: number;
  /** Something is wrong with it. */
  fault?: boolean;
}

export interface LanesSpec extends Span {
  contig: string;
  amplicons: readonly LaneAmplicon[];
  gaps: readonly Span[];
  /** A drawing as wide as the lanes, of the bases from `from` up to `to`. It is asked for again at each zoom. */
  beneath?(from: number, to: number): Element;
  /** What stands to the left of that drawing. */
  beneathLabel?: string;
}

/** Beyond this many bars in a lane, those that would touch on the screen are drawn as one. */
const MOST_BARS = 250;
/** The fewest bases that a zoom shows. */
const CLOSEST = 200;
const TICKS = 4;

/** Joins spans, in order of their starts, that lie within `slack` of each other. */
function joined(spans: readonly Span[], slack: number): Span[] {
  const runs: Span[] = [];
  for (const { start, end } of spans) {
    const last = runs.at(-1);
    if (last && start <= last.end + slack) last.end = Math.max(last.end, end);
    else runs.push({ start, end });
  }
  return runs;
}

/** The stretches that two or more of these spans hold. They come in order of their starts. */
function overlapsOf(spans: readonly Span[]): Span[] {
  const overlaps: Span[] = [];
  let reached = -Infinity;
  for (const { start, end } of spans) {
    if (start < reached) overlaps.push({ start, end: Math.min(end, reached) });
    reached = Math.max(reached, end);
  }
  return overlaps;
}

/** Draws what lies within one window on the contig. */
class Painter {
  constructor(
    private readonly contig: string,
    private readonly from: number,
    private readonly to: number,
  ) {}

  bars(kind: string, spans: readonly Span[], called: string): HTMLElement[] {
    const seen = this.inSight(spans);
    if (seen.length > MOST_BARS)
      return joined(seen, (this.to - this.from) / MOST_BARS).map((run) => this.bar(kind, run));
    return seen.map((span) => this.bar(kind, span, called));
  }

  amplicons(amplicons: readonly LaneAmplicon[]): HTMLElement[] {
    const seen = this.inSight(amplicons);
    if (seen.length > MOST_BARS) {
      return [
        ...this.bars("tile", seen, ""),
        ...this.bars(
          "tile fault",
          seen.filter(({ fault }) => fault),
          "Flagged",
        ),
      ];
    }
    return seen.map((amplicon) => {
      const { name, start, end, innerStart, innerEnd, fault } = amplicon;
      const bar = this.bar(fault ? "tile fault" : "tile", amplicon, fault ? `${name}, flagged` : name);
      const share = (bases: number) => `${(100 * bases) / (end - start)}%`;
      bar.style.setProperty("--left", share(innerStart - start));
      bar.style.setProperty("--right", share(innerEnd - start));
      // The tiles of a region differ only in the number that ends their names, and a bar has little room.
      bar.append(element("span", {}, /_(\d+)$/.exec(name)?.[1] ?? name));
      return bar;
    });
  }

  /** Round positions, counted from 1. */
  ticks(): HTMLElement[] {
    const rough = (this.to - this.from) / TICKS;
    const power = 10 ** Math.floor(Math.log10(Math.max(1, rough)));
    const step = power * ([1, 2, 5].find((times) => times * power >= rough) ?? 10);
    const ticks = [];
    for (let at = Math.ceil((this.from + 1) / step) * step; at <= this.to; at += step) {
      const share = this.share(at - 0.5);
      ticks.push(element("span", { class: share > 80 && "last", style: `left:${share}%` }, formatCount(at)));
    }
    return ticks;
  }

  private inSight<Each extends Span>(spans: readonly Each[]): Each[] {
    return spans.filter(({ start, end }) => start < this.to && end > this.from);
  }

  private share(at: number): number {
    return (100 * (at - this.from)) / (this.to - this.from);
  }

  private bar(kind: string, { start, end }: Span, called?: string): HTMLElement {
    const style = `left:${this.share(start)}%;width:${this.share(end) - this.share(start)}%`;
    return element("span", {
      class: kind,
      style,
      title: called && `${called}: ${position(this.contig, start, end - start)}`,
    });
  }
}

function row(label: string, kind: string, ...children: Child[]): HTMLElement[] {
  return [element("span", {}, label), element("div", { class: kind }, ...children)];
}

export function lanes(spec: LanesSpec): HTMLElement {
  const { contig, gaps, beneath, beneathLabel = "" } = spec;
  const amplicons = spec.amplicons.toSorted((a, b) => a.start - b.start);
  const pools = [...new Set(amplicons.map(({ pool }) => pool))].sort((a = 0, b = 0) => a - b);
  const inner = amplicons
    .map(({ innerStart, innerEnd }) => ({ start: innerStart, end: innerEnd }))
    .sort((a, b) => a.start - b.start);
  const [read, overlaps] = [joined(inner, 0), overlapsOf(inner)];
  const first = Math.min(spec.start, amplicons[0]?.start ?? Infinity);
  const last = amplicons.reduce((most, { end }) => Math.max(most, end), spec.end);
  let [from, to] = [first, last];

  const label = `${formatCount(amplicons.length)} amplicons and ${formatCount(gaps.length)} gaps along ${contig}`;
  const drawing = element("div", { class: "drawing", role: "img", "aria-label": label });
  const place = element("span", { role: "status" });
  /** Scales the window about its middle, and moves it by a share of its width. */
  const move = (scale: number, shift: number) => () => {
    const width = Math.round(Math.min(last - first, Math.max(CLOSEST, (to - from) * scale)));
    from = Math.round(Math.max(first, Math.min(last - width, (from + to - width) / 2 + shift * width)));
    to = from + width;
    draw();
  };
  const controls = [
    button("←", move(1, -0.5), { "aria-label": "Move left" }),
    button("→", move(1, 0.5), { "aria-label": "Move right" }),
    button("+", move(1 / 3, 0), { "aria-label": "Zoom in" }),
    button("−", move(3, 0), { "aria-label": "Zoom out" }),
  ];
  function draw(): void {
    const painter = new Painter(contig, from, to);
    drawing.replaceChildren(
      ...pools.flatMap((pool) => {
        const own = amplicons.filter((amplicon) => amplicon.pool === pool);
        return row(pool ? `Pool ${pool}` : "Tube", "lane", ...painter.amplicons(own));
      }),
      ...row(
        "Held",
        "lane held",
        ...painter.bars("once", read, "Between primers"),
        ...painter.bars("overlap", overlaps, "Overlap"),
        ...painter.bars("gap", gaps, "Gap"),
      ),
      ...(beneath ? row(beneathLabel, "beneath", beneath(from, to) as HTMLElement) : []),
      ...row("", "ticks", ...painter.ticks()),
    );
    place.textContent = position(contig, from, to - from);
    const spent = [from <= first, to >= last, to - from <= CLOSEST, to - from >= last - first];
    for (const [at, control] of controls.entries()) control.ariaDisabled = String(spent[at]);
  }
  draw();
  return element("div", { class: "lanes" }, drawing, element("div", { class: "zoom" }, place, ...controls));
}
