// Decides which targets have a place on the reference, and tells the user about those that have none.
import { AMBIGUOUS, aliasFlag, type ContigMatcher, listNames, spellingsOf } from "../model/contig-names.js";
import { PrimercoverError } from "../model/errors.js";
import type { Job } from "../model/job.js";
import type { Contig, Loci } from "../model/loci.js";
import type { Settings } from "../model/settings.js";
import { type TargetTable, targetName } from "../model/targets.js";
import { formatCount, plural } from "../model/text.js";

/** With the wrong genome build, three REF alleles in four disagree. */
const WRONG_BUILD = { share: 0.25, count: 3 };

/** Why targets cannot be amplified, whatever the reference. */
export function unusableTargets(targets: TargetTable, maxAmplicon: number): Loci["unplaced"] {
  const unplaced = targets.unusable.slice();
  for (let target = 0; target < targets.count; target++) {
    const length = targets.end[target] - targets.start[target];
    if (length <= maxAmplicon) continue;
    unplaced[target] ??=
      `the target is ${formatCount(length)} bases long, and a product may have only ${formatCount(maxAmplicon)}`;
  }
  return unplaced;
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

/** Returns the contig of each of the targets' names, and adds to `unplaced` the targets that lie on none. */
export function placeTargets(
  targets: TargetTable,
  unplaced: Loci["unplaced"],
  matcher: ContigMatcher,
  reference: { name: string; contigs: readonly Contig[] },
  job: Job,
): Loci["contigs"] {
  const { contigNames, file } = targets;
  const contigs = contigNames.map((_, c) => (matcher.match[c] < 0 ? undefined : reference.contigs[matcher.match[c]]));
  if (contigs.length > 0 && !contigs.some(Boolean)) {
    const names = reference.contigs.map(({ name }) => name);
    throw noContigMatches(targets, matcher, reference.name, names);
  }
  let [homeless, beyond] = [0, 0];
  for (let target = 0; target < targets.count; target++) {
    const c = targets.contig[target];
    const contig = contigs[c];
    if (!contig) {
      homeless++;
      const howMany = matcher.match[c] === AMBIGUOUS ? "more than one contig like" : "no contig";
      unplaced[target] = `the reference has ${howMany} "${matcher.sought[c]}"`;
    } else if (targets.end[target] > contig.length && targets.unusable[target] === undefined) {
      beyond++;
      unplaced[target] = `the target lies past the end of the contig, which has ${plural(contig.length, "base")}`;
    }
  }
  const respelled = contigNames.filter((_, c) => contigs[c] && contigs[c].name !== matcher.sought[c]);
  if (respelled.length > 0) {
    const match = contigs[contigNames.indexOf(respelled[0])]?.name;
    const others = respelled.length > 1 ? `, and ${plural(respelled.length - 1, "other name")} likewise` : "";
    job.notes.push(`Contig "${respelled[0]}" of ${file} was matched to "${match}" of ${reference.name}${others}.`);
  }
  if (homeless > 0) {
    const missing = listNames(contigNames.filter((_, c) => !contigs[c]));
    job.warnings.push(
      `No one contig of ${reference.name} matches ${missing}, with ${plural(homeless, "target")}. ` +
        "If it has another name there, use --alias.",
    );
  }
  if (beyond > 0) {
    job.warnings.push(`Past the end of a contig: ${plural(beyond, "target")}. Is ${reference.name} the right build?`);
  }
  return contigs;
}

/** Compares REF alleles with the reference. Only A, C, G and T can disagree. */
export function checkRefAlleles(
  loci: Loci,
  baseAt: (at: number) => string,
  settings: Pick<Settings, "allowRefMismatch"> & { reach: number },
  job: Job,
): void {
  const { targets, offset, unplaced } = loci;
  let [checked, wrong] = [0, 0];
  let example = "";
  targets.refs.forEach((ref, target) => {
    if (!ref || unplaced[target] !== undefined) return;
    const length = Math.min(ref.length, targets.end[target] - targets.start[target] + settings.reach);
    let [known, differs] = [false, false];
    for (let at = 0; at < length; at++) {
      const [base, expected] = [baseAt(offset[target] + at), ref[at].toUpperCase()];
      if (base === "N" || (base !== expected && !"ACGT".includes(expected))) continue;
      known = true;
      differs ||= base !== expected;
    }
    if (known) checked++;
    if (!differs || wrong++ > 0) return;
    const name = targetName(targets, target, loci.contigs[targets.contig[target]]?.name ?? "");
    const found = Array.from({ length: Math.min(length, 20) }, (_, at) => baseAt(offset[target] + at)).join("");
    const line = targets.line[target] > 0 ? ` on line ${targets.line[target]}` : "";
    example = `${name}${line} has ${ref.slice(0, 20)} where the reference has ${found}`;
  });
  if (wrong === 0) return;
  const tally = `REF disagrees with the reference for ${formatCount(wrong)} of ${plural(checked, "target")} (${example})`;
  if (!settings.allowRefMismatch && wrong >= WRONG_BUILD.count && wrong > WRONG_BUILD.share * checked) {
    const problem = `${tally}. The genome build is probably wrong. To go on anyway, use --allow-ref-mismatch`;
    throw new PrimercoverError("REFERENCE_MISMATCH", problem, { file: targets.file });
  }
  job.warnings.push(`${tally}.`);
}
