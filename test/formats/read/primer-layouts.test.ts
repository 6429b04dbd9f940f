// Primers as papers, messages and other programs lay them out.
import { describe, expect, test } from "vitest";
import { reverseComplement } from "../../support/dna.js";
import { refusal, workbook } from "../../support/saved-files.js";
import { csv, F, G, H, lines, R, read, tsv, X } from "./primer-cases.js";

const fasta = (...records) => records.map(([name, bases]) => `>${name}\n${bases}\n`).join("");
const grouped = (bases, size = 3) => bases.match(new RegExp(`.{1,${size}}`, "g")).join(" ");

describe("alternatives", () => {
  const long = (heading) =>
    csv(["Locus", heading, "Side", "Oligo"], ["a", 0, "L", F], ["a", 0, "R", R], ["a", 1, "L", G], ["a", 1, "R", H]);
  const wide = (heading) => tsv(["Gene", "Tm", heading, "Fwd", "Rev"], ["a", 60, 1, F, R], ["a", 60, 2, G, H]);

  test.each([long, wide])("are warned of, and the advice gives each rank a tube (%#)", async (table) => {
    const { shown, warnings } = await read(table("No."));
    expect([shown, warnings[0]]).toEqual(["F R G H", expect.stringContaining('rename the column "No." "rank"')]);
    for (const heading of ["rank", "Option", "Candidate no."]) {
      const ranked = await read(table(heading));
      expect([ranked.shown, ranked.notes]).toEqual(["F@1 R@1 G@2 H@2", expect.stringContaining("alternatives")]);
    }
  });

  test("are not seen in pairs with names of their own", async () => {
    expect((await read(csv(["id", "n", "F", "R"], ["a", 1, F, R], ["b", 2, G, H]))).warnings).toEqual([]);
  });
});

describe("a probe", () => {
  const beside = (name, bases = X) => fasta(["E_F2", F], ["E-R1", R], [name, bases]);
  test.each([
    ...["E_P1_HEX", "E-Pb", "E.TM", "E_Cy5", "E(VIC)", "EProbe2", "probe_E", "x_TaqMan_2", "x-BHQ1"].map((name) =>
      beside(name),
    ),
    ...["x hydrolysis probe, antisense", "x FAM/MGB", "E 6-FAM"].map((name) => beside(name)),
    beside("x_P_ROX"),
    beside("x1probeHEX"),
    beside("E_3", `/56-FAM/${X}`),
    fasta(["E forward", F], ["E reverse", R], ["E_P", X]),
    fasta(["F1", F], ["R1", R], ["P1", X]),
    csv(["name", "seq", "label"], ["o1", F, ""], ["o2", R, ""], ["o3", X, "FAM-BHQ1"]),
    csv(["name", "seq", "dye"], ["E-F", F, "FAM"], ["E-R", R, "FAM"], ["E-3", X, "FAM"]),
    csv(["name", "seq", "chemistry"], ["E-F", F, "MGB"], ["E-R", R, "MGB"], ["E-3", X, "MGB"]),
  ])("is left out, with a note (%#)", async (text) => {
    const { shown, notes } = await read(text);
    expect([shown, notes]).toEqual(["F R", expect.stringContaining("left out as probes")]);
  });

  test.each([
    fasta(["snp_FAM", F], ["snp_HEX", R], ["snp_common", X]),
    fasta(["str_F_FAM", F], ["str_R", R], ["str_F2_HEX", X]),
    fasta(["P1", F], ["P2", R], ["P3", X]),
    csv(["name", "seq", "detection"], ["a", F, "probe 60"], ["b", R, "probe 60"], ["c", X, "probe 12"]),
    csv(["name", "seq", "note"], ["a", F, "use with probe 60"], ["b", R], ["c", X]),
    fasta(["E_F", F], ["E_R", R], ["E_x primer beside the probe", X]),
    fasta(["E_F", F], ["E_R", R], ["E_FAM83A", X]),
    fasta(["probe_7_F_new", F], ["probe_7_R_new", R], ["taqman_2_fwd", X]),
  ])("is not seen in a labelled primer (%#)", async (text) => expect((await read(text)).shown).toBe("F R X"));
});

