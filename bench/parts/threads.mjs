import { jobTable, ratio, time } from "../lib/format.mjs";
import { human, random, spreadEvenly } from "../lib/inputs.mjs";
import { turns } from "../lib/options.mjs";
import { design, gPot, inTurns } from "../lib/processes.mjs";

function measure(command, count) {
  const [one, two] = [1, 2].map((threads) => [...command, "--threads", threads]);
  return inTurns({ one, two, pair: ["sh", "-c", '"$@" > /dev/null & "$@" && wait $!', "sh", ...one] }, count);
}

export const jobs = {
  "panel-1000, defaults": () => measure(design(human("panel-1000"))),
  "20,000 on chromosome 20, G-POT with no filters": () => measure(gPot(spreadEvenly(20_000), 12)),
  "100,000 random, likewise": () => measure(gPot(random(100_000), 12), turns(1)),
};

export const section = (results) => [
  "Two threads beside one. Two separate one-thread processes, run at once, show the most that the machine's two cores give.",
  jobTable(["Job", "One thread", "Two threads", "Gain", "Gain of two processes"], results, ({ one, two, pair }) => [
    time(one),
    time(two),
    ratio(one, two),
    ratio(one, pair, 2),
  ]),
];
