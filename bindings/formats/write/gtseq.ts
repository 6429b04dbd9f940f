// The locus file of the GT-seq genotyping scripts (Campbell, Harmon and Narum 2015), as GTseq_Genotyper_v3.pl reads it.
//
// It has no header. A row is: locus, allele 1, allele 2, a probe for each, the forward primer, and two corrections.
// The script gives a read to the locus whose forward primer has the same first 14 bases. It then looks for each probe,
// as a regular expression and on both strands, anywhere in the read. Alleles and probes are here on the plus strand.
import { listNames } from "../../model/contig-names.js";
import { reverseComplement } from "../../model/dna.js";
import type { CoveredTarget, DesignResult, TargetResult } from "../../model/result.js";
import { lowerBound } from "../../model/sorted.js";
import { distinctStems } from "../../model/stems.js";
import { circlesOf, offsetsOf } from "./amplicon-table.js";

const KEY_BASES = 14;
/** A probe starts as long as those of the scripts' own examples, and grows until it tells the alleles apart. */
const PROBE_BASES = { least: 15, most: 41 };
/** Without --read-length, a SNP past this base is beyond the reads that GT-seq usually makes. */
const USUAL_READ = 150;

interface Locus {
  name: string;
  alleles: [string, string];
  /** Absent where none tells the alleles apart. */
  probes?: string[];
  forward: string;
  inRead: number;
}

function isSnp({ ref = "", alt = "" }: TargetResult): boolean {
  return /^[ACGT]$/.test(ref) && /^[ACGT](?:,[ACGT])*$/.test(alt);
}

function isLocus(target: TargetResult): target is CoveredTarget {
  return target.status === "covered" && target.amplicon.sequence !== undefined && isSnp(target);
}

export function hasLoci({ targets }: DesignResult): boolean {
  return targets.some(isLocus);
}

/** By character code, and as bits for A, C, G and T: the bases that a letter of a product stands for. */
const BITS = Uint8Array.from({ length: 128 }, (_, code) => ({ 65: 1, 67: 2, 71: 4, 84: 8 })[code] ?? 15);
const COMPLEMENT = Uint8Array.from(
  { length: 16 },
  (_, set) => ((set & 1) << 3) | ((set & 2) << 1) | ((set & 4) >> 1) | (set >> 3),
);
/** How a probe writes each set of bases. */
const WRITTEN = Array.from({ length: 16 }, (_, set) => {
  const bases = [..."ACGT"].filter((_, bit) => set & (1 << bit)).join("");
  return bases.length > 1 ? `[${bases}]` : bases;
});

/** Gives the bases that a read may have at each place of a product: the panel's other SNPs vary too. */
function variation(result: DesignResult): (target: CoveredTarget, inProduct: number) => Uint8Array {
  const byContig = new Map<string, { snps: TargetResult[]; starts: number[] }>();
  for (const snp of result.targets.filter(isSnp).sort((a, b) => a.start - b.start)) {
    const own = byContig.get(snp.contig) ?? { snps: [], starts: [] };
    byContig.set(snp.contig, own);
    own.snps.push(snp);
    own.starts.push(snp.start);
  }
  return ({ contig, start, amplicon: { sequence = "" } }, inProduct) => {
    const sets = new Uint8Array(sequence.length);
    for (let at = 0; at < sets.length; at++) sets[at] = BITS[sequence.charCodeAt(at)];
    const { snps = [], starts = [] } = byContig.get(contig) ?? {};
    const first = start - inProduct;
    for (const { start, alt = "" } of snps.slice(lowerBound(starts, first), lowerBound(starts, first + sets.length)))
      for (let at = 0; at < alt.length; at += 2) sets[start - first] |= BITS[alt.charCodeAt(at)];
    return sets;
  };
}

/** Whether some filling of the probe lies in some filling of the read. */
function mayMatch(probe: Uint8Array, read: Uint8Array): boolean {
  for (let at = 0; at + probe.length <= read.length; at++) {
    let matched = 0;
    while (matched < probe.length && probe[matched] & read[at + matched]) matched++;
    if (matched === probe.length) return true;
  }
  return false;
}

