// Tables that leave a contig or an end unsaid, rows that hold no base, and rows that cross an origin.
import { describe, expect, test } from "vitest";
import { readFlanks } from "../../../bindings/formats/read/flanks.js";
import { readTargets } from "../../../bindings/formats/read/targets.js";
import { runCheck } from "../../../bindings/jobs/check/index.js";
import { runDesign } from "../../../bindings/jobs/design/index.js";
import { Job } from "../../../bindings/model/job.js";
import { randomDna, reverseComplement, seededRandom } from "../../support/dna.js";
import { bytes, listed, refusal, workbook } from "../../support/saved-files.js";

const ONE = [{ name: "virus", length: 9000 }];
async function read(text, { role = "targets", contigs = ONE, ...settings } = {}) {
  const job = new Job();
  const rows = listed(await readTargets(bytes(text), role, settings, job, async () => contigs));
  return { rows: rows.join("|"), said: [...job.notes, ...job.warnings].join("\n") };
}

test.each([
  ["chr;begin;size (bp)\n7;101;20\n7;301;NA\n", "7 100 120|7 300 301"],
  ["contig\tpos\tlen\n7\t101\t1,200\n", "7 100 1300"],
  ["chrom,chromStart,Target length\n7,100,20\n", "7 100 120"],
  ["seqnames start width\n7 101 20\n", "7 100 120"],
  ["chr,pos,amplicon size\n7,101,200\n", "7 100 101"],
  ["chr,pos,ref,length\n7,101,AC,200\n", "7 100 102"],
])("a start and a length: %j", async (text, rows) => expect((await read(text)).rows).toBe(rows));

test("a length that is no length is refused", async () => {
  expect(await refusal(read("chr,start,length\n7,101,-4\n"))).toMatch(/line 2: the length "-4" is negative/);
});

describe("with no contig column", () => {
  test.each([
    ["Mutation\tPOS\tREF\tALT\nD614G\t101\tA\tG\n", "virus 100 101"],
    ["My sites\n\nid;start;stop\na;101;101\nb;201;260\n", "virus 100 101 a|virus 200 260 b"],
    ["#position\n101\n201\n", "virus 100 101|virus 200 201"],
    ["101\n201\n", "virus 100 101|virus 200 201"],
    ["name,start,length\na,101,5\n", "virus 100 105 a"],
    [
      workbook({
        A: [
          ["Name", "Position (bp)"],
          ["a", 101],
        ],
      }),
      "virus 100 101 a",
    ],
  ])("rows lie on the only contig (%#)", async (text, rows) => {
    expect(await read(text)).toEqual({ rows, said: expect.stringContaining('only one, "virus"') });
  });

  test("several contigs are refused, and the advice works", async () => {
    const contigs = [...ONE, { name: "host", length: 5 }];
    expect(await refusal(read("name,pos\na,101\n", { contigs }))).toMatch(/"virus", "host". Add one, headed "chrom"/);
    expect((await read("name,pos,chrom\na,101,virus\n", { contigs })).rows).toBe("virus 100 101 a");
  });
});

test.each([
  ["targets", "7\t100\t100\n7\t200\t260\n", "7 99 100|7 200 260"],
  ["targets", "chrom,chromStart,chromEnd\n7,100,100\n7,200,260\n", "7 99 100|7 200 260"],
  ["mask", "7 100 100\n7 200 200\n", "7 99 100|7 199 200"],
  ["mask", "chrom,chromStart,chromEnd\n7,100,100\n", "7 99 100"],
  ["mask", "chr,start,end\n7,100,100\n7,0,50\n", "7 99 100|7 0 50"],
])("among %s, a row that starts where it ends holds a base: %j", async (role, text, rows) => {
  expect(await read(text, { role })).toEqual({ rows, said: expect.stringContaining("start where they end") });
});

const BASES = randomDna(seededRandom(3), 3000);
const reference = { c: BASES };
const PLAIN = { threads: 1, maxAmplicon: 300, filters: false };

test("a design's mask and a check's targets need no contig column either", async () => {
  const mask = bytes("start,length\n801,200\n");
  const [{ amplicon }] = (await runDesign({ reference, targets: ["c:1001"] }, { ...PLAIN, mask })).targets;
  expect(amplicon.start + 12).toBeLessThanOrEqual(800);
  const primers = [BASES.slice(900, 920), reverseComplement(BASES.slice(1080, 1100))];
  expect((await runCheck({ reference, primers, targets: bytes("pos\n1001\n") }, PLAIN)).summary.covered).toBe(1);
});

describe("a GFF3 feature across the origin", () => {
  const gff = (start, end) =>
    bytes(
      `##gff-version 3\nc\t.\tregion\t1\t3000\t.\t+\t.\tIs_circular=true\nc\t.\tCDS\t${start}\t${end}\t.\t+\t0\tID=g\n`,
    );

  test("needs --circular, and then has a product that a check finds too", async () => {
    const input = { reference, targets: gff(2961, 3040) };
    expect(await refusal(runDesign(input, PLAIN))).toContain("needs --circular");
    const result = await runDesign(input, { ...PLAIN, circular: true, tm: 58 });
    const [{ amplicon }] = result.targets;
    const product = (BASES + BASES).slice(amplicon.start, amplicon.end);
    const sequenceOf = (name) => result.primers.find((primer) => primer.name === name).sequence;
    expect(product).toContain(BASES.slice(2960) + BASES.slice(0, 40));
    expect(product.startsWith(sequenceOf(amplicon.left))).toBe(true);
    expect(product.endsWith(reverseComplement(sequenceOf(amplicon.right)))).toBe(true);
    expect(result.summary.offTarget).toBe(0);
    expect(amplicon).toMatchObject(
      (await runCheck({ reference, primers: result }, { threads: 1 })).targets[0].amplicon,
    );
  });

  test("masks both of its ends", async () => {
    const masked = runDesign({ reference, targets: ["c:101"] }, { ...PLAIN, mask: gff(2961, 3100) });
    expect(await refusal(masked)).toContain("a masked base");
  });
});

describe("Primer3's input", () => {
  const template = BASES.slice(0, 100);
  async function flanks(text) {
    const job = new Job();
    return [listed((await readFlanks(bytes(text), job)).targets).join("|"), job.warnings.join()];
  }

  test.each([
    [`SEQUENCE_ID=a\nSEQUENCE_TEMPLATE=${template}\nSEQUENCE_TARGET=40,3\n=\n`, "a 40 43 a", /counted from 0/],
    [`name\ttemplate\ttarget\na\t${template}\t40, 3\n`, "a 40 43 a", /counted from 0/],
    [`ID;Sequence;Target;PRIMER_FIRST_BASE_INDEX\na;${template};40,3;1\n`, "a 39 42 a", /^$/],
    [
      `PRIMER_FIRST_BASE_INDEX=1\n=\nSEQUENCE_TEMPLATE=${template}\nSEQUENCE_TARGET=40,1\nSEQUENCE_EXCLUDED_REGION=5,5\n=\n`,
      "target1 39 40 target1",
      /^[^,]*only templates and targets/,
    ],
  ])("gives flanks (%#)", async (text, rows, warning) => {
    expect(await flanks(text)).toEqual([rows, expect.stringMatching(warning)]);
  });

  test.each([
    ["40,3 60,2", /line 2.*not one start and one length/],
    ["99,2", /line 2.*does not lie in its template of 100/],
  ])("with the target %s is refused", async (target, message) => {
    expect(await refusal(flanks(`template\ttarget\n${template}\t${target}\n`))).toMatch(message);
  });
});
