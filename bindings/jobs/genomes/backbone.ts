// The sequence that an earlier scheme's coordinates refer to, so that a repair can keep them.
import { type Anchor, placesAlong } from "../../alignment/anchors.js";
import { bestStart } from "../../alignment/fit.js";
import { eachRecord, SET_OF } from "../../alignment/records.js";
import type { Scheme } from "../../formats/read/scheme.js";
import type { Reference } from "../../genome/reference.js";
import type { Kernel } from "../../kernel/runtime/kernel.js";
import { matchContigs } from "../../model/contig-names.js";
import { IUPAC } from "../../model/dna.js";
import { PrimercoverError } from "../../model/errors.js";
import type { Settings } from "../../model/settings.js";
import { Layout } from "./layout.js";

export interface Backbone {
  name: string;
  sequence: string;
}

/** The least share of a scheme's primers that must be found in a consensus for it to stand in for their reference. */
const LEAST_FOUND = 0.5;

export function contigOf({ amplicons, file }: Scheme): string {
  const contigs = [...new Set(amplicons.map(({ contig }) => contig))];
  if (contigs.length === 1) return contigs[0];
  const problem = `its amplicons lie on ${contigs.length} contigs, and an alignment is of one. Repair each segment by itself`;
  throw new PrimercoverError("UNSUPPORTED", problem, { file });
}

export async function recordCalled(
  kernel: Kernel,
  records: Reference,
  name: string,
  { alias }: Settings,
): Promise<Backbone | undefined> {
  const names = (await records.contigs(kernel)).map((contig) => contig.name);
  const [wanted] = matchContigs([name], names, alias);
  let found: Backbone | undefined;
  if (wanted < 0) return undefined;
  await eachRecord(kernel, records, (own, letters, index) => {
    if (index === wanted) found = { name: own, sequence: new TextDecoder().decode(letters).toUpperCase() };
  });
  return found;
}

/** The consensus, moved to where the scheme's primers say that it should be, and with their bases at their sites. */
export function fittedTo(scheme: Scheme, consensus: string, file: string): Backbone {
  const letters = new TextEncoder().encode(consensus);
  const sites = new Layout(scheme.amplicons).sides
    .flatMap((sides) => sides.map(([first]) => first))
    .sort((a, b) => a.start - b.start);
  const startOf = ({ start, end, minus, word }: (typeof sites)[0]): number => (minus ? start : end - word.length);
  const anchors = sites.flatMap((site): Anchor[] => {
    const start = bestStart(site.word, letters);
    return start === undefined ? [] : [[startOf(site), start]];
  });
  const name = contigOf(scheme);
  if (anchors.length < LEAST_FOUND * sites.length) {
    const problem = `only ${anchors.length} of the ${sites.length} primers of ${scheme.file} are like any part of its consensus. If the scheme is for these genomes, give "${name}" as --reference`;
    throw new PrimercoverError("REFERENCE_MISMATCH", problem, { file });
  }
  const [first, second] = anchors[anchors.length - 1];
  const length = Math.max(consensus.length + first - second, ...sites.map((site) => startOf(site) + site.word.length));
  const bases = placesAlong(anchors, length, consensus.length).map((at) => consensus[at] ?? "N");
  for (const site of sites) {
    for (const [at, set] of site.word.entries()) {
      const position = startOf(site) + at;
      if (position >= 0 && SET_OF[bases[position].charCodeAt(0)] & ~set) bases[position] = IUPAC[set & -set];
    }
  }
  return { name, sequence: bases.join("") };
}
