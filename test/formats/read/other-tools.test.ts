// Targets as the field's tools write them. The rows are made up; the headings and ways of counting are the tools' own.
import { describe, expect, test } from "vitest";
import { readTargets } from "../../../bindings/formats/read/targets.js";
import { Job } from "../../../bindings/model/job.js";
import { bytes, listed, refusal } from "../../support/saved-files.js";

/** Rows are separated by " / " or given one by one, and cells by "|". */
const tsv = (...rows) => `${rows.join("\n").replaceAll(" / ", "\n").replaceAll("|", "\t")}\n`;
const csv = (...rows) => tsv(...rows).replaceAll("\t", ",");
const spaced = (...rows) => tsv(...rows).replaceAll("\t", "  ");
const quoted = (...rows) => csv(...rows).replace(/^[^#].*/gm, (row) => `"${row.replaceAll(",", '","')}"`);
const read = (content, settings = {}, job = new Job()) => readTargets(bytes(content), "targets", settings, job);
const rows = async (...args) => listed(await read(...args)).join("; ");

const SNPS = "7 99 100 rs1; 7 199 200 rs2";
const VCF = "#CHROM|POS|ID|REF|ALT|QUAL|FILTER|INFO";
const GFF = [
  "##gff-version 3",
  "7|RefSeq|region|1|9000|.|+|.|ID=7:1..9000",
  "7|Best RefSeq|gene|100|900|.|-|.|ID=gene-A;Name=A%3BB",
  "7|x|exon|100|190|.|-|.|ID=e1;Parent=t1",
  "###",
  "7|x|exon|100|190|.|-|.|ID=e2;Parent=t2",
  "7|x|CDS|120|190|0.5|-|0|Parent=t1",
  "##FASTA / >7 / ACGT",
];
const GTF = [
  "#!genome-build X",
  '7|e|gene|100|900|.|+|.|gene_id "G1"; gene_name "A";',
  '7|e|exon|100|190|.|+|.|gene_id "G1"; note "a; b"; exon_number 1; exon_id "E1";',
];

// biome-ignore format: a table
const FILES = {
  "biomaRt's variants": [tsv("refsnp_id|chr_name|chrom_start|chrom_end / rs1|7|100|100 / rs2|7|200|200"), SNPS],
  "biomaRt's indels": [csv("refsnp_id|chr_name|chrom_start|chrom_end / rs1|7|100|101 / rs2|7|201|200"), "7 99 101 rs1; 7 199 201 rs2"],
  "biomaRt's genes": [csv("hgnc_symbol|chromosome_name|start_position|end_position / A|7|100|900"), "7 99 900 A"],
  "biomaRt's exons": [tsv("ensembl_exon_id|chromosome_name|exon_chrom_start|exon_chrom_end / E1|7|100|190"), "7 99 190 E1"],
  "R's write.table, with row names": ['"refsnp_id" "chr_name" "chrom_start" "chrom_end"\n"1" "rs1" 7 100 100\n"4" "rs2" 7 200 200\n', SNPS],
  "R's GRanges": [quoted("|seqnames|start|end|width|strand / 1|7|100|190|91|*"), "7 99 190"],
  "BioMart's variants": [csv("Variant name|Chromosome/scaffold name|Chromosome/scaffold position start (bp)|Chromosome/scaffold position end (bp) / rs1|7|100|102"), "7 99 102 rs1"],
  "BioMart's genes": [tsv("Gene stable ID|Chromosome/scaffold name|Gene start (bp)|Gene end (bp) / G1|7|100|900"), "7 99 900 G1"],
  "BioMart's exons": [tsv("Exon region start (bp)|Exon region end (bp)|Chromosome/scaffold name / 100|190|7"), "7 99 190"],
  "a position beside its gene's bounds": [csv("chr|pos|gene_start|gene_end / 7|100|5|900"), "7 99 100"],
  "UCSC's SNPs": [tsv("#bin|chrom|chromStart|chromEnd|name|refUCSC / 585|7|99|100|rs1|A / 585|7|200|200|rs2|-"), "7 99 100 rs1; 7 200 200 rs2"],
  "UCSC's genes": [tsv("#bin|name|chrom|strand|txStart|txEnd|cdsStart|cdsEnd / 1|NM_1|7|+|99|900|120|800"), "7 99 900 NM_1"],
  "UCSC's repeats": [tsv("#swScore|genoName|genoStart|genoEnd|repName|repStart|repEnd / 463|7|99|400|AluY|1|301"), "7 99 400"],
  "UCSC's joined tables": [tsv("#hg38.snp151.name|hg38.snp151.chrom|hg38.snp151.chromStart|hg38.snp151.chromEnd / rs1|7|99|100"), "7 99 100 rs1"],
  "a MAF": [tsv("#version 2.4", "Hugo_Symbol|Chromosome|Start_Position|End_Position|Reference_Allele|Tumor_Seq_Allele2", "A|7|100|102|ACG|- / A|7|200|201|-|TT / A|7|300|301|C|CT"), "7 99 102; 7 199 201; 7 299 301"],
  "a MAF of insertions alone": [tsv("Hugo_Symbol|Chromosome|Start_position|End_position|Reference_Allele / A|7|200|201|-"), "7 199 201"],
  "ANNOVAR's input": [spaced("7|100|102|ACG|-|comments: a, b / 7|200|200|-|TT / 7|300|390|0|0"), "7 99 102; 7 199 200; 7 299 390"],
  "ANNOVAR's output": [tsv("Chr|Start|End|Ref|Alt|Func.refGene|Otherinfo / 7|100|101|AC|-|exonic|het|30|12"), "7 99 101"],
  "ANNOVAR's databases": [tsv("#Chr|Start|End|Ref|Alt|score / 7|100|101|AC|0|3"), "7 99 101"],
  "a BED with alleles": [tsv("7|99|100|A|G / 7|199|201|AC|A"), "7 99 100 A; 7 199 201 AC"],
  "VEP's input": [spaced("7|100|100|A/G|+|rs1 / 7|201|200|-/C|+ / 7|300|302|ACG/-|-|d"), "7 99 100 rs1; 7 199 201; 7 299 302 d"],
  "VEP's output": [tsv("## ENSEMBL VARIANT EFFECT PREDICTOR", "#Uploaded_variation|Location|Allele / 7:99|7:100-102|-"), "7 99 102"],
  "ClinVar's summary": [tsv("#AlleleID|Chromosome|Start|Stop|ReferenceAllele / 1|7|100|100|na / 2|7|200|202|na / 3|na|-1|-1|na"), "7 99 100; 7 199 202; 0 0 0"],
  "a heading borrowed from a MAF": [csv("Hugo_Symbol|chr|start|end / A|7|99|190"), "7 99 190"],
  "a heading borrowed from biomaRt": [csv("chr_name|start_pos|end_pos / 7|99|190"), "7 99 190"],
  "0-based rows with REF": [csv("chr|start|end|ref / 7|99|102|ACG / 7|200|200|-"), "7 99 102; 7 200 200"],
  "BED's headings over 1-based rows with REF": [csv("chrom|chromStart|chromEnd|ref / 7|100|100|A"), "7 99 100"],
  "an Illumina manifest": [csv("Illumina| Inc. / [Heading]|| / Loci Count|3 / [Assay]|| / IlmnID|Name|Chr|MapInfo / a|rs1|7|100 / b|rs2|7|200 / c|m|XY|0", "[Controls]|| / 1:2|Staining|7|5"), `${SNPS}; XY 0 0 m`],
  "an Illumina report": [tsv("[Header] / Num SNPs|2 / [Data] / SNP Name|Sample ID|Chr|Position / rs1|s|7|100 / rs2|s|7|200 / m|s|0|0"), `${SNPS}; 0 0 0 m`],
  "an Axiom annotation": [quoted("#%chip_type=A", "Probe Set ID|dbSNP RS ID|Chromosome|Physical Position|Position End|Ref Allele", "AX-1|rs1|7|100|102|ACG / AX-2|---|---|---|---|---"), "7 99 102 AX-1; 0 0 0 AX-2"],
  "an Affymetrix export": [tsv("Probe Set ID|Chromosome|Chromosomal Position / S-1|7|100"), "7 99 100 S-1"],
  REGENIE: [spaced("CHROM|GENPOS|ID|ALLELE0|ALLELE1|BETA / 7|100|rs1|A|G|0.1 / 7|200|d|A|ACG|NA"), "7 99 100 rs1; 7 199 202 d"],
  "BOLT-LMM, whose GENPOS is in morgans": [tsv("SNP|CHR|BP|GENPOS|ALLELE1 / rs1|7|100|0|A / rs2|7|200|0.01|C"), SNPS],
  SAIGE: [tsv("CHR|POS|MarkerID|Allele1|Allele2|p.value / 7|100|rs1|A|G|1e-9 / 7|200|rs2|C|T|0.5"), SNPS],
  GEMMA: [tsv("chr|rs|ps|n_miss|allele1|allele0 / 7|rs1|100|0|A|G / 7|rs2|200|0|C|T"), SNPS],
  "a phase set beside a position": [tsv("id|chr|pos|PS / rs1|7|100|5 / rs2|7|200|5"), SNPS],
  "PLINK's .assoc": [spaced("|CHR|SNP|BP|A1|F_A|A2 / |7|rs1|100|A|0.1|G / |7|rs2|200|C|NA|0"), SNPS],
  "PLINK 2's .glm": [tsv("#CHROM|POS|ID|REF|ALT|A1|TEST / 7|100|rs1|A|G|G|ADD / 7|200|rs2|C|T|T|ADD"), SNPS],
  "PLINK 2's .glm without REF": [tsv("#CHROM|POS|ID|A1|P / 7|100|rs1|G|0.1 / 7|200|rs2|T|NA"), SNPS],
  "a .map without centimorgans": [tsv("7|rs1|100 / 7|rs2|200"), SNPS],
  "a .map of other names": [spaced("chr7|m_1|100 / chr7|7:200|200"), "chr7 99 100 m_1; chr7 199 200 7:200"],
  "a .bim without centimorgans": [tsv("7|rs1|100|A|G / 7|d|200|A|ACG"), "7 99 100 rs1; 7 199 202 d"],
  METAL: [tsv("MarkerName|Allele1|Allele2|Effect / rs9|a|g|1 / 7:100|a|g|0.1 / 7:200:A:ACG|a|acg|0.2"), "0 0 0 rs9; 7 99 100 7:100; 7 199 202 7:200:A:ACG"],
  "gnomAD's and GTEx's names": [tsv("7-100-A-G / chr7_200_AC_A_b38"), "7 99 100 7-100-A-G; chr7 199 201 chr7_200_AC_A_b38"],
  "GWAS-SSF": [tsv("chromosome|base_pair_location|effect_allele|other_allele|rsid|ref_allele / 7|100|A|G|rs1|EA / 7|200|C|T|#NA|#NA"), "7 99 100 rs1; 7 199 200"],
  "the GWAS Catalog": [tsv("STUDY|REGION|CHR_ID|CHR_POS|SNPS / a|7p1|7;7|100;200|rs1; rs2 / b||||rs9 / c||7 x 8|5 x 6|rs5 x rs6"), `${SNPS}; 0 0 0 rs9; 7 4 5 rs5; 8 5 6 rs6`],
  "a REF that is missing": [csv("chr|pos|ref / 7|100|NA"), "7 99 100"],
  "GATK's gVCF": [tsv(VCF, "7|1|.|A|<NON_REF>|.|.|END=99 / 7|100|rs1|A|G,<NON_REF>|9|.|DP=3 / 7|101|.|A|<NON_REF>|.|.|. / 7|200|rs2|C|T,<NON_REF>|9|.|."), SNPS],
  "bcftools' gVCF": [tsv(VCF, "7|100|rs1|A|G,<*>|9|.|. / 7|101|.|A|<*>|.|.|END=199 / 7|200|rs2|C|T|9|.|. / 7|201|.|A|.|.|.|END=300;MinDP=5"), SNPS],
  "Strelka's gVCF": [tsv("##INFO=<ID=BLOCKAVG_min30p3a,Number=0>", VCF, "7|100|rs1|A|G|9|.|. / 7|101|.|A|.|.|.|. / 7|200|rs2|C|T|9|.|."), SNPS],
  "a VCF of sites without ALT": [tsv(VCF, "7|100|rs1|A|.|.|.|DP=3 / 7|200|rs2|C|.|.|.|."), SNPS],
  "a deletion from the first base": [tsv(VCF, "7|0|d|N|<DEL>|.|.|SVLEN=50 / 7|9|c|N|<CN0>,<CN2>|.|.|SVLEN=20"), "7 0 50 d; 7 8 29 c"],
  "an interval_list": [tsv("@HD|VN:1.6 / @SQ|SN:7|LN:9000 / 7|100|100|+|rs1 / 7|200|290|-|exon 2 / 7|301|300|+|."), "7 99 100 rs1; 7 199 290 exon 2; 7 300 300"],
  "GATK's intervals": [tsv("@SQ|SN:7|LN:9000 / CONTIG|START|END|GC_CONTENT / 7|100|190|0.4"), "7 99 190"],
  "typed regions under a SAM header": [tsv("@SQ|SN:7|LN:9000 / 7:100-190"), "7 99 190"],
  "GFF3 of one type": [tsv(GFF[0], GFF[1], GFF[3]), "7 99 190 e1"],
  "GTF of one type": [tsv(GTF[2]), "7 99 190 E1"],
  "GTF with spaces": [spaced(GTF[1]), "7 99 900 A"],
};

test.each(Object.entries(FILES))("%s", async (_, [text, expected]) => {
  expect(await rows(text)).toBe(expected);
  expect(await rows(`\ufeff${text.replaceAll("\n", "\r\n")}`)).toBe(expected);
  expect(await rows(`\`\`\`text\n${text}\`\`\``)).toBe(expected);
});

describe("features", () => {
  test.each([
    [GFF, "exon", "7 99 190 e1"],
    [GFF, "cds, Gene", "7 99 900 A;B; 7 119 190 t1"],
    [GFF, "region", "7 0 9000 7:1..9000"],
    [GTF, "exon", "7 99 190 E1"],
  ])("are chosen by type (%#)", async (lines, feature, expected) => {
    expect(await rows(tsv(...lines), { feature })).toBe(expected);
  });

  test("of every type are a mask", async () => {
    expect((await readTargets(bytes(tsv(...GFF)), "mask", { feature: "CDS" }, new Job())).count).toBe(4);
  });

  test.each([
    [tsv(...GFF), {}, /types "gene", "exon", "CDS".*--feature exon/],
    [tsv(...GTF), { feature: "exon,CDS" }, /no feature has the type "cds".*"gene", "exon"/],
    [tsv(...GTF, "7|e|exon|5"), { feature: "exon" }, /line 4: .*cut off/],
    [tsv(GTF[1]), { coordinates: "0-based" }, /^UNSUPPORTED.*counts from 1/],
    [tsv("7|5|6"), { feature: "exon" }, /^UNSUPPORTED.*--feature applies only/],
    [["7:5"], { feature: "exon" }, /^UNSUPPORTED.*--feature applies only/],
  ])("are refused where the choice is not clear (%#)", async (content, settings, message) => {
    expect(await refusal(read(content, settings))).toMatch(message);
  });
});

// biome-ignore format: a table
test.each([
  ["REFs of both lengths", csv("chr|start|end|ref / 7|99|100|A / 7|200|200|C"), /From 0: line 2 has a REF.*From 1: line 3 has a REF/],
  ["a start at 0 and a single base", csv("chr|start|end / 7|0|50 / 7|200|200"), /From 0: line 2 starts at 0. From 1: line 3 starts where it ends/],
  ["one point among BED's SNPs", csv("chr|start|end / 7|9|10 / 7|19|20 / 7|30|30"), /From 0: line 2 ends one past.*From 1: line 4/],
  ["BED's headings over single bases", csv("chrom|chromStart|chromEnd / 7|5|5 / 7|9|9"), /From 0: the heading "chromStart".*From 1: line 2/],
  ["a heading that the rows belie", csv("chr|start (0-based)|end|ref / 7|5|5|A"), /From 0: the heading .* says so.*From 1: line 2/],
  ["a BED of mostly single bases", tsv("7|5|5 / 7|9|9 / 7|12|14 / 7|20|20"), /3 of 4 rows start where they end.*--coordinates/],
  ["one of BED's SNPs the wrong way round", csv("chr|start|end / 7|9|10 / 7|20|19"), /line 3: the end, 19, lies before/],
  ["genes and exons at once", tsv("Chromosome/scaffold name|Gene start (bp)|Gene end (bp)|Exon region start (bp) / 7|1|9|2"), /could each be the position/],
  ["megabases", csv("chr|Position (Mb) / 7|12"), /"Position \(Mb\)" is not in bases/],
  ["a row of units in kb", csv("chr|pos / |kb / 7|12"), /line 2/],
  ["a .map that gains a column", tsv("7|rs1|0 / 7|rs2|0|200"), /line 2: this row has centimorgans/],
  ["a gVCF with no variant", tsv(VCF, "7|1|.|A|<NON_REF>|.|.|END=99"), /no variants/],
  ["rs numbers alone", tsv("MarkerName|Allele1|Allele2 / rs1|a|g"), /by rs number but gives no positions/],
])("%s: refused, with the evidence", async (_, text, message) => {
  expect(await refusal(read(text))).toMatch(message);
});

test("--coordinates settles mixed evidence", async () => {
  const text = csv("chr|start|end / 7|9|10 / 7|19|20 / 7|30|30");
  expect(await rows(text, { coordinates: "0-based" })).toBe("7 9 10; 7 19 20; 7 30 30");
  expect(await rows(text, { coordinates: "1-based" })).toBe("7 8 10; 7 18 20; 7 29 30");
});

// biome-ignore format: a table
test.each([
  ["a fence", "```bed\n7\t99\t100\trs1\n7\t199\t200\trs2\n```\n", /Markdown fence/],
  ["a Markdown table", "```\n| id | chr | pos |\n|:--|---|--:|\n| rs1 | 7 | 100 |\n| rs2 | 7 | 200 |\n```\n", /Markdown fence/],
  ["units", csv("id|chr|pos / ||bp / rs1|7|100 / rs2|7|200"), /row of units on line 2/],
  ["units that say how to count", csv("id|chr|pos / -|-|(0-based) / rs1|7|99 / rs2|7|199"), /row of units on line 2/],
  ["totals", csv("id|chr|pos / rs1|7|100 / rs2|7|200 / Total||300"), /row of totals on line 4/],
  ["totals in words", csv("id|chr|pos / rs1|7|100 / rs2|7|200 / |Total: 2 SNPs"), /row of totals on line 4/],
  ["totals under a BED", tsv("7|99|100|rs1 / 7|199|200|rs2 / TOTAL|298|300"), /row of totals on line 3/],
  ["totals under regions", "7:100 rs1\n7:200 rs2\nTotal 2\n", /row of totals on line 3/],
])("%s: skipped, with a note", async (_, text, note) => {
  const job = new Job();
  expect(await rows(text, {}, job)).toBe(SNPS);
  expect(job.notes.join()).toMatch(note);
});

describe("an interval_list without its header", () => {
  const text = tsv("7|100|120|+|a / 7|200|290|-|b");

  test("is known by its name", async () => {
    expect(await rows(new File([text], "baits.interval_list"))).toBe("7 99 120 a; 7 199 290 b");
  });

  test("is otherwise BED, with a warning", async () => {
    const job = new Job();
    expect(await rows(text, {}, job)).toMatch(/^7 100 120.*; 7 200 290/);
    expect(job.warnings.join()).toMatch(/an interval_list's.*--coordinates 1-based/);
  });
});
