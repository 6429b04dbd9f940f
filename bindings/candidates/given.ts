// Words that the caller has chosen for each site, such as those that suit the genomes of an alignment.
import { WordLengths } from "../kernel/candidates/lengths.js";
import type { CandidateSource, SourceInput, WordsFacing } from "./source.js";
import { sourceOf } from "./varied-length.js";

export async function givenWords(input: SourceInput, wordsFacing: WordsFacing): Promise<CandidateSource> {
  const { flanks } = input;
  const lengths = new WordLengths(flanks);
  for (let flank = 0; flank < 2 * flanks.targetCount; flank++) {
    if (flanks.budgets[flank >> 1] === 0) continue;
    const own = lengths.of(flank);
    for (const { gap, sequence } of wordsFacing(flank)) {
      if (sequence.length >= flanks.k && gap + sequence.length <= flanks.budgets[flank >> 1] - flanks.k)
        own[gap] = sequence.length;
    }
    await flanks.kernel.job.yield();
  }
  const wording = { primer: "primer that suits the genomes", advice: "raise --degeneracy or --alternates" };
  const source = await sourceOf(input, lengths, wording);
  return {
    ...source,
    rare: true,
    async list(targets) {
      const listing = await source.list(targets);
      const { first, candidate, reach, candidateCount } = listing.table;
      const sequences = new Array<string>(candidateCount);
      const prices = new Float32Array(candidateCount);
      for (let own = 0; own < 2 * targets.length; own++) {
        const words = new Map(Array.from(wordsFacing(2 * targets[own >> 1] + (own & 1)), (word) => [word.gap, word]));
        for (let site = first[own]; site < first[own + 1]; site++) {
          const word = words.get(reach[site] - (listing.lengths as Uint8Array)[candidate[site]]);
          if (word) [sequences[candidate[site]], prices[candidate[site]]] = [word.sequence, word.price];
        }
      }
      return { ...listing, prices, spell: (number) => sequences[number] };
    },
  };
}
