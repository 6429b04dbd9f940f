import { jobTable, ratio, time } from "../lib/format.mjs";
import { human, random } from "../lib/inputs.mjs";
import { design, gPot, inTurns } from "../lib/processes.mjs";

function measure(command) {
  const [one, two] = [1, 2].map((threads) => [...command, "--threads", threads]);
  return inTurns({ one, two, pair: ["sh", "-c", '"$@" > /dev/null & "$@" && wait $!', "sh", ...one] });
}

export const jobs = {
  "panel-1000, defaults": () => measure(design(human("panel-1000"))),
  "100,000 random, G-POT with no filters": () => measure(gPot(random(100_000), 12)),
};

export const section = (results) => [
  "Two threads beside one. Two separate one-thread processes, run at once, show the most that the machine's two cores give.",
  jobTable(
    ["Job", "One thread", "Two threads", "Gain", "Gain of two processes", "Threads' gain over processes'"],
    results,
    ({ one, two, pair }) => [time(one), time(two), ratio(one, two), ratio(one, pair, 2), ratio(pair, two, 0.5)],
  ),
];
