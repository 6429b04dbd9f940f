/** Past these a job is refused before its memory is taken. The manual states them for users. */
export const LIMITS = {
  targets: 4_000_000,
  /** Targets times the longest product. It keeps every sum of gains within 32 bits. */
  targetBases: 2 ** 31,
  /** Bytes in one line of a target, primer or mask file. FASTA sequence lines have no limit. */
  lineBytes: 64 * 2 ** 20,
  /** Characters in one row of a table, or one record of flanks. */
  rowLength: 4 * 2 ** 20,
  /** Characters in the name of a target, contig or primer. */
  nameLength: 4096,
  /** Characters in all the names and REF alleles of one file. */
  textLength: 256 * 2 ** 20,
  /** Contigs in a reference: just under the most that a Set can hold. */
  contigs: 16_000_000,
  /** Bytes in the names of them all. */
  contigNameBytes: 512 * 2 ** 20,
  /** Rows times columns, over all the sheets of a workbook. */
  sheetCells: 16_000_000,
  /** Primers in one file. */
  primers: 1_000_000,
  /** Bases in a primer that is read from a file. */
  primerBases: 200,
  /** Bases in a Tm-matched primer. */
  matchedBases: 32,
  /** Spans of a mask, and variants near targets. */
  maskSpans: 32_000_000,
  /** Bytes in a design.json: just under the longest string that V8 can hold. */
  designBytes: 500 * 2 ** 20,
  /** Bytes that a file which is held whole, such as a spreadsheet, may expand to. */
  heldBytes: 256 * 2 ** 20,
  /** Bytes that a streamed file may expand to. */
  streamedBytes: 256 * 2 ** 30,
  /** Bytes taken from a pipe, which are kept in a temporary file. */
  pipedBytes: 32 * 2 ** 30,
  /** Bytes of WebAssembly memory: 65,535 pages. */
  memoryBytes: 65_535 * 65_536,
} as const;
