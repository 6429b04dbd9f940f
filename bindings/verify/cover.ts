// Checks a cover against the templates' letters. It shares no code with the searches or the kernel.
import type { CoverResult, CoverSettings, TemplateSite } from "../model/cover.js";
import { PrimercoverError } from "../model/errors.js";

/** The letters of a template's window, as ASCII, and where that starts. */
interface Readable {
  offset: number;
  letters: Uint8Array;
}

const MEANINGS: Record<string, string> = Object.fromEntries(
  "A:A C:C G:G T:T R:AG Y:CT S:CG W:AT K:GT M:AC B:CGT D:AGT H:ACT V:ACG N:ACGT"
    .split(" ")
    .map((entry) => entry.split(":")),
);

function primerFault(sequence: string, settings: CoverSettings): string | undefined {
  const { primerLength, maxPrimerLength = primerLength } = settings;
  if (sequence.length < primerLength || sequence.length > maxPrimerLength) return "has the wrong length";
  const degeneracy = [...sequence].reduce((product, code) => product * (MEANINGS[code]?.length ?? Infinity), 1);
  return degeneracy > settings.degeneracy ? "is too degenerate" : undefined;
}

function siteFault(
  site: TemplateSite,
  primer: string,
  { offset, letters }: Readable,
  settings: CoverSettings,
): string | undefined {
  if (site.end - site.start !== primer.length) return "its site is not as long as its primer";
  if (site.start < offset || site.end > offset + letters.length) return "its site leaves the window";
  if (settings.strand !== "both" && settings.strand !== site.strand) return "its site is on the wrong strand";
  let mismatches = 0;
  for (let at = 0; at < primer.length; at++) {
    const position = site.strand === "forward" ? site.start + at : site.end - 1 - at;
    const index = "ACGT".indexOf(String.fromCharCode(letters[position - offset]).toUpperCase());
    if (index < 0) return "its site holds an unknown base";
    if (MEANINGS[primer[at]].includes((site.strand === "forward" ? "ACGT" : "TGCA")[index])) continue;
    if (primer.length - at <= settings.exactEnd) return "its site has a mismatch at the 3' end";
    mismatches++;
  }
  if (mismatches > settings.mismatches) return "its site has too many mismatches";
  return mismatches === site.mismatches ? undefined : "its mismatches are miscounted";
}

export function verifyCover(result: CoverResult, templates: readonly Readable[]): void {
  const { settings, summary, primers } = result;
  const reject = (fault: string): never => {
    throw new PrimercoverError("INTERNAL", `the verifier rejected the result: ${fault}`);
  };
  for (const { name, sequence } of primers) {
    const fault = primerFault(sequence, settings);
    if (fault) reject(`primer ${name} ${fault}`);
  }
  const sequences = new Map(primers.map(({ name, sequence }) => [name, sequence]));
  let covered = 0;
  for (const [index, template] of result.templates.entries()) {
    if (template.status !== "covered") continue;
    const primer = sequences.get(template.site.primer);
    const fault = primer
      ? siteFault(template.site, primer, templates[index], settings)
      : "its primer is not in the set";
    if (fault) reject(`template ${template.name}: ${fault}`);
    covered++;
  }
  const counted = [primers.length, covered, templates.length - covered, covered];
  const claimed = [summary.primerCount, summary.covered, summary.uncovered, result.coverage.at(-1)];
  if (counted.join() !== claimed.join()) reject("the summary does not add up");
  if ((summary.lowerBound ?? 0) > primers.length) reject("the lower bound is above the number of primers");
}
