// The things that a person comes to the page for, and the settings that each starts from.
import type { Values } from "./setting.js";

/** The input that holds the sequence. */
export type Source = "reference" | "flanks" | "alignment" | "genomes";

export interface Goal {
  command: "design" | "check";
  action: string;
  sources: readonly Source[];
  /** The settings that stand outside "More settings", under their headings. */
  plain: Record<string, readonly string[]>;
  /** What choosing it types into the form. */
  values: Values;
  /** A setting that may not be left empty, and what to say if it is. */
  needs?: { name: string; problem: string };
  /** Settings that contradict it. */
  without: readonly string[];
}

const LATER_ROUND = ["from", "replace", "drop"];
const DESIGN = { command: "design", action: "Design primers", sources: ["reference", "flanks", "alignment"] } as const;
const PANEL = {
  "Pools, and which targets go in": ["pools", "maxPoolSize", "maxTargets", "dropFlagged"],
  "Adapters for sequencing": ["leftTail", "rightTail", "readLength"],
};

export type GoalName = "fewest" | "ordinary" | "round" | "check";

export const GOALS: Record<GoalName, Goal> = {
  fewest: {
    ...DESIGN,
    sources: ["reference", "flanks"],
    plain: { "Primers and products": ["primerLength", "maxAmplicon", "maxOffTarget", "tile"], ...PANEL },
    values: { primerLength: "12", maxAmplicon: "1000" },
    without: ["tm", "minLength", "maxLength", ...LATER_ROUND],
  },
  ordinary: {
    ...DESIGN,
    plain: { "Primers and products": ["tm", "minAmplicon", "maxAmplicon", "tile"], ...PANEL },
    values: { tm: "60", minAmplicon: "100", maxAmplicon: "300" },
    needs: { name: "tm", problem: "give a melting temperature, such as 60, or choose “Fewest primers”" },
    without: ["primerLength", ...LATER_ROUND],
  },
  round: {
    ...DESIGN,
    action: "Design the round",
    plain: { "What stands, and what changes": LATER_ROUND },
    values: {},
    needs: { name: "from", problem: "choose the design.json or primer.bed to start from" },
    without: [],
  },
  check: {
    command: "check",
    action: "Check primers",
    sources: ["reference", "genomes"],
    plain: {
      "What counts as a product": ["maxAmplicon", "tmDrop", "mismatches", "anchor"],
      "What else is in the tube": ["leftTail", "rightTail", "background"],
    },
    values: {},
    without: [],
  },
};

/** The settings that also stand in plain sight while primers are designed on an alignment. */
export const FOR_ALIGNMENT = { "Differences between the genomes": ["degeneracy", "alternates"] };

/** Settings that mean nothing for a source. */
export const UNUSED_WITH: Record<Source, readonly string[]> = {
  reference: ["alternates"],
  flanks: ["alternates", "circular", "alias", "coordinates", "feature", "allowRefMismatch"],
  alignment: [],
  genomes: ["background", "contig", "listProducts", "anchor", "tmDrop", "offTargetLength", "circular"],
};

export function presetOf(name: GoalName, source: Source): Values {
  const { values } = GOALS[name];
  if (name === "round" || name === "check" || source === "reference") return values;
  // Many markers come with fewer bases than the shortest product of the preset.
  if (source === "flanks") return { ...values, minAmplicon: undefined };
  return { ...values, minAmplicon: undefined, maxAmplicon: "1000", tile: true };
}
