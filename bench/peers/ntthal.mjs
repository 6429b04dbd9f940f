// How primercover's dimers and hairpins agree with Primer3's ntthal, on every pair in pools of seeded random oligos.
// An argument multiplies the number of pools. Nearly all the time is ntthal's.
import { ntthal } from "../../test/support/ntthal.mjs";
import { recordTable, writeSection } from "../lib/doc-section.mjs";
import { randomWords } from "../lib/random-targets.mjs";
import { fromSource } from "../lib/source.mjs";

const SETTINGS = { sodium: 50, magnesium: 1.5, dntp: 0.6, primerConcentration: 50, dimerLimit: -6 };
const ADAPTERS = ["ACACTCTTTCCCTACACGACGCTCTTCCGATCT", "GTGACTGGAGTTCAGACGTGTGCTCTTCCGATCT"];
const STRONG_HAIRPIN = -2;
const SCALE = Number(process.argv[2] ?? 1);

const { Aligner, describePrimers, Job, KCAL, Kernel, loadOligos } = await fromSource(
  ...["thermo/aligner", "thermo/describe", "thermo/duplex-terms"],
  ...["model/job", "kernel/runtime/kernel", "kernel/dimers/oligos"],
);

const next = randomWords(1);
const randomOligo = (length) => Array.from({ length }, () => "ACGT"[next() & 3]).join("");
const count = (values, test) => values.filter(test).length;

/** For each pair of a pool: whether the search's kernel calls it a dimer, our energy, and ntthal's. */
function scorePool(pool) {
  const pairs = pool.flatMap((_, a) => pool.slice(a).map((_, after) => [a, a + after]));
  const orders = pairs.flatMap(([a, b]) => [
    [pool[a].oligo, pool[b].oligo],
    [pool[b].oligo, pool[a].oligo],
  ]);
  const aligner = new Aligner(SETTINGS, 60);
  const energies = [orders.map(([a, b]) => aligner.extensible(a, b) / KCAL), ntthal("END1", orders, SETTINGS)];
  return Kernel.use(new Job(), { threads: 1 }, async (kernel) => {
    const { ptr, scratchBytes } = loadOligos(kernel, pool, SETTINGS);
    const listPtr = kernel.put(Uint32Array.from(pool.keys()));
    const [outPtr, scratchPtr] = [kernel.alloc(4 * pool.length), kernel.alloc(scratchBytes)];
    const partners = pool.map(
      (_, a) =>
        new Set(kernel.u32(outPtr, kernel.exports.findPartners(ptr, a, listPtr, pool.length, outPtr, scratchPtr))),
    );
    return pairs.map(([a, b], at) => {
      const [ours, theirs] = energies.map((both) => Math.min(both[2 * at], both[2 * at + 1]));
      return { found: partners[a].has(b), dimer: theirs <= SETTINGS.dimerLimit, error: Math.abs(ours - theirs) };
    });
  });
}

async function compareDimers(label, length, size, pools, tails = [""]) {
  let scores = [];
  for (let pool = 0; pool < Math.ceil(SCALE * pools); pool++) {
    const sequences = Array.from({ length: size }, () => randomOligo(length));
    const oligos = sequences.map((sequence, at) => ({ sequence, oligo: tails[at % tails.length] + sequence }));
    scores = scores.concat(await scorePool(oligos));
  }
  return {
    Oligos: label,
    Pairs: scores.length,
    "Dimers by ntthal": count(scores, ({ dimer }) => dimer),
    "Missed by us": count(scores, ({ dimer, found }) => dimer && !found),
    "Ours alone": count(scores, ({ dimer, found }) => found && !dimer),
    "Over 0.01 kcal/mol apart": count(scores, ({ error }) => error > 0.01),
  };
}

function compareHairpins(length) {
  const oligos = Array.from({ length: Math.ceil(SCALE * 4000) }, () => randomOligo(length));
  const theirs = ntthal("HAIRPIN", oligos, SETTINGS);
  const ours = describePrimers(oligos, SETTINGS).map(({ hairpin }) => hairpin);
  return {
    Hairpins: `${length} bases`,
    Oligos: oligos.length,
    "Within 1 kcal/mol": count(ours, (energy, at) => Math.abs(energy - theirs[at]) <= 1),
    "Strong by ntthal": count(theirs, (energy) => energy <= STRONG_HAIRPIN),
    "By us": count(ours, (energy) => energy <= STRONG_HAIRPIN),
    "By both": count(ours, (energy, at) => Math.max(energy, theirs[at]) <= STRONG_HAIRPIN),
  };
}

const dimers = [
  await compareDimers("12 bases", 12, 200, 1),
  await compareDimers("20 bases", 20, 200, 10),
  await compareDimers("20 bases behind adapters", 20, 60, 1, ADAPTERS),
];
writeSection("lab.md", "ntthal", [recordTable(dimers), recordTable([12, 20, 30].map(compareHairpins))]);
