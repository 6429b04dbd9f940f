// The two BED files of a design: one line a covered target, and the ARTIC v3 scheme with two lines an amplicon.
import type { CoveredTarget, DesignResult, Primer } from "../../model/result.js";
import type { Side } from "../../model/round.js";
import { uniqueNamer } from "../../model/unique-names.js";
import { BedRows } from "./bed-rows.js";
import { ByteText, Texts } from "./byte-text.js";
import { contigField, tailAttributes, word } from "./fields.js";
import { inOrder } from "./sorting.js";

/** What ARTIC's specification does not allow in the name of a contig. */
const NOT_ARTIC = /[^A-Za-z0-9._]/g;

function ampliconLines({ targets }: DesignResult, rows: BedRows): Texts {
  const lines = new Texts(rows.item.length);
  for (let at = 0, row = 0; at < targets.length; at++) {
    const target = targets[at];
    if (target.status !== "covered") continue;
    for (rows.add(at, target.contig, target.amplicon.start, target.amplicon.end); row < rows.count; row++) {
      const start = rows.start[row];
      const end = rows.end[row];
      lines.text(rows.fields[rows.contig[row]]).tab().number(start).tab().number(end).tab();
      lines.text(word(target.name)).text("\t0\t+\t");
      // Each part of an amplicon that crosses an origin shows what it holds of the target, which may be nothing.
      const lap = target.start > end ? rows.circles[rows.contig[row]] : 0;
      const [from, to] = [Math.max(start, target.start - lap), Math.min(end, target.end - lap)];
      if (from > to) lines.number(start).tab().number(start).newline();
      else lines.number(from).tab().number(to).newline();
    }
  }
  return lines;
}

/** BED6 with the target as the thick part, which genome browsers draw. */
export function* ampliconBed(result: DesignResult): Iterable<Uint8Array> {
  const rows = new BedRows(result.targets.length, result.contigs);
  const lines = ampliconLines(result, rows);
  const order = rows.sorted();
  const out = new ByteText();
  for (let at = 0; at < order.length; at++) if (out.copy(lines, order[at]).full) yield out.take();
  yield out.take();
}

/** Eight hex digits that differ between designs (FNV-1a), since ARTIC names should not repeat in a freezer. */
function schemeId({ primers }: DesignResult): string {
  let hash = 0x811c9dc5;
  for (const { sequence, oligo = sequence } of primers) {
    for (let at = 0; at < oligo.length; at++) hash = Math.imul(hash ^ oligo.charCodeAt(at), 0x01000193);
  }
  return (hash >>> 0).toString(16).padStart(8, "0");
}

/** A marker that brought its own flanks is a contig of its own, whose name no reference binds us to. */
function isMarker({ name, contig }: { name: string; contig: string }): boolean {
  const own = name.replace(/\s/g, "_");
  return contig.startsWith(own) && /^(?:_\d+)?$/.test(contig.slice(own.length));
}

/** A contig whose name must stay, to match the reference, although ARTIC's tools will refuse it. */
function contigWarning({ targets }: DesignResult): string | undefined {
  let fine: string | undefined;
  for (const target of targets) {
    if (target.contig === fine || target.status !== "covered") continue;
    fine = target.contig;
    if (fine.search(NOT_ARTIC) < 0 || isMarker(target)) continue;
    return `ARTIC's tools allow only letters, digits, _ and . in a contig's name, so they may refuse "${contigField(fine)}".`;
  }
  return undefined;
}

/** A line of BED cannot cross the origin of a circle. */
function originWarning({ contigs, primers, targets }: DesignResult): string | undefined {
  if (!contigs) return undefined;
  const circles = new Map(contigs.map(({ name, length }) => [name, length]));
  const sizes = new Map(primers.map(({ name, sequence }) => [name, sequence.length]));
  for (const target of targets) {
    if (target.status !== "covered") continue;
    const { start, end, left, right } = target.amplicon;
    const circle = circles.get(target.contig) as number;
    const crosses = (from: number, name: string) =>
      from < circle && from + (sizes.get(name) as number) > circle && name;
    const name = crosses(start, left) || crosses(end - (sizes.get(right) as number), right);
    if (name) return `${name} lies across the origin, where its line ends, so trimming will miss its other bases.`;
  }
  return undefined;
}

export function articWarning(result: DesignResult): string | undefined {
  return [contigWarning(result), originWarning(result)].filter(Boolean).join(" ") || undefined;
}

/** Each primer's last two columns: its oligo, and the attributes that lead back to it. */
function lastColumns(primers: readonly Primer[]): Texts {
  const columns = new Texts(primers.length);
  for (const primer of primers) {
    columns
      .text(primer.oligo ?? primer.sequence)
      .text("\tid=")
      .text(primer.name.replace(/[^\w.-]/g, "_"));
    if (primer.oligo || primer.side) columns.text(`;${tailAttributes(primer).join(";")}`);
    columns.newline();
  }
  return columns;
}

