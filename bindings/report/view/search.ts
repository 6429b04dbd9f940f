// One search for a whole report. It narrows every table, and hides the sections where it finds nothing.
import type { Primer } from "../../model/result.js";
import { formatCount } from "../../model/text.js";
import { element } from "./dom.js";
import { Table } from "./table.js";

/** Fewer bases than this are in nearly every primer, and more likely the start of a name. */
const FEWEST_BASES = 5;

/** Whether a stretch, 0-based and half-open, is at the place that a query names. */
export type PlaceTest = (contig: string, start: number, end: number) => boolean;

/** Reads "chr1:9,001", "1:9001-9100", "chr1:" or a bare position, all counted from 1. */
export function placeTest(query: string): PlaceTest {
  const parts = /^(?:(.+):)?\s*(?:(\d[\d,]*)(?:\s*(?:-|–|\.\.)\s*(\d[\d,]*))?)?$/.exec(query);
  if (!parts) return () => false;
  const bare = (name: string) => name.toLowerCase().replace(/^chr/, "");
  const [wanted, first, last = first] = parts.slice(1);
  const [from, to] = first ? [first, last].map((digits) => Number(digits.replaceAll(",", ""))) : [1, Infinity];
  return (contig, start, end) =>
    start < to && Math.max(end, start + 1) >= from && (!wanted || bare(contig) === bare(wanted));
}

/** The places in the list of the primers that a query names: by a whole name or sequence, or else by part of one. */
export function primersNamed(primers: readonly Primer[], query: string): Set<number> {
  const bases = query.replace(/\s/g, "").toUpperCase();
  const those = (test: (primer: Primer) => boolean) => primers.flatMap((primer, at) => (test(primer) ? [at] : []));
  const whole = those(
    ({ name, sequence, oligo }) => name.toLowerCase() === query || sequence === bases || oligo === bases,
  );
  if (whole.length > 0) return new Set(whole);
  const isPart = ({ name, sequence }: Primer) =>
    (/\D/.test(query) && name.toLowerCase().includes(query)) ||
    (bases.length >= FEWEST_BASES && sequence.includes(bases));
  return new Set(those(isPart));
}

export class Search {
  readonly root: HTMLElement;
  private readonly box = element("input", {
    type: "search",
    spellcheck: "false",
    autocomplete: "off",
    placeholder: "Find a target, a primer or a position",
    "aria-label": "Search the results",
  });
  private readonly status = element("p", { role: "status" });
  private parts: readonly HTMLElement[] = [];

  constructor() {
    this.root = element("search", {}, this.box, this.status);
    this.box.oninput = () => this.narrow();
  }

  /** `parts` are what it narrows and hides. */
  over(parts: readonly HTMLElement[]): void {
    this.parts = parts;
  }

  /** Searches as if the reader had typed `query`, and takes them there. */
  find(query: string): void {
    this.box.value = query;
    this.narrow();
    this.root.scrollIntoView();
    this.box.focus({ preventScroll: true });
  }

  private narrow(): void {
    const query = this.box.value.trim().toLowerCase();
    let found = 0;
    for (const part of this.parts) {
      const rows = Table.within(part).reduce((sum, table) => sum + table.search(query), 0);
      part.hidden = query !== "" && rows === 0;
      found += rows;
    }
    const count =
      found === 0 ? "Nothing matches" : `${formatCount(found)} ${found === 1 ? "row matches" : "rows match"}`;
    this.status.textContent = query && count;
    this.root.classList.toggle("searching", query !== "");
  }
}
