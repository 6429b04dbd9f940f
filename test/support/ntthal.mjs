import { execFileSync } from "node:child_process";

/** Sure to pair, and like no case: it follows each, since ntthal prints nothing where it finds no structure. */
const SEPARATOR = { dimer: `${"G".repeat(7)},${"C".repeat(7)}`, hairpin: `${"GC".repeat(8)}AAAA${"GC".repeat(8)}` };

/** What Primer3's ntthal gives for oligos or for pairs of them: `energy` in kcal/mol, at most 0, and `tm`, at least 0. */
export function ntthalStructures(mode, cases, { sodium, magnesium, dntp, primerConcentration }, program = "ntthal") {
  const flags = ["-mv", sodium, "-dv", magnesium, "-n", dntp, "-d", primerConcentration, "-a", mode, "-i"].map(String);
  const separator = mode === "HAIRPIN" ? SEPARATOR.hairpin : SEPARATOR.dimer;
  const structures = (lines) => {
    const options = { input: `${lines.join("\n")}\n`, encoding: "utf8", stdio: "pipe", maxBuffer: 2 ** 28 };
    const printed = execFileSync(program, flags, options).matchAll(/dG = (\S+)\s+t = (\S+)/g);
    return Array.from(printed, ([, calories, tm]) => ({ energy: calories / 1000, tm: Number(tm) }));
  };
  const [mark] = structures([separator]);
  const none = { energy: 0, tm: 0 };
  const results = [none];
  for (const { energy, tm } of structures(cases.flatMap((line) => [line, separator]))) {
    if (energy === mark.energy) results.push(none);
    else results[results.length - 1] = { energy: Math.min(0, energy), tm: Math.max(0, tm) };
  }
  if (results.length !== cases.length + 1) throw new Error("ntthal's answers do not line up with its questions");
  return results.slice(0, -1);
}

/** The energies alone. */
export const ntthal = (...question) => ntthalStructures(...question).map(({ energy }) => energy);
