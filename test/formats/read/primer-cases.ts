// The oligos, and the way to read them back, that the tests of the primer readers share.
import { readPrimers } from "../../../bindings/formats/read/primers.js";
import { Job } from "../../../bindings/model/job.js";
import { reverseComplement } from "../../support/dna.js";
import { bytes } from "../../support/saved-files.js";

const BASES = {
  F: "TTGCGTGGTTGAGGTTCAGT",
  R: "GGGTGACAAAGCAAGACCCT",
  G: "CTAGAGGAGGGAGGACCCTGA",
  H: "CGCGCAAGCTTTTCTTGTGT",
  X: "GTCACGCAGCTCCTCACGGCAGA",
  tail: "ACGTTGGATG",
  liat: "GAAGGTGACCAAGTTCATGCT",
};
export const { F, R, G, H, X, tail, liat } = BASES;
export const AMPLICON = `${F}AATCC${reverseComplement(R)}`;
const short = (sequence) => Object.keys(BASES).find((key) => BASES[key] === sequence) ?? sequence;
export const lines = (separator, ...rows) => rows.map((row) => `${[row].flat().join(separator)}\n`).join("");
export const [csv, tsv] = [",", "\t"].map(
  (separator) =>
    (...rows) =>
      lines(separator, ...rows),
);

/** Each primer as "tail+F@1,2", with the names and what was said of them. */
export async function read(content, settings = {}, lookUp = undefined) {
  const job = new Job();
  const all = await readPrimers(bytes(content), "p", job, settings, lookUp);
  const shown = all.map(({ sequence, oligo, pools }) => {
    return `${oligo ? `${short(oligo.slice(0, -sequence.length))}+` : ""}${short(sequence)}${pools ? `@${pools}` : ""}`;
  });
  return {
    all,
    shown: shown.join(" "),
    names: all.map(({ name }) => name).join(" "),
    notes: job.notes.join("\n"),
    warnings: job.warnings,
  };
}
