import { crc32, deflateRawSync, gzipSync } from "node:zlib";
import { eachContig, openReference } from "../../bindings/genome/reference.js";
import { Source } from "../../bindings/model/source.js";
import { withKernel } from "./kernel.js";

/** A file in memory, with companions by suffix. It counts the bytes that are read from it. */
export class MemoryFile extends Source {
  bytesRead = 0;

  constructor(content, companions = {}, name = "ref.fa") {
    super();
    Object.assign(this, { name, companions, bytes: Buffer.from(content), size: Buffer.from(content).length });
  }

  async readInto(into, offset) {
    const part = this.bytes.subarray(offset, offset + into.length);
    into.set(part);
    this.bytesRead += part.length;
    return part.length;
  }

  async companion(suffix) {
    return suffix in this.companions ? new MemoryFile(this.companions[suffix], {}, this.name + suffix) : undefined;
  }
}

export function fasta(sequences, { width = 60, newline = "\n", description = "" } = {}) {
  let [text, fai] = ["", ""];
  for (const [name, sequence] of Object.entries(sequences)) {
    text += `>${name}${description}${newline}`;
    const bases = Math.min(width, sequence.length);
    fai += `${[name, sequence.length, Buffer.byteLength(text), bases, bases + newline.length].join("\t")}\n`;
    for (let at = 0; at < sequence.length; at += width) text += sequence.slice(at, at + width) + newline;
  }
  return { text, fai };
}

function words(values, bigEndian = false) {
  const bytes = Buffer.from(Uint32Array.from(values).buffer);
  return bigEndian ? bytes.swap32() : bytes;
}

export function bgzip(text, blockSize = 65_280) {
  const content = Buffer.from(text);
  const [blocks, index] = [[], []];
  for (let at = 0, offset = 0; at < content.length + blockSize; at += blockSize) {
    const part = content.subarray(at, at + blockSize);
    const deflated = deflateRawSync(part, { level: 1 });
    const header = Buffer.from("1f8b08040000000000ff0600424302000000", "hex");
    header.writeUInt16LE(deflated.length + 25, 16);
    blocks.push(Buffer.concat([header, deflated, words([part.length ? crc32(part) : 0, part.length])]));
    if (at > 0 && part.length > 0) index.push(offset, 0, at, 0);
    offset += blocks.at(-1).length;
  }
  return { bytes: Buffer.concat(blocks), gzi: words([index.length / 4, 0, ...index]) };
}

export function twoBit(sequences, bigEndian = false) {
  const names = Object.keys(sequences);
  const records = Object.values(sequences).map((sequence) => {
    const blocks = [/[^ACGT]+/gi, /[a-z]+/g].flatMap((pattern) => {
      const runs = [...sequence.matchAll(pattern)];
      return [runs.length, runs.map((run) => run.index), runs.map((run) => run[0].length)].flat();
    });
    const packed = Buffer.alloc(Math.ceil(sequence.length / 4));
    const upper = sequence.toUpperCase();
    for (let at = 0; at < upper.length; at++)
      packed[at >> 2] |= Math.max(0, "TCAG".indexOf(upper[at])) << (6 - 2 * (at & 3));
    return Buffer.concat([words([sequence.length].concat(blocks, 0), bigEndian), packed]);
  });
  let offset = names.reduce((size, name) => size + 5 + name.length, 16);
  const index = names.flatMap((name, at) => {
    offset += records[at - 1]?.length ?? 0;
    return [Buffer.from([name.length]), Buffer.from(name), words([offset], bigEndian)];
  });
  return Buffer.concat([words([0x1a412743, 0, names.length, 0], bigEndian), ...index, ...records]);
}

/** The same sequences in every way that a reference can be saved. */
export function savedForms(sequences, width = 60) {
  const { text, fai } = fasta(sequences, { width });
  const windows = fasta(sequences, { width, newline: "\r\n", description: " a description" });
  const { bytes, gzi } = bgzip(text);
  return {
    strings: sequences,
    streamed: new MemoryFile(text),
    indexed: new MemoryFile(text, { ".fai": fai }),
    "indexed CRLF": new MemoryFile(windows.text, { ".fai": windows.fai }),
    gzip: new MemoryFile(gzipSync(text, { level: 1 }), { ".fai": fai }),
    bgzip: new MemoryFile(bytes),
    "indexed bgzip": new MemoryFile(bytes, { ".fai": fai, ".gzi": gzi }),
    "2bit": new MemoryFile(twoBit(sequences)),
  };
}

/** The sequences of a reference by name. */
export function readSequences(input, binary) {
  return withKernel(async (kernel) => {
    const entries = [];
    await eachContig(kernel, await openReference(input, "reference", kernel.job), (name, letters) => {
      entries.push([name, Buffer.from(letters).toString("latin1")]);
    });
    return Object.fromEntries(entries);
  }, binary);
}

/** `targets` are { contig, start, end, ref? }. */
export function targetTable(targets) {
  const contigNames = [...new Set(targets.map(({ contig }) => contig))];
  return {
    file: "targets.vcf",
    count: targets.length,
    contigNames,
    contig: Uint32Array.from(targets, ({ contig }) => contigNames.indexOf(contig)),
    start: Float64Array.from(targets, ({ start }) => start),
    end: Float64Array.from(targets, ({ start, end = start + 1 }) => end),
    names: [],
    line: Uint32Array.from(targets, (_, at) => at + 1),
    refs: targets.map(({ ref }) => ref),
    alts: [],
    unusable: [],
  };
}

/** Positions of a packed sequence as letters, read without the product's code. */
export function unpack(kernel, { basesPtr, unknownPtr, lowercasePtr }, from, to) {
  const memory = new Uint8Array(kernel.memory.buffer);
  const bit = (ptr, at) => ptr && (memory[ptr + (at >> 3)] >> (at & 7)) & 1;
  const letters = Buffer.alloc(to - from);
  for (let at = from; at < to; at++) {
    const base = bit(unknownPtr, at) ? 4 : (memory[basesPtr + (at >> 2)] >> (2 * (at & 3))) & 3;
    letters[at - from] = "ACGTN".charCodeAt(base) | (bit(lowercasePtr, at) ? 32 : 0);
  }
  return letters.toString("latin1");
}
