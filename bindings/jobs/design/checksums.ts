import type { Flanks } from "../../kernel/flanks/flanks.js";
import type { Loci } from "../../model/loci.js";
import type { Checksums } from "../../model/result.js";

const hex = (value: number | bigint, digits: number): string => value.toString(16).padStart(digits, "0");

/** Two independent 32-bit hashes of a run of numbers below 2 ** 53. */
class Digest {
  private low: number = 1;
  private high: number = 2;

  add(value: number): void {
    const upper = Math.floor(value / 2 ** 32);
    const low = Math.imul(this.low ^ value, 0x9e3779b1) + upper;
    const high = Math.imul(this.high ^ value, 0x85ebca6b) - upper;
    this.low = low ^ (low >>> 15);
    this.high = high ^ (high >>> 13);
  }

  toString(): string {
    return hex(this.high >>> 0, 8) + hex(this.low >>> 0, 8);
  }
}

function digestTargets({ targets, contigs }: Loci): string {
  const contigKeys = targets.contigNames.map((given, at) => {
    const digest = new Digest();
    for (const character of contigs[at]?.name ?? given) digest.add(character.codePointAt(0) as number);
    return Number.parseInt(digest.toString().slice(-12), 16);
  });
  const digest = new Digest();
  for (let target = 0; target < targets.count; target++) {
    digest.add(contigKeys[targets.contig[target]]);
    digest.add(targets.start[target]);
    digest.add(targets.end[target]);
  }
  return digest.toString();
}

export async function checksumsOf(loci: Loci, flanks: Flanks): Promise<Checksums> {
  const { clean, allowed } = await flanks.digest();
  return { targets: digestTargets(loci), sequence: hex(clean, 16), candidates: hex(allowed, 16) };
}
