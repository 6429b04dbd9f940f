import type { JobControls } from "./job.js";
import type { DesignResult } from "./result.js";
import type { Resources, Settings } from "./settings.js";

/** The content of a file in any supported format. A `File`'s name is used in messages. */
export type FileContent = Blob | Uint8Array | ArrayBuffer;

/** A stretch of a contig, 0-based and half-open. */
export interface Region {
  contig: string;
  start: number;
  end: number;
}

export interface Target extends Region {
  /** Defaults to the 1-based position, such as `20:91508`. */
  name?: string;
  /** The allele that the reference holds at `start`, and the others, as in VCF. */
  ref?: string;
  alt?: string | readonly string[];
  /** Where not all can be covered, the highest goes first. Defaults to 0. */
  priority?: number;
  /** Goes before any priority. */
  required?: boolean;
}

/** A target with its own flanks, such as `ACGT[A/G]ACGT`. */
export interface FlankedTarget extends Pick<Target, "priority" | "required"> {
  name?: string;
  sequence: string;
}

/** A reference that `openReference` has read. It serves any number of calls, also at once. */
export interface OpenReference {
  /** What messages call it. */
  readonly name: string;
  /** Frees its memory once the calls that use it have ended. Later calls are refused. */
  close(): Promise<void>;
}

/** Sequences by contig name, a FASTA or .2bit file, or either of them opened. */
export type ReferenceInput<File = FileContent> = Record<string, string> | File | OpenReference;
/** Strings in the list are typed regions, such as `chr20:1,234,567`, or the names of whole contigs. */
export type TargetsInput<File = FileContent> = readonly (Target | string | File)[] | File;
/** Sequences, 5' to 3'; a FASTA file, a table or a design.json; or a result, which is as good as its design.json. */
export type PrimersInput<File = FileContent> =
  | readonly (string | { name?: string; sequence: string; oligo?: string; pools?: readonly number[] })[]
  | File
  | DesignResult;

/** `File` is what stands for a file: its content, or in `primercover/node` also its path. */
export type DesignInput<File = FileContent> =
  | { reference: ReferenceInput<File>; targets?: TargetsInput<File>; flanks?: undefined; alignment?: undefined }
  | { flanks: readonly FlankedTarget[] | File; reference?: undefined; targets?: undefined; alignment?: undefined }
  /** Aligned genomes, on whose consensus the targets lie. A reference goes with them only under `from`. */
  | {
      alignment: ReferenceInput<File>;
      targets?: TargetsInput<File>;
      reference?: ReferenceInput<File>;
      flanks?: undefined;
    };

/** What the inputs of a design were called, for its report: each a path, or a list of typed regions or primers. */
export type InputNames = Partial<
  Record<
    | "reference"
    | "targets"
    | "flanks"
    | "alignment"
    | "background"
    | "keep"
    | "from"
    | "exclude"
    | "mask"
    | "avoidVariants",
    string | readonly string[]
  >
>;

export interface CheckInput<File = FileContent> {
  reference?: ReferenceInput<File>;
  /** In place of `reference`: each record is a genome of its own, aligned or not. */
  genomes?: ReferenceInput<File>;
  primers: PrimersInput<File>;
  targets?: TargetsInput<File>;
}

export interface CoverInput<File = FileContent> {
  templates: ReferenceInput<File>;
}

/** Options that are files or lists. `File` is what stands for a file. */
export interface FileOptions<File = FileContent> {
  /** Primers already owned: they are free. */
  keep?: PrimersInput<File>;
  exclude?: PrimersInput<File>;
  /** A design or a primer.bed whose targets, settings, primers, names and pools stand. */
  from?: File | Exclude<PrimersInput<never>, readonly unknown[]>;
  /** Regions that no site may touch. */
  mask?: TargetsInput<File>;
  /** A VCF of variants that no site may touch. */
  avoidVariants?: File;
  /** Other DNA in the tube. Its products are off target, and repeats are counted in it in place of the reference. */
  background?: ReferenceInput<File>;
}

export type DesignOptions<File = FileContent> = Partial<Settings> & Resources & FileOptions<File> & JobControls;
