import { expect, test } from "vitest";
import { contentsOf, jobFolder, primercover } from "../../support/command.js";

test("the command takes a panel through a second round, and --strict passes over targets that are left out", async () => {
  const folder = jobFolder(4);
  const run = (words) => primercover(folder, `design -r ref.fa --threads 1 --strict ${words}`);
  const first = await run("-t snps.bed --tm 58 -L 200 --max-targets 3 --name-by target -o one");
  expect(first.code, first.stderr).toBe(0);
  const { targets } = JSON.parse(contentsOf(`${folder}/one`)["design.json"]);
  const [a, b] = targets.filter(({ amplicon }) => amplicon).map(({ name }) => name);
  const second = await run(`--from one/design.json --replace ${a} --exclude ${b}_R --max-length 30 -o two`);
  expect(second.code, second.stderr).toBe(0);
  const ordered = contentsOf(`${folder}/two`)["order.csv"].match(/^snp\w+/gm);
  expect(ordered.sort()).toEqual([`${a}_F_2`, `${a}_R_2`, `${b}_R_2`]);
});
