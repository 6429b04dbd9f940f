// Decides whether a table's starts and ends count from 0, with the end left out, or from 1, with it included.
import { quote, type TextFile } from "../io/text-file.js";
import { mostlyPoints, pointsWarning } from "./row-shapes.js";
import type { Coordinates } from "./target-builder.js";
import type { Layout } from "./target-layout.js";

/** What a row can show, in words that follow "line 5". */
const SIGNS = {
  refFromOne: "has a REF as long as its span with the end included",
  refFromZero: "has a REF as long as its span with the end left out",
  widthFromOne: "has a width that includes its end",
  reversed: "starts one past its end, as Ensembl writes an insertion",
  zero: "starts at 0",
  single: "starts where it ends",
  pair: "ends one past its start",
} as const;
type Sign = keyof typeof SIGNS;

const PROOFS: Record<Coordinates, readonly Sign[]> = {
  "0-based": ["refFromZero", "zero"],
  "1-based": ["refFromOne", "widthFromOne", "reversed"],
};

export class Evidence {
  private rows: number = 0;
  private readonly seen: Partial<Record<Sign, { line: number; count: number }>> = {};

  constructor(
    private readonly file: TextFile,
    private readonly layout: Layout,
  ) {}

  /** `ref` is "" where it is not known, and "-" for an insertion, which every tool places in a way of its own. */
  add(line: number, first: number, last: number, ref: string, width?: number): void {
    this.rows++;
    if (first === 0) this.see("zero", line);
    if (width === last - first + 1) this.see("widthFromOne", line);
    if (ref === "-") {
      if (first > last) this.see("reversed", line);
    } else if (ref !== "" && ref.length === last - first + 1) this.see("refFromOne", line);
    else if (ref !== "" && ref.length === last - first) this.see("refFromZero", line);
    else if (last === first) this.see("single", line);
    else if (last === first + 1) this.see("pair", line);
  }

  /**
   * Rows outweigh the custom of a heading. Where they disagree among themselves, the table is refused.
   * `points` says that some rows of a table that counts from 0 hold no base.
   */
  decide(isMask: boolean): { coordinates: Coordinates; because?: string; points?: boolean } {
    const { header, start, stated, usual } = this.layout;
    const heading = `the heading ${quote(header?.cells[start] ?? "")}`;
    const proof = (coordinates: Coordinates) => {
      const sign = PROOFS[coordinates].find((kind) => this.seen[kind]);
      return sign ? this.words(sign) : stated === coordinates ? `${heading} says so` : undefined;
    };
    const [fromZero, fromOne] = [proof("0-based"), proof("1-based")];
    if (fromZero && fromOne) this.refuse(fromZero, fromOne);
    if (fromOne) return { coordinates: "1-based", because: fromOne };

    const [singles, pairs] = [this.seen.single?.count ?? 0, this.seen.pair?.count ?? 0];
    if (usual === "1-based" && !fromZero) return { coordinates: usual };
    if (singles === 0 || (stated && !isMask)) return { coordinates: "0-based", because: fromZero };
    const against = usual === "0-based" ? `${heading} is BED's` : pairs > singles ? this.words("pair") : undefined;
    // Counted from 0, such a row is a point between two bases, as UCSC writes an insertion.
    if (isMask ? (fromZero ?? against) : usual === "0-based" && !mostlyPoints(singles, this.rows)) {
      this.file.warn(pointsWarning(singles, this.rows));
      return { coordinates: "0-based", points: true };
    }
    if (fromZero ?? against) this.refuse((fromZero ?? against) as string, this.words("single"));
    return { coordinates: "1-based", because: this.words("single") };
  }

  private see(sign: Sign, line: number): void {
    this.seen[sign] ??= { line, count: 0 };
    this.seen[sign].count++;
  }

  private words(sign: Sign): string {
    const { line = 0, count = 0 } = this.seen[sign] ?? {};
    return `line ${line} ${SIGNS[sign]}${count > 1 ? ` (and ${count - 1} more)` : ""}`;
  }

  private refuse(fromZero: string, fromOne: string): never {
    this.file.fail(
      `it is not clear how positions are counted. From 0: ${fromZero}. From 1: ${fromOne}. ` +
        "Mend the rows, or for targets say which with --coordinates 0-based or 1-based",
    );
  }
}
