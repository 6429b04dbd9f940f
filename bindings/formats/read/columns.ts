// What the columns of a table of targets are called.

type Role = "contig" | "position" | "start" | "end" | "ref" | "alt" | "allele" | "alleles" | "width";

/** A heading without case, punctuation or a remark in brackets: "Position (bp)" becomes "position". */
export function headingKey(heading: string): string {
  if (heading.length > 100) return "";
  return heading
    .toLowerCase()
    .replace(/[([].*?[)\]]/g, "")
    .replace(/[^a-z0-9]/g, "");
}

const BUILD = String.raw`(?:in)?(?:bp|hg\d+|grch\d+|b\d\d|build\d+|mm\d+|[01]based)?`;
const OWNER =
  "(?:chr|chrom|chromosome|chromosomal|chromosomescaffold|contig|snp|variant|marker|target|region|genome|genomic|physical|bp|basepair)?";
const ROLES: Record<Role, RegExp> = {
  contig: new RegExp(
    `^(?:(?:chr|chrom|chromosome?|chromosomescaffold|contig|scaffold)(?:name|id|no|number)?|seq(?:id|names?|regionname)|genoname)${BUILD}$`,
  ),
  position: new RegExp(
    `^(?:${OWNER}(?:pos|position|location|coord|coordinates?)|bp|basepair|mapinfo|locus|region)${BUILD}$`,
  ),
  start: new RegExp(`^${OWNER}(?:position|pos)?(?:start|begin|from)(?:pos|position)?${BUILD}$`),
  end: new RegExp(`^${OWNER}(?:position|pos)?(?:end|stop|to)(?:pos|position)?${BUILD}$`),
  ref: /^(?:ref|refallele|referenceallele|refbase|refucsc)$/,
  alt: /^(?:alt|alts|altbase|(?:alt|alternate|alternative)alleles?|tumorseqallele2)$/,
  allele: /^(?:a[012]|allele[012]|(?:effect|other|noneffect)allele|ea|nea|oa)$/,
  alleles: /^(?:alleles|variantalleles|refalt|observed)$/,
  width: /^(?:target|region|feature|interval)?(?:width|length|len|size|span)(?:in)?(?:bp|nt|bases)?$/,
};

/** "Region" and "Locus" often label a row, so they count as its place only where nothing else does. */
const VAGUE = /^(?:region|locus|location)$/;
/** GEMMA's and REGENIE's positions. Beside a plainer one they are a phase set, or BOLT-LMM's centimorgans. */
const GWAS_POSITION = /^(?:ps|genpos)$/;
/** The bounds of a gene and the like, from BioMart and UCSC. Beside a position they only describe it. */
const FEATURE = "(?:gene|transcript|exon|exonregion|exonchrom|tx|geno|seqregion)";
const [FEATURE_START, FEATURE_END] = ["start", "end"].map((bound) => new RegExp(`^${FEATURE}${bound}$`));

/** Best first. */
const NAMES = [
  /^(?:name|(?:snp|marker|variant|target|primer|oligo|sequence|assay|locus)name)$/,
  /^(?:rs|rsid|rsids|rsnumber|refsnpid|dbsnp|dbsnpid|snp|snps|(?:snp|marker|variant|target|primer|oligo|assay)id)$/,
  /^(?:id|marker|variant|target|primer|oligo|assay|label|identifier)$/,
];

/** The column of names, or -1. */
export function nameColumn(keys: readonly string[]): number {
  return NAMES.map((names) => keys.findIndex((key) => names.test(key))).find((column) => column >= 0) ?? -1;
}

/** The columns that could have this role. */
export function columnsOf(role: Role, keys: readonly string[]): number[] {
  return keys.flatMap((key, column) => (ROLES[role].test(key) ? [column] : []));
}

/** The columns that best say where a row starts, and those that could end it. */
export function placeColumns(keys: readonly string[]): { starts: number[]; ends: number[] } | undefined {
  const matching = (pattern: RegExp) => keys.flatMap((key, column) => (pattern.test(key) ? [column] : []));
  const places = [...columnsOf("position", keys), ...columnsOf("start", keys)];
  const ends = columnsOf("end", keys);
  return [
    { starts: places.filter((column) => !VAGUE.test(keys[column])), ends },
    { starts: matching(GWAS_POSITION), ends: [] },
    { starts: places, ends },
    { starts: matching(FEATURE_START), ends: matching(FEATURE_END) },
  ].find(({ starts }) => starts.length > 0);
}

/** Whether these cells are headings that say where targets lie. */
export function isTargetHeader(cells: readonly string[]): boolean {
  const keys = cells.map(headingKey);
  return columnsOf("contig", keys).length > 0 && placeColumns(keys) !== undefined;
}
