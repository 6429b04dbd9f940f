import type { Algorithm, Settings } from "./settings.js";

/** Targets in input order, held by column so that a million of them stay small. Also used for masks. */
export interface TargetTable {
  /** What messages call the input. */
  file: string;
  count: number;
  /** The distinct contig names, as the input spells them. */
  contigNames: string[];
  /** Indices into `contigNames`. */
  contig: Uint32Array;
  /** 0-based and half-open. */
  start: Float64Array;
  end: Float64Array;
  /** Sparse: a target without a name of its own has no entry. */
  names: (string | undefined)[];
  /** The 1-based input line of each target, or 0 where it came from no file. */
  line: Uint32Array;
  /** Sparse: the REF allele that the input expects at `start`. "-" is no base, as a table writes an insertion's. */
  refs: (string | undefined)[];
  /**
   * Sparse: the other alleles, in upper case with commas between, as VCF writes them: "G,T". One may be "-" for no base,
   * "*", symbolic or a breakend. A row without REF lists all its alleles, until `checkRefAlleles` picks REF from them.
   */
  alts: (string | undefined)[];
  /** Sparse: the bases that a symbolic allele, such as `<INS>`, adds to the reference, where its record says. */
  gains?: (number | undefined)[];
  /** The highest goes first, and a row that gives none has 0. Absent where no row gives one. */
  priority?: Float64Array;
  /** 1 for a target that must be covered. Absent where none must. */
  required?: Uint8Array;
  /** Sparse: why a record, such as a telomere at POS 0, is no place that can be amplified. */
  unusable: (string | undefined)[];
  /** 1 for a row that is a tile of a region, and so no variant however short it is. */
  tiles?: Uint8Array;
  /** How a table was taken to count, where nobody said so. REF alleles may yet show that it was wrong. */
  assumed?: "0-based" | "1-based";
  /** From a .bim or .map file, in which chromosome 25 is a part of X. */
  plink?: boolean;
  /** The input calls a contig a circle, so that a row which runs past its end goes on at its start. */
  circular?: boolean;
  /** Where several inputs were joined: what `file` and `assumed` are for each, and for each row its index in the list. */
  inputs?: { list: Pick<TargetTable, "file" | "assumed">[]; of: Uint32Array };
}

/** A table of these rows, in this order. A row may be taken more than once. */
export function pickRows(table: TargetTable, rows: readonly number[]): TargetTable {
  const { gains, priority, required, tiles, inputs } = table;
  const pick = <Value>(column: ArrayLike<Value>): Value[] => rows.map((row) => column[row]);
  return {
    ...table,
    count: rows.length,
    contig: Uint32Array.from(pick(table.contig)),
    start: Float64Array.from(pick(table.start)),
    end: Float64Array.from(pick(table.end)),
    line: Uint32Array.from(pick(table.line)),
    names: pick(table.names),
    refs: pick(table.refs),
    alts: pick(table.alts),
    unusable: pick(table.unusable),
    ...(gains && { gains: pick(gains) }),
    ...(priority && { priority: Float64Array.from(pick(priority)) }),
    ...(required && { required: Uint8Array.from(pick(required)) }),
    ...(tiles && { tiles: Uint8Array.from(pick(tiles)) }),
    ...(inputs && { inputs: { list: inputs.list, of: Uint32Array.from(pick(inputs.of)) } }),
  };
}

/** A target's own name, or its 1-based position on the contig that the reference calls `contig`. */
export function targetName({ names, start, end }: TargetTable, target: number, contig: string): string {
  const last = end[target] - start[target] > 1 ? `-${end[target]}` : "";
  return names[target] ?? `${contig}:${start[target] + 1}${last}`;
}

/** A breakend as VCF writes it, with its mate or without, or a symbolic allele that stands for one. */
const JUNCTION = /[[\]]|(?:^|,)(?:\.[A-Z]|[A-Z]+\.(?:,|$)|<(?:BND|TRA|CTX))/;
/** Symbolic alleles that may be longer than the reference. `<CN0>` is a deletion. */
const MAY_GAIN = /<(?!DEL|INV|CN0>)/;

/** Whether an allele joins the target to another place, so that no pair in the reference's flanks can amplify it. */
export function isJunction({ alts }: TargetTable, target: number): boolean {
  const alt = alts[target];
  return alt !== undefined && alt.length > 1 && JUNCTION.test(alt);
}

/** Whether an allele may be longer than the reference by an amount that the input does not give. */
export function hasUnknownGain({ alts, gains }: TargetTable, target: number): boolean {
  const alt = alts[target];
  return alt !== undefined && alt.length > 2 && gains?.[target] === undefined && MAY_GAIN.test(alt);
}

/** How many bases the longest allele adds to a product of the reference. */
export function gainOf({ refs, alts, gains, start, end }: TargetTable, target: number): number {
  const alt = alts[target];
  if (alt === undefined || (alt.length === 1 && refs[target] !== "-")) return 0;
  const held = refs[target] === "-" ? 0 : (refs[target]?.length ?? end[target] - start[target]);
  const lengths = alt.split(",").map((allele) => (/^[A-Z]+$/.test(allele) ? allele.length - held : 0));
  return Math.max(0, gains?.[target] ?? 0, ...lengths);
}

/** In `TargetTable.tiles`, a gap that has its own reason. Other tiles are 1. */
export const GAP_FOR_GOOD = 2;

const PAPERS_ALGORITHMS: readonly Algorithm[] = ["g-pot", "g-fix", "g-var", "best-greedy"];

/** With no filters, the paper's algorithms solve the paper's problem, in which a target is only its span of the reference. */
export function ignoresAlleles({ filters, algorithm }: Pick<Settings, "filters" | "algorithm">): boolean {
  return !filters && PAPERS_ALGORITHMS.includes(algorithm);
}

/** The bases that a design leaves free in a target's product, for its longest allele. */
export function allowanceOf(
  targets: TargetTable,
  target: number,
  settings: Pick<Settings, "filters" | "algorithm">,
): number {
  return ignoresAlleles(settings) ? 0 : gainOf(targets, target);
}
