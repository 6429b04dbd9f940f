import type { Command } from "commander";
import { readDesign } from "../formats/read/design.js";
import { joinDesigns, type Part } from "../jobs/join.js";
import type { AnyFile } from "../model/source.js";
import { checkOutputFolder, writeOutputs } from "../node/output-folder.js";
import { withPaths } from "../node/paths.js";
import { designFiles } from "../report/files.js";
import { DESIGN_FILES } from "./design.js";
import { designSummary } from "./summary.js";
import { tell } from "./terminal.js";

async function join(files: string[], { out, force }: { out: string; force?: true }): Promise<void> {
  checkOutputFolder(out, DESIGN_FILES, force);
  const parts: Part[] = [];
  for (const file of files) {
    const design = await withPaths({ design: file }, {}, (opened: { design: AnyFile }) => readDesign(opened.design));
    parts.push({ file, design });
  }
  const result = joinDesigns(parts);
  const warnings = await writeOutputs(out, designFiles(result), DESIGN_FILES, force);
  tell([
    ...[...result.warnings, ...warnings].map((warning) => `warning: ${warning}`),
    ...designSummary(result),
    `Results are in ${out}`,
  ]);
}

export function addJoin(program: Command): void {
  program
    .command("join")
    .description("join designs for different targets into one, each in its own pools")
    .argument("<design.json...>", "the designs, in the order of their pools")
    .requiredOption("-o, --out <DIR>", "write the result files there")
    .option("--force", "replace results that have been edited")
    .action(join);
}
