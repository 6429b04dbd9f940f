// Finds the columns that stand beside a table's primers: names, pools, and what each row's oligo is for.
import { quote, type TextFile } from "../io/text-file.js";
import { headingKey, nameColumn } from "./columns.js";
import { isBlank, type TableLayout } from "./primer-columns.js";
import { ALTERNATIVES } from "./primer-reports.js";
import { describesProbe, roleInCell } from "./primer-words.js";

/** Columns; -1 where there is none. */
interface Particulars {
  name: number;
  /** Where each column of primers has a column of names before it, those. */
  ownNames?: number[];
  pool: number;
  /** Says of each row whether it is a forward primer, a reverse primer or a probe. */
  role: number;
  /** A vendor's column of 3' modifications. */
  blocker: number;
  /** The others that hold no bases, which may name a dye or call a row a probe. */
  remarks: number[];
  /** Those of them that speak of a probe in every row, and so of the assay and not of the oligo. */
  ofAssay: number[];
}

const POOL = /^(?:primer|pcr|oligo|amplicon|multiplex)?pool(?:s|name|id|no|number|num)?$/;
const OF_A_POOL = /size|conc|vol|count|amount|[un]m$|ul$|dimer/;
const TUBE = /^(?:pcr|primer)?(?:multiplex|plex|mix|tube|reaction|rxn)(?:name|id|no|number|group|set)?$/;
const PERHAPS_POOL = /^(?:primer)?(?:set|group|panel|batch)(?:name|id|no|number)?$/;
const NAME = /^(?!plate|order|sales|well|chr).*(?:name|id)$/;

const RANK = /^(?:primer|pair|primerpair)?(?:rank|ranking|alternative|option|choice|candidate)(?:no|number|id)?$/;

class Columns {
  readonly keys: string[];
  /** Those that hold no bases. */
  readonly free: number[];

  constructor(readonly layout: TableLayout) {
    const { headings, records, primers, others } = layout;
    const taken = new Set([...others, ...primers.flatMap(({ at, oligo }) => [at, oligo])]);
    const width = Math.min(200, Math.max(headings.length, ...records.map(({ cells }) => cells.length)));
    this.keys = Array.from({ length: width }, (_, at) => (taken.has(at) ? "" : headingKey(headings[at] ?? "")));
    this.free = [...this.keys.keys()].filter((at) => !taken.has(at));
  }

  values(at: number): string[] {
    return this.layout.records.map(({ cells }) => cells[at] ?? "");
  }

  variety(at: number): number {
    return new Set(this.values(at)).size;
  }

  find(fits: (key: string, at: number) => unknown): number {
    return this.free.find((at) => fits(this.keys[at], at)) ?? -1;
  }
}

function poolColumn(file: TextFile, columns: Columns): number {
  const { headings, records, primers } = columns.layout;
  const has = (ending: string) => headings.some((heading) => headingKey(heading).endsWith(ending));
  // Primer-BLAST ranks its pairs, and Agena's wells are reactions, unlike a vendor's.
  const isRank = (key: string) => RANK.test(key) || (key === "primerpair" && has("selfcomplementarity"));
  const rank = columns.find((key, at) => isRank(key) && columns.variety(at) > 1);
  const oligos = records.length * primers.length;
  const pool = [
    columns.find((key) => POOL.test(key)),
    rank,
    columns.find((key) => key === "well" && has("pcrp")),
    columns.find((key) => key.includes("pool") && !OF_A_POOL.test(key)),
    columns.find(
      (_, at) => records.length > 0 && columns.values(at).every((cell) => /^pool[ _-]?\w{1,3}$/i.test(cell)),
    ),
    // A tube for each oligo is how they are shipped.
    columns.find((key, at) => TUBE.test(key) && columns.variety(at) < oligos),
  ].find((at) => at >= 0);
  if (pool === rank) file.note(ALTERNATIVES);
  if (pool !== undefined) return pool;
  const perhaps = columns.find((key, at) => {
    const variety = columns.variety(at);
    const counts = () => columns.values(at).every((cell) => /^\d+$/.test(cell) && Number(cell) <= variety);
    return variety > 1 && 2 * variety < oligos && (headings.length > 0 ? PERHAPS_POOL.test(key) : counts());
  });
  if (perhaps >= 0) {
    const column = headings[perhaps] ? quote(headings[perhaps]) : perhaps + 1;
    file.warn(`all primers share one tube; if column ${column} gives their pools, head it "pool"`);
  }
  return -1;
}

