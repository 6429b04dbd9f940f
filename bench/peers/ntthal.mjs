// How our dimers and hairpins agree with Primer3's ntthal, on seeded random oligos. Nearly all the time is ntthal's.
import { dimerEnergy } from "../../dist/node.js";
import { ntthalStructures } from "../../test/support/ntthal.mjs";
import { jobsOf, jobTable } from "../lib/format.mjs";
import { QUICK } from "../lib/options.mjs";
import { randomWords } from "../lib/random-targets.mjs";
import { fromSource } from "../lib/source.mjs";
import { CONDITIONS, extensibleEnergies, pairsOf } from "./judges.mjs";

const ADAPTERS = ["ACACTCTTTCCCTACACGACGCTCTTCCGATCT", "GTGACTGGAGTTCAGACGTGTGCTCTTCCGATCT"];
/** Primer3 refuses a primer whose hairpin melts above this, in °C. */
const HOT = 47;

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
  const theirs = ntthalStructures("HAIRPIN", oligos, CONDITIONS);
  const ours = describePrimers(oligos, CONDITIONS);
  const within = (kcal) => howMany(ours, ({ hairpin }, at) => Math.abs(hairpin - theirs[at].energy) <= kcal);
  return {
    oligos: oligos.length,
    near: within(0.5),
    same: within(0.01),
    theirs: howMany(theirs, ({ tm }) => tm > HOT),
    both: howMany(ours, ({ hairpinTm }, at) => Math.min(hairpinTm, theirs[at].tm) > HOT),
    ours: howMany(ours, ({ hairpinTm }) => hairpinTm > HOT),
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
      "or less in either order. The last column compares `dimerEnergy` with that energy, for all pairs. Primer3 2.6.1 " +
      "lacks the mismatch TA over AA, which we have, so a few differ.",
    jobTable(
      ["Oligos", "Pairs", "Dimers by ntthal", "Missed by us", "Ours alone", "Over 0.01 kcal/mol apart"],
      having("pairs"),
      (own) => [own.pairs, own.theirs, own.missed, own.extra, own.apart],
    ),
    `Hairpins against \`ntthal -a HAIRPIN\`. A hot one melts above ${HOT} °C, where Primer3 refuses the primer.`,
    jobTable(
      ["Score", "Oligos", "Within 0.5 kcal/mol", "Within 0.01", "Hot by ntthal", "By us", "By both"],
      having("oligos"),
      (own) => [own.oligos, own.near, own.same, own.theirs, own.ours, own.both],
    ),
  ];
}
