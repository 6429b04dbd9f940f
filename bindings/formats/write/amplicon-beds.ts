// The two BED files of a design: one line a covered target, and the ARTIC v3 scheme with two lines an amplicon.
import type { CoveredTarget, DesignResult, Primer } from "../../model/result.js";
import { uniqueNamer } from "../../model/unique-names.js";
import { BedRows, onCircle } from "./bed-rows.js";
import { ByteText } from "./byte-text.js";
import { contigField, tailAttributes, word } from "./fields.js";

/** What ARTIC's specification does not allow in the name of a contig. */
const NOT_ARTIC = /[^A-Za-z0-9._]/g;

/** BED6 with the target as the thick part, which genome browsers draw. */
export function* ampliconBed({ targets, contigs }: DesignResult): Iterable<Uint8Array> {
  const rows = new BedRows(targets.length, contigs);
  for (let at = 0; at < targets.length; at++) {
    const target = targets[at];
    if (target.status === "covered") rows.add(at, target.contig, target.amplicon.start, target.amplicon.end);
  }
  const order = rows.sorted();
  const out = new ByteText();
  for (let at = 0; at < order.length; at++) {
    const row = order[at];
    const [target, start, end] = [targets[rows.item[row]], rows.start[row], rows.end[row]];
    out.text(rows.fields[rows.contig[row]]).tab().number(start).tab().number(end).tab();
    out.text(word(target.name)).text("\t0\t+\t");
    // Only one part of an amplicon that crosses an origin holds the target.
    if (target.start < start || target.end > end) out.number(start).tab().number(start).newline();
    else out.number(target.start).tab().number(target.end).newline();
    if (out.full) yield out.take();
  }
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
export function articWarning({ targets }: DesignResult): string | undefined {
  let fine: string | undefined;
  for (const target of targets) {
    if (target.contig === fine || target.status !== "covered") continue;
    fine = target.contig;
    if (fine.search(NOT_ARTIC) < 0 || isMarker(target)) continue;
    return `ARTIC's tools allow only letters, digits, _ and . in a contig's name, so they may refuse "${contigField(fine)}".`;
  }
  return undefined;
}

/** The last two columns: the oligo, and the attributes that lead back to the primer. */
function lastColumns(primer: Primer): string {
  const id = `id=${primer.name.replace(/[^\w.-]/g, "_")}`;
  if (!primer.oligo && !primer.side) return `${primer.sequence}\t${id}`;
  return `${primer.oligo ?? primer.sequence}\t${[id, ...tailAttributes(primer)].join(";")}`;
}

/**
 * Amplicons are in order of position, each with its left line and then its right, which is how samtools ampliconstats
 * pairs them. There is no comment line, as iVar takes one for a primer.
 */
export function* articBed(result: DesignResult): Iterable<Uint8Array> {
  const { targets, primers, contigs } = result;
  const unique = uniqueNamer();
  const rows = new BedRows(targets.length, contigs, (contig, item) =>
    isMarker(targets[item]) ? unique(contig.replace(NOT_ARTIC, "_")) || "_" : contigField(contig),
  );
  const indexOf = new Map<string, number>();
  for (let at = 0; at < primers.length; at++) indexOf.set(primers[at].name, at);
  const [pools, lefts, rights] = [0, 1, 2].map(() => new Uint32Array(targets.length));
  for (let at = 0; at < targets.length; at++) {
    const { contig, amplicon, pool = 1 } = targets[at] as CoveredTarget;
    if (targets[at].status !== "covered") continue;
    pools[rows.count] = pool;
    lefts[rows.count] = indexOf.get(amplicon.left) as number;
    rights[rows.count] = indexOf.get(amplicon.right) as number;
    rows.addWhole(at, contig, amplicon.start, amplicon.end);
  }
  const [id, columns, sizes] = [
    schemeId(result),
    primers.map(lastColumns),
    primers.map(({ sequence }) => sequence.length),
  ];
  const out = new ByteText();
  let [contigNumber, number, prefix, previous] = [0, 0, "", -1];
  const line = (row: number, start: number, end: number, left: boolean, part: number): void => {
    out.text(rows.fields[rows.contig[row]]).tab().number(start).tab().number(end).text(prefix).number(number);
    out
      .text(left ? "_LEFT_" : "_RIGHT_")
      .number(part)
      .tab()
      .number(pools[row])
      .text(left ? "\t+\t" : "\t-\t");
    out.text(columns[left ? lefts[row] : rights[row]]).newline();
  };
  const site = (row: number, start: number, end: number, left: boolean): void => {
    const circle = rows.circles[rows.contig[row]];
    if (end <= circle) line(row, start, end, left, 1);
    else for (const [part, [from, to]] of onCircle(start, end, circle).entries()) line(row, from, to, left, part + 1);
  };
  const order = rows.sorted(pools);
  for (let at = 0; at < order.length; at++) {
    const row = order[at];
    const [start, end] = [rows.start[row], rows.end[row]];
    if (rows.contig[row] !== rows.contig[previous]) [prefix, number] = [`\t${id}-${++contigNumber}_`, 0];
    else if (start === rows.start[previous] && end === rows.end[previous] && pools[row] === pools[previous]) {
      if (lefts[row] === lefts[previous] && rights[row] === rights[previous]) continue;
    }
    previous = row;
    number++;
    site(row, start, start + sizes[lefts[row]], true);
    site(row, end - sizes[rights[row]], end, false);
    if (out.full) yield out.take();
  }
  yield out.take();
}
