// The page shows the answer itself: products, tiles, and what a second round changes.
import { expect, test } from "vitest";
import { check, design } from "../../dist/index.js";
import { openPage, retype, startServe } from "../support/browser.js";
import { randomDna, reverseComplement, seededRandom } from "../support/dna.js";
import { firstSnps } from "../support/example.js";
import { choose, chooseFiles, orderedOligos, press, runBy, shownDesign, textFile } from "../support/page.js";

const fasta = (name, bases) => textFile(`${name}.fa`, `>${name}\n${bases}\n`);
const rowsOf = (page, section) =>
  page
    .locator(`#${section} tbody tr`)
    .evaluateAll((rows) => rows.map((row) => [...row.cells].map((cell) => cell.textContent)));

test("two typed primers show their product, and those in the background show without targets", async (context) => {
  const random = seededRandom(5);
  const bases = randomDna(random, 4000);
  const [forward, site] = [bases.slice(1962, 1982), bases.slice(2048, 2068)];
  const reverse = reverseComplement(site);
  const page = await openPage(context, await startServe(context));
  await choose(page, "Check my primers");
  await page.setInputFiles("#reference", fasta("chr1", bases));
  await page.getByLabel("Primers as text").fill(`F,${forward}\nR,${reverse}`);
  expect(await runBy(page, "Check primers")).toBe("2 primers make 1 product: 106 bases at chr1:1,963-2,068");
  expect(await rowsOf(page, "products")).toEqual([["chr1:1,963-2,068", "106", `F${forward}`, `R${reverse}`, "0, 0"]]);

  const slipped = (forward[0] === "A" ? "C" : "A") + forward.slice(1);
  await page.setInputFiles(
    "#option-background",
    fasta("host", randomDna(random, 100) + slipped + randomDna(random, 200) + site),
  );
  await retype(page.getByLabel("Mismatches", { exact: true }), "1");
  await runBy(page, "Check primers");
  const inHost = (await rowsOf(page, "products")).find(([place]) => place.startsWith("host"));
  expect(inHost.slice(0, 6)).toEqual(["host:101-340", "240", "Background", `F${forward}`, `R${reverse}`, "1, 0"]);
});

test("a design lists its off-target products where the sequence has them", async (context) => {
  const random = seededRandom(6);
  const unit = randomDna(random, 2000);
  const page = await openPage(context, await startServe(context));
  await chooseFiles(
    page,
    textFile("one.bed", "chr1\t1000\t1001\n"),
    fasta("chr1", unit + randomDna(random, 1000) + unit),
  );
  await runBy(page, "Design primers");
  const { start, end } = (await shownDesign(page)).targets[0].amplicon;
  const place = `chr1:${(3001 + start).toLocaleString("en")}-${(3000 + end).toLocaleString("en")}`;
  expect((await rowsOf(page, "unwanted")).map((row) => row.slice(0, 3))).toEqual([
    [place, String(end - start), "Off target"],
  ]);
});

