import { Command, CommanderError } from "commander";
import { VERSION } from "../model/version.js";
import { needsRestart, restart } from "./address-space.js";
import { EXIT_REFUSED, reportFailure } from "./failure.js";
import { print, tell } from "./terminal.js";

/** In the order of the help. Each is loaded only when it is named. */
const SUBCOMMANDS: Record<string, (program: Command) => unknown> = {
  design: async (program) => (await import("./design.js")).addDesign(program),
  check: async (program) => (await import("./check.js")).addCheck(program),
  cover: async (program) => (await import("./cover.js")).addCover(program),
  join: async (program) => (await import("./join.js")).addJoin(program),
  serve: async (program) => (await import("./serve.js")).addServe(program),
};

const EXAMPLES = `
Examples:
  primercover design --reference ref.fa --targets snps.vcf --out results
  primercover design -r ref.fa -t snps.vcf --tm 60 --min-amplicon 100 -L 300 -o results
  primercover design --flanks markers.csv --out results
  primercover check --reference ref.fa --primers results/design.json
  primercover design --help`;

async function run(words: string[]): Promise<void> {
  const program = new Command("primercover")
    .description("Choose the fewest PCR primers that amplify a set of SNPs or other targets.")
    .version(VERSION, "-V, --version", "print the version")
    .addHelpText("after", EXAMPLES)
    .configureOutput({
      writeOut: (text) => print([text]),
      writeErr: (text) => tell(text.replace(/\n$/, "").split("\n")),
    })
    .exitOverride();
  const named = Object.hasOwn(SUBCOMMANDS, words[0]) ? [SUBCOMMANDS[words[0]]] : Object.values(SUBCOMMANDS);
  for (const add of named) await add(program);
  try {
    await program.parseAsync(words, { from: "user" });
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    if (error.exitCode !== 0) process.exitCode = EXIT_REFUSED;
  }
}

(needsRestart() ? restart() : run(process.argv.slice(2))).catch(reportFailure);
