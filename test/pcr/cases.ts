import { holdReference } from "../../bindings/genome/held.js";
import { openReference } from "../../bindings/genome/reference.js";
import { naivePcr } from "../oracles/pcr.js";
import { randomDna, randomInt, reverseComplement } from "../support/dna.js";

/** Small contigs, and primers of mixed length that are cut from the first, some with IUPAC codes or a foreign 5' end. */
export function randomCase(random) {
  const alphabet = ["ACGT", "AT", `${"ACGTacgt".repeat(8)}NR`][randomInt(random, 0, 2)];
  const contigs = (sizes) =>
    Object.fromEntries(sizes.map((most, c) => [`c${c}`, randomDna(random, randomInt(random, 12, most), alphabet)]));
  const reference = contigs([300, 100, 25]);
  const primers = Array.from({ length: randomInt(random, 1, 7) }, () => {
    const length = randomInt(random, 4, random() < 0.3 ? 30 : 7);
    const site = reference.c0.substr(randomInt(random, 0, reference.c0.length - 6), length).toUpperCase();
    const codes = [...site].map((base) => (random() < 0.05 ? randomDna(random, 1, "ACGTRYSWKMBDHVN") : base)).join("");
    const tail = random() < 0.3 ? randomDna(random, randomInt(random, 1, 12)) : "";
    return tail + (random() < 0.5 ? codes : reverseComplement(codes));
  });
  if (random() < 0.2) primers.push(primers[0]);
  const targets = Array.from({ length: randomInt(random, 1, 8) }, () => {
    const contig = `c${randomInt(random, 0, 2)}`;
    const start = randomInt(random, 0, reference[contig].length - 1);
    return { contig, start, end: Math.min(reference[contig].length, start + randomInt(random, 1, 9)) };
  });
  const rules = {
    // On two letters, mismatches would make nearly every two positions a product.
    mismatches: random() < 0.5 || alphabet === "AT" ? 0 : randomInt(random, 1, 2),
    exactEnd: randomInt(random, 0, 5),
    anchor: random() < 0.6 ? randomInt(random, 4, 18) : undefined,
    maxAmplicon: randomInt(random, 10, 120),
    offTargetLength: random() < 0.6 ? randomInt(random, 10, 160) : undefined,
    circular: random() < 0.4,
  };
  return { reference, background: contigs([120, 30]), primers, targets, rules };
}

/** Long primers, some degenerate, and contigs strewn with copies of them that have up to six changes or an N. */
export function nearCase(random) {
  const pick = (list) => list[randomInt(random, 0, list.length - 1)];
  const alphabet = pick(["ACGT", "ACGT", "AATTCG", "ATCCGG"]);
  const plain = Array.from({ length: pick([2, 4, 6]) }, () =>
    randomDna(random, pick([randomInt(random, 9, 36), randomInt(random, 15, 26), 20]), alphabet),
  );
  const changed = (bases, changes, letters) => {
    const copy = [...bases];
    for (let made = 0; made < changes; made++) copy[randomInt(random, 0, copy.length - 1)] = pick(letters);
    return copy.join("");
  };
  const piece = () => {
    const copy = changed(pick(plain), pick([0, 1, 2, 2, 3, 3, 4, 5, 6]), `${"ACGT".repeat(8)}N`);
    return (random() < 0.5 ? copy : reverseComplement(copy)) + randomDna(random, randomInt(random, 0, 6));
  };
  const contig = (pieces) =>
    Array.from({ length: pieces }, piece)
      .join("")
      .slice(randomInt(random, 0, 3));
  const reference = { c0: contig(30), c1: contig(3) };
  const targets = [0, 1, 2]
    .map(() => randomInt(random, 0, 250))
    .map((start) => ({ contig: "c0", start, end: start + 1 }));
  const rules = {
    mismatches: pick([0, 0, 0, 1, 2, 3, 4]),
    exactEnd: randomInt(random, 0, 4),
    anchor: pick([undefined, undefined, 15, randomInt(random, 9, 24)]),
    tmDrop: pick([undefined, 0, 5, 10, 10, 12.5, 20]),
    weakDrop: pick([undefined, 15]),
    maxAmplicon: randomInt(random, 40, 150),
    offTargetLength: pick([undefined, 160]),
    circular: random() < 0.3,
  };
  const primers = plain.map((bases) => changed(bases, pick([0, 0, 0, 1, 2]), "RYSWKMBN"));
  return { reference, background: { c0: contig(6) }, primers, targets, rules };
}

/** Primers are named by their places. `counted` products are within `maxAmplicon`, and `off` ones count as off target. */
export function expectedProducts(reference, primers, targets, rules) {
  const { maxAmplicon, offTargetLength = maxAmplicon } = rules;
  const named = primers.map((sequence, name) => ({ name, sequence }));
  const { sites, weakSites, products } = naivePcr(reference, named, {
    ...rules,
    maxAmplicon: Math.max(maxAmplicon, offTargetLength),
  });
  return {
    sites: Object.values(sites),
    weakSites: Object.values(weakSites),
    products: products.map((product) => {
      const [size, held] = [product.end - product.start, targets.some(product.holds)];
      const stray = !held && size <= offTargetLength;
      return { ...product, held, stray, counted: !product.weak && size <= maxAmplicon, off: !product.weak && stray };
    }),
  };
}

/** In turn as it is, about to be held, and held. */
export async function opened(kernel, sequences, round) {
  const reference = await openReference(sequences, "reference", kernel.job);
  if (round % 3 === 0) return reference;
  const held = holdReference(reference);
  if (round % 3 === 2) await held.load(kernel);
  return held;
}

/** As much of `Loci` as tells where the targets are. */
export function lociOf(targets) {
  const column = (field) => targets.map((target) => target[field]);
  return {
    targets: { count: targets.length, contig: [...targets.keys()], start: column("start"), end: column("end") },
    contigs: targets.map(({ contig }) => ({ name: contig })),
    unplaced: [],
  };
}
