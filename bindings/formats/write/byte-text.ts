// Builds text as bytes. For files of millions of short lines that takes half the time of joining strings.

const CHUNK_BYTES = 2 ** 16;
/** Room for a number and a separator. */
const SLACK = 32;
const TAB = 9;
const NEWLINE = 10;
export const ZERO = 48;

/** Writes a whole number below 2^31 at `from`, and returns where it ends. */
export function putDigits(bytes: Uint8Array, value: number, from: number): number {
  let end = from + 1;
  for (let power = 10; power <= value; power *= 10) end++;
  for (let at = end - 1, rest = value; at >= from; at--) {
    const tens = (rest / 10) | 0;
    bytes[at] = ZERO + rest - 10 * tens;
    rest = tens;
  }
  return end;
}

/** Each piece of bytes ends with a whole character. */
export function* asText(pieces: Iterable<string | Uint8Array>): Iterable<string> {
  const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
  for (const piece of pieces) yield typeof piece === "string" ? piece : decoder.decode(piece);
}

export class ByteText {
  protected bytes: Uint8Array;
  protected view: DataView;
  protected length: number = 0;
  private readonly encoder: TextEncoder = new TextEncoder();

  constructor(expected: number = 2 * CHUNK_BYTES) {
    this.bytes = new Uint8Array(expected);
    this.view = new DataView(this.bytes.buffer);
  }

  /** Whether there is enough for a chunk. */
  get full(): boolean {
    return this.length >= CHUNK_BYTES;
  }

  text(text: string): this {
    const bytes = this.room(3 * text.length);
    const from = this.length;
    let seen = 0;
    for (let at = 0; at < text.length; at++) {
      const code = text.charCodeAt(at);
      bytes[from + at] = code;
      seen |= code;
    }
    this.length += seen < 128 ? text.length : this.encoder.encodeInto(text, bytes.subarray(from)).written;
    return this;
  }

  number(value: number): this {
    if ((value | 0) !== value || value < 0) return this.text(String(value));
    this.length = putDigits(this.room(0), value | 0, this.length);
    return this;
  }

  /** Adds one of `texts`, four bytes at a time. The slack of both takes what runs over. */
  copy(texts: Texts, index: number): this {
    const from = texts.offsets[index];
    const size = texts.offsets[index + 1] - from;
    this.room(size);
    const source = (texts as ByteText).view;
    const { view, length } = this;
    for (let at = 0; at < size; at += 4) view.setInt32(length + at, source.getInt32(from + at, true), true);
    this.length += size;
    return this;
  }

  tab(): this {
    this.room(0)[this.length++] = TAB;
    return this;
  }

  newline(): void {
    this.room(0)[this.length++] = NEWLINE;
  }

  /** What has been written since the last call, valid until more is. */
  take(): Uint8Array {
    const taken = this.bytes.subarray(0, this.length);
    this.length = 0;
    return taken;
  }

  private room(size: number): Uint8Array {
    if (this.length + size + SLACK > this.bytes.length) {
      const larger = new Uint8Array(2 * (this.length + size + SLACK));
      larger.set(this.bytes);
      this.bytes = larger;
      this.view = new DataView(larger.buffer);
    }
    return this.bytes;
  }
}

/** Lines laid end to end. To fetch them in another order costs far fewer cache misses than to fetch their strings. */
export class Texts extends ByteText {
  readonly offsets: Uint32Array;
  private count: number = 0;

  /** Room that is never written takes no real memory. */
  constructor(most: number) {
    super(1024 + 64 * most);
    this.offsets = new Uint32Array(most + 1);
  }

  override newline(): void {
    super.newline();
    this.offsets[++this.count] = this.length;
  }
}
