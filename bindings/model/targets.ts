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
  /** Sparse: the REF allele that the input expects at `start`. */
  refs: (string | undefined)[];
  /** Sparse: why a record, such as a telomere at POS 0, is no place that can be amplified. */
  unusable: (string | undefined)[];
  /** 1 for a row that is a tile of a region, and so no variant however short it is. */
  tiles?: Uint8Array;
  /** How a table was taken to count, where nobody said so. REF alleles may yet show that it was wrong. */
  assumed?: "0-based" | "1-based";
  /** From a .bim or .map file, in which chromosome 25 is a part of X. */
  plink?: boolean;
}

/** A target's own name, or its 1-based position on the contig that the reference calls `contig`. */
export function targetName({ names, start, end }: TargetTable, target: number, contig: string): string {
  const last = end[target] - start[target] > 1 ? `-${end[target]}` : "";
  return names[target] ?? `${contig}:${start[target] + 1}${last}`;
}
