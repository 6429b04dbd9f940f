// Writes seeded random DNA with one SNP in the middle of each stretch, so that no two flanks overlap.
import { closeSync, existsSync, mkdirSync, openSync, writeFileSync, writeSync } from "node:fs";
import { join } from "node:path";

const STRETCH = 2000;
const TARGETS_PER_CONTIG = 30_000;
const LINE = 80;

/** A seeded source of 32-bit words (sfc32). */
export function randomWords(seed) {
  let [a, b, c, d] = [0x9e3779b9, 0x243f6a88, seed, 1];
  const next = () => {
    const word = (((a + b) | 0) + d) | 0;
    d = (d + 1) | 0;
    a = b ^ (b >>> 9);
    b = (c + (c << 3)) | 0;
    c = (((c << 21) | (c >>> 11)) + word) | 0;
    return word >>> 0;
  };
  for (let round = 0; round < 16; round++) next();
  return next;
}

function randomLines(bases, next) {
  const text = Buffer.alloc(bases + bases / LINE, "\n");
  const letters = Buffer.from("ACGT");
  for (let line = 0; line < text.length; line += LINE + 1) {
    for (let at = line; at < line + LINE; at += 16) {
      const word = next();
      for (let i = 0; i < 16; i++) text[at + i] = letters[(word >>> (2 * i)) & 3];
    }
  }
  return text;
}

/** Returns the paths of an indexed FASTA and its BED file in `folder`, writing them unless they exist. */
export function randomTargetFiles(folder, count, seed = 1) {
  const stem = join(folder, `random-${count}-${seed}`);
  const files = { reference: `${stem}.fa`, targets: `${stem}.bed` };
  if (existsSync(files.targets)) return files;
  mkdirSync(folder, { recursive: true });
  const next = randomWords(seed);
  const fasta = openSync(files.reference, "w");
  const index = [];
  const bed = [];
  for (let done = 0, offset = 0; done < count; done += TARGETS_PER_CONTIG) {
    const name = `r${index.length + 1}`;
    const targets = Math.min(TARGETS_PER_CONTIG, count - done);
    offset += writeSync(fasta, `>${name}\n`);
    index.push(`${name}\t${targets * STRETCH}\t${offset}\t${LINE}\t${LINE + 1}\n`);
    offset += writeSync(fasta, randomLines(targets * STRETCH, next));
    for (let at = STRETCH / 2; at < targets * STRETCH; at += STRETCH) bed.push(`${name}\t${at}\t${at + 1}\n`);
  }
  closeSync(fasta);
  writeFileSync(`${files.reference}.fai`, index.join(""));
  writeFileSync(files.targets, bed.join(""));
  return files;
}

/** The same kind of input in memory, in the form that the library takes. */
export function randomTargets(count, seed = 1) {
  const sequence = randomLines(count * STRETCH, randomWords(seed))
    .toString("latin1")
    .replaceAll("\n", "");
  const targets = Array.from({ length: count }, (_, i) => {
    const start = i * STRETCH + STRETCH / 2;
    return { contig: "r1", start, end: start + 1 };
  });
  return { reference: { r1: sequence }, targets };
}
