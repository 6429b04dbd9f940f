// The three things that a person comes to the page for, and the settings that each starts from.

export interface Goal {
  command: "design" | "check";
  action: string;
  /** The settings that stand outside "More settings". */
  plain: readonly string[];
  /** What choosing it types into the form. */
  values: Record<string, string>;
  /** A setting that contradicts it. */
  without?: string;
}

export const GOALS = {
  fewest: {
    command: "design",
    action: "Design primers",
    plain: ["primerLength", "maxAmplicon", "maxOffTarget", "filters"],
    values: { primerLength: "12", minAmplicon: "", maxAmplicon: "1000" },
    without: "tm",
  },
  ordinary: {
    command: "design",
    action: "Design primers",
    plain: ["tm", "minAmplicon", "maxAmplicon", "maxPoolSize"],
    values: { tm: "60", minAmplicon: "100", maxAmplicon: "300" },
    without: "primerLength",
  },
  check: {
    command: "check",
    action: "Check primers",
    plain: ["maxAmplicon", "mismatches", "anchor"],
    // Left empty, it is taken from a design.json.
    values: { maxAmplicon: "" },
  },
} satisfies Record<string, Goal>;

export type GoalName = keyof typeof GOALS;
