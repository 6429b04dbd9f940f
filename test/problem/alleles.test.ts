// A target is covered only where every allele has a product within the limit.
import { describe, expect, test } from "vitest";
import { runCheck } from "../../bindings/jobs/check/index.js";
import { runDesign } from "../../bindings/jobs/design/index.js";
import { randomDna, reverseComplement, seededRandom } from "../support/dna.js";
import { bytes } from "../support/saved-files.js";

const BASES = randomDna(seededRandom(8), 3000);
const reference = { c: BASES };
const [REF, EXTRA] = [BASES[1000], randomDna(seededRandom(9), 400)];
const vcf = (alt, info = ".") => bytes(`#CHROM\tPOS\tID\tREF\tALT\nc\t1001\tv\t${REF}\t${alt}\t.\t.\t${info}\n`);
const table = (ref, alt) => bytes(`chr,pos,ref,alt\nc,1001,${ref},${alt}\n`);
/** The first target is always covered, so that the job is never refused. */
async function design(given, options) {
  const targets = ["c:2500", given].flat();
  const result = await runDesign({ reference, targets }, { threads: 1, maxAmplicon: 200, ...options });
  return { ...result, targets: result.targets.slice(1) };
}
const lengthOf = ({ targets: [{ amplicon }] }) => amplicon.end - amplicon.start;

const GAINS = {
  "an insertion": (size) => vcf(REF + EXTRA.slice(0, size)),
  "the second of two alleles": (size) => vcf(`${REF}A,${REF}${EXTRA.slice(0, size)}`),
  "a symbolic insertion": (size) => vcf("<INS:ME:ALU>", `SVLEN=${size}`),
  "a table's insertion": (size) => table(REF, REF + EXTRA.slice(0, size)),
  "an insertion with no base before it": (size) => table("-", EXTRA.slice(0, size)),
  "an object's allele": (size) => [{ contig: "c", start: 1000, end: 1001, ref: REF, alt: REF + EXTRA.slice(0, size) }],
  "the second file's": (size) => ["nowhere:5", vcf("<INS>", `SVLEN=${size}`)],
};

describe.each(Object.entries(GAINS))("%s", (_, targetsWith) => {
  const last = ({ targets }) => ({ targets: targets.slice(-1) });

  test("shortens the reference's product", async () => {
    for (const options of [{}, { tm: 58 }, { unique: "locus" }]) {
      expect(lengthOf(last(await design(targetsWith(130), options)))).toBeLessThanOrEqual(70);
    }
  });

  test("that cannot fit is uncovered, until the advice is followed", async () => {
    const [{ status, reason, advice }] = last(await design(targetsWith(400), { filters: false })).targets;
    expect([status, reason]).toEqual(["uncovered", expect.stringContaining("longest allele")]);
    const maxAmplicon = Number(/at least (\d+)/.exec(advice)[1]);
    const result = await design(targetsWith(400), { filters: false, maxAmplicon });
    expect(lengthOf(last(result)) + 400).toBeLessThanOrEqual(maxAmplicon);
  });

  test("counts in a check", async () => {
    const primers = [BASES.slice(920, 940), reverseComplement(BASES.slice(1080, 1100))];
    const check = async (maxAmplicon) =>
      (await runCheck({ reference, primers, targets: targetsWith(50) }, { threads: 1, maxAmplicon })).targets.at(-1);
    expect(await check(229)).toMatchObject({ status: "uncovered", advice: "give -L 230 or more" });
    expect((await check(230)).status).toBe("covered");
  });
});

test("a duplication adds its own length, and a deletion or an inversion nothing", async () => {
  const statusOf = async (alt) => (await design(vcf(alt, "END=1101"), { filters: false })).targets[0].status;
  const statuses = await Promise.all(["<DUP:TANDEM>", "<DEL>", "<INV>"].map(statusOf));
  expect(statuses).toEqual(["uncovered", "covered", "covered"]);
});

test.each([vcf("<INS>"), vcf("<CNV>", "END=1050"), table(REF, "<INS>")])(
  "an unknown length is named (%#)",
  async (file) => {
    expect((await design(file)).warnings.join()).toContain("length of an ALT allele is not given");
  },
);

test.each([
  vcf(`]c:2500]${REF}`),
  vcf(`[other:7[${REF}`),
  vcf(`${REF}.`),
  vcf(`.TT${REF}`),
  vcf(`N,${REF}]c:9]`),
  vcf("<TRA>", "CHR2=d;END=5"),
  table(REF, `${REF}[d:5[`),
])("a breakend is uncovered (%#)", async (file) => {
  expect((await design(file)).targets[0].reason).toContain("breakend");
});

test("the paper's algorithm with no filters allows only for REF, and says so", async () => {
  const options = { filters: false, algorithm: "g-pot" };
  const result = await design(GAINS["an insertion"](190), options);
  expect(result.targets[0].status).toBe("covered");
  expect(result.warnings.join()).toMatch(/inserted allele passes --max-amplicon for 1 target: .*v/);
  expect((await design(GAINS["an insertion"](190), { filters: false })).targets[0].status).toBe("uncovered");
});
