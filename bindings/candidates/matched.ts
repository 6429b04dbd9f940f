// Words of one Tm, which assembly/candidates/matched.ts defines.
import { WordLengths } from "../kernel/candidates/lengths.js";
import { LIMITS } from "../model/limits.js";
import type { CandidateSource, SourceInput } from "./source.js";
import { sourceOf } from "./varied-length.js";

export async function wordsOfTm(input: SourceInput, melting: readonly [number, number]): Promise<CandidateSource> {
  const { flanks, settings } = input;
  const { minLength, maxLength = LIMITS.matchedBases } = settings;
  const lengths = new WordLengths(flanks);
  await lengths.match(melting, maxLength, settings);
  const remedies = [minLength && "lower --min-length", maxLength < LIMITS.matchedBases && "raise --max-length"];
  return sourceOf(input, lengths, {
    primer: `primer of ${flanks.k} to ${maxLength} bases that melts from ${melting.join(" to ")} °C`,
    advice: [...remedies.filter(Boolean), "change --tm"].join(", or "),
  });
}
