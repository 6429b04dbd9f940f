// The JSON of a result, in pieces: the whole of a large one would pass the longest string that JavaScript allows.
//
// Long lists are written straight into bytes, a record to a line. That takes half the time of JSON.stringify and
// encoding, which is a tenth of a large job. Whatever is unusual is still left to JSON.stringify.
import { asText, putDigits, ZERO } from "./byte-text.js";

/** Shorter lists are done before the byte writer would be optimised. */
const LONG_LIST = 2000;
const CHUNK_BYTES = 2 ** 16;
/** The longest string and the most fields that are written directly, which bounds a record. */
const LONGEST_TEXT = 200;
const MOST_FIELDS = 24;
const RECORD_BYTES = MOST_FIELDS * (LONGEST_TEXT + 64);

const NEWLINE = 10;
const QUOTE = 34;
const COMMA = 44;
const MINUS = 45;
const POINT = 46;
const BACKSLASH = 92;
const OPEN = 123;
const CLOSE = 125;

/** Each private method takes the place to write at and returns the next one, or -1 for a value that it leaves alone. */
class RecordWriter {
  readonly bytes: Uint8Array<ArrayBuffer> = new Uint8Array(CHUNK_BYTES + RECORD_BYTES);
  private readonly view: DataView = new DataView(this.bytes.buffer);
  /** The key that each field of the last record had, and its `"key":` as 32-bit words. */
  private readonly keys: string[] = [];
  private readonly keyWords: Int32Array[] = [];
  private field: number = 0;
  /** The next item of the list. */
  item: number = 0;

  /** Writes items until the bytes are full or one is unusual, and returns how many bytes that took. */
  fill(items: readonly unknown[]): number {
    let at = 0;
    for (; this.item < items.length && at < CHUNK_BYTES; this.item++) {
      const value = items[this.item];
      const from = this.item > 0 ? at + 2 : at + 1;
      this.bytes[at] = COMMA;
      this.bytes[from - 1] = NEWLINE;
      this.field = 0;
      const end = typeof value === "number" ? this.number(value, from) : this.object(value, from);
      if (end < 0) break;
      at = end;
    }
    return at;
  }

  private object(record: unknown, from: number): number {
    if (record?.constructor !== Object) return -1;
    const { bytes, view } = this;
    let at = from;
    for (const key in record) {
      const field = this.field++;
      if (this.keys[field] !== key && !this.learn(field, key)) return -1;
      bytes[at] = at === from ? OPEN : COMMA;
      const words = this.keyWords[field];
      for (let word = 0; word < words.length; word++) view.setInt32(at + 1 + 4 * word, words[word], true);
      at += key.length + 4;
      const value = (record as Record<string, unknown>)[key];
      if (typeof value === "string") at = this.text(value, at);
      else at = typeof value === "number" ? this.number(value, at) : this.object(value, at);
      if (at < 0) return -1;
    }
    bytes[at] = CLOSE;
    return at === from ? -1 : at + 1;
  }

  private learn(field: number, key: string): boolean {
    if (field >= MOST_FIELDS || !/^\w{1,40}$/.test(key)) return false;
    const label = new Uint8Array((key.length + 6) & ~3);
    for (let at = 0; at < key.length + 3; at++) label[at] = `"${key}":`.charCodeAt(at);
    this.keys[field] = key;
    this.keyWords[field] = new Int32Array(label.buffer);
    return true;
  }

  private text(text: string, at: number): number {
    const { bytes } = this;
    const { length } = text;
    if (length > LONGEST_TEXT) return -1;
    bytes[at] = QUOTE;
    for (let i = 0; i < length; i++) {
      const code = text.charCodeAt(i);
      if (code < 32 || code > 126 || code === QUOTE || code === BACKSLASH) return -1;
      bytes[at + 1 + i] = code;
    }
    bytes[at + 1 + length] = QUOTE;
    return at + 2 + length;
  }

  /** Whole numbers below 2^31, and small ones with up to two decimals. */
  private number(value: number, from: number): number {
    if ((value | 0) === value && value >= 0) return putDigits(this.bytes, value | 0, from);
    const hundredths = Math.round(100 * Math.abs(value)) | 0;
    if (hundredths / 100 !== Math.abs(value)) return -1;
    this.bytes[from] = MINUS;
    const at = putDigits(this.bytes, (hundredths / 100) | 0, value < 0 ? from + 1 : from);
    const fraction = hundredths % 100;
    this.bytes[at] = POINT;
    this.bytes[at + 1] = ZERO + ((fraction / 10) | 0);
    this.bytes[at + 2] = ZERO + (fraction % 10);
    return fraction === 0 ? at : fraction % 10 === 0 ? at + 2 : at + 3;
  }
}

function* listPieces(items: readonly unknown[]): Iterable<string | Uint8Array> {
  const writer = new RecordWriter();
  yield "[";
  while (writer.item < items.length) {
    const length = writer.fill(items);
    if (length > 0) yield writer.bytes.subarray(0, length);
    else yield `${writer.item > 0 ? "," : ""}\n${JSON.stringify(items[writer.item++]) ?? "null"}`;
  }
  yield "]";
}

/** Text, and UTF-8 bytes that end with a whole character and are valid only until the next piece is asked for. */
export function* jsonPieces(result: object): Iterable<string | Uint8Array> {
  let opening = "{\n";
  for (const [key, value] of Object.entries(result)) {
    if (value === undefined) continue;
    yield `${opening}${JSON.stringify(key)}:`;
    opening = ",\n";
    if (Array.isArray(value) && value.length > LONG_LIST) yield* listPieces(value);
    else yield JSON.stringify(value);
  }
  yield opening === "{\n" ? "{}\n" : "\n}\n";
}

export function jsonChunks(result: object): Iterable<string> {
  return asText(jsonPieces(result));
}
