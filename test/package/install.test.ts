// The package as a user gets it: installed outside the checkout, from a tarball and from git.
import { execFile } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { folderWith } from "../support/command.js";
import { program, ROOT } from "../support/environment.js";
import { tarball } from "../support/package.js";

const INSTALL = ["install", "--prefer-offline", "--no-audit", "--no-fund"];
const REFERENCE = "node_modules/primercover/examples/reference.fa.gz";
const TARGETS = "node_modules/primercover/examples/snps.vcf";

const USER = {
  "package.json": '{ "private": true, "type": "module" }',
  "tsconfig.json": JSON.stringify({
    compilerOptions: { strict: true, module: "nodenext", target: "es2022", types: [] },
    files: ["main.ts"],
  }),
  "main.ts": `
    import { type DesignResult, design, PrimercoverError } from "primercover";
    import * as graph from "primercover/graph";
    import * as node from "primercover/node";

    const result: DesignResult = await node.design({ reference: "${REFERENCE}", targets: "${TARGETS}" }, { algorithm: "g-pot" });
    const flanks = [{ sequence: "ACGTTGCAAGGCTA[A/G]GGATCCATGCAAGT" }];
    const small = await design({ flanks }, { algorithm: "exact", filters: false });
    // @ts-expect-error: the types know the algorithms
    const error = await node.design({ flanks }, { algorithm: "fastest" }).catch((error: unknown) => error);
    const code = error instanceof PrimercoverError && error.code;
    console.log(JSON.stringify([result.primers, small.summary.primerCount, code, Object.keys(graph).length > 0]));`,
};

async function run(cwd, command, ...words) {
  // npm's own variables would point the inner npm back at the checkout.
  const env = Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^npm_(?!config_(registry|cache)$)/.test(name)),
  );
  return (await promisify(execFile)(command, words, { cwd, env, maxBuffer: 2 ** 26 })).stdout;
}

async function expectToWork(specifier) {
  const folder = folderWith(USER);
  await run(folder, "npm", ...INSTALL, specifier);
  const flags = [
    "design",
    "--reference",
    REFERENCE,
    "--targets",
    TARGETS,
    "--algorithm",
    "g-pot",
    "--json",
    "--out",
    "results",
  ];
  const { summary, primers } = JSON.parse(await run(folder, "node_modules/.bin/primercover", ...flags));
  expect(summary.covered).toBe(100);
  await run(folder, join(ROOT, "node_modules/.bin/tsc"));
  expect(JSON.parse(await run(folder, process.execPath, "main.js"))).toEqual([primers, 2, "INVALID_OPTION", true]);
}

test("from npm pack, the command and the library run and the types resolve", async () => {
  await expectToWork(tarball());
});

test("from a git URL, the last commit builds itself and does the same", { timeout: 900_000 }, async (context) => {
  program(context, "git");
  if (!existsSync(join(ROOT, ".git"))) context.skip("needs a git checkout");
  await expectToWork(`git+file://${ROOT.replace(/\/$/, "")}`);
});
