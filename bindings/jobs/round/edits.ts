// Works out which targets and primers the names of --replace and --drop mean.
import type { NamedPrimer } from "../../formats/read/primers.js";
import { ampliconKey, type Scheme } from "../../formats/read/scheme.js";
import { ampliconNames } from "../../formats/write/amplicon-beds.js";
import { listNames } from "../../model/contig-names.js";
import { PrimercoverError } from "../../model/errors.js";
import type { Job } from "../../model/job.js";
import type { TargetResult } from "../../model/result.js";
import { distinctStems } from "../../model/stems.js";
import { plural } from "../../model/text.js";
import { primersOf } from "../design/naming.js";
import { SIDES } from "./plan.js";

interface Meaning {
  targets: TargetResult[];
  /** Where the name is a primer's. Its targets are those that cannot do without it. */
  primer?: string;
}

export interface Edits {
  /** Each of these is designed anew. So is every other target of its amplicon. */
  replaced: Set<TargetResult>;
  dropped: Set<TargetResult>;
  /** Primers that must leave every tube, and primers that have failed. */
  removed: Set<string>;
  failed: Set<string>;
}

/** Where a name has several meanings, the first of these counts: a target, a primer, a region, an amplicon, a position. */
export function meaningsOf({ primers, design }: Scheme, targets: readonly TargetResult[]): Map<string, Meaning> {
  const meanings = new Map<string, Meaning>();
  const addTargets = (nameOf: (target: TargetResult, at: number) => string | undefined): void => {
    const own = new Map<string | undefined, TargetResult[]>();
    for (const [at, target] of targets.entries())
      if (!own.get(nameOf(target, at))?.push(target)) own.set(nameOf(target, at), [target]);
    for (const [name, meant] of own) if (name && !meanings.has(name)) meanings.set(name, { targets: meant });
  };
  addTargets(({ name }) => name);
  const ofPrimer = new Map(primers.map(({ name }): [string, Meaning] => [name, { targets: [], primer: name }]));
  for (const target of targets)
    if (target.status === "covered")
      for (const side of SIDES) ofPrimer.get(target.amplicon[side])?.targets.push(target);
  for (const [name, meaning] of ofPrimer) if (!meanings.has(name)) meanings.set(name, meaning);
  addTargets(({ tileOf }) => tileOf);
  const stems = distinctStems(targets.map(({ name }) => name));
  addTargets((_, at) => stems[at]);
  for (const [at, name] of design ? ampliconNames(design) : []) {
    const target = targets[at];
    if (target.status !== "covered") continue;
    if (!meanings.get(name)?.targets.push(target)) meanings.set(name, { targets: [target] });
    for (const side of SIDES)
      meanings.set(`${name}_${side.toUpperCase()}_1`, ofPrimer.get(target.amplicon[side]) as Meaning);
  }
  addTargets(({ contig, start }) => `${contig}:${start + 1}`);
  return meanings;
}

function lookUp(
  meanings: Map<string, Meaning>,
  names: readonly string[],
  flag: string,
  file: string,
  job: Job,
): Meaning[] {
  const words = names.flatMap((name) => (meanings.has(name) ? name : name.split(/[\s,;]+/).filter(Boolean)));
  const unknown = words.filter((word) => !meanings.has(word));
  if (unknown.length > 0) {
    const sought = unknown[0].toLowerCase();
    const known = [...meanings.keys()];
    const like =
      known.find((name) => name.toLowerCase() === sought) ?? known.find((name) => name.endsWith(`_${unknown[0]}`));
    const hint = like ? `did you mean ${like}?` : `its first target is ${known[0]}`;
    const problem = `${flag}: no target, amplicon or primer is called ${listNames(unknown)}; ${hint}`;
    throw new PrimercoverError("INVALID_OPTION", problem, { file });
  }
  return words.map((word) => {
    const meaning = meanings.get(word) as Meaning;
    const { length } = meaning.targets.filter(({ name }) => name === word);
    if (length > 1) {
      const [{ contig, start }] = meaning.targets;
      job.warnings.push(
        `${flag} ${word} applies to ${plural(length, "target")} of that name. For one, give its position, as in ${contig}:${start + 1}.`,
      );
    }
    return meaning;
  });
}

/** A primer that is excluded counts as named in --replace. */
export function editsOf(
  scheme: Scheme,
  targets: readonly TargetResult[],
  names: { replace: readonly string[]; drop: readonly string[] },
  excluded: readonly NamedPrimer[],
  job: Job,
): Edits {
  const meanings = meaningsOf(scheme, targets);
  const replace = lookUp(meanings, names.replace, "--replace", scheme.file, job);
  const drop = lookUp(meanings, names.drop, "--drop", scheme.file, job);
  const [asked, dropped] = [replace, drop].map((own) => new Set(own.flatMap((meaning) => meaning.targets)));
  const both = replace.flatMap((own) => (own.primer ? [] : own.targets)).filter((target) => dropped.has(target));
  if (both.length > 0) {
    const problem = `--replace and --drop both apply to ${listNames(both.map(({ name }) => name))}`;
    throw new PrimercoverError("INVALID_OPTION", problem);
  }
  const failed = new Set([...replace.flatMap(({ primer }) => primer ?? []), ...excluded.map(({ name }) => name)]);
  const removed = new Set([...failed, ...drop.flatMap(({ primer }) => primer ?? [])]);
  const keyOf = (target: TargetResult) => (target.status === "covered" ? ampliconKey(target) : target);
  const whole = new Set(replace.flatMap((own) => (own.primer ? [] : own.targets.map(keyOf))));
  const isReplaced = (target: TargetResult): boolean =>
    asked.has(target) ||
    whole.has(keyOf(target)) ||
    (target.status === "covered" && SIDES.some((side) => failed.has(target.amplicon[side])));
  const replaced = new Set(targets.filter((target) => !dropped.has(target) && isReplaced(target)));
  // The primers of an amplicon that is replaced as a whole have failed, unless an amplicon that stands needs them.
  const namesIn = (own: readonly TargetResult[]): string[] =>
    own.flatMap((target) => (target.status === "covered" ? primersOf(target).map(({ name }) => name) : []));
  const needed = new Set(namesIn(targets.filter((target) => !dropped.has(target) && !replaced.has(target))));
  for (const name of namesIn(targets.filter((target) => whole.has(keyOf(target))))) {
    if (needed.has(name)) continue;
    failed.add(name);
    removed.add(name);
  }
  return { replaced, dropped, removed, failed };
}
