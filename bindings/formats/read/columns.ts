// What the columns of a table of targets are called.

export type Role = "contig" | "position" | "start" | "end" | "ref";

/** A heading without case, punctuation or a remark in brackets: "Position (bp)" becomes "position". */
export function headingKey(heading: string): string {
  if (heading.length > 100) return "";
  return heading
    .toLowerCase()
    .replace(/[([].*?[)\]]/g, "")
    .replace(/[^a-z0-9]/g, "");
}

const BUILD = String.raw`(?:in)?(?:bp|hg\d+|grch\d+|b\d\d|build\d+|mm\d+|[01]based)?`;
const OWNER = "(?:chr|chrom|chromosome|contig|snp|variant|marker|target|region|genome|genomic|physical|bp|basepair)?";
const ROLES: Record<Role, RegExp> = {
  contig: new RegExp(
    `^(?:(?:chr|chrom|chromosome?|chromosomescaffold|contig|scaffold)(?:name|id|no|number)?|seq(?:id|names?))${BUILD}$`,
  ),
  position: new RegExp(
    `^(?:${OWNER}(?:pos|position|location|coord|coordinates?)|bp|basepair|mapinfo|locus|region)${BUILD}$`,
  ),
  start: new RegExp(`^${OWNER}(?:position|pos)?(?:start|begin|from)(?:pos|position)?${BUILD}$`),
  end: new RegExp(`^${OWNER}(?:position|pos)?(?:end|stop|to)(?:pos|position)?${BUILD}$`),
  ref: /^(?:ref|refallele|referenceallele|refbase)$/,
};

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

/** Whether these cells are headings that say where targets lie. */
export function isTargetHeader(cells: readonly string[]): boolean {
  const keys = cells.map(headingKey);
  const has = (role: Role) => columnsOf(role, keys).length > 0;
  return has("contig") && (has("position") || has("start"));
}
