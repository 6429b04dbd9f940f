import { describe, expect, test } from "vitest";
import { refusal } from "../../support/saved-files.js";
import { AMPLICON, csv, F, G, H, liat, lines, R, read, tail, tsv, X } from "./primer-cases.js";

describe("the tables and reports of other tools", () => {
  const BLAST = "\tSequence (5'->3')\tTemplate strand\tLength\tStart\tStop\tTm\tGC%\tSelf complementarity";
  test.each([
    [
      "headings in IUPAC letters",
      "F R",
      "f r",
      csv(["Assay", "Sequence", "start", "strand"], ["f", F, 1, "+"], ["r", R, 9, "-"]),
    ],
    ["a heading that is bases itself", "F R", "f r", csv(["tag", "data"], ["f", F], ["r", R])],
    ["a gene that looks like bases", "F R", "GATA_fwd GATA_rev", csv(["gene", "fwd", "rev"], ["GATA", F, R])],
    [
      "headings in another language",
      "F R",
      "a_Vorwärts a_Rückwärts",
      lines(";", ["Gen", "Vorwärts", "Rückwärts"], ["a", F, R]),
    ],
    [
      "nested primers, some missing",
      "F G R H",
      "a_F1 a_F2 a_R b_F1",
      csv(["id", "F1", "F2", "R"], ["a", F, G, R], ["b", H, "-", "N/A"]),
    ],
    [
      "an amplicon",
      "F R",
      "a_Forward a_Reverse",
      csv(["Name", "Forward", "Reverse", "Sequence"], ["a", F, R, AMPLICON]),
    ],
    ["an amplicon, with no header", "F R", "a_1 a_2", tsv(["a", F, R, AMPLICON])],
    [
      "an index and a probe",
      "F R",
      "a_FwdPrimer a_RevPrimer",
      csv(["Name", "i7 index", "FwdPrimer", "RevPrimer", "Probe"], ["a", "ACGTACGTAA", F, R, X]),
    ],
    [
      "pools by name",
      "F@2 R@1 G@1",
      "f r g",
      csv(["name", "Primer Pool", "seq"], ["f", "mix_10", F], ["r", "mix_2", R], ["g", "Mix 2", G]),
    ],
    ["several pools", "F@1,3 R@3", "f r", csv(["name", "pools", "seq"], ["f", '"1, 3"', F], ["r", "Pool 3", R])],
    [
      "a row for each pool",
      "F@1,2 R@2",
      "f r",
      csv(["Pool name", "Name", "Sequence"], ["A", "f", F], ["B", "f", F], ["B", "r", R]),
    ],
    [
      "a row of units and a total",
      "F R",
      "f r",
      csv(["name", "seq", "tm"], ["", "(5'-3')", "°C"], ["f", F, 60], ["r", R, 60], ["Total", "", 2]),
    ],
    ["Markdown", "F R", "f r", `\`\`\`\n| name | seq |\n|---|:--|\n| f | ${F} |\n| r | ${R} |\n\`\`\`\n`],
    ["R's row names", "F@1 R@2", "f r", lines(" ", ["name", "pool", "seq"], [1, "f", 1, F], [2, "r", 2, R])],
    ["a header that is a comment", "F@1 R@2", "f r", tsv(["#name", "pool", "seq"], ["f", 1, F], ["r", 2, R])],
    [
      "primalscheme",
      "F@1 R@2",
      "s_1_LEFT s_2_RIGHT",
      tsv(
        ["name", "pool", "seq", "size", "%gc", "tm (use 65)"],
        ["s_1_LEFT", 1, F, 20, 50, 60],
        ["s_2_RIGHT", 2, R, 20, 55, 61],
      ),
    ],
    [
      "Olivar",
      "tail+F liat+R",
      "x_1_fP x_1_rP",
      csv(
        ["reference", "amplicon_id", "pool", "fP", "rP", "start", "amplicon", "insert", "fP_full", "rP_full"],
        ["c", "x_1", 1, F.toLowerCase(), R, 5, AMPLICON, "AATCCAATCC", tail + F, liat + R],
      ),
    ],
    [
      "varVAMP",
      "F@1 R@2",
      "FW_1 RW_2",
      tsv(
        ["amlicon_name", "primer_name", "pool", "start", "stop", "seq"],
        ["a0", "FW_1", 0, 1, 21, F],
        ["a1", "RW_2", 1, 5, 25, R],
      ),
    ],
    [
      "varVAMP's qPCR",
      "F R",
      "q0_LEFT q0_RIGHT",
      tsv(
        ["qpcr_scheme", "oligo_type", "start", "stop", "seq"],
        ["q0", "PROBE", 1, 2, X],
        ["q0", "LEFT", 1, 2, F],
        ["q0", "RIGHT", 1, 2, R],
      ),
    ],
    [
      "AmpliSeq",
      "F R",
      "A1_Ion_AmpliSeq_Fwd_Primer* A1_Ion_AmpliSeq_Rev_Primer*",
      csv(
        ["Amplicon_ID", "Ion_AmpliSeq_Fwd_Primer*", "Ion_AmpliSeq_Rev_Primer*", "Chr"],
        ["A1", F, R, "chr1"],
        "* Primers are modified",
      ),
    ],
    [
      "Agena",
      "F@1 R@1 G@2 H@2",
      "a_2nd-PCRP a_1st-PCRP b_2nd-PCRP b_1st-PCRP",
      tsv(
        ["WELL", "TERM", "SNP_ID", "2nd-PCRP", "1st-PCRP", "UEP_DIR", "UEP_SEQ", "EXT1_CALL", "EXT1_SEQ"],
        ["W1", "iPLEX", "a", F, R, "F", X, "A", `${X}A`],
        ["W2", "iPLEX", "b", G, H, "R", X, "C", `${X}C`],
      ),
    ],
    [
      "KASP",
      "F G R",
      "k_Primer_AlleleFAM k_Primer_AlleleHEX k_Primer_Common",
      csv(
        ["ID", "Primer_AlleleFAM", "Primer_AlleleHEX", "Primer_Common", "AlleleFAM", "Sequence"],
        ["k", F, G, R, "A", `${F}[A/G]${X}`],
      ),
    ],
    [
      "Fluidigm",
      "F G R H",
      "s_ASP1_SEQ s_ASP2_SEQ s_LSP_SEQ s_STA_SEQ",
      csv(["SNP_NAME", "ALLELE", "ASP1_SEQ", "ASP2_SEQ", "LSP_SEQ", "STA_SEQ"], ["s", "AG", F, G, R, H]),
    ],
    [
      "IDT's plate",
      "F R",
      "f r",
      csv(
        ["Plate Name", "Well Position", "Sequence Name", "Sequence", "Bases"],
        ["p", "A1", "f", F, 20],
        ["p", "B1", "r", R, 20],
      ),
    ],
    [
      "a vendor's tubes and labels",
      "F R",
      "f r",
      csv(
        ["Tube", "Oligo name", "5' Mod", "Sequence (5' to 3')", "3' Mod"],
        [1, "f", "", F, "None"],
        [2, "r", "", R],
        [3, "x", "FAM", X, "BHQ1"],
      ),
    ],
    [
      "a name beside each primer",
      "F R",
      "f r",
      csv(["Forward name", "Forward", "Reverse name", "Reverse"], ["f", F, "r", R]),
    ],
    ["a column for each pool", "F@1 G@2 R@1 H@2", "P1 P2 P3 P4", csv(["Pool A", "Pool B"], [F, G], [R, H])],
    ["pools without a header", "F@1 R@2", "f r", csv(["f", "pool_1", F], ["r", "pool_2", R])],
    [
      "merged cells and a column of types",
      "F R",
      "N1_F N1_R",
      csv(["Gene", "Primer", "Sequence (SEQ ID NO)"], ["N1", "F", F], ["", "R", R], ["", "P", X]),
    ],
    [
      "a probe with a direction",
      "F R",
      "a b",
      csv(["Name", "Direction", "Sequence"], ["a", "forward", F], ["b", "reverse", R], ["c probe", "forward", X]),
    ],
    [
      "columns for the parts of an oligo",
      "tail+F",
      "a",
      csv(["Name", "Primer tail", "Primer", "Primer with tail"], ["a", tail, F, tail + F]),
    ],
    [
      "short degenerate primers beside their oligos",
      "tail+NRYA tail+ACGT",
      "a b",
      csv(["name", "sequence", "oligo"], ["a", "NRYA", `${tail}NRYA`], ["b", "ACGT", `${tail}ACGT`]),
    ],
    [
      "a primer that no pool needs",
      "F@1 R@2 G@",
      "f r g",
      csv(["Name", "Sequence", "Pools"], ["f", F, 1], ["r", R, 2], ["g", G, "none"]),
    ],
    ["ipcress", "F R", "a_1 a_2", `a ${F} ${R} 100 900\n`],
    [
      "probes by name",
      "F R G H",
      "N1-F N1-R probe7_F x-P",
      `>N1-F\n${F}\n>N1-R\n${R}\n>N1-P\n${X}\n>E_Probe\n${X}\n>probe7_F\n${G}\n>x-P\n${H}\n`,
    ],
    ["PrimerPooler", "tail+F liat+R", "a-F a-R", `>tagF\n${tail}\n>tagR\n${liat}\n>@2:a-F\n${F}\n>@2:a-R\n${R}\n`],
    [
      "Primer3's records",
      "F@1 R@1 F@2 H@2",
      "e_1_LEFT e_1_RIGHT e_2_LEFT e_2_RIGHT",
      `SEQUENCE_ID=e\nSEQUENCE_TEMPLATE=${AMPLICON}\nPRIMER_LEFT_0_SEQUENCE=${F}\nPRIMER_RIGHT_0_SEQUENCE=${R}\nPRIMER_INTERNAL_0_SEQUENCE=${X}\nPRIMER_LEFT_1_SEQUENCE=${F}\nPRIMER_RIGHT_1_SEQUENCE=${H}\n=\n`,
    ],
    [
      "Primer3's report",
      "F@1 R@1 F@2 H@2",
      "e_1_LEFT e_1_RIGHT e_2_LEFT e_2_RIGHT",
      `PRIMER PICKING RESULTS FOR e\n\nOLIGO  start len seq\nLEFT PRIMER  54 20 ${F}\nRIGHT PRIMER 236 20 ${R}\nINTERNAL OLIGO 85 20 ${X}\n\n 1 LEFT PRIMER 54 20 ${F}\n   RIGHT PRIMER 258 20 ${H}\n`,
    ],
    [
      "Primer-BLAST's page",
      "F@1 R@1 G@2",
      "template1_1_LEFT template1_1_RIGHT template1_2_LEFT",
      tsv(
        "Primer pair 1",
        BLAST,
        ["Forward primer", F, "Plus"],
        ["Reverse primer", R, "Minus"],
        ["Product length", 129],
        `Forward primer  1  ${F}  20`,
        "Primer pair 2",
        BLAST,
        ["Forward primer", G, "Plus"],
      ),
    ],
    [
      "Primer-BLAST's table",
      "F@1 R@1 G@2 H@2",
      "P1 P2 P3 P4",
      csv(
        [
          "Primer pair #",
          "Forward primer Sequence (5'->3')",
          "Forward primer Self complementarity",
          "Reverse primer Sequence (5'->3')",
        ],
        [1, F, 4, R],
        [2, G, 4, H],
      ),
    ],
  ])("%s", async (_, shown, names, content) => {
    expect(await read(content)).toMatchObject({ shown, names, warnings: [] });
  });

  const TABLE = csv(
    ["Name", "Forward", "Reverse", "Extra", "Probe", "Pool"],
    ["a", F, R, G, X, 1],
    ["b", H, R, G, X, 2],
    ["c", H, F, G, X],
  );

  test("the columns are named, and what is doubtful gets a warning", async () => {
    const { notes, warnings } = await read(TABLE);
    expect(notes).toMatch(
      /from columns "Forward", "Reverse", "Extra", and pools from column "Pool", but not from column "Probe"/,
    );
    expect(warnings.join()).toMatch(/"Extra" may not hold primers.*no pool, and were put in every one: c_Forward/);
  });

  test.each(["forward,Probe", "2, 5", "Forward,5"])("--primer-columns %s", async (primerColumns) => {
    expect((await read(TABLE, { primerColumns })).shown).toBe("F@1 X@1 H@2 X@2 H@1,2 X@1,2");
  });

  test.each([
    [
      csv(["name", "set", "seq"], ...[F, R, G, H, X].map((bases, at) => [at, at % 2, bases])),
      /if column "set" gives their pools/,
    ],
    [csv(...[F, R, G, H, X].map((bases, at) => [`p${at}`, at % 2, bases])), /if column 2 gives their pools/],
    [csv(["a", ""], ["b", F]), /line 1 has no sequence, and was skipped/],
    [csv(["name", "Sequence (3'-5')"], ["a", F]), /in spite of its heading/],
  ])("%j gets a warning", async (content, message) => {
    expect((await read(content)).warnings).toEqual([expect.stringMatching(message)]);
  });

  test("--primer-columns is never ignored", async () => {
    expect(await refusal(read(TABLE, { primerColumns: "Left" }))).toMatch(/INVALID_OPTION.*"Left".*columns "Forward"/);
    expect((await read([F], { primerColumns: "2" })).warnings.join()).toMatch(/does not apply/);
  });

  test.each([
    [csv(["Name", "Amplicon"], ["a", AMPLICON]), /no column is headed as primers/],
    [csv(["Name", "F", "R"], ["a", F, `${R}X`]), /line 2: .*holds "X"/],
    [csv(["a", `${F}X`], ["b", R], ["c", G]), /line 1: .*holds "X"/],
    [`>a_probe\n${X}\n`, /only probes/],
  ])("%j is refused", async (content, message) => expect(await refusal(read(content))).toMatch(message));
});
