// Standard output and standard error.
import { formatCount } from "../model/text.js";
import { fs } from "../node/builtins.js";
import { errorCode, ioError } from "../node/io-error.js";

type Stream = 1 | 2;

/** A terminal gets a table of up to this many rows whole, and only the first few of a longer one. */
const WHOLE_ROWS = 24;
const CUT_ROWS = 10;

const closed = new Set<Stream>();
const PAUSE = new Int32Array(new SharedArrayBuffer(4));

/** Spells out what could move the cursor, set a colour or turn the text round, so that users' names cannot. */
function printable(text: string): string {
  if (/^[ -~]*$/.test(text)) return text;
  return text.replace(
    /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu,
    (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

/** Asks the file first, as merely touching `process.stderr` loads Node's networking. */
export function isTerminal(stream: Stream): boolean {
  return fs.fstatSync(stream).isCharacterDevice() && process.getBuiltinModule("node:tty").isatty(stream);
}

/** Blocks until the text is written, so a slow reader holds the writer back and nothing piles up in memory. */
function write(stream: Stream, text: string | Uint8Array): void {
  if (process.platform === "win32" && isTerminal(stream)) {
    // A Windows console needs Node's conversion from UTF-8.
    (stream === 1 ? process.stdout : process.stderr).write(Buffer.from(text));
    return;
  }
  const bytes = typeof text === "string" ? Buffer.from(text) : text;
  for (let at = 0; at < bytes.length && !closed.has(stream); ) {
    try {
      at += fs.writeSync(stream, bytes, at);
    } catch (error) {
      const code = errorCode(error);
      if (code === "EAGAIN") Atomics.wait(PAUSE, 0, 0, 1);
      else if (stream === 2 || code === "EPIPE" || code === "ECONNRESET") closed.add(stream);
      else throw ioError(error, "standard output", "write to it");
    }
  }
}

/** Writes to standard output. Returns false, having stopped, if the reader has gone. */
export function print(chunks: Iterable<string | Uint8Array>): boolean {
  let pending = "";
  for (const chunk of chunks) {
    const isText = typeof chunk === "string";
    if (isText) pending += chunk;
    if (isText && pending.length < 2 ** 15) continue;
    write(1, pending);
    if (!isText) write(1, chunk);
    pending = "";
    if (closed.has(1)) return false;
  }
  write(1, pending);
  return !closed.has(1);
}

/** The library names an option as "--primer-length (primerLength)"; here the flag is enough. */
function forCommand(line: string): string {
  return printable(line.replace(/(--[a-z]+-[a-z-]+) \([a-z]+[A-Z][a-zA-Z]*\)/g, "$1"));
}

/** Writes lines to standard error. */
export function tell(lines: readonly string[]): void {
  write(2, lines.map((line) => `${forCommand(line)}\n`).join(""));
}

/** Headings and rows in columns, with numbers to the right. */
export function linedUp(rows: readonly (readonly string[])[]): string[] {
  const widths = rows[0].map((_, column) => rows.reduce((most, row) => Math.max(most, row[column].length), 0));
  const numeric = rows.at(-1)?.map((cell) => /^[-\d.,]+$/.test(cell)) ?? [];
  const padded = (cell: string, at: number) => (numeric[at] ? cell.padStart(widths[at]) : cell.padEnd(widths[at]));
  return rows.map((row) => row.map(padded).join("  ").trimEnd());
}

/** The lines of a table: lined up and cut short on a terminal; whole, and separated by tabs, for a program. */
export function* tableLines(rows: readonly (readonly (string | number)[])[]): Iterable<string> {
  const cells = (row: (typeof rows)[number]) => row.map((cell) => printable(String(cell)));
  if (!isTerminal(1)) {
    for (const row of rows) yield `${cells(row).join("\t")}\n`;
    return;
  }
  const shown = rows.length > 1 + WHOLE_ROWS ? rows.slice(0, 1 + CUT_ROWS) : rows;
  for (const line of linedUp(shown.map(cells))) yield `${line}\n`;
  const hidden = rows.length - shown.length;
  if (hidden > 0) yield `and ${formatCount(hidden)} more; --out, --json or a pipe gets them all\n`;
  yield "\n";
}
