import { execFileSync } from "node:child_process";

/** Sure to pair, and like no case: it follows each, since ntthal prints nothing where it finds no structure. */
const SEPARATOR = { dimer: `${"G".repeat(7)},${"C".repeat(7)}`, hairpin: `${"GC".repeat(8)}AAAA${"GC".repeat(8)}` };

/** The free energies, in kcal/mol and at most 0, that Primer3's ntthal gives for oligos or for pairs of them. */
export function ntthal(mode, cases, { sodium, magnesium, dntp, primerConcentration }, program = "ntthal") {
  const flags = ["-mv", sodium, "-dv", magnesium, "-n", dntp, "-d", primerConcentration, "-a", mode, "-i"].map(String);
  const separator = mode === "HAIRPIN" ? SEPARATOR.hairpin : SEPARATOR.dimer;
  const energies = (lines) => {
    const options = { input: `${lines.join("\n")}\n`, encoding: "utf8", stdio: "pipe", maxBuffer: 2 ** 28 };
    return Array.from(execFileSync(program, flags, options).matchAll(/dG = (\S+)/g), ([, calories]) => calories / 1000);
  };
  const [mark] = energies([separator]);
  const results = [0];
  for (const energy of energies(cases.flatMap((line) => [line, separator]))) {
    if (energy === mark) results.push(0);
    else results[results.length - 1] = Math.min(0, energy);
  }
  if (results.length !== cases.length + 1) throw new Error("ntthal's answers do not line up with its questions");
  return results.slice(0, -1);
}
