import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { check, design, readDesign } from "../../dist/node.js";
import { folderWith, shell } from "../support/command.js";
import { randomDna, seededRandom } from "../support/dna.js";

const FASTA = `>one\n${randomDna(seededRandom(3), 30_000)}\n`;
const bed = (from, count) =>
  Array.from({ length: count }, (_, at) => `one\t${from + 900 * at}\t${from + 900 * at + 1}\tsnp${at}\n`).join("");

/** Two designs, whose targets have the same names. */
async function twoDesigns(first, second = first) {
  const folder = folderWith({ "ref.fa": FASTA, "a.bed": bed(500, 12), "b.bed": bed(15_000, 12) });
  const path = (name) => join(folder, name);
  const parts = [];
  for (const [name, options] of Object.entries({ a: first, b: second })) {
    parts.push(await design({ reference: path("ref.fa"), targets: path(`${name}.bed`) }, options));
    writeFileSync(path(`${name}.json`), JSON.stringify(parts.at(-1)));
  }
  return { path, parts, run: (line) => shell(folder, `$primercover ${line}`) };
}

test.for([
  { primerLength: 5, maxAmplicon: 200, tail: "GTCTCGTGGGCTCGGAGATG" },
  { tm: 58, maxAmplicon: 200, pools: 2, nameBy: "target" },
])("a joined design has each part's amplicons, and is what check finds it to be: %o", async (options) => {
  const { path, parts, run } = await twoDesigns(options);
  const { code, stderr } = await run("join a.json b.json -o both");
  expect(code, stderr).toBe(0);
  const joined = await readDesign(path("both/design.json"));
  const oligosOf = ({ targets, primers }) =>
    targets.map(({ amplicon }) =>
      [amplicon.left, amplicon.right].map((own) => primers.find(({ name }) => name === own).sequence),
    );
  expect(oligosOf(joined)).toEqual(parts.flatMap(oligosOf));
  expect(joined.primers).toHaveLength(
    new Set(parts.flatMap(({ primers }) => primers.map(({ sequence }) => sequence))).size,
  );
  expect(joined.pools).toHaveLength(2 * (options.pools ?? 1));
  expect(joined.coverage.at(-1)).toBe(24);

  const checked = await check({ reference: path("ref.fa"), primers: path("both/design.json") });
  const { covered, extensibleDimers, tmRange } = joined.summary;
  expect(checked.summary).toMatchObject({ covered, extensibleDimers, tmRange });
  expect(checked.pools.map(({ dimers }) => dimers)).toEqual(joined.pools.map(({ dimers }) => dimers));

  const later = await run("design -r ref.fa --from both/design.json --replace one:15001 -o later");
  expect(later.code, later.stderr).toBe(0);
  const { round, warnings } = JSON.parse(readFileSync(path("later/design.json"), "utf8"));
  expect(round.unchanged + round.replaced.length).toBe(24);
  // Short primers are shared, so other amplicons may need both of those that were to go.
  if (options.tm || round.replaced.length > 0) expect(round.replaced).toHaveLength(1);
  else expect(warnings.join()).toContain("snp0");
});

test("dimers and sentences follow their primers and pools", async () => {
  const { path, parts, run } = await twoDesigns({ primerLength: 16, maxAmplicon: 200 });
  const [{ a, b, deltaG }] = parts[1].dimers;
  parts[1].targets[0].concerns = [{ kind: "dimer", cause: `${a} pairs with ${b} in pool 1.`, advice: `replace ${b}` }];
  writeFileSync(path("b.json"), JSON.stringify({ ...parts[1], warnings: [`${a}, not ${a}0000`] }));
  await run("join a.json b.json -o both");
  const { targets, dimers, warnings, summary } = await readDesign(path("both/design.json"));
  const [one, other] = [a, b].map((name) => `P${Number(name.slice(1)) + parts[0].primers.length}`);
  expect(dimers).toContainEqual({ a: one, b: other, deltaG });
  expect(summary.extensibleDimers).toBe(parts[0].dimers.length + parts[1].dimers.length);
  expect(targets[12].concerns).toMatchObject([
    { cause: `${one} pairs with ${other} in pool 2.`, advice: `replace ${other}` },
  ]);
  expect(warnings).toContain(`Pool 2: ${one}, not ${a}0000`);
});

test("designs with other settings, or with the same targets, are refused", async () => {
  const { run } = await twoDesigns({ primerLength: 8 }, { primerLength: 9 });
  expect(await run("join a.json b.json -o both")).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/b\.json.* differs from a\.json in --primer-length/),
  });
  expect((await run("join a.json a.json -o both")).stderr).toContain("the same targets as a.json");
});
