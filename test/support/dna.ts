export { seededRandom } from "../../bindings/model/random.js";

export function randomDna(random, length, alphabet = "ACGT") {
  let sequence = "";
  while (sequence.length < length) sequence += alphabet[Math.floor(random() * alphabet.length)];
  return sequence;
}

/** An integer from `low` to `high`, both included. */
export function randomInt(random, low, high) {
  return low + Math.floor(random() * (high - low + 1));
}

export function reverseComplement(sequence) {
  return [...sequence]
    .reverse()
    .map((code) => "TGCAYRSWMKVHDBN"["ACGTRYSWKMBDHVN".indexOf(code)])
    .join("");
}
