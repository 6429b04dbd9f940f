import { execFileSync } from "node:child_process";
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** Sure to pair, and like no case: it follows each, since ntthal prints nothing where it finds no structure. */
const SEPARATOR = { dimer: `${"G".repeat(7)},${"C".repeat(7)}`, hairpin: `${"GC".repeat(8)}AAAA${"GC".repeat(8)}` };

/** Where Debian keeps Primer3's tables, and the line of the mismatch TA over AA, whose ΔH release 2.6.1 lacks. */
const TABLES = "/etc/primer3_config";
const TA_OVER_AA = 192;

/** Lends `use` a folder of Primer3's tables in which that mismatch has its published value. */
export function withCorrectedTables(use) {
  const tables = mkdtempSync(join(tmpdir(), "primer3-tables-"));
  try {
    cpSync(TABLES, tables, { recursive: true });
    const lines = readFileSync(join(tables, "stackmm.dh"), "utf8").split("\n");
    writeFileSync(join(tables, "stackmm.dh"), lines.with(TA_OVER_AA, "4700").join("\n"));
    return use(tables);
  } finally {
    rmSync(tables, { recursive: true });
  }
}

/** What Primer3's ntthal gives for oligos or for pairs of them: `energy` in kcal/mol, at most 0, and `tm`, at least 0. */
export function ntthalStructures(mode, cases, conditions, program = "ntthal") {
  const { sodium, magnesium, dntp, primerConcentration, tables } = conditions;
  const flags = ["-mv", sodium, "-dv", magnesium, "-n", dntp, "-d", primerConcentration, "-a", mode, "-i"].map(String);
  if (tables) flags.push("-path", `${tables}/`);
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
