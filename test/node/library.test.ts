import { join } from "node:path";
import { expect, test } from "vitest";
import { check, design, openReference, resultFiles } from "../../dist/node.js";
import { contentsOf, jobFolder, primercover } from "../support/command.js";

const OPTIONS = { primerLength: 6, pools: 2, algorithm: "g-pot" };

function job() {
  const folder = jobFolder(12);
  return { folder, reference: join(folder, "ref.fa"), targets: join(folder, "snps.bed") };
}

test("resultFiles gives what --out writes, and a result is as good as its design.json", async () => {
  const { folder, reference, targets } = job();
  await primercover(folder, "design -r ref.fa -t snps.bed -k 6 --pools 2 --algorithm g-pot -o out");
  const result = await design({ reference, targets }, OPTIONS);
  const { ".primercover": _, ...written } = contentsOf(join(folder, "out"));
  expect(await resultFiles(result, { reference: "ref.fa", targets: "snps.bed" })).toEqual(written);

  const stored = join(folder, "out/design.json");
  const checked = await check({ reference, primers: result });
  expect(checked.pools).toHaveLength(2);
  expect(checked).toEqual(await check({ reference, primers: stored }));
  const again = await design({ reference, targets }, { ...OPTIONS, keep: result });
  expect(again.summary.newPrimerCount).toBe(0);
  expect(again).toEqual(await design({ reference, targets }, { ...OPTIONS, keep: stored }));
  await expect(resultFiles(checked)).rejects.toMatchObject({ code: "INVALID_INPUT" });
});

test("a reference opened from a path serves calls at once, until it is closed", async () => {
  const { reference: path, targets } = job();
  const reference = await openReference(path);
  const seeds = [1, 2, 3].map((seed) => ({ primerLength: 8, seed }));
  const designs = (from) => Promise.all(seeds.map((options) => design({ reference: from, targets }, options)));
  expect(await designs(reference)).toEqual(await designs(path));
  await reference.close();
  await expect(design({ reference, targets })).rejects.toMatchObject({ code: "INVALID_INPUT" });
  for (const options of [{ tm: 60 }, { threads: 0 }]) {
    await expect(openReference(path, options)).rejects.toMatchObject({ code: "INVALID_OPTION" });
  }
  await expect(openReference(`${path}.gone`)).rejects.toMatchObject({ code: "IO_ERROR" });
});
