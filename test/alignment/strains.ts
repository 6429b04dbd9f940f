// Made-up families of genomes, and the plain string work that judges a scheme in them.
import { randomDna, randomInt, reverseComplement } from "../support/dna.js";

const CODES = {
  R: "AG",
  Y: "CT",
  S: "CG",
  W: "AT",
  K: "GT",
  M: "AC",
  B: "CGT",
  D: "AGT",
  H: "ACT",
  V: "ACG",
  N: "ACGT",
};

export const patternOf = (primer) => new RegExp([...primer].map((code) => `[${CODES[code] ?? code}]`).join(""), "g");
export const membersOf = (primer) =>
  [...primer].reduce(
    (heads, code) => heads.flatMap((head) => [...(CODES[code] ?? code)].map((base) => head + base)),
    [""],
  );

export const replaced = (sequence, at, bases, length = bases.length) =>
  sequence.slice(0, at) + bases + sequence.slice(at + length);
export const changed = (sequence, at) => replaced(sequence, at, { A: "G", G: "A", C: "T", T: "C" }[sequence[at]]);

function mutated(random, sequence, rate) {
  for (let count = 0; count < rate * sequence.length; count++)
    sequence = changed(sequence, randomInt(random, 0, sequence.length - 1));
  return sequence;
}

/** Aligned rows by name, in three clades. With `gaps`, each clade also has insertions and deletions. */
export function family(random, length, count, gaps = false) {
  const root = randomDna(random, length);
  let clades = [0, 1, 2].map(() => mutated(random, root, 0.03));
  for (let turn = 0; gaps && turn < length / 100; turn++) {
    const [at, own, inserts] = [randomInt(random, 30, length - 30), turn % 3, random() < 0.5];
    clades = clades.map((row, clade) =>
      (clade === own) !== inserts && !row.slice(at - 4, at + 6).includes("-") ? replaced(row, at, "--") : row,
    );
  }
  const rowOf = (at) =>
    mutated(random, clades[at % 3].replaceAll("-", "A"), 0.003).replace(/./g, (base, column) =>
      clades[at % 3][column] === "-" ? "-" : base,
    );
  return Object.fromEntries(Array.from({ length: count }, (_, at) => [`g${at}`, rowOf(at)]));
}

/** Amplicons as `{ name, left, right }`, whose sides are lists of sequences, from the text of a primer.bed. */
export function ampliconsOf(bed) {
  const amplicons = new Map();
  for (const cells of bed
    .split("\n")
    .filter((line) => /^\w/.test(line))
    .map((line) => line.split("\t"))) {
    const [, name, side] = /^(.*)_(LEFT|RIGHT)/.exec(cells[3]);
    if (!amplicons.has(name)) amplicons.set(name, { name, left: [], right: [] });
    amplicons.get(name)[side.toLowerCase()].push(cells[6]);
  }
  return [...amplicons.values()];
}

/** The per cent of a genome that exact primers read, and the amplicons that do not work in it. */
export function fateOf(amplicons, row) {
  const genome = row.replaceAll("-", "");
  const read = new Uint8Array(genome.length);
  const failing = amplicons.filter(({ left, right }) => {
    const starts = left.flatMap((primer) =>
      [...genome.matchAll(patternOf(primer))].map(({ index }) => index + primer.length),
    );
    const ends = right.flatMap((primer) =>
      [...genome.matchAll(patternOf(reverseComplement(primer)))].map(({ index }) => index),
    );
    for (const start of starts) for (const end of ends) read.fill(1, start, end);
    return starts.length === 0 || ends.length === 0;
  });
  return {
    recovered: (100 * read.reduce((sum, one) => sum + one, 0)) / genome.length,
    failing: failing.map(({ name }) => name),
  };
}

/** A primer.bed with primers of 22 bases: amplicon n starts at 300 n - 280 and has 400 bases. */
export function evenScheme(contig, sequence) {
  const rows = [];
  for (let number = 1, start = 20; start + 400 < sequence.length; number++, start += 300) {
    const row = (at, side, strand, bases) =>
      [contig, at, at + 22, `s_${number}_${side}_1`, 2 - (number % 2), strand, bases].join("\t");
    rows.push(row(start, "LEFT", "+", sequence.slice(start, start + 22)));
    rows.push(row(start + 378, "RIGHT", "-", reverseComplement(sequence.slice(start + 378, start + 400))));
  }
  return `${rows.join("\n")}\n`;
}
