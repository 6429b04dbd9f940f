import { randomDna, randomInt, reverseComplement } from "./dna.js";

/** DNA with something for every filter: skewed stretches, runs, hairpins, a repeat, lower case and N. */
function ruggedDna(random, length, repeat) {
  const some = (low, high, alphabet = "ACGT") => randomDna(random, randomInt(random, low, high), alphabet);
  const hairpin = (stem) => stem + some(3, 6) + reverseComplement(stem);
  const makers = [
    () => some(20, 60),
    () => some(20, 60),
    () => some(10, 40, random() < 0.5 ? "ATATATGC" : "GCGCGCAT"),
    () => some(1, 2).repeat(randomInt(random, 3, 12)),
    () => hairpin(some(3, 8)),
    () => (random() < 0.5 ? repeat : reverseComplement(repeat)),
    () => (random() < 0.2 ? "N" : some(1, 12).toLowerCase()),
  ];
  let sequence = "";
  while (sequence.length < length) sequence += makers[randomInt(random, 0, makers.length - 1)]();
  return sequence.slice(0, length);
}

/**
 * A small job with a random choice of filters and masks. `options` is for the library, and `lists` has the same
 * masks and primers in the form that the oracle takes.
 */
export function filterCase(random, k, targetCount = 6) {
  const int = (low, high) => randomInt(random, low, high);
  const maybe = (value, chance = 0.35) => (random() < chance ? value : undefined);
  const repeat = randomDna(random, 16);
  const reference = { chr1: ruggedDna(random, int(500, 1200), repeat), chr2: ruggedDna(random, int(90, 400), repeat) };
  const regions = (count, longest) =>
    Array.from({ length: count }, () => {
      const contig = random() < 0.7 ? "chr1" : "chr2";
      const start = int(0, reference[contig].length - 1);
      return { contig, start, end: Math.min(start + int(1, longest), reference[contig].length) };
    });
  const primers = () =>
    regions(25, 1)
      .map(({ contig, start }) => reference[contig].slice(start, start + k).toUpperCase())
      .filter((primer) => primer.length === k && !primer.includes("N"))
      .map((primer) => (random() < 0.5 ? primer : reverseComplement(primer)));

  const kept = maybe(primers().slice(0, 8));
  const excluded = maybe(primers().filter((primer) => !kept?.includes(primer)));
  const lists = { mask: maybe(regions(8, 70)), variants: maybe(regions(25, 1)), kept, excluded };
  const records = lists.variants?.map(({ contig, end }) => `${contig.slice(3)}\t${end}\t.\tA\tC\t.\t.\t.\n`);
  const header = "##fileformat=VCFv4.2\n#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\n";
  const typicalTm = 82 - 500 / k;
  const options = {
    primerLength: k,
    maxAmplicon: int(2 * k + 10, 280),
    circular: random() < 0.25,
    filters: false,
    minGc: maybe(int(0, 50), 0.6),
    maxGc: maybe(int(50, 100), 0.6),
    maxRun: int(2, 7),
    maxDinucleotideRun: maybe(int(1, 5), 0.6),
    maxRepeat: maybe(int(2, 12), 0.6),
    minTm: maybe(typicalTm - int(0, 15)),
    maxTm: maybe(typicalTm + int(0, 15)),
    gcClamp: maybe(int(1, 3)),
    hairpinLimit: maybe(-int(0, 30) / 10),
    padding: maybe(int(1, 80)),
    maskLowercase: maybe(true),
    relax: random() < 0.5,
    mask: lists.mask,
    avoidVariants: records && new TextEncoder().encode(header + records.join("")),
    keep: kept?.length ? kept : undefined,
    exclude: excluded?.length ? excluded : undefined,
  };
  return { reference, targets: regions(targetCount, 4), options, lists };
}
