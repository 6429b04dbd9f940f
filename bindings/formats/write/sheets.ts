// The primer lists: FASTA, the full table, and the two sheets for a vendor.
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
  yield `name\tsequence\ttargets\tgc\ttm\thairpin\tself_dimer\tdegeneracy\toligo\tkept\tpools${sided ? "\tside" : ""}`;
  for (const primer of primers) {
    const { name, sequence, targets, gc, tm, hairpin, selfDimer, degeneracy = 1, oligo = sequence } = primer;
    const [kept, pools] = [primer.kept ? "yes" : "no", primer.pools?.join(" ") ?? 1];
    const cells = [name, sequence, targets, gc, tm, hairpin, selfDimer, degeneracy, oligo, kept, pools];
    yield row(sided ? [...cells, primer.side] : cells, "\t");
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
export function* plateSheet({ primers }: PrimerList): Iterable<string> {
  const orders = toOrder(primers);
  const byPool = new Map<number, Order[]>();
  for (const order of orders) {
    const pool = order.pools?.[0] ?? Infinity;
    if (!byPool.get(pool)?.push(order)) byPool.set(pool, [order]);
  }
  yield `Plate,Well Position,Name,Sequence${poolsHeading(orders)}`;
  let at = 0;
  for (const [, members] of [...byPool].sort((a, b) => a[0] - b[0])) {
    const used = at % WELLS;
    if (Math.ceil((used + members.length) / WELLS) > Math.ceil(members.length / WELLS)) at += WELLS - used;
    for (const order of members) {
      const well = `${PLATE_ROWS[at % PLATE_ROWS.length]}${Math.floor((at % WELLS) / PLATE_ROWS.length) + 1}`;
      yield `${Math.floor(at++ / WELLS) + 1},${well},${row([order.name], ",")},${order.oligo}${poolsCell(order)}`;
    }
  }
}