function namesColumn(columns: Columns, pool: number, role: number): number {
  const { headings, records, primers } = columns.layout;
  const keys = columns.keys.map((key, at) => (at === pool || at === role ? "" : key));
  const usable = columns.free.filter((at) => at !== pool && at !== role && columns.values(at).some(Boolean));
  const known = nameColumn(keys);
  // A name may be repeated for each of its pools.
  if (keys[known] === "name" && primers.length === 1) return known;
  const named = [...(known >= 0 ? [known] : []), ...usable.filter((at) => NAME.test(keys[at]))];
  const distinct = named.find((at) => columns.variety(at) === records.length && columns.values(at).every(Boolean));
  return distinct ?? named[0] ?? usable.find((at) => headings.length === 0 || at < primers[0].at) ?? role;
}

/** Several pairs under one name may be alternatives or tiles. Only the user knows which, so they stay in one tube. */
function warnOfRanks(file: TextFile, columns: Columns, name: number, role: number): void {
  const { headings, records, primers } = columns.layout;
  const [names, roles] = [columns.values(name), columns.values(role)];
  const distinct = (...more: string[][]) =>
    new Set(names.map((own, row) => [own, roles[row], ...more.map((cells) => cells[row])].join("\n"))).size;
  if (name < 0 || name === role || !names.every(Boolean) || (role < 0 && primers.length < 2)) return;
  if (distinct(columns.values(primers[0].at)) === distinct()) return;
  const counts = (at: number) => columns.values(at).every((cell) => /^\D{0,12}\d{1,2}$/.test(cell));
  const ranks = columns.free.filter((at) => counts(at) && distinct(columns.values(at)) === records.length);
  const [rank] = ranks.sort((a, b) => columns.variety(a) - columns.variety(b));
  const advice = headings[rank] ? `rename the column ${quote(headings[rank])}` : "number them in a column headed";
  file.warn(`several pairs have one name, and all share one tube; if they are alternatives, ${advice} "rank"`);
}

export function particularsOf(file: TextFile, layout: TableLayout): Particulars {
  const columns = new Columns(layout);
  const primers = layout.primers.filter(({ role }) => role !== "probe");
  const single = primers.length === 1;
  const pool = poolColumn(file, columns);
  const role = columns.find((key, at) => {
    const cells = columns.values(at).filter((cell) => !isBlank(cell) && !/^primer$/i.test(cell));
    const roles = cells.map(roleInCell);
    // A column that says only P, or that names the label of a probe, is about something else.
    const telling = roles.some((own) => own !== "probe") || /type|role|kind|class|function/.test(key);
    return single && at !== pool && cells.length > 0 && roles.every(Boolean) && telling && !/name|^id$/.test(key);
  });
  const blocker = columns.find((key) => single && /^(?:3(?:prime|end)?(?:mod|label)|quencher|mod\w*3$)/.test(key));
  const before = primers.map(({ at }) => at - 1);
  const paired = !single && before.every((at) => NAME.test(columns.keys[at] ?? ""));
  const name = namesColumn(columns, pool, role);
  if (pool < 0 && !paired) warnOfRanks(file, columns, name, single ? role : -1);
  const remarks = single ? columns.free.filter((at) => ![name, pool, role].includes(at)) : [];
  const ofAssay = remarks.filter((at) => columns.values(at).every(describesProbe));
  return { name, ownNames: paired ? before : undefined, pool, role, blocker, remarks, ofAssay };
}
