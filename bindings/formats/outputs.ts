import type { DesignResult } from "../model/result.js";
import { ampliconBed, articBed } from "./amplicon-beds.js";
import { lineChunks } from "./fields.js";
import { jsonChunks } from "./json.js";
import { orderSheet, plateSheet, primerFasta, primerTable } from "./sheets.js";

export interface OutputFile {
  name: string;
  /** The content, made afresh and piece by piece on each call. */
  chunks(): Iterable<string>;
}

const LINE_FILES = {
  "primers.fasta": primerFasta,
  "primers.tsv": primerTable,
  "amplicons.bed": ampliconBed,
  "order.csv": orderSheet,
  "plates.csv": plateSheet,
  "primer.bed": articBed,
};

/** Every file of `--out` but the report. docs/outputs.md describes them. */
export function outputFiles(result: DesignResult): OutputFile[] {
  return [
    { name: "design.json", chunks: () => jsonChunks(result) },
    ...Object.entries(LINE_FILES).map(([name, lines]) => ({ name, chunks: () => lineChunks(lines(result)) })),
  ];
}