/** `read` is the part of the product that is sequenced, with the SNP at `place`. That place is overwritten. */
function probesFor(read: Uint8Array, place: number, alleles: readonly string[]): string[] | undefined {
  const sets = alleles.map((allele) => BITS[allele.charCodeAt(0)]);
  for (let size = PROBE_BASES.least; size <= PROBE_BASES.most; size += 2) {
    const from = Math.max(0, Math.min(place - (size >> 1), read.length - size));
    const probes = sets.map((set) => read.fill(set, place, place + 1).slice(from, from + size));
    const findsOtherAllele = (probe: Uint8Array, at: number): boolean => {
      read[place] = sets[1 - at];
      return mayMatch(probe, read) || mayMatch(probe.map((set) => COMPLEMENT[set]).reverse(), read);
    };
    if (!probes.some(findsOtherAllele))
      return probes.map((probe) => probe.reduce((text, set) => text + WRITTEN[set], ""));
  }
  return undefined;
}

function lociOf(result: DesignResult): Locus[] {
  const { targets, primers, settings } = result;
  const names = distinctStems(targets.map(({ name }) => name));
  const lengths = new Map(primers.map(({ name, sequence }) => [name, sequence.length]));
  const [circles, basesOf] = [circlesOf(result), variation(result)];
  return targets.flatMap((target, at): Locus[] => {
    if (!isLocus(target)) return [];
    const { ref = "", alt = "", amplicon } = target;
    const { sequence = "", readOne = "left" } = amplicon;
    const { inProduct, inRead } = offsetsOf(target, circles.get(target.contig));
    const size = Math.min(sequence.length, Math.max(settings.readLength ?? Infinity, inRead + 1));
    const skipped = readOne === "left" ? 0 : sequence.length - size;
    const read = basesOf(target, inProduct).subarray(skipped, skipped + size);
    const alleles: Locus["alleles"] = [ref, alt[0]];
    const probes = alt.length === 1 ? probesFor(read, inProduct - skipped, alleles) : undefined;
    // A read goes on past a short primer, and the script needs all 14 bases.
    const forwardBases = Math.max(KEY_BASES, lengths.get(amplicon[readOne]) ?? 0);
    const forward =
      readOne === "left" ? sequence.slice(0, forwardBases) : reverseComplement(sequence.slice(-forwardBases));
    return [{ name: names[at], alleles, probes, forward, inRead }];
  });
}

export function* gtseqLoci(result: DesignResult): Iterable<string> {
  for (const { name, alleles, probes, forward } of lociOf(result))
    if (probes) yield [name, ...alleles, ...probes, forward, 0, 0].join(",");
}

/** What the scripts will not genotype. A design with no tail or read length is not meant for them, and is not told. */
export function gtseqWarning(result: DesignResult): string | undefined {
  const { tail, leftTail, readLength } = result.settings;
  if ((tail ?? leftTail ?? readLength) === undefined) return undefined;
  const loci = lociOf(result);
  const listed = loci.filter(({ probes }) => probes);
  const uses = new Map<string, number>();
  const keyOf = ({ forward }: Locus): string => forward.slice(0, KEY_BASES);
  for (const locus of listed) uses.set(keyOf(locus), (uses.get(keyOf(locus)) ?? 0) + 1);
  const faults: [string, readonly { name: string }[]][] = [
    [
      "These are left out, as two probes cannot tell their alleles apart or they are no SNPs",
      [
        ...loci.filter(({ probes }) => !probes),
        ...result.targets.filter((target) => target.status === "covered" && target.alt && !isSnp(target)),
      ],
    ],
    [
      `Of loci whose reads start with the same ${KEY_BASES} bases, GTseq_Genotyper_v3.pl counts only the last`,
      listed.filter((locus) => (uses.get(keyOf(locus)) as number) > 1),
    ],
    [
      `These lie past base ${readLength ?? USUAL_READ} of read 1, which --read-length prevents for new amplicons`,
      listed.filter(({ inRead }) => inRead >= (readLength ?? USUAL_READ)),
    ],
  ];
  const said = faults.flatMap(([fault, own]) =>
    own.length > 0 ? `${fault}: ${listNames(own.map(({ name }) => name))}.` : [],
  );
  return said.join(" ") || undefined;
}