test("tiles are drawn to scale in a lane for each pool, and only faults are red", async (context) => {
  const random = seededRandom(7);
  const bases = randomDna(random, 1500) + "N".repeat(500) + randomDna(random, 1500);
  const page = await openPage(context, await startServe(context));
  await choose(page, "Ordinary PCR");
  await chooseFiles(page, textFile("region.bed", "chr1\t500\t3000\tgene\n"), fasta("chr1", bases));
  await page.getByLabel("Tile long regions").check();
  await runBy(page, "Design primers");
  const { targets, regions } = await shownDesign(page);
  const tiles = targets.filter(({ status }) => status === "covered");
  const lanes = await page.locator("#regions .lane:not(.held)").evaluateAll((all) =>
    all.map((lane) =>
      [...lane.children].map((bar) => ({
        name: bar.title.split(/[,:] /)[0],
        ...bar.getBoundingClientRect().toJSON(),
      })),
    ),
  );
  const namesOf = (some) => some.map(({ name }) => name);
  expect(lanes.map(namesOf)).toEqual([1, 2].map((pool) => namesOf(tiles.filter((tile) => tile.pool === pool))));
  const barOf = ({ name }) => lanes.flat().find((bar) => bar.name === name);
  const [first, last] = [tiles[0], tiles.at(-1)];
  const perBase = (barOf(last).left - barOf(first).left) / (last.amplicon.start - first.amplicon.start);
  const at = (position) => barOf(first).left + perBase * (position - first.amplicon.start);
  for (const tile of tiles) expect(Math.abs(barOf(tile).right - at(tile.amplicon.end))).toBeLessThan(2);
  const gap = await page.locator("#regions .gap").boundingBox();
  expect(Math.abs(gap.x - at(regions[0].gaps[0].start))).toBeLessThan(2);
  expect(await page.locator("#regions .overlap").count()).toBeGreaterThan(0);
  const red = await page.locator("#regions .drawing *").evaluateAll((all) => {
    const colour = (node) => getComputedStyle(node).backgroundColor;
    return all.filter((node) => colour(node) === "rgb(179, 38, 30)").map(({ className }) => className);
  });
  expect(red).toEqual(["gap"]);
  expect(await page.locator("#regions .tile.fault").count()).toBe(tiles.filter(({ concerns }) => concerns).length);
});

test("a second round starts from the amplicons that are marked, and says what to do to the tube", async (context) => {
  const page = await openPage(context, await startServe(context));
  await choose(page, "Ordinary PCR");
  await chooseFiles(page, firstSnps(4));
  await runBy(page, "Design primers");
  const [failed, dropped, ...standing] = (await shownDesign(page)).targets;
  await press(page, `Replace ${failed.name}`);
  await press(page, `Drop ${dropped.name}`);
  await press(page, "Start a second round");
  await page.getByLabel("Targets to add as text").fill("chr20_slice:200,000");
  await runBy(page, "Design the round");

  const { targets, primers } = await shownDesign(page);
  const ampliconOf = ({ name }) => targets.find((target) => target.name === name).amplicon;
  expect(standing.map(ampliconOf)).toEqual(standing.map(({ amplicon }) => amplicon));
  const fresh = primers.filter(({ kept }) => !kept);
  expect(await orderedOligos(page)).toEqual(fresh.map(({ sequence }) => sequence));
  const [[, out, added]] = await rowsOf(page, "round");
  expect(out.split(", ").sort()).toEqual(
    [failed, dropped].flatMap(({ amplicon }) => [amplicon.left, amplicon.right]).sort(),
  );
  expect(added.split(", ").sort()).toEqual(fresh.map(({ name }) => name).sort());
  expect(await page.textContent(".figures")).toContain("2 targets unchanged, 1 added, 1 replaced, 1 dropped");
});

test("an alignment designs as it does in Node, and its scheme is checked in other genomes", async (context) => {
  const random = seededRandom(9);
  const bases = randomDna(random, 1500);
  const genomes = (changed) =>
    [0, 1, 2]
      .map((at) => `>g${at}\n${bases.replace(/./g, (base) => (random() < changed ? randomDna(random, 1) : base))}\n`)
      .join("");
  const [aligned, others] = [genomes(0.02), genomes(0.05)];
  const page = await openPage(context, await startServe(context));
  await choose(page, "Ordinary PCR");
  await choose(page, "Aligned genomes");
  await page.setInputFiles("#alignment", textFile("aligned.fa", aligned));
  await retype(page.getByLabel("Degeneracy", { exact: true }), "4");
  await runBy(page, "Design primers");
  const result = await design({ alignment: new Blob([aligned]) }, { tm: 60, tile: true, degeneracy: 4 });
  expect((await shownDesign(page)).primers).toEqual(result.primers);

  await choose(page, "Check my primers");
  await choose(page, "Many genomes");
  await page.setInputFiles("#genomes", textFile("others.fa", others));
  await page.setInputFiles("#own-primers", textFile("design.json", JSON.stringify(result)));
  await runBy(page, "Check primers");
  const { summary } = await check({ genomes: new Blob([others]), primers: result });
  expect(await page.textContent("#results header")).toContain(`${summary.recovered.toFixed(1)}%`);
});
