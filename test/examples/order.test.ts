// The library as a user gets it: packed, and installed outside the checkout.
import { join } from "node:path";
import { expect, test } from "vitest";
import { contentsOf, folderWith, shell } from "../support/command.js";
import { ROOT } from "../support/environment.js";
import { installPackage } from "../support/package.js";

const EXAMPLES = "node_modules/primercover/examples";

/** Only type-checked: each place that takes a path, a result or an open reference, and the types of their parts. */
const TYPED = `
  import type { CheckSummary, Concern, Conditions, InputNames, OpenReference, Summary } from "primercover";
  import * as portable from "primercover";
  import { check, cover, design, dimerEnergy, meltingTemperature, openReference, resultFiles } from "primercover/node";

  const reference: OpenReference = await openReference("ref.fa", { threads: 1 });
  const files = { keep: "a.csv", exclude: "b.fa", mask: "c.bed", avoidVariants: "d.vcf", background: "e.fa" };
  const result = await design({ reference, targets: new URL("file:///snps.vcf") }, files);
  await portable.design({ reference, targets: ["chr1:500"] }, { keep: result, background: reference });
  const checked: CheckSummary = (await check({ reference, primers: result, targets: "t.bed" }, { background: "e.fa" })).summary;
  await cover({ templates: "genes.fa" }, { exclude: "b.fa" });
  // @ts-expect-error: paths are for Node alone
  await portable.openReference("ref.fa");
  const names: InputNames = { reference: "ref.fa" };
  const order: string = (await resultFiles(result, names))["order.csv"];
  const conditions: Partial<Conditions> = { sodium: 40 };
  const figures: number[] = [meltingTemperature("ACGT", conditions), dimerEnergy("ACGT", "ACGT", result.settings)];
  export const all: [Summary, Concern[], unknown] = [result.summary, [], [checked, order, figures]];`;

test("order.mjs writes the order and the report that the command does, and the types admit paths", async () => {
  const compilerOptions = { strict: true, noEmit: true, module: "nodenext", target: "es2022", types: [] };
  const folder = folderWith({
    "package.json": '{ "private": true, "type": "module" }',
    "tsconfig.json": JSON.stringify({ compilerOptions, files: ["typed.ts"] }),
    "typed.ts": TYPED,
  });
  await installPackage(folder);
  const { code, stdout, stderr } = await shell(
    folder,
    `set -e
    ${ROOT}node_modules/.bin/tsc
    cp ${EXAMPLES}/order.mjs .
    node order.mjs ${EXAMPLES}/reference.fa.gz ${EXAMPLES}/snps.vcf
    $primercover design -r ${EXAMPLES}/reference.fa.gz -t ${EXAMPLES}/snps.vcf --tm 60 --min-amplicon 100 -L 300 -o out > /dev/null`,
  );
  expect(code, stdout + stderr).toBe(0);
  expect(stdout).toContain("covered: 100");
  const [ours, commands] = [folder, join(folder, "out")].map(contentsOf);
  for (const name of ["order.csv", "report.html"]) expect(ours[name] === commands[name], name).toBe(true);
  expect(ours["order.mjs"].trimEnd().split("\n").length).toBeLessThan(15);
});
