import { plural } from "../../model/text.js";
import { quote, type TextFile } from "../io/text-file.js";
import { Cursor } from "./cursor.js";
import { PlainRun } from "./plain-run.js";
import { parsePosition } from "./position.js";
import { rankWritten } from "./ranks.js";
import type { TargetBuilder } from "./target-builder.js";

const DOT = 46;
const LESS_THAN = 60;
/** How GATK, the specification and old samtools write "any other allele". */
export const ANY_OTHER: RegExp = /^<(?:NON_REF|\*|X)>$/;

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

  /** INFO with a semicolon at each end. */
  private wholeInfo(): string {
    const { cursor } = this;
    if (this.infoText === undefined) {
      for (let column = 0; column < 3; column++) cursor.cell();
      this.infoText = `;${unquoted(cursor.text())};`;
    }
    return this.infoText;
  }

  /** The value of a key of INFO. */
  info(key: string): string | undefined {
    const info = this.wholeInfo();
    const at = info.indexOf(`;${key}=`);
    return at < 0 ? undefined : info.slice(at + key.length + 2, info.indexOf(";", at + 1));
  }

  /** Ranks the last row by INFO's PRIORITY and REQUIRED, in either case. REQUIRED may be a flag. */
  rank(): void {
    const info = this.wholeInfo();
    const required = /;required(?:=([^;]*))?;/i.exec(info);
    rankWritten(this.rows, /;priority=([^;]*)/i.exec(info)?.[1], required ? (required[1] ?? "yes") : "");
  }

  /** Whether it only says that the reference holds, as most records of a gVCF do. */
  isReferenceBlock(gvcf: boolean): boolean {
    if (this.symbolic) return this.alts().every((alt) => ANY_OTHER.test(alt));
    const noAlt = this.altTo === this.altFrom + 1 && this.cursor.bytes[this.altFrom] === DOT;
    return noAlt && (gvcf || this.info("END") !== undefined);
  }

  /** The last base that the record spans, 1-based: that of REF, or for a symbolic allele what END or SVLEN says. */
  last(): number {
    const refEnd = this.position + this.ref.length - 1;
    if (!this.symbolic) return refEnd;
    const end = this.info("END") ?? ".";
    if (end === ".") return this.svEnds().reduce((most: number, last) => Math.max(most, last ?? 0), refEnd);
    const last = parsePosition(end, "END", this.rows.fail);
    // Callers write a translocation's other end, on another contig, as END.
    if (this.alts().some((alt) => /^<(TRA|BND|CTX)/.test(alt))) return refEnd;
    if (last < this.position - 1) this.rows.fail(`END, ${last}, lies before POS, ${this.position}`);
    return Math.max(last, refEnd);
  }

  /** The most bases that a symbolic allele adds: an insertion its SVLEN, and a duplication its span. Not all say. */
  gain(): number | undefined {
    const lengths = this.info("SVLEN")?.split(",", 10_000) ?? [];
    const gains = this.alts().map((alt, index) => {
      if (alt.startsWith("<DUP")) return this.last() - this.position || Number.NaN;
      if (alt.startsWith("<INS")) return Math.abs(Number(lengths[lengths.length === 1 ? 0 : index])) || Number.NaN;
      return /^<(?!DEL|INV|CN0>)/.test(alt) && !ANY_OTHER.test(alt) ? Number.NaN : 0;
    });
    return gains.every(Number.isInteger) ? Math.max(...gains) : undefined;
  }

  /** For each allele, the last base by its SVLEN, where that is a length of the reference. */
  svEnds(): (number | undefined)[] {
    const lengths = this.info("SVLEN")?.split(",", 10_000) ?? [];
    return this.alts().map((alt, index) => {
      // Before VCF 4.4 one length may serve every allele.
      const length = lengths[lengths.length === 1 ? 0 : index] ?? ".";
      if (length === "." || !/^<(DEL|DUP|INV|CN)/.test(alt)) return undefined;
      return this.position + parsePosition(length.replace(/^-/, ""), "SVLEN", this.rows.fail);
    });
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

/** Each record is one target, whatever its FILTER, unless it is a reference block. */
export async function readVcf(
  file: TextFile,
  rows: TargetBuilder,
  gvcf: boolean = false,
  ranked: boolean = true,
): Promise<void> {
  const cursor = new Cursor(file, rows);
  const run = new PlainRun(file, cursor, rows, gvcf);
  let blocks = 0;
  await VcfRecord.each(cursor, (record) => {
    if (record.isReferenceBlock(gvcf)) return void blocks++;
    if (record.position > 0) {
      rows.add(record.contig, record.position - 1, record.last());
      rows.ref(record.ref);
      const alts = record.alts().filter((alt) => alt !== "." && !ANY_OTHER.test(alt));
      if (alts.length > 0) rows.alt(alts.join());
      const gain = record.symbolic && record.gain();
      if (gain) rows.gain(gain);
    } else if (record.symbolic && record.last() > 0) {
      // POS is the base before a structural variant, so this one starts at the first base.
      rows.add(record.contig, 0, record.last());
    } else {
      rows.add(record.contig, 0, 0);
      rows.setAside("POS 0 stands for a telomere, not for a base");
    }
    rows.name(record.id);
    if (ranked) record.rank();
    run.read("vcf", record.contig);
  });
  if (blocks === 0) return;
  if (rows.count === 0) file.fail("it has no variants: every record is a block that matches the reference");
  file.note(`skipped ${plural(blocks, "reference block")}, as a gVCF has between its variants`);
}
