// Turns the bytes of a text file into text, whichever way it was saved.

/** Bytes 0x80 to 0x9f of Windows-1252. Node 20's own decoder takes them for Latin-1. */
const WINDOWS_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

export type Encoding = "utf-8" | "utf-16le" | "utf-16be" | "utf-32";

export function startsWith(bytes: Uint8Array, magic: string, at: number = 0): boolean {
  for (let i = 0; i < magic.length; i++) if (bytes[at + i] !== magic.charCodeAt(i)) return false;
  return true;
}

/** By the byte-order mark, or by where the zero bytes fall. "utf-8" stands for any encoding that extends ASCII. */
export function encodingOf(head: Uint8Array): Encoding {
  if (startsWith(head, "\xff\xfe\0\0") || startsWith(head, "\0\0\xfe\xff")) return "utf-32";
  if (startsWith(head, "\xff\xfe")) return "utf-16le";
  if (startsWith(head, "\xfe\xff")) return "utf-16be";
  const pairs = Math.min(head.length >> 1, 64);
  const zeros = [0, 0];
  for (let at = 0; at < 2 * pairs; at++) if (head[at] === 0) zeros[at & 1]++;
  if (zeros[0] === 0 && zeros[1] > pairs / 2) return "utf-16le";
  return zeros[1] === 0 && zeros[0] > pairs / 2 ? "utf-16be" : "utf-8";
}

const REPLACEMENT = "\ufffd";
let utf8: TextDecoder | undefined;
let latin: TextDecoder | undefined;

/** Each line as UTF-8 where it is valid as such, and otherwise as Windows-1252, after a call of `onGuess`. */
export function decode(bytes: Uint8Array, onGuess: () => void): string {
  utf8 ??= new TextDecoder();
  const text = utf8.decode(bytes);
  if (!text.includes(REPLACEMENT)) return text;
  let from = 0;
  return text.replace(/[^\n]+\n?|\n/g, (line) => {
    const raw = bytes.subarray(from, bytes.indexOf(10, from) + 1 || bytes.length);
    from += raw.length;
    // A replacement character that the file itself holds comes out as the bytes that went in.
    if (!line.includes(REPLACEMENT) || new TextEncoder().encode(line).length === raw.length) return line;
    onGuess();
    latin ??= new TextDecoder("latin1");
    return latin.decode(raw).replace(/[\x80-\x9f]/g, (char) => WINDOWS_1252[char.charCodeAt(0) - 0x80]);
  });
}
