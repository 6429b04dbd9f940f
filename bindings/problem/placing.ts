// Decides which targets have a place on the reference, and tells the user about those that have none.

import { AMBIGUOUS, aliasFlag, type ContigMatcher, listNames, spellingsOf } from "../model/contig-names.js";
import { PrimercoverError } from "../model/errors.js";
import type { Job } from "../model/job.js";
import type { Contig, Loci } from "../model/loci.js";
import { hasUnknownGain, isJunction, type TargetTable, targetName } from "../model/targets.js";
import { formatCount, plural } from "../model/text.js";

const JUNCTION =
  "its ALT allele is a breakend, which no product of the reference holds; give the junction's sequence with --flanks";

/** Why targets cannot be amplified, whatever the reference. */
export function unusableTargets(targets: TargetTable, maxAmplicon: number): Loci["unplaced"] {
  const unplaced = targets.unusable.slice();
  for (let target = 0; target < targets.count; target++) {
    const length = targets.end[target] - targets.start[target];
    if (isJunction(targets, target)) unplaced[target] ??= JUNCTION;
    if (length <= maxAmplicon) continue;
    unplaced[target] ??=
      `the target is ${formatCount(length)} bases long, and a product may have only ${formatCount(maxAmplicon)}`;
  }
  return unplaced;
}

/** Names the targets that get a pair of primers although an allele's product may be too long. */
export function warnOfAlleles({ targets, contigs, unplaced }: Loci, job: Job): void {
  const names: string[] = [];
  for (let target = 0; target < targets.alts.length; target++) {
    if (unplaced[target] !== undefined || !hasUnknownGain(targets, target)) continue;
    names.push(targetName(targets, target, contigs[targets.contig[target]]?.name ?? ""));
  }
  if (names.length === 0) return;
  job.warnings.push(
    `The length of an ALT allele is not given for ${listNames(names)}, so its product may be longer than -L allows. ` +
      "Write its bases, or for an insertion its SVLEN.",
  );
}

function noContigMatches(targets: TargetTable, matcher: ContigMatcher, reference: string, names: string[]): Error {
  const [wanted] = targets.contigNames;
  const rivals = spellingsOf(matcher.sought[0], names);
  const guess = rivals[0] ?? (names.length === 1 ? names[0] : "NAME");
  const spelled = targets.contigNames.map((name, c) =>
    name === matcher.sought[c] ? name : `${name}=${matcher.sought[c]}`,
  );
  const problem =
    rivals.length > 1
      ? `"${wanted}" could be any of ${listNames(rivals)} in ${reference}. Say which`
      : `none of its contigs (${listNames(spelled)}) is in ${reference}, which has ${listNames(names)}. ` +
        "If they are the same sequences, pair the names";
  return new PrimercoverError("CONTIG_MISMATCH", `${problem} with ${aliasFlag(wanted, guess)}`, { file: targets.file });
}

/**
 * Whether PLINK's numbers for X, Y and MT can be a human's. In a species with more autosomes they are autosomes, and
 * with 19 to 21 they stand for other things.
 */
function takesPlinkCodes(contigs: readonly Contig[]): boolean {
  const numbers = contigs.flatMap(({ name }) => /^(?:chr)?(\d{1,2})$/i.exec(name)?.[1] ?? []).map(Number);
  const highest = Math.max(0, ...new Set(numbers));
  return highest <= 22 && !(highest >= 19 && highest <= 21 && numbers.length >= highest);
}

/** Returns the contig of each of the targets' names, and adds to `unplaced` the targets that lie on none. */
export function placeTargets(
  targets: TargetTable,
  unplaced: Loci["unplaced"],
  matcher: ContigMatcher,
  reference: { name: string; contigs: readonly Contig[]; circular?: boolean },
  job: Job,
): Loci["contigs"] {
  const { contigNames, file } = targets;
  let human: boolean | undefined;
  const contigs = contigNames.map((_, c) => {
    if (matcher.match[c] < 0) return undefined;
    if (matcher.byCode(c)) {
      human ??= takesPlinkCodes(reference.contigs);
      // 25 is part of X in PLINK's own files, and MT in the GWAS Catalog's.
      if (!human || (matcher.sought[c].endsWith("25") && !targets.plink)) return undefined;
    }
    return reference.contigs[matcher.match[c]];
  });
  if (contigs.length > 0 && !contigs.some(Boolean)) {
    const names = reference.contigs.map(({ name }) => name);
    throw noContigMatches(targets, matcher, reference.name, names);
  }
  let [homeless, beyond] = [0, 0];
  const missing = new Set<number>();
  for (let target = 0; target < targets.count; target++) {
    const c = targets.contig[target];
    const contig = contigs[c];
    if (targets.unusable[target] !== undefined) continue;
    if (!contig) {
      homeless++;
      missing.add(c);
      const howMany = matcher.match[c] === AMBIGUOUS ? "more than one contig like" : "no contig";
      unplaced[target] = `the reference has ${howMany} "${matcher.sought[c]}"`;
    } else if (targets.end[target] > contig.length) {
      const crosses =
        targets.start[target] < contig.length && targets.end[target] - contig.length <= targets.start[target];
      if (crosses && reference.circular) continue;
      const onCircle = crosses && targets.circular;
      if (!onCircle) beyond++;
      unplaced[target] = onCircle
        ? "the target crosses the origin of a circle, so it needs --circular"
        : `the target lies past the end of the contig, which has ${plural(contig.length, "base")}`;
    }
  }
  const coded = contigNames.flatMap((name, c) =>
    contigs[c] && matcher.byCode(c) ? `"${name}" as "${contigs[c].name}"` : [],
  );
  if (coded.length > 0) job.notes.push(`PLINK's chromosome codes in ${file} were read: ${coded.join(", ")}.`);
  const respelled = contigNames.filter(
    (_, c) => contigs[c] && contigs[c].name !== matcher.sought[c] && !matcher.byCode(c),
  );
  if (respelled.length > 0) {
    const match = contigs[contigNames.indexOf(respelled[0])]?.name;
    const others = respelled.length > 1 ? `, and ${plural(respelled.length - 1, "other name")} likewise` : "";
    job.notes.push(`Contig "${respelled[0]}" of ${file} was matched to "${match}" of ${reference.name}${others}.`);
  }
  if (homeless > 0) {
    const names = listNames([...missing].map((c) => contigNames[c]));
    job.warnings.push(
      `No one contig of ${reference.name} matches ${names}, with ${plural(homeless, "target")}. ` +
        "If it has another name there, use --alias.",
    );
  }
  if (beyond > 0) {
    job.warnings.push(`Past the end of a contig: ${plural(beyond, "target")}. Is ${reference.name} the right build?`);
  }
  return contigs;
}
