import { describe, expect, test } from "vitest";
import { refusal } from "../../support/saved-files.js";
import { F, R, read, tsv, X } from "./primer-cases.js";

describe("an oligo as it is written", () => {
  test.each([
    ["5′-ACG TTG CAA GGC-3′", "ACGTTGCAAGGC"],
    ["5' acg-ttg-caa-ggc 3'", "ACGTTGCAAGGC"],
    ["F: ACGTTGCAAGGC", "ACGTTGCAAGGC"],
    ["3'-CGGAACGTTGCA-5'", "ACGTTGCAAGGC"],
    ["/5Phos/ACGTTGCAAG*G*C", "ACGTTGCAAGGC"],
    ["/5AmMC6//iSp18/AC+GTT+GCAAGGC", "ACGTTGCAAGGC"],
    ["[6FAM]ACGT[+T]GCAAGGC", "ACGTTGCAAGGC"],
    ["5'-VIC-ACGTTGCAAGGC-3'", "ACGTTGCAAGGC"],
    ["Biotin-ACGTTGCAAGGC", "ACGTTGCAAGGC"],
    ["A/iMe-dC/GT/ideoxyU/GCAAGGC", "ACGTTGCAAGGC"],
    ["mA*mC*GTTGCAAGGC", "ACGTTGCAAGGC"],
    ["ACGTTGCAAGGCrATTGC/3SpC3/", "ACGTTGCAAGGC"],
    ["ACGITGC/ideoxyI/AG[I]C", "ACGNTGCNAGNC"],
    ["ACG(A/G)TGC[C/T/G]AGGC", "ACGRTGCBAGGC"],
  ])("%s", async (written, sequence) => {
    for (const content of [[written], `>a\n${written}\n`, `Name\tSequence\na\t${written}\n`, `a\t${written}\n`]) {
      expect((await read(content)).shown).toBe(sequence);
    }
  });

  test.each([
    `/56-FAM/${X}/3BHQ_1/`,
    `FAM-${X}-MGB`,
    `[HEX]${X}[BHQ1]`,
    `5'-FAM-GTCACGCAG/ZEN/CTCC-3IABkFQ-3'`,
    `${X}/3Phos/`,
  ])("%s cannot prime", async (probe) => {
    const { shown, notes } = await read(tsv(["a", F], ["b", probe]));
    expect([shown, notes]).toEqual(["F", expect.stringMatching(/left out as probes.*: b/)]);
  });

  test.each([
    ["ACGT/iOdd/ACGT", /"\/iOdd\/", which is a modification that is not known/],
    ["ACGTACGTAC (20)", /"\(20\)"/],
    ["ACGT--ACGT*", /holds "-"/],
  ])("%s is refused", async (written, message) => expect(await refusal(read([written]))).toMatch(message));

  test.each([
    [`${F} ${R}`, /read as one primer/],
    ["ACGTrACGTACGT", /lower-case r or m/],
  ])("%s could mean two things, and gets a warning", async (written, message) => {
    expect((await read([written])).warnings).toEqual([expect.stringMatching(message)]);
  });
});
