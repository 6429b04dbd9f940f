import { expect, test } from "vitest";
import { readDesign } from "../../../bindings/formats/read/design.js";
import { judgePools } from "../../oracles/multiplex.js";
import { randomDna, randomInt, reverseComplement, seededRandom } from "../../support/dna.js";
import { bytes } from "../../support/saved-files.js";
import { design, filesOf, insertOf, LAB, named, reference, rowsOf, snp, snps, TAILS, unread } from "./cases.js";

const REGION = { name: "gene", contig: "chr1", start: 11_000, end: 12_000 };
const oligoOf = ({ sequence, oligo = sequence }) => oligo;
const pairOf = ({ amplicon }) => [amplicon.left, amplicon.right];
const tubesOf = ({ primers }) => primers.flatMap(({ name, pools = [1] }) => pools.map((pool) => `${pool} ${name}`));

function randomEdit(random, before, next) {
  const covered = before.targets.filter(({ status }) => status === "covered");
  const pick = (targets) => targets.splice(randomInt(random, 0, targets.length - 1), 1)[0];
  const picked = Array.from({ length: randomInt(random, 1, 3) }, () => pick(covered));
  const dropped = random() < 0.7 ? [pick(covered.filter(({ tileOf }) => !tileOf))] : [];
  const replace = picked.map((target) => (random() < 0.6 ? target.name : pairOf(target)[randomInt(random, 0, 1)]));
  const added = Array.from({ length: randomInt(random, 0, 2) }, () => snp(next()));
  return { picked, dropped, replace, added };
}

test.for([
  ["one tube", {}],
  ["pools and tails", { pools: 3, ...TAILS, nameBy: "target" }],
  ["tiles", { tile: true, tail: "ACACTGACGACATGG" }],
  ["tiles, pools and tails", { tile: true, pools: 3, ...TAILS, nameBy: "target" }],
  ["read 1 from either primer", { maxPoolSize: 6, readLength: 60, ...TAILS, nameBy: "target" }],
])("three rounds of random edits change only what they name: %s", async ([title, options]) => {
  const random = seededRandom(title.length);
  for (let trial = 0; trial < 2; trial++) {
    let count = 8;
    const targets = [...snps(count), ...(options.tile ? [REGION] : [])];
    let before = await design({ targets }, { ...LAB, ...options, seed: trial });
    const everNamed = new Map(before.primers.map((primer) => [primer.name, oligoOf(primer)]));
    const failed = new Set();
    for (let number = 2; number <= 4; number++) {
      const { picked, dropped, replace, added } = randomEdit(random, before, () => ++count);
      const stored = filesOf(before)["design.json"];
      const edit = { replace, drop: dropped.map(({ name }) => name) };
      const after = await design(added.length > 0 ? { targets: added } : {}, { from: bytes(stored), ...edit });
      const [now, primers, files] = [named(after.targets), named(after.primers), filesOf(after)];
      const namesOf = (own) => own.map(({ name }) => name).sort();

      const standing = before.targets.filter((target) => !picked.includes(target) && !dropped.includes(target));
      for (const { name, amplicon, pool } of standing)
        expect(now[name]).toMatchObject({ amplicon, kept: true, ...(pool && { pool }) });
      expect(after.summary.uncovered).toBe(0);
      expect(namesOf(after.targets)).toEqual(namesOf([...standing, ...picked, ...added]));
      expect(after.round).toMatchObject({ number, unchanged: standing.length, dropped: edit.drop, lost: [] });
      expect([after.round.replaced.toSorted(), after.round.added.toSorted()]).toEqual([
        namesOf(picked),
        namesOf(added),
      ]);

      for (const [at, target] of picked.entries()) {
        for (const [side, name] of pairOf(target).entries()) {
          if (replace[at] !== target.name && replace[at] !== name) continue;
          failed.add(everNamed.get(name));
          const moved = insertOf(after, now[target.name])[side] - insertOf(before, target)[side];
          // A tile fills most of its product, and may leave no room to move.
          if (Math.abs(moved) <= 4)
            expect([target.tileOf, after.warnings.join()]).toEqual(["gene", expect.stringContaining("ends within")]);
        }
      }
      expect(after.primers.filter((primer) => failed.has(oligoOf(primer)))).toEqual([]);
      const fresh = after.primers.filter(({ name }) => !everNamed.has(name));
      expect(fresh.length).toBeLessThanOrEqual(2 * (picked.length + added.length));
      expect(
        rowsOf(files["order.csv"], ",")
          .map(({ Name }) => Name)
          .sort(),
      ).toEqual(namesOf(fresh));
      for (const primer of fresh) everNamed.set(primer.name, oligoOf(primer));
      for (const primer of after.primers) expect(oligoOf(primer)).toBe(everNamed.get(primer.name));

      const tubes = new Set(tubesOf(before));
      for (const { pool, remove, add } of after.round.tubes) {
        for (const name of remove) expect(tubes.delete(`${pool} ${name}`)).toBe(true);
        for (const name of add) tubes.add(`${pool} ${name}`);
      }
      const needed = new Set(after.targets.flatMap((own) => pairOf(own).map((name) => `${own.pool ?? 1} ${name}`)));
      expect([[...tubes].sort(), tubesOf(after).sort()]).toEqual([[...needed].sort(), [...needed].sort()]);

      for (const { amplicon } of after.targets) {
        const product = reference.chr1.slice(amplicon.start, amplicon.end);
        expect(amplicon.sequence).toBe(product);
        expect(product.startsWith(primers[amplicon.left].sequence)).toBe(true);
        expect(reverseComplement(product).startsWith(primers[amplicon.right].sequence)).toBe(true);
        const [one, two] =
          amplicon.readOne === "right" ? [amplicon.right, amplicon.left] : [amplicon.left, amplicon.right];
        expect(oligoOf(primers[one])).toBe((options.leftTail ?? options.tail ?? "") + primers[one].sequence);
        expect(oligoOf(primers[two])).toBe((options.rightTail ?? options.tail ?? "") + primers[two].sequence);
      }
      if (options.tile) expect(unread(after, REGION.start, REGION.end)).toEqual([]);
      expect(await readDesign(bytes(files["design.json"]))).toEqual(after);
      before = after;
    }
    const dimers = judgePools({ reference }, before).reduce((sum, pool) => sum + pool.dimers, 0);
    expect(before.summary.extensibleDimers).toBe(dimers);
  }
});

