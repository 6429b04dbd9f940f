import type { DesignResult } from "../../model/result.js";
import { ampliconBed, articBed } from "./amplicon-beds.js";
import { lineChunks } from "./fields.js";
import { jsonChunks } from "./json.js";
import { orderSheet, plateSheet, primerFasta, primerTable } from "./sheets.js";

export interface OutputFile {
  name: string;
  /** The content, made afresh and piece by piece on each call. */
  chunks(): Iterable<string>;
  /** The same with no decoding, for a disk. Bytes are valid only until the next piece is asked for. */
  pieces?(): Iterable<string | Uint8Array>;
}

const WRITERS: Record<string, (result: DesignResult) => Iterable<string>> = {
  "design.json": jsonChunks,
  "primers.fasta": (result) => lineChunks(primerFasta(result)),
  "primers.tsv": (result) => lineChunks(primerTable(result)),
  "amplicons.bed": ampliconBed,
  "order.csv": (result) => lineChunks(orderSheet(result)),
  "plates.csv": (result) => lineChunks(plateSheet(result)),
  "primer.bed": articBed,
};

/** Every file of `--out` but the report. docs/outputs.md describes them. */
export function outputFiles(result: DesignResult): OutputFile[] {
  return Object.entries(WRITERS).map(([name, write]) => ({ name, chunks: () => write(result) }));
}
