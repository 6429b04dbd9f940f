// Asks exonerate's ipcress about all pairs of a primer set. The tests use this too.
import { writeFileSync } from "node:fs";

/**
 * Writes an experiment for each pair to `file`, and returns ipcress's arguments. An experiment also finds the products
 * of either primer with itself.
 */
export function ipcressArguments(file, reference, primers, { maxAmplicon = 1000 } = {}) {
  const experiments = primers.flatMap(({ sequence: a }, i) =>
    primers.slice(i + 1).map(({ sequence: b }, j) => {
      const shortest = 2 * Math.min(a.length, b.length);
      return `${i}/${i + 1 + j} ${a} ${b} ${shortest} ${maxAmplicon}\n`;
    }),
  );
  writeFileSync(file, experiments.join(""));
  return ["--input", file, "--sequence", reference, "--pretty", "false", "--memory", "1024"];
}

export function productKey({ contig, start, end, left, right }) {
  return `${contig}:${start}-${end} ${left} ${right}`;
}

/** The keys of the distinct products in ipcress's output, sorted. Sites that overlap make no product. */
export function ipcressProducts(output, primers) {
  const keys = new Set();
  for (const match of output.matchAll(/^ipcress: (\S+):filter\S+ (\d+)\/(\d+) (\d+) ([AB]) (\d+) \d+ ([AB]) /gm)) {
    const [, contig, A, B, length, first, start, second] = match;
    const [left, right] = [first, second].map((side) => primers[{ A, B }[side]]);
    if (length < left.sequence.length + right.sequence.length) continue;
    keys.add(productKey({ contig, start, end: Number(start) + Number(length), left: left.name, right: right.name }));
  }
  return [...keys].sort();
}
