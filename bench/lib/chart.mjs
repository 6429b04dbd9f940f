import * as Plot from "@observablehq/plot";

/** Okabe and Ito's colours, which stay apart under colour blindness. */
const COLOURS = ["#e69f00", "#56b4e9", "#d55e00", "#009e73", "#555555"];
const SYMBOLS = ["square", "triangle", "circle", "diamond", "cross"];

const escaped = (text) => String(text).replace(/[&<"]/g, (letter) => `&#${letter.charCodeAt(0)};`);

/** As much of a DOM element as Plot uses, which spares the benchmark a browser. */
class Element {
  attributes = {};
  children = [];
  style = {};
  textContent = "";

  constructor(ownerDocument, tagName) {
    Object.assign(this, { ownerDocument, tagName, namespaceURI: "http://www.w3.org/2000/svg" });
  }

  setAttribute(name, value) {
    this.attributes[name] = String(value).replace(/(\.\d\d)\d+/g, "$1");
  }

  getAttribute(name) {
    return this.attributes[name] ?? null;
  }

  hasAttribute(name) {
    return name in this.attributes;
  }

  removeAttribute(name) {
    delete this.attributes[name];
  }

  appendChild(child) {
    this.children.push(child);
    return child;
  }

  insertBefore(child) {
    return this.appendChild(child);
  }

  querySelectorAll() {
    return [];
  }

  toString() {
    const attributes = Object.entries(this.attributes).map(([name, value]) => ` ${name}="${escaped(value)}"`);
    return `<${this.tagName}${attributes.join("")}>${escaped(this.textContent)}${this.children.join("")}</${this.tagName}>`;
  }
}

const document = { createElementNS: (_, tagName) => new Element(document, tagName), createTextNode: escaped };
document.documentElement = new Element(document, "html");

/** An SVG file with one line for each `[name, values]` of `series`, over `sizes` on a logarithmic axis. */
export function lineChart({ title, sizes, series, logarithmic }) {
  const points = series.flatMap(([name, values]) => values.map((y, at) => ({ name, x: sizes[at], y })));
  const domain = series.map(([name]) => name);
  const key = (name, at) => [
    Plot.dot([name], { frameAnchor: "top-right", dx: 16, dy: 6 + 18 * at, fill: COLOURS[at], symbol: SYMBOLS[at] }),
    Plot.text([name], { frameAnchor: "top-right", dx: 26, dy: 1 + 18 * at, textAnchor: "start" }),
  ];
  const svg = Plot.plot({
    document,
    ariaLabel: title,
    width: 420,
    height: 290,
    marginTop: 28,
    marginBottom: 36,
    marginLeft: 44,
    marginRight: 96,
    grid: true,
    x: { type: "log", ticks: sizes, tickFormat: "d", label: "Targets, n", labelAnchor: "center", labelArrow: false },
    y: {
      label: title,
      labelArrow: false,
      nice: true,
      ...(logarithmic ? { type: "log", ticks: 5, tickFormat: "~f" } : { zero: true }),
    },
    color: { domain, range: COLOURS },
    symbol: { domain, range: SYMBOLS },
    marks: [
      Plot.line(points, { x: "x", y: "y", stroke: "name" }),
      Plot.dot(points, { x: "x", y: "y", fill: "name", symbol: "name" }),
      domain.map(key),
    ],
  });
  svg.setAttribute("xmlns", svg.namespaceURI);
  svg.setAttribute("style", "background: white; color: black");
  return `${svg}\n`;
}
