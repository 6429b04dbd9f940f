/** The most bases that a key has: 4 million buckets. */
const LONGEST_KEY = 11;

/** 0 to 3 for the character codes of A, C, T and G. */
const digit = (code: number): number => (code >> 1) & 3;

/** Tells which of many short sequences may hold a given stretch: all that do, and a few that do not. */
export class SuffixTable {
  private readonly keyLength: number;
  /** Suffixes in order of their first `keyLength` bases: those of key i start at `first[i]` in `owner`. */
  private readonly first: Uint32Array;
  private readonly owner: Uint32Array;

  /** `shortest` is the length of the shortest stretch that will be asked for. */
  constructor(sequences: readonly string[], shortest: number) {
    const count = sequences.reduce((sum, { length }) => sum + Math.max(0, length - shortest + 1), 0);
    this.keyLength = Math.min(LONGEST_KEY, Math.ceil(Math.log2(count + 2) / 2) + 1);
    this.first = new Uint32Array(4 ** this.keyLength + 1);
    this.owner = new Uint32Array(count);
    const eachSuffix = (visit: (key: number, index: number) => void): void => {
      for (const [index, sequence] of sequences.entries()) {
        for (let at = sequence.length - 1, key = 0; at >= 0; at--) {
          key = (key >> 2) | (digit(sequence.charCodeAt(at)) << (2 * this.keyLength - 2));
          if (sequence.length - at >= shortest) visit(key, index);
        }
      }
    };
    eachSuffix((key) => this.first[key]++);
    for (let key = 1; key < this.first.length; key++) this.first[key] += this.first[key - 1];
    eachSuffix((key, index) => {
      this.owner[--this.first[key]] = index;
    });
  }

  /** Indices of sequences, possibly repeated. */
  owners(stretch: string): Uint32Array {
    const known = Math.min(stretch.length, this.keyLength);
    let key = 0;
    for (let at = 0; at < known; at++) key = (key << 2) | digit(stretch.charCodeAt(at));
    const open = 2 * (this.keyLength - known);
    return this.owner.subarray(this.first[key << open], this.first[(key + 1) << open]);
  }
}
