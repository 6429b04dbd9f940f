// Writes a stand-in for a whole genome, with its .fai: one real chromosome, then copies that keep its repeats, a little
// changed, and redraw the rest. So a repeat is a repeat throughout, and single-copy sequence stays single-copy.
// Usage: node bench/make-genome.mjs CHROMOSOME.fa.gz OUT.fa COPIES
import { appendFileSync, readFileSync, writeFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { randomWords } from "./lib/random-targets.mjs";

const WORD = 16;
/** A repeat is a run of this many words, each seen this many times. One such word alone is often chance. */
const [RUN, SEEN] = [4, 4];
const CHANGED = 0.04;
/** A redrawn base depends on the eight before it. */
const CONTEXTS = 4 ** 8;
const LETTERS = Buffer.from("ACGTN");
const N = 4;
const LINE = 60;

function readChromosome(path) {
  const [header, ...lines] = gunzipSync(readFileSync(path)).toString("latin1").split("\n");
  const codes = Uint8Array.from({ length: 256 }, (_, byte) => "ACGT".indexOf(String.fromCharCode(byte)));
  const letters = Buffer.from(lines.join("").toUpperCase(), "latin1");
  return { name: header.slice(1).split(/\s/)[0], bases: letters.map((letter) => Math.min(codes[letter], N)) };
}

/** For each position, a counter's number for the word that ends there, the same on both strands; -1 for no word. */
function wordSlots(bases, bits) {
  const slots = new Int32Array(bases.length);
  let [forward, reverse, lastUnknown] = [0, 0, -1];
  for (let at = 0; at < bases.length; at++) {
    if (bases[at] === N) lastUnknown = at;
    forward = (forward << 2) | (bases[at] & 3);
    reverse = (reverse >>> 2) | (~bases[at] << 30);
    slots[at] = at - lastUnknown < WORD ? -1 : Math.imul(Math.max(forward, reverse), 0x85ebca6b) >>> (32 - bits);
  }
  return slots;
}

function findRepeats(bases) {
  const bits = Math.min(30, Math.ceil(Math.log2(16 * bases.length)));
  const slots = wordSlots(bases, bits);
  const seen = new Uint8ClampedArray(2 ** bits);
  for (let at = 0; at < slots.length; at++) if (slots[at] >= 0) seen[slots[at]]++;
  const repeats = new Uint8Array(bases.length);
  for (let at = 0, run = 0; at < slots.length; at++) {
    run = slots[at] >= 0 && seen[slots[at]] >= SEEN ? run + 1 : 0;
    if (run >= RUN) repeats.fill(1, at + 2 - WORD - RUN, at + 1);
  }
  return repeats;
}

/** For each context, how often each base or an earlier letter follows it outside repeats. */
function runningCounts(bases, repeats) {
  const counts = new Float64Array(4 * CONTEXTS).fill(1);
  for (let at = 0, context = 0; at < bases.length; at++) {
    if (bases[at] === N) continue;
    if (!repeats[at]) counts[4 * context + bases[at]]++;
    context = (4 * context + bases[at]) % CONTEXTS;
  }
  for (let at = 0; at < counts.length; at++) if (at % 4 > 0) counts[at] += counts[at - 1];
  return counts;
}

function copyOf(bases, repeats, counts, seed) {
  const next = randomWords(seed);
  const copy = bases.slice();
  for (let at = 0, context = 0; at < copy.length; at++) {
    if (copy[at] === N) continue;
    const chance = next() / 2 ** 32;
    const row = 4 * context;
    if (!repeats[at]) {
      const drawn = chance * counts[row + 3];
      copy[at] = (drawn >= counts[row]) + (drawn >= counts[row + 1]) + (drawn >= counts[row + 2]);
    } else if (chance < CHANGED) copy[at] ^= 1 + Math.floor((3 * chance) / CHANGED);
    context = (row + copy[at]) % CONTEXTS;
  }
  return copy;
}

function linesOf(bases) {
  const text = Buffer.alloc(bases.length + Math.ceil(bases.length / LINE), "\n");
  for (let at = 0; at < bases.length; at++) text[at + Math.floor(at / LINE)] = LETTERS[bases[at]];
  return text;
}

const [source, out, copies] = process.argv.slice(2);
if (!/^\d+$/.test(copies)) throw new Error("usage: node bench/make-genome.mjs CHROMOSOME.fa.gz OUT.fa COPIES");
const chromosome = readChromosome(source);
const bases = new Uint8Array(chromosome.bases);
const repeats = findRepeats(bases);
const counts = runningCounts(bases, repeats);
for (const path of [out, `${out}.fai`]) writeFileSync(path, "");
for (let copy = 0, offset = 0; copy <= Number(copies); copy++) {
  const name = copy === 0 ? chromosome.name : `copy${copy}`;
  const text = linesOf(copy === 0 ? bases : copyOf(bases, repeats, counts, copy));
  for (const piece of [`>${name}\n`, text]) appendFileSync(out, piece);
  offset += name.length + 2;
  appendFileSync(`${out}.fai`, `${[name, bases.length, offset, LINE, LINE + 1].join("\t")}\n`);
  offset += text.length;
}
