// Which options combine. The table in docs/reference.md is made from these.
import { PrimercoverError } from "./errors.js";
import type { FileOptions } from "./input.js";
import { type Command, labelOf } from "./option-table.js";
import type { Algorithm, Settings } from "./settings.js";

type Name = keyof Settings | keyof FileOptions;
/** Whether an option is in force: given, and for one with a fixed default, different from it. */
export type InForce = (name: Name) => boolean;

/** Options that only some algorithms take. Every other option works with them all. */
export const ALGORITHMS_OF: Record<Command, Partial<Record<Name, readonly Algorithm[]>>> = {
  design: {
    tm: ["auto"],
    minAmplicon: ["auto"],
    tile: ["auto"],
    maxOffTarget: ["auto"],
    tradeOff: ["auto"],
    anchor: ["auto"],
    from: ["auto"],
    maxTargets: ["auto"],
    dropFlagged: ["auto"],
    readLength: ["auto"],
    leftTail: ["auto"],
    rightTail: ["auto"],
    unique: ["auto", "exact", "lp-rounding", "pair-greedy", "densest-subgraph"],
    totalDegeneracy: ["auto", "g-pot", "mips"],
    degeneracy: ["auto", "g-pot", "mips"],
    mismatches: ["auto", "g-pot"],
    timeLimit: ["auto", "exact", "lp-rounding"],
    beam: ["mips"],
  },
  cover: { timeLimit: ["auto", "exact"] },
  check: {},
};

export const CONFLICTS: readonly [Name, Name][] = [
  ["tm", "primerLength"],
  ["tm", "totalDegeneracy"],
  ["alternates", "degeneracy"],
  ["tail", "leftTail"],
  ["tail", "rightTail"],
  ["pools", "maxPoolSize"],
];

const RELAXABLE: readonly Name[] = [
  "minGc",
  "maxGc",
  "maxRun",
  "maxDinucleotideRun",
  "maxRepeat",
  "minTm",
  "maxTm",
  "gcClamp",
  "hairpinLimit",
  "padding",
  "mask",
  "avoidVariants",
  "maskLowercase",
];

/** Options that do nothing unless one of some others is in force. */
const NEEDS: readonly { name: Name; anyOf: readonly Name[]; called?: string; only?: Command }[] = [
  { name: "exactEnd", anyOf: ["mismatches"] },
  { name: "replace", anyOf: ["from"] },
  { name: "drop", anyOf: ["from"] },
  { name: "minLength", anyOf: ["tm"] },
  { name: "maxLength", anyOf: ["tm"] },
  { name: "tmDrop", anyOf: ["countProducts", "maxOffTarget"], only: "design" },
  { name: "background", anyOf: ["maxRepeat", "countProducts", "maxOffTarget"], only: "design" },
  { name: "offTargetLength", anyOf: ["countProducts", "maxOffTarget"], only: "design" },
  { name: "tradeOff", anyOf: ["countProducts"] },
  { name: "minAlleleFrequency", anyOf: ["avoidVariants"] },
  { name: "relax", anyOf: RELAXABLE, called: "a filter or mask" },
  { name: "dimerLimit", anyOf: ["avoidDimers", "pools", "maxPoolSize"], only: "design" },
];

function refuse(problem: string): never {
  throw new PrimercoverError("UNSUPPORTED", problem);
}

/** "a", "a or b", "a, b or c". */
export function either(words: readonly string[]): string {
  return words.length < 2 ? words.join("") : `${words.slice(0, -1).join(", ")} or ${words.at(-1)}`;
}

export function refuseUnsupported(command: Command, algorithm: Algorithm, inForce: InForce): void {
  for (const [name, algorithms] of Object.entries(ALGORITHMS_OF[command])) {
    if (inForce(name as Name) && !algorithms.includes(algorithm)) {
      refuse(`${labelOf(name)} does not work with --algorithm ${algorithm}; use ${either(algorithms)}`);
    }
  }
  for (const [one, other] of CONFLICTS) {
    if (inForce(one) && inForce(other)) refuse(`${labelOf(one)} cannot be combined with ${labelOf(other)}`);
  }
  for (const { name, anyOf, called, only = command } of NEEDS) {
    if (only === command && inForce(name) && !anyOf.some(inForce)) {
      refuse(`${labelOf(name)} has no effect without ${called ?? either(anyOf.map(labelOf))}`);
    }
  }
}

/** Refuses the settings that only an alignment gives a meaning, for a design that has none. */
export function refuseUnaligned({ tm, degeneracy, alternates = 1 }: Settings): void {
  if (alternates > 1) refuse(`${labelOf("alternates")} has no effect without --alignment`);
  if (tm !== undefined && degeneracy > 1)
    refuse(`${labelOf("tm")} cannot be combined with ${labelOf("degeneracy")}, except with --alignment`);
}

/** Refuses the settings that are about places on a reference, for a job that has none. `why` ends the message. */
export function refusePlacing(settings: Settings, why: string, names: readonly (keyof Settings)[] = PLACING): void {
  for (const name of names) if (settings[name]) refuse(`${labelOf(name)} has no effect ${why}`);
}

const PLACING = ["circular", "alias", "coordinates", "feature", "allowRefMismatch"] as const;
