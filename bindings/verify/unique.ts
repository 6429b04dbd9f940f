// Counts the products of a finished result from the sequence itself. It shares no code with the solvers: it compares
// letters, counts every pair of sites, and takes primers and pools from the result as a user would.
import { eachContig, type Reference } from "../genome/reference.js";
import type { Kernel } from "../kernel/runtime/kernel.js";
import { baseReader } from "../kernel/sequence/packer.js";
import { reverseComplement } from "../model/dna.js";
import { PrimercoverError } from "../model/errors.js";
import type { Loci } from "../model/loci.js";
import type { CoveredTarget, DesignResult, Primer } from "../model/result.js";

/** The most letters of a site that the scan of the reference looks up before it compares the whole. */
const KEY_LETTERS = 11;
const LETTERS_PER_TURN = 2 ** 20;

/** Primers by the plus-strand letters of their sites: where they point right, and where they point left. */
interface Lookup {
  plus: Map<string, Primer>;
  minus: Map<string, Primer>;
}

function reject(target: CoveredTarget, problem: string): never {
  throw new PrimercoverError("INTERNAL", `the verifier rejected the result: for target ${target.name}, ${problem}`);
}

function lookupOf(primers: readonly Primer[]): Lookup {
  return {
    plus: new Map(primers.map((primer) => [primer.sequence, primer])),
    minus: new Map(primers.map((primer) => [reverseComplement(primer.sequence), primer])),
  };
}

async function verifyLoci(result: DesignResult, loci: Loci, kernel: Kernel): Promise<void> {
  const { primerLength: k, maxAmplicon } = result.settings;
  const { plus, minus } = lookupOf(result.primers);
  const baseAt = baseReader(kernel, loci.sequence);
  for (const [index, target] of result.targets.entries()) {
    if (target.status !== "covered") continue;
    const longest = Math.min(maxAmplicon, loci.contigs[loci.targets.contig[index]]?.length ?? 0);
    const start = loci.offset[index];
    const end = start + target.end - target.start;
    const sitesIn = (from: number, to: number, primers: Map<string, Primer>): number[] => {
      const letters = Array.from({ length: to - from }, (_, at) => baseAt(from + at)).join("");
      const sites: number[] = [];
      for (let at = 0; at + k <= letters.length; at++) {
        const primer = primers.get(letters.slice(at, at + k));
        if (primer && (target.pool === undefined || primer.pools?.includes(target.pool))) sites.push(from + at);
      }
      return sites;
    };
    const rights = sitesIn(end, start + longest, minus);
    target.products = 0;
    for (const left of sitesIn(end - longest, start, plus)) {
      for (const right of rights) if (right + k - left <= longest) target.products++;
    }
    if (target.products !== 1) reject(target, `${target.products} products hold it`);
    await kernel.job.yield();
  }
}

/** Counts, over the whole reference, the products of each ordered pair of primers, keyed by their two names. */
async function countPairs(result: DesignResult, reference: Reference, kernel: Kernel): Promise<Map<string, number>> {
  const { primerLength: k, maxAmplicon, circular } = result.settings;
  const { plus, minus } = lookupOf(result.primers.filter(({ targets }) => targets > 0));
  // Bits 1 and 2 of a letter's code tell A, C, G and T apart, in either case.
  const mask = 4 ** Math.min(k, KEY_LETTERS) - 1;
  const roll = (key: number, code: number): number => ((key << 2) | ((code >> 1) & 3)) & mask;
  const possible = new Uint8Array(mask + 1);
  for (const site of [...plus.keys(), ...minus.keys()]) {
    possible[[...site].reduce((key, letter) => roll(key, letter.charCodeAt(0)), 0)] = 1;
  }
  const counts = new Map<string, number>();
  await eachContig(kernel, reference, async (_name, letters) => {
    const { length } = letters;
    const longest = Math.min(maxAmplicon, length);
    const last = circular ? length + longest - 1 : length;
    let open: { start: number; name: string }[] = [];
    const visit = (end: number): void => {
      let site = "";
      for (let at = end - k; at < end; at++) site += String.fromCharCode(letters[at % length] & ~32);
      const [left, right] = [plus.get(site), minus.get(site)];
      if (!left && !right) return;
      open = open.filter(({ start }) => end - start <= longest);
      for (const { start, name } of right ? open : []) {
        const pair = `${name}\t${right?.name}`;
        if (end - start >= 2 * k) counts.set(pair, (counts.get(pair) ?? 0) + 1);
      }
      if (left && end - k < length) open.push({ start: end - k, name: left.name });
    };
    const scan = (from: number, to: number): void => {
      for (let at = Math.max(0, from - k), key = 0; at < to; at++) {
        key = roll(key, letters[at < length ? at : at - length]);
        if (possible[key] && at >= from && at + 1 >= k) visit(at + 1);
      }
    };
    for (let from = 0; from < last; from += LETTERS_PER_TURN) {
      scan(from, Math.min(last, from + LETTERS_PER_TURN));
      await kernel.job.yield();
    }
  });
  return counts;
}

/** Sets `products` on each covered target, and throws unless each is unique in the sense that the settings ask for. */
export async function verifyUnique(
  result: DesignResult,
  loci: Loci,
  reference: Reference,
  kernel: Kernel,
): Promise<void> {
  await verifyLoci(result, loci, kernel);
  if (result.settings.unique !== "genome") return;
  const counts = await countPairs(result, reference, kernel);
  for (const target of result.targets) {
    if (target.status !== "covered") continue;
    const pair = new Set([target.amplicon.left, target.amplicon.right]);
    let products = 0;
    for (const left of pair) for (const right of pair) products += counts.get(`${left}\t${right}`) ?? 0;
    if (products !== 1) reject(target, `its primers make ${products} products in the reference`);
  }
}
