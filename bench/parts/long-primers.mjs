import { ratio, table, time } from "../lib/format.mjs";
import { random } from "../lib/inputs.mjs";
import { gPot, inTurns } from "../lib/processes.mjs";

export const jobs = {
  "100,000 random": () => {
    const input = random(100_000);
    return inTurns(Object.fromEntries([12, 16, 20].map((k) => [k, gPot(input, k)])));
  },
};

export const section = ({ "100,000 random": sides }) => [
  "G-POT with no filters on 100,000 random targets. Above k = 13 the words no longer fit one table.",
  table(
    ["k", "Primers", "Time", "Over k = 12", "MB"],
    Object.entries(sides).map(([k, side]) => [
      ...[k, side.summary.primerCount, time(side), k === "12" ? "" : ratio(side, sides[12]), side.megabytes],
    ]),
  ),
];
