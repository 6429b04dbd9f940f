// The primer lists: FASTA, the full table, the two sheets for a vendor, and the one for mixing pools.
import type { DesignResult, Primer } from "../../model/result.js";
import { row, tailAttributes, word } from "./fields.js";

interface PrimerList {
  primers: readonly Pick<Primer, "name" | "sequence" | "oligo" | "side" | "kept" | "pools">[];
}

interface Order {
  name: string;
  oligo: string;
  pools?: readonly number[];
}

const PLATE_ROWS = "ABCDEFGH";
const WELLS = 96;
/** The usual strength of a stock, and a volume in µL that any pipette measures well. */
const STOCK = { micromolar: 100, volume: 5 };
const REACTION_VOLUME = 25;

/** The binding bases, with any pools and tail after the name. */
export function* primerFasta({ primers }: PrimerList): Iterable<string> {
  for (const primer of primers) {
    const { name, sequence, oligo, side, pools } = primer;
    const more =
      pools || oligo || side ? ["", ...(pools ? [`pools=${pools}`] : []), ...tailAttributes(primer)].join(" ") : "";
    yield `>${word(name)}${more}\n${sequence}`;
  }
}

export function* primerTable({ primers }: DesignResult): Iterable<string> {
  const sided = primers.some(({ side }) => side);
  const mixed = primers.some(({ tmHighest }) => tmHighest);
  const more = `${sided ? "\tside" : ""}${mixed ? "\ttm_highest" : ""}`;
  yield `name\tsequence\ttargets\tgc\ttm\thairpin\tself_dimer\tdegeneracy\toligo\tkept\tpools${more}`;
  for (const primer of primers) {
    const { name, sequence, targets, gc, tm, hairpin, selfDimer, degeneracy = 1, oligo = sequence } = primer;
    const [kept, pools] = [primer.kept ? "yes" : "no", primer.pools?.join(" ") ?? 1];
    const cells = [name, sequence, targets, gc, tm, hairpin, selfDimer, degeneracy, oligo, kept, pools];
    yield row([...cells, ...(sided ? [primer.side] : []), ...(mixed ? [primer.tmHighest ?? tm] : [])], "\t");
  }
}

/** Each oligo that is not owned yet, once, however many targets and pools use it. */
function toOrder(primers: PrimerList["primers"]): Order[] {
  const orders = new Map<string, Order>();
  for (const { name, sequence, oligo = sequence, kept, pools } of primers) {
    if (kept) continue;
    const twin = orders.get(oligo);
    if (!twin) orders.set(oligo, { name, oligo, pools });
    else if (pools) twin.pools = [...new Set([...(twin.pools ?? []), ...pools])].sort((a, b) => a - b);
  }
  return [...orders.values()];
}

/** The smallest of IDT's scales that is made at this length. Past 100 bases there are only Ultramers. */
function scaleOf({ length }: string): string {
  if (length >= 15 && length <= 60) return "25nm";
  if (length >= 10 && length <= 90) return "100nm";
  return length <= 100 ? "250nm" : "4nmU";
}

/** Pools come last, so that the columns which a vendor's form takes stay together. */
function poolsHeading(orders: readonly Order[]): string {
  return orders.some(({ pools }) => pools) ? ",Pools" : "";
}

function poolsCell({ pools }: Order): string {
  return pools ? `,${pools.join(" ") || "none"}` : "";
}

export function* orderSheet({ primers }: PrimerList): Iterable<string> {
  const orders = toOrder(primers);
  yield `Name,Sequence,Scale,Purification${poolsHeading(orders)}`;
  for (const order of orders)
    yield `${row([order.name], ",")},${order.oligo},${scaleOf(order.oligo)},STD${poolsCell(order)}`;
}

/**
 * Fills 96-well plates down each column in turn, as an eight-channel pipette reads them. A pool's oligos follow each
 * other, on as few plates as can hold them. One that several pools share is bought once, and lies with the first.
 */
function* inWells(orders: readonly Order[]): Iterable<{ order: Order; plate: number; well: string }> {
  const byPool = new Map<number, Order[]>();
  for (const order of orders) {
    const pool = order.pools?.[0] ?? Infinity;
    if (!byPool.get(pool)?.push(order)) byPool.set(pool, [order]);
  }
  let at = 0;
  for (const [, members] of [...byPool].sort((a, b) => a[0] - b[0])) {
    const used = at % WELLS;
    if (Math.ceil((used + members.length) / WELLS) > Math.ceil(members.length / WELLS)) at += WELLS - used;
    for (const order of members) {
      const well = `${PLATE_ROWS[at % PLATE_ROWS.length]}${Math.floor((at % WELLS) / PLATE_ROWS.length) + 1}`;
      yield { order, plate: Math.floor(at++ / WELLS) + 1, well };
    }
  }
}

export function* plateSheet({ primers }: PrimerList): Iterable<string> {
  const orders = toOrder(primers);
  yield `Plate,Well Position,Name,Sequence${poolsHeading(orders)}`;
  for (const { order, plate, well } of inWells(orders))
    yield `${plate},${well},${row([order.name], ",")},${order.oligo}${poolsCell(order)}`;
}

/** Each pool's stocks, by oligo. A kept primer that no pool or target needs is in no tube. */
function stocksByPool({ primers }: DesignResult): [pool: number, stocks: Map<string, Primer>][] {
  const tubes = new Map<number, Map<string, Primer>>();
  for (const primer of primers) {
    const { sequence, oligo = sequence, kept, targets, pools = kept && targets === 0 ? [] : [1] } = primer;
    for (const pool of pools) {
      const stocks = tubes.get(pool) ?? new Map<string, Primer>();
      tubes.set(pool, stocks.has(oligo) ? stocks : stocks.set(oligo, primer));
    }
  }
  return [...tubes].sort((a, b) => a[0] - b[0]);
}

/**
 * Mixes each pool from equal volumes of its stocks, each once however many targets share it. The last column is the
 * volume of that mix which gives each primer the concentration that the design assumed.
 */
export function* poolingSheet(result: DesignResult): Iterable<string> {
  const places = new Map(Array.from(inWells(toOrder(result.primers)), (place) => [place.order.oligo, place]));
  const rounded = (value: number): number => Number(value.toPrecision(3));
  const mix = `Pool volume (uL),Each in pool (nM),Pool per ${REACTION_VOLUME} uL reaction (uL)`;
  yield `Pool,Name,Plate,Well Position,Stock (uM),Volume (uL),${mix}`;
  for (const [pool, stocks] of stocksByPool(result)) {
    const each = (1000 * STOCK.micromolar) / stocks.size;
    const perReaction = (REACTION_VOLUME * result.settings.primerConcentration) / each;
    const amounts = [STOCK.micromolar, STOCK.volume, STOCK.volume * stocks.size, rounded(each), rounded(perReaction)];
    for (const [oligo, { name }] of stocks)
      yield row([pool, name, places.get(oligo)?.plate, places.get(oligo)?.well, ...amounts], ",");
  }
}
