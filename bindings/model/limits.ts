/** Past these a job is refused before its memory is taken. docs/inputs.md states them for users. */
export const LIMITS = {
  targets: 4_000_000,
  /** Targets times the longest product. It keeps every sum of gains within 32 bits. */
  targetBases: 2 ** 31,
  /** Bytes in one line of a target, primer or mask file. FASTA sequence lines have no limit. */
  lineBytes: 64 * 2 ** 20,
  /** Bytes that a file which is held whole, such as a spreadsheet, may expand to. */
  heldBytes: 256 * 2 ** 20,
  /** Bytes that a streamed file may expand to. */
  streamedBytes: 256 * 2 ** 30,
  /** Bytes of WebAssembly memory: 65,535 pages. */
  memoryBytes: 65_535 * 65_536,
} as const;
