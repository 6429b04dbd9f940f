import type { DesignResult } from "../../model/result.js";
import { ampliconBed, articBed, articWarning } from "./amplicon-beds.js";
import { ampliconTable } from "./amplicon-table.js";
import { asText } from "./byte-text.js";
import { lineChunks } from "./fields.js";
import { genomeFiles } from "./genome-files.js";
import { gtseqLoci, gtseqWarning, hasLoci } from "./gtseq.js";
import { jsonPieces } from "./json.js";
import { orderSheet, plateSheet, poolingSheet, primerFasta, primerTable } from "./sheets.js";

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

interface Writer {
  write(result: DesignResult): Iterable<string | Uint8Array>;
  /** Whether a design has the file. Most have every one. */
  wanted?(result: DesignResult): boolean;
  warning?(result: DesignResult): string | undefined;
}

/** Past this many targets, a design that is too large to keep its products' sequences is not for the bench. */
const BENCH_TARGETS = 10_000;

function isForBench({ targets }: DesignResult): boolean {
  if (targets.length <= BENCH_TARGETS) return true;
  const first = targets.find((target) => target.status === "covered");
  return first?.amplicon.sequence !== undefined;
}

const inLines = (lines: (result: DesignResult) => Iterable<string>) => (result: DesignResult) =>
  lineChunks(lines(result));

const WRITERS: Record<string, Writer> = {
  "design.json": { write: jsonPieces },
  "primers.fasta": { write: inLines(primerFasta) },
  "primers.tsv": { write: inLines(primerTable) },
  "amplicons.bed": { write: ampliconBed },
  "order.csv": { write: inLines(orderSheet) },
  "plates.csv": { write: inLines(plateSheet) },
  "primer.bed": { write: articBed, warning: articWarning },
  "amplicons.tsv": { write: inLines(ampliconTable), wanted: isForBench },
  "pooling.csv": { write: inLines(poolingSheet), wanted: isForBench },
  "gtseq-loci.csv": {
    write: inLines(gtseqLoci),
    wanted: (result) => isForBench(result) && hasLoci(result),
    warning: gtseqWarning,
  },
};

/** Every file of `--out` that this design has, but the report. */
export function outputFiles(result: DesignResult): OutputFile[] {
  const files = Object.entries(WRITERS)
    .filter(([, { wanted }]) => wanted?.(result) ?? true)
    .map(([name, { write, warning }]) => ({
      ...outputFile(name, () => write(result)),
      ...(warning && { warning: () => warning(result) }),
    }));
  return [...files, ...genomeFiles(result)];
}
