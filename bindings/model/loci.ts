import type { TargetTable } from "./targets.js";

/**
 * Plus-strand sequence in kernel memory. Base i is bits 2i and 2i + 1 from `basesPtr`, little-endian, with
 * A, C, G, T as 0 to 3. The masks have one bit a base, also little-endian.
 */
export interface PackedSequence {
  length: number;
  basesPtr: number;
  /** Set where a base is not A, C, G or T, or lies outside its contig. */
  unknownPtr: number;
  /** Set where a base was in lower case. Only loaded on request. */
  lowercasePtr?: number;
}

export interface Contig {
  /** The reference's name for it. */
  name: string;
  length: number;
}

/** Positions that can be read on each side of a target, beyond the `maxAmplicon` that its products can span. */
export const LOCUS_MARGIN = 192;

/** Targets with the sequence around them. */
export interface Loci {
  targets: TargetTable;
  /** For each of `targets.contigNames`, the contig that it names, or undefined where the reference has none. */
  contigs: (Contig | undefined)[];
  /** All the reference's contigs. */
  everyContig?: readonly Contig[];
  /**
   * Stretches of the reference, laid end to end; neighbouring targets may share one. Every base within
   * `maxAmplicon` of both ends of a target is true, and a further `LOCUS_MARGIN` positions can be read.
   * On a circular contig the sequence runs on round the origin.
   */
  sequence: PackedSequence;
  /** Where each target starts in `sequence`. */
  offset: Uint32Array;
  /** Sparse: why a target has no sequence, such as lying past its contig's end or being longer than a product. */
  unplaced: (string | undefined)[];
}

/** A bounded, repeatable sample of a reference: blocks with an unknown base between each and the next. */
export interface ReferenceSample {
  sequence: PackedSequence;
  /** Where it outlives a job, what `sampleTable` has worked out from it. */
  tables?: Map<string, Uint8Array>;
}
