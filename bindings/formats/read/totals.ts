import type { TextFile } from "../io/text-file.js";

/** Skips a last row of totals. One among the targets may hide a second table, so it is refused. */
export class Totals {
  private line: number = 0;

  constructor(private readonly file: TextFile) {}

  /** Whether the row that opens with this cell is one of totals. */
  skips(first: string, line: number): boolean {
    if (!/^(?:grand )?(?:total|sum)s?(?:$|:|\s+[\d(=-])/i.test(first)) {
      if (this.line > 0) this.file.fail("this is a row of totals, with more rows below it; remove it", this.line);
      return false;
    }
    this.file.note(`skipped the row of totals on line ${line}`);
    this.line = line;
    return true;
  }

  /** Whether any further row is a fault. */
  get met(): boolean {
    return this.line > 0;
  }
}
