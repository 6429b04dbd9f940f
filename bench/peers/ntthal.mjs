// How our dimers and hairpins agree with Primer3's ntthal, on seeded random oligos. Nearly all the time is ntthal's.
import { dimerEnergy } from "../../dist/node.js";
import { ntthal } from "../../test/support/ntthal.mjs";
import { jobsOf, jobTable } from "../lib/format.mjs";
import { QUICK } from "../lib/options.mjs";
import { randomWords } from "../lib/random-targets.mjs";
import { fromSource } from "../lib/source.mjs";
import { CONDITIONS, extensibleEnergies, pairsOf } from "./judges.mjs";

const ADAPTERS = ["ACACTCTTTCCCTACACGACGCTCTTCCGATCT", "GTGACTGGAGTTCAGACGTGTGCTCTTCCGATCT"];
const STRONG_HAIRPIN = -2;

const { describePrimers, dimersInPools, Job, Kernel } = await fromSource(
  ...["thermo/describe", "kernel/dimers/pools", "model/job", "kernel/runtime/kernel"],
);

function randomOligos(count, length) {
  const next = randomWords(length);
  return Array.from({ length: QUICK ? 12 : count }, () => Array.from({ length }, () => "ACGT"[next() & 3]).join(""));
}

const howMany = (values, test) => values.filter(test).length;

async function dimers(count, length, tails = [""]) {
  const pool = randomOligos(count, length).map((sequence, at) => {
    const oligo = tails[at % tails.length] + sequence;
    return { name: oligo, sequence, oligo };
  });
  const search = (kernel) => dimersInPools(kernel, [pool], CONDITIONS);
  const { counts, strongest } = await Kernel.use(new Job(), {}, search);
  if (strongest.length !== counts[0]) throw new Error("the pool has more dimers than are listed");
  const listed = new Set(strongest.flatMap(({ a, b }) => [`${a},${b}`, `${b},${a}`]));
  const pairs = pairsOf(pool.map(({ oligo }) => oligo));
  const energies = await extensibleEnergies(pairs);
  const [ours, theirs] = [(at) => listed.has(pairs[at].join()), (at) => energies[at] <= CONDITIONS.dimerLimit];
  const all = [...pairs.keys()];
  return {
    pairs: pairs.length,
    theirs: howMany(all, theirs),
    missed: howMany(all, (at) => theirs(at) && !ours(at)),
    extra: howMany(all, (at) => ours(at) && !theirs(at)),
    apart: howMany(all, (at) => Math.abs(dimerEnergy(...pairs[at]) - energies[at]) > 0.01),
  };
}

function hairpins(length) {
  const oligos = randomOligos(2000, length);
  const theirs = ntthal("HAIRPIN", oligos, CONDITIONS);
  const ours = describePrimers(oligos, CONDITIONS).map(({ hairpin }) => hairpin);
  return {
    oligos: oligos.length,
    near: howMany(ours, (energy, at) => Math.abs(energy - theirs[at]) <= 1),
    theirs: howMany(theirs, (energy) => energy <= STRONG_HAIRPIN),
    ours: howMany(ours, (energy) => energy <= STRONG_HAIRPIN),
    both: howMany(ours, (energy, at) => Math.max(energy, theirs[at]) <= STRONG_HAIRPIN),
  };
}

export const jobs = {
  "12-mers": () => dimers(200, 12),
  "20-mers": () => dimers(200, 20),
  "20-mers behind adapters": () => dimers(30, 20, ADAPTERS),
  ...jobsOf([12, 20, 30], (length) => `Hairpins of ${length}-mers`, hairpins),
};

export function section(results) {
  const having = (field) => Object.fromEntries(Object.entries(results).filter(([, result]) => field in result));
  return [
    "Every pair in a pool of seeded random oligos. A pair is an extensible dimer where `ntthal -a END1` gives −6 kcal/mol " +
      "or less in either order. The last column compares `dimerEnergy` with that energy, for all pairs.",
    jobTable(
      ["Oligos", "Pairs", "Dimers by ntthal", "Missed by us", "Ours alone", "Over 0.01 kcal/mol apart"],
      having("pairs"),
      (own) => [own.pairs, own.theirs, own.missed, own.extra, own.apart],
    ),
    "Our hairpins are unbroken stems, so they come out weaker than ntthal's. A strong one is at −2 kcal/mol or below.",
    jobTable(
      ["Score", "Oligos", "Within 1 kcal/mol", "Strong by ntthal", "By us", "By both"],
      having("oligos"),
      (own) => [...[own.oligos, own.near, own.theirs, own.ours, own.both]],
    ),
  ];
}
