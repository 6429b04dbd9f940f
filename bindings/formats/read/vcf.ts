import { quote, type TextFile } from "../io/text-file.js";
import { Cursor } from "./cursor.js";
import { PlainRun } from "./plain-run.js";
import { parsePosition } from "./position.js";
import type { TargetBuilder } from "./target-builder.js";

const LESS_THAN = 60;

/** The record that a reader of VCF is at. ALT and INFO become strings only on request. */
export class VcfRecord {
  contig: number = 0;
  /** 1-based; 0 stands for a telomere. */
  position: number = 0;
  id: string = "";
  /** In upper case. */
  ref: string = "";
  /** Whether any ALT is written in angle brackets. */
  symbolic: boolean = false;
  private altFrom: number = 0;
  private altTo: number = 0;
  private infoText?: string;

  private constructor(
    private readonly file: TextFile,
    private readonly cursor: Cursor,
    private readonly rows: TargetBuilder,
  ) {}

  /** Calls `visit` for each record, always with the same object. */
  static async each(cursor: Cursor, visit: (record: VcfRecord) => void): Promise<void> {
    const { file, rows } = cursor;
    const record = new VcfRecord(file, cursor, rows);
    await cursor.eachRecord(() => {
      // A spreadsheet puts quotes round the header lines that hold commas.
      if (cursor.opensWith('"#')) return;
      record.read();
      visit(record);
    });
  }

  private read(): void {
    const { cursor, rows } = this;
    this.contig = cursor.contig();
    this.position = cursor.position("POS");
    this.id = cursor.cell() && !cursor.missing ? cursor.text() : "";
    cursor.cell();
    this.ref = cursor.text();
    if (!isUpperBases(cursor.bytes, cursor.from, cursor.to)) {
      if (!/^[ACGTNRYSWKMBDHV]*$/i.test(this.ref)) rows.fail(`the REF allele ${quote(this.ref)} is not a run of bases`);
      this.ref = this.ref.toUpperCase();
    }
    if (!cursor.cell() || this.ref === "") rows.fail("the record lacks its REF or ALT allele; is the file cut off?");
    this.altFrom = cursor.from;
    this.altTo = cursor.to;
    this.symbolic = false;
    for (let at = cursor.from; at < cursor.to; at++) if (cursor.bytes[at] === LESS_THAN) this.symbolic = true;
    this.infoText = undefined;
  }

  alts(): string[] {
    return unquoted(this.file.text(this.cursor.bytes, this.altFrom, this.altTo))
      .toUpperCase()
      .split(",", 10_000);
  }

  /** The value of a key of INFO. */
  info(key: string): string | undefined {
    const { cursor } = this;
    if (this.infoText === undefined) {
      for (let column = 0; column < 3; column++) cursor.cell();
      this.infoText = `;${unquoted(cursor.text())};`;
    }
    const at = this.infoText.indexOf(`;${key}=`);
    return at < 0 ? undefined : this.infoText.slice(at + key.length + 2, this.infoText.indexOf(";", at + 1));
  }

  /** The last base that the record spans, 1-based: that of REF, or for a symbolic allele what END or SVLEN says. */
  last(): number {
    const refEnd = this.position + this.ref.length - 1;
    if (!this.symbolic) return refEnd;
    const end = this.info("END") ?? ".";
    if (end !== ".") {
      const last = parsePosition(end, "END", this.rows.fail);
      // Callers write a translocation's other end, on another contig, as END.
      if (this.alts().some((alt) => /^<(TRA|BND|CTX)/.test(alt))) return refEnd;
      if (last < this.position - 1) this.rows.fail(`END, ${last}, lies before POS, ${this.position}`);
      return Math.max(last, refEnd);
    }
    const lengths = this.info("SVLEN")?.split(",", 10_000) ?? [];
    return this.alts().reduce((last, alt, index) => {
      const length = lengths[index] ?? ".";
      if (length === "." || !/^<(DEL|DUP|INV|CNV)/.test(alt)) return last;
      return Math.max(last, this.position + parsePosition(length.replace(/^-/, ""), "SVLEN", this.rows.fail));
    }, refEnd);
  }
}

function unquoted(text: string): string {
  return text.startsWith('"') && text.endsWith('"') ? text.slice(1, -1) : text;
}

function isUpperBases(bytes: Uint8Array, from: number, to: number): boolean {
  for (let at = from; at < to; at++) {
    const byte = bytes[at];
    if (byte !== 65 && byte !== 67 && byte !== 71 && byte !== 84) return false;
  }
  return true;
}

/** Each record is one target, whatever its ALT alleles and its FILTER. */
export async function readVcf(file: TextFile, rows: TargetBuilder): Promise<void> {
  const cursor = new Cursor(file, rows);
  const run = new PlainRun(file, cursor, rows);
  await VcfRecord.each(cursor, (record) => {
    if (record.position === 0) {
      rows.add(record.contig, 0, 0);
      rows.setAside("POS 0 stands for a telomere, not for a base");
    } else {
      rows.add(record.contig, record.position - 1, record.last());
      rows.ref(record.ref);
    }
    rows.name(record.id);
    run.read("vcf", record.contig);
  });
}
