import { outputFiles } from "../../../bindings/formats/write/outputs.js";
import { runDesign } from "../../../bindings/jobs/design/index.js";
import { randomDna, seededRandom } from "../../support/dna.js";

export const TAILS = { leftTail: "TCGTCGGCAGCGTC", rightTail: "GTCTCGTGGGCTCGG" };
export const LAB = { tm: 58, minAmplicon: 70, maxAmplicon: 200 };
export const reference = { chr1: randomDna(seededRandom(22), 14_000) };

export const design = (input, options) => runDesign({ reference, ...input }, { threads: 1, ...options });

/** The `at`th of some SNPs that lie too far apart to share an amplicon. */
export function snp(at, more = {}) {
  const start = 400 * at;
  const ref = reference.chr1[start];
  return { name: `rs${at}`, contig: "chr1", start, end: start + 1, ref, alt: ref === "A" ? "G" : "A", ...more };
}

export const snps = (count) => Array.from({ length: count }, (_, at) => snp(at + 1));

export const filesOf = (result) =>
  Object.fromEntries(outputFiles(result).map(({ name, chunks }) => [name, [...chunks()].join("")]));

export function rowsOf(text, separator) {
  const [headings, ...rows] = text.trimEnd().split("\n");
  const cellsOf = (row) => row.split(separator);
  return rows.map((row) => Object.fromEntries(cellsOf(headings).map((heading, at) => [heading, cellsOf(row)[at]])));
}

export const named = (items) => Object.fromEntries(items.map((item) => [item.name, item]));

/** The bases between an amplicon's primers. */
export function insertOf({ primers }, { amplicon }) {
  const [left, right] = [amplicon.left, amplicon.right].map((name) => named(primers)[name].sequence.length);
  return [amplicon.start + left, amplicon.end - right];
}

/** The bases from `start` to `end` that no amplicon reads. */
export function unread(result, start, end) {
  const inserts = result.targets.flatMap((target) => (target.amplicon ? [insertOf(result, target)] : []));
  const bases = Array.from({ length: end - start }, (_, at) => start + at);
  return bases.filter((at) => !inserts.some(([from, to]) => from <= at && at < to));
}