test("a design alone orders nothing, and keeps what it left uncovered so", async () => {
  const first = await design({ targets: [...snps(4), { name: "edge", contig: "chr1", start: 3, end: 4 }] }, LAB);
  const second = await design({}, { from: first });
  expect(second.targets).toEqual(first.targets.map((own) => (own.amplicon ? { ...own, kept: true } : own)));
  expect(second.primers).toEqual(first.primers.map((own) => ({ ...own, kept: true })));
  expect([second.settings, second.summary.newPrimerCount, second.round.tubes]).toEqual([first.settings, 0, []]);
});

test("a new primer avoids a dimer with one that stands", async () => {
  const alone = await design({ targets: [snp(2)] }, LAB);
  // The first round has the reverse complement of a primer that the second target would like.
  const rival = reverseComplement(alone.primers[0].sequence);
  const flank = () => randomDna(seededRandom(5), 60);
  const partner = "GCTAGGTCCATCGTACGGAT";
  const other = `${flank()}${rival}${flank()}${reverseComplement(partner)}${flank()}`;
  const end = 120 + rival.length;
  const scheme = `other\t60\t${60 + rival.length}\ta_LEFT\t1\t+\t${rival}\nother\t${end}\t${end + 20}\ta_RIGHT\t1\t-\t${partner}\n`;
  const second = await design(
    { reference: { ...reference, other }, targets: [snp(2)] },
    { ...LAB, from: bytes(scheme) },
  );
  expect([second.summary.covered, second.summary.extensibleDimers]).toEqual([2, 0]);
});

test("a dropped oligo keeps its name, and is not ordered again when its target comes back", async () => {
  const first = await design({ targets: snps(1) }, LAB);
  const second = await design({ targets: [snp(2)] }, { from: first, drop: ["rs1"] });
  expect(second.primers.map(({ name }) => name)).toEqual(["P3", "P4"]);
  const third = await design({ targets: snps(1) }, { from: second });
  expect([third.summary.newPrimerCount, third.round.retired]).toEqual([0, []]);
  expect(third.primers.slice(2)).toEqual(first.primers.map((primer) => ({ ...primer, kept: true })));
});

test("a new target that an amplicon reads already costs nothing, and one under a primer flags it", async () => {
  const first = await design({ targets: snps(2) }, LAB);
  const [from, to] = insertOf(first, first.targets[0]);
  const start = from < 400 ? from : to - 1;
  const free = await design(
    { targets: [snp(1), { name: "new", contig: "1", start, end: start + 1 }] },
    { from: first },
  );
  expect([free.summary.newPrimerCount, free.round.added, free.targets.length]).toEqual([0, ["new"], 3]);
  const under = await design({ targets: [{ contig: "chr1", start: from - 2, end: from - 1 }] }, { from: first });
  expect(under.targets[0].concerns.map(({ kind }) => kind)).toContain("variant");
});

test("--exclude takes the names of primers and targets, and replaces them", async () => {
  const first = await design({ targets: snps(3) }, { ...LAB, nameBy: "target" });
  const second = await design({}, { from: first, exclude: ["rs1_F", "rs2"] });
  expect(second.round.tubes).toEqual([
    {
      pool: 1,
      remove: expect.arrayContaining(["rs1_F", "rs2_F", "rs2_R"]),
      add: expect.arrayContaining(["rs1_F_2", "rs2_F_2", "rs2_R_2"]),
    },
  ]);
  expect([pairOf(second.targets[0]), second.summary.newPrimerCount]).toEqual([["rs1_F_2", "rs1_R"], 3]);
});

