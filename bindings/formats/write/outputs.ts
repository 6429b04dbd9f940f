import type { DesignResult } from "../../model/result.js";
import { ampliconBed, articBed, articWarning } from "./amplicon-beds.js";
import { asText } from "./byte-text.js";
import { lineChunks } from "./fields.js";
import { jsonPieces } from "./json.js";
import { orderSheet, plateSheet, primerFasta, primerTable } from "./sheets.js";

export interface OutputFile {
  name: string;
  /** The content, made afresh and piece by piece on each call. */
  chunks(): Iterable<string>;
  /** The same with no decoding, for a disk. Bytes are valid only until the next piece is asked for. */
  pieces?(): Iterable<string | Uint8Array>;
  /** What whoever uses the file should be told. */
  warning?(): string | undefined;
}

export function outputFile(name: string, pieces: () => Iterable<string | Uint8Array>): OutputFile {
  return { name, pieces, chunks: () => asText(pieces()) };
}

const WRITERS: Record<string, (result: DesignResult) => Iterable<string | Uint8Array>> = {
  "design.json": jsonPieces,
  "primers.fasta": (result) => lineChunks(primerFasta(result)),
  "primers.tsv": (result) => lineChunks(primerTable(result)),
  "amplicons.bed": ampliconBed,
  "order.csv": (result) => lineChunks(orderSheet(result)),
  "plates.csv": (result) => lineChunks(plateSheet(result)),
  "primer.bed": articBed,
};

/** Every file of `--out` but the report. */
export function outputFiles(result: DesignResult): OutputFile[] {
  return Object.entries(WRITERS).map(([name, write]) => ({
    ...outputFile(name, () => write(result)),
    ...(write === articBed && { warning: () => articWarning(result) }),
  }));
}
