// Puts oligos where assembly/dimers can pair them.
import { BASE_CODES } from "../../thermo/aligner.js";
import { duplexTerms, energyOf, INERT } from "../../thermo/duplex-terms.js";
import { type DimerSettings, limitOf, membersOf, type Oligo, scoredTails, tailOfOligo } from "../../thermo/members.js";
import { COLUMN_BYTES, COLUMNS } from "../generated/dimers.js";
import type { Kernel } from "../runtime/kernel.js";
import { boundsOf } from "./bounds.js";
import { putTerms } from "./terms.js";

export interface LoadedOligos {
  /** An `Oligos`. */
  ptr: number;
  /** What each thread needs. It may hold anything. */
  scratchBytes: number;
}

/** Oligos are known by their place in the list. The job is warned of any tail that is left out. */
export function loadOligos(kernel: Kernel, oligos: readonly Oligo[], settings: DimerSettings): LoadedOligos {
  const { warnings } = kernel.job;
  const tails = scoredTails(oligos, settings, (warning) => warnings.includes(warning) || warnings.push(warning));
  const members: string[] = [];
  const firstMembers = new Uint32Array(oligos.length + 1);
  for (const [at, oligo] of oligos.entries()) {
    const tail = tails.get(tailOfOligo(oligo));
    for (const member of membersOf(oligo.sequence)) members.push(tail + member);
    firstMembers[at + 1] = members.length;
  }
  const text = new TextEncoder().encode(`--${members.join("-")}--`);
  for (let at = 0; at < text.length; at++) text[at] = BASE_CODES[text[at]] ?? INERT;
  const starts = new Uint32Array(members.length + 1);
  starts[0] = kernel.put(text) + 1;
  let longest = 0;
  for (const [at, { length }] of members.entries()) {
    starts[at + 1] = starts[at] + length + 1;
    longest = Math.max(longest, length);
  }
  const terms = duplexTerms(settings);
  const limit = limitOf(settings);
  const needed = energyOf(terms.initiation) - limit;
  const { tables, ...bounds } = boundsOf(terms, needed);
  const lines = (bytes: number): number => 64 * Math.ceil(bytes / 64);
  const matrixAt = lines(COLUMNS + COLUMN_BYTES * (longest + 2));
  const alignAt = matrixAt + lines(16 * (longest + 3) ** 2);
  const ptr = kernel.struct("Oligos", {
    membersPtr: kernel.put(firstMembers),
    startsPtr: kernel.put(starts),
    termsPtr: putTerms(kernel, terms),
    bounds: kernel.struct("Bounds", { tablesPtr: kernel.put(tables), ...bounds }),
    ...{ salt: terms.salt, dilution: terms.dilution, limit, needed, matrixAt, alignAt },
  });
  return { ptr, scratchBytes: alignAt + lines(24 * (longest + 3) ** 2) };
}