test("an amplicon goes by its name in primer.bed, and its replacement serves all of its targets", async () => {
  const twin = { name: "twin", contig: "chr1", start: 405, end: 406 };
  const first = await design({ targets: [...snps(2), twin] }, LAB);
  const name = filesOf(first)
    ["primer.bed"].split("\t")[3]
    .replace(/_LEFT_1$/, "");
  for (const word of [name, "twin", "chr1:401"])
    expect((await design({}, { from: first, replace: [word] })).round.replaced).toEqual(["rs1", "twin"]);
  const dropped = await design({}, { from: first, drop: ["twin"] });
  expect([dropped.round.dropped, dropped.round.tubes]).toEqual([["twin"], []]);
});

test("short primers that other targets share stay in the tube", async () => {
  const first = await design(
    { targets: snps(20) },
    { primerLength: 7, maxAmplicon: 300, algorithm: "g-pot", filters: false },
  );
  const shared = first.primers.find(({ targets }) => targets > 1);
  const [target, ...others] = first.targets.filter((own) => pairOf(own).includes(shared.name));
  const second = await design({}, { from: first, replace: [target.name] });
  for (const { name, amplicon } of others) expect(named(second.targets)[name].amplicon).toEqual(amplicon);
  const third = await design({}, { from: first, replace: [shared.name] });
  expect([third.round.replaced.length, third.summary.uncovered]).toEqual([others.length + 1, 0]);
  expect(third.primers.map(({ sequence }) => sequence)).not.toContain(shared.sequence);
});

test("a file that the first round had is missed aloud", async () => {
  const mask = [{ contig: "chr1", start: 360, end: 380 }];
  const first = await design({ targets: snps(2) }, { ...LAB, mask });
  const warned = async (options) => (await design({ targets: [snp(3)] }, options)).warnings.join().includes("--mask");
  expect([await warned({ from: first }), await warned({ from: first, mask })]).toEqual([true, false]);
  expect(await warned({ from: await design({}, { from: first }) })).toBe(true);
});

test("edits that cannot be made are refused by name", async () => {
  const from = await design({ targets: snps(3) }, { ...LAB, pools: 2 });
  const other = { chr1: randomDna(seededRandom(1), 14_000) };
  const bare = { ...from, targets: from.targets.map(({ ref, alt, ...target }) => target) };
  for (const [input, options, code, message] of [
    [{}, { replace: ["RS1"] }, "INVALID_OPTION", /called "?RS1"?; did you mean rs1/],
    [{}, { replace: ["rs1"], drop: ["rs1"] }, "INVALID_OPTION", /both apply to "?rs1/],
    [{}, { drop: ["rs1,rs2", "rs3"] }, "INVALID_OPTION", /leaves no target/],
    [{}, { maxAmplicon: 60, minAmplicon: 50 }, "INVALID_OPTION", /the amplicon of rs1 has/],
    [{}, { pools: 1 }, "INVALID_OPTION", /is in pool 2/],
    [{}, TAILS, "INVALID_OPTION", /other tails/],
    [{}, { tmm: 1 }, "INVALID_OPTION", /no option "tmm"/],
    [{}, { keep: [{ name: "P1", sequence: "ACGTACGTACGTACGGA" }] }, "INVALID_INPUT", /P1/],
    [{}, { from: bytes(">a\nACGTACGT\n") }, "INVALID_INPUT", /go with --keep/],
    [{ reference: other }, { from: bare }, "REFERENCE_MISMATCH", /6 of the 6 primers/],
    [{ reference: { x: reference.chr1 } }, {}, "CONTIG_MISMATCH", /--alias/],
  ]) {
    await expect(design(input, { from, ...options })).rejects.toMatchObject({
      code,
      message: expect.stringMatching(message),
    });
  }
});

test("a primer that is both kept and excluded is not used, with a note", async () => {
  for (const options of [LAB, { primerLength: 10, maxAmplicon: 200, algorithm: "g-pot" }]) {
    const keep = await design({ targets: snps(3) }, options);
    const { name, sequence } = keep.primers[0];
    for (const word of [name, sequence]) {
      const result = await design({ targets: snps(3) }, { ...options, keep, exclude: [word] });
      expect(result.primers.map((primer) => primer.sequence)).not.toContain(sequence);
      expect([result.summary.covered, result.notes.join()]).toEqual([
        3,
        expect.stringMatching(/both --keep and --exclude.*P1/),
      ]);
    }
  }
});

test("targets that were left out stay so, until --max-targets offers them a place", async () => {
  const targets = snps(5).map((target, at) => ({ ...target, priority: at }));
  const from = await design({ targets }, { ...LAB, maxTargets: 3 });
  expect((await design({}, { from, drop: ["rs5"] })).summary).toMatchObject({ covered: 2, leftOut: 2 });
  const { round, summary } = await design({}, { from, drop: ["rs5"], maxTargets: 3 });
  expect([round.added, round.unchanged, summary.leftOut]).toEqual([["rs2"], 2, 1]);
});