describe("a footnote", () => {
  const notes = [
    "Abbreviations: F, forward; R, reverse",
    "†Designed in this study",
    "All oligos were desalted.",
    "a) From an earlier paper",
    "the reverse primer was used at twice the concentration",
  ];
  test.each(notes)("is skipped: %s", async (note) => {
    const rows = [
      ["name", "sequence"],
      ["a", `${F}†`],
      ["b", R],
    ];
    for (const file of [
      tsv(...rows, note),
      tsv(...rows, ["", note]),
      csv(...rows, note),
      lines(" ", ...rows, note),
      lines("", F, R, note),
      workbook({ A: [...rows, [note]] }),
    ]) {
      expect((await read(file)).shown).toBe("F R");
    }
  });

  test.each([
    ["name", "sequence", "pool", "scale", "owner", "box", "date", "comment"],
    ["name", "sequence", "pool", "conc."],
    ["*Oligo name", "*Sequence", "Pool"],
    ["Name:", "Sequence:", "Pool:"],
    ["Name of the primer as it is used in the text", "Sequence", "Pool"],
  ])("is not a header that reads like one (%#)", async (...header) => {
    for (const table of [csv, tsv]) expect((await read(table(header, ["a", F, 1], ["b", R, 2]))).shown).toBe("F@1 R@2");
  });

  test("may be a few words under an empty row, unless the table goes on", async () => {
    const rows = [["name", "sequence"], ["a", `${F}*`], ["", ""], "Keep at 4 C"];
    expect(await read(csv(...rows))).toMatchObject({ shown: "F", warnings: [expect.stringContaining("footnote")] });
    expect(await refusal(read(csv(...rows, ["b", R])))).toMatch(/line 4.*no sequence/);
  });

  test.each([["Human beta actin forward"], ["c", "", "This one is to be ordered later."]])(
    "is not a row that lacks its bases (%#)",
    async (...row) => {
      expect(await refusal(read(tsv(["name", "sequence", "note"], ["a", F], row)))).toMatch(/line 3.*no sequence/);
    },
  );
});

describe("places without sequences", () => {
  const plus = `${"A".repeat(100)}${F}${"A".repeat(80)}${reverseComplement(R)}`;
  const lookUp = async (regions) =>
    regions.map(({ contig, start, end }) => (contig === "7" ? plus.slice(start, end) : undefined));
  test.each([
    [tsv([7, 100, 120, "+"], [7, 200, 220, "-"]), "line1 line2"],
    [tsv([7, "100.0", "1.20e2", "+"], [7, "200.0", "220.0", "-"]), "line1 line2"],
    [lines(" ", [7, 100, 120, "a_fwd"], [7, 200, 220, "a_rev"]), "a_fwd a_rev"],
    [csv(["a", 7, 100, 120, "forward"], ["b", 7, 220, 200, "reverse"], ["c", 7, 150, 170, "probe"]), "a b"],
    [tsv([7, 100, 120, 7, 200, 220, "a", 0, "+", "-"]), "a_LEFT a_RIGHT"],
    [
      csv(["amplicon", "chr", "F start (1-based)", "F end", "R start", "R end"], ["a", 7, 101, 120, 201, 220]),
      "a_LEFT a_RIGHT",
    ],
    [
      csv(
        ["name", "chrom", "chromStart", "chromEnd", "Tm", "GC", "strand"],
        ["a", 7, 100, 120, 60, 45, "plus"],
        ["b", 7, 200, 220, 60, 45, "minus"],
      ),
      "a b",
    ],
  ])("take their bases from the reference (%#)", async (text, names) => {
    expect(await read(text, {}, lookUp)).toMatchObject({ shown: "F R", names, warnings: [] });
  });

  test("a pair may be written right primer first, and keeps its pool", async () => {
    const text = csv(["chr", "s1", "e1", "s2", "e2", "pool"], [7, 200, 220, 100, 120, 1], [7, 100, 120, 200, 220, 2]);
    const { shown, warnings } = await read(text, {}, lookUp);
    expect([shown, warnings]).toEqual(["R@1 F@1 F@2 R@2", [expect.stringContaining("taken to count from 0")]]);
  });

  test("a primer with no side is refused", async () => {
    expect(await refusal(read(tsv([7, 100, 120, "a"]), {}, lookUp))).toMatch(/line 1.*no strand/);
  });
});

describe("a label", () => {
  test.each([
    [lines("", "Forward:", F, "", "Reverse:", R), "Forward Reverse"],
    [lines("", "actin", "Fw (5'-3')", grouped(F), "Rv (5'-3')", grouped(R)), "actin_Fw actin_Rv"],
    [lines("", "one", F, "two", R), "one two"],
    [lines("", "actin", `F: ${F}`, "tubulin", `R: ${R}`), "actin_F tubulin_R"],
    [lines(" ", ["RV", grouped(F)], ["ACTB", grouped(R)]), "RV ACTB"],
    [lines(" ", ["N1-F", grouped(F, 5)], ["N1-R", grouped(R.toLowerCase(), 4)]), "N1-F N1-R"],
    [
      lines(" ", ["Forward primer:", `5'-${grouped(F)}-3'`], ["Reverse primer =", `5′ ${grouped(R)} 3′`]),
      "Forward primer Reverse primer",
    ],
    [lines(" ", ["F", grouped(F)], ["P", `FAM-${grouped(X)}-BHQ1`], ["R", grouped(R)]), "F R"],
    [csv(["name", "seq"], ["a", `F ${grouped(F)}`], ["b", `R ${grouped(R)}`]), "a b"],
    [workbook({ A: [["F"], [F], ["R"], [R]] }), "F R"],
  ])("is a name, and no base (%#)", async (text, names) => {
    expect(await read(text)).toMatchObject({ shown: "F R", names });
  });

  test.each([
    [lines("", "F", F, "R", "F", G, "R", H), /line 3: "R" has no sequence/],
    [lines("", "F", F, "R", R.replace("A", "X")), /line 4.*"X"/],
  ])("does not hide a missing or spoilt sequence (%#)", async (text, message) => {
    expect(await refusal(read(text))).toMatch(message);
  });
});
