// `check --tm-drop 10` beside near-sites.cpp, which defines a near site, in the human-sized genome.
import { ok } from "node:assert";
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { count, jobTable, ratio, sum, time } from "../lib/format.mjs";
import { genome, human, toolFile } from "../lib/inputs.mjs";
import { inPools, ORDINARY } from "../lib/matched.mjs";
import { turns } from "../lib/options.mjs";
import { design, inTurns, once, outputOf, primercover, resultOf, SCRATCH, scratchFile } from "../lib/processes.mjs";

const besideNative = (panel) => () => {
  const source = toolFile("near-sites.cpp");
  if (!source) return undefined;
  const program = join(SCRATCH, "near-sites");
  execFileSync("g++", ["-O3", "-march=native", "-std=c++17", "-o", program, source]);
  once(design(human(panel), `${ORDINARY} ${inPools(100)}`));
  const { primers } = resultOf("ours");
  const list = scratchFile("primers.txt", primers.map(({ sequence }) => sequence).join("\n"));
  const records = primers.map(({ name, sequence, pools }) => `>${name} pools=${pools ?? 1}\n${sequence}\n`);
  const files = { reference: genome(), primers: scratchFile("primers.fa", records.join("")) };
  const commands = { native: [program, files.reference, list, 10], ours: primercover("check", files, "--tm-drop 10") };
  const sides = inTurns(commands, turns(1));
  const theirs = primers.map(() => 0);
  for (const line of outputOf("native").split("\n").slice(0, -1)) theirs[line.split("\t")[4]]++;
  const ours = resultOf("ours").primers.map(({ sites }) => sites);
  ok(
    ours.every((sites, at) => sites >= theirs[at]),
    "a primer has fewer sites than the definition gives it",
  );
  return { ...sides, sites: [sum(theirs), sum(ours)] };
};

export const jobs = { "panel-100": besideNative("panel-100"), "panel-1000": besideNative("panel-1000") };

export const section = (results) => [
  "The primers of two designs for chromosome 20 are searched for in the human-sized stand-in genome. `near-sites.cpp` is a " +
    "plain native program on one thread, and only lists sites within 10 °C. `check --tm-drop 10` also counts sites whose " +
    "last 15 bases match, grades sites to 15 °C, and counts products and dimers. It must find at least as many sites for every primer.",
  jobTable(
    ["Design", "Primers", "Native", "`check`", "Ratio", "Sites, native and ours"],
    results,
    ({ native, ours, sites }) => [
      ...[count(ours.summary.primerCount), time(native), time(ours), ratio(native, ours), sites.map(count).join("; ")],
    ],
  ),
];