/** Finds a primer by its name. Most are P and their place after the kept ones, which is quicker to try than a map. */
function primerFinder(primers: readonly Primer[]): (name: string) => number {
  const names = primers.map(({ name }) => name);
  const before = names.indexOf("P1") - 1;
  let byName: Map<string, number> | undefined;
  return (name) => {
    let serial = 0;
    for (let at = 1; at < name.length && at < 9; at++) serial = 10 * serial + (name.charCodeAt(at) & 15);
    if (names[before + serial] === name) return before + serial;
    byName ??= new Map(names.map((own, at) => [own, at]));
    return byName.get(name) as number;
  };
}

/** The amplicons in order, by column, with their primers by number. */
function sortedAmplicons({ targets, primers, contigs }: DesignResult) {
  const unique = uniqueNamer();
  const rows = new BedRows(targets.length, contigs, (contig, item) =>
    isMarker(targets[item]) ? unique(contig.replace(NOT_ARTIC, "_")) || "_" : contigField(contig),
  );
  const indexOf = primerFinder(primers);
  const own = [0, 1, 2].map(() => new Uint32Array(targets.length));
  let alternated = false;
  for (let at = 0; at < targets.length; at++) {
    const target = targets[at];
    if (target.status !== "covered") continue;
    const { start, end, left, right, alternates } = target.amplicon;
    if (alternates) alternated = true;
    own[0][rows.count] = target.pool ?? 1;
    own[1][rows.count] = indexOf(left);
    own[2][rows.count] = indexOf(right);
    rows.addWhole(at, target.contig, start, end);
  }
  const order = rows.sorted(own[0]);
  const [pools, lefts, rights, contig] = [...own, rows.contig].map((column) => inOrder(column, order));
  const [starts, ends] = [rows.start, rows.end].map((column) => inOrder(column, order));
  const { fields, circles, item } = rows;
  const targetOf = (row: number): number => item[order[row]];
  const repeats = (row: number): boolean =>
    starts[row] === starts[row - 1] && [contig, ends, pools, lefts, rights].every((own) => own[row] === own[row - 1]);
  return { fields, circles, contig, starts, ends, pools, lefts, rights, indexOf, targetOf, repeats, alternated };
}

/** For each covered target, what primer.bed calls its amplicon where primers are named by number. */
export function ampliconNames(result: DesignResult): Map<number, string> {
  const { contig, targetOf, repeats } = sortedAmplicons(result);
  const id = schemeId(result);
  const names = new Map<number, string>();
  for (let row = 0, contigNumber = 0, number = 0; row < contig.length; row++) {
    if (contig[row] !== contig[row - 1]) [contigNumber, number] = [contigNumber + 1, 0];
    if (!repeats(row)) number++;
    names.set(targetOf(row), `${id}-${contigNumber}_${number}`);
  }
  return names;
}

/**
 * Amplicons are in order of position, each with its left lines and then its right, which is how samtools ampliconstats
 * pairs them. There is no comment line, as iVar takes one for a primer.
 */
export function* articBed(result: DesignResult): Iterable<Uint8Array> {
  const { fields, circles, contig, starts, ends, pools, lefts, rights, ...amplicons } = sortedAmplicons(result);
  const { indexOf, targetOf, repeats, alternated } = amplicons;
  const [id, columns] = [schemeId(result), lastColumns(result.primers)];
  const sizes = Uint8Array.from(result.primers.map(({ sequence }) => sequence.length));
  const names = result.settings.nameBy === "target" && result.primers.map(({ name }) => word(name));
  const out = new ByteText();
  let [contigNumber, number, prefix] = [0, 0, ""];
  const line = (row: number, primer: number, from: number, left: boolean, part: number): void => {
    // A site across the origin of a circle stays one line, which ends where the contig does.
    const circle = circles[contig[row]];
    const start = from < circle ? from : from - circle;
    const end = Math.min(circle, start + sizes[primer]);
    out.text(fields[contig[row]]).tab().number(start).tab().number(end).tab();
    if (names) out.text(names[primer]);
    else
      out
        .text(prefix)
        .number(number)
        .text(left ? "_LEFT_" : "_RIGHT_")
        .number(part);
    out.tab().number(pools[row]);
    out.text(left ? "\t+\t" : "\t-\t").copy(columns, primer);
  };
  const alternateLines = (row: number, side: Side): void => {
    const { alternates = [] } = (result.targets[targetOf(row)] as CoveredTarget).amplicon;
    for (const [at, { name, start }] of alternates.filter((own) => own.side === side).entries())
      line(row, indexOf(name), start, side === "left", at + 2);
  };
  for (let row = 0; row < starts.length; row++) {
    if (row === 0 || contig[row] !== contig[row - 1]) [prefix, number] = [`${id}-${++contigNumber}_`, 0];
    else if (repeats(row)) continue;
    number++;
    line(row, lefts[row], starts[row], true, 1);
    if (alternated) alternateLines(row, "left");
    line(row, rights[row], ends[row] - sizes[rights[row]], false, 1);
    if (alternated) alternateLines(row, "right");
    if (out.full) yield out.take();
  }
  yield out.take();
}
