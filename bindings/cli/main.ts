#!/usr/bin/env node
import { Command, CommanderError } from "commander";
import { fs } from "../node/builtins.js";
import { lacksAddressSpace, runWithoutTrapHandler } from "./address-space.js";
import { EXIT_REFUSED, reportFailure } from "./failure.js";
import { print, tell } from "./terminal.js";

/** In the order of the help. */
const SUBCOMMANDS: Record<string, (program: Command) => unknown> = {};

const EXAMPLES = `
Examples:
  primercover design --reference ref.fa --targets snps.vcf --out results
  primercover design --flanks markers.csv --out results
  primercover check --reference ref.fa --primers results/design.json
  primercover design --help`;

function version(): string {
  return JSON.parse(fs.readFileSync(new URL("../package.json", import.meta.url), "utf8")).version;
}

async function run(words: string[]): Promise<void> {
  const program = new Command("primercover")
    .description("Choose the fewest PCR primers that amplify a set of SNPs or other targets.")
    .option("-V, --version", "print the version")
    .on("option:version", () => {
      print([`${version()}\n`]);
      throw new CommanderError(0, "commander.version", "");
    })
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

(lacksAddressSpace() ? runWithoutTrapHandler() : run(process.argv.slice(2))).catch(reportFailure);
