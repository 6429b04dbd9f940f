// What the shape of rows shows of their format. It stands apart from the readers that load only when needed.

/** ANNOVAR's and VEP's input look like BED, but a REF follows the end, and its length shows that they count from 1. */
export function annotatedKind([, start, end, alleles = "", alt = ""]: readonly string[]):
  | "annovar"
  | "vep"
  | undefined {
  const span = Number(end) - Number(start) + 1;
  const [ref, ...others] = alleles.split("/", 100);
  const isAllele = (allele: string) => /^(?:[ACGTN]+|-)$/i.test(allele);
  if (!isAllele(ref)) return undefined;
  if (others.length > 0) return others.every(isAllele) && span === (ref === "-" ? 0 : ref.length) ? "vep" : undefined;
  return isAllele(alt) && ref + alt !== "--" && span === ref.length ? "annovar" : undefined;
}

/** The nine columns of GFF3 or GTF, of which the last may be absent. */
export function featureColumns(text: string): string[] {
  if (text.includes("\t")) return text.split("\t", 9);
  return /^(\S+) +(\S+) +(\S+) +(\S+) +(\S+) +(\S+) +(\S+) +(\S+) *(.*)$/.exec(text)?.slice(1) ?? [];
}

export function isFeatureLine(text: string): boolean {
  const [, , type, start, end, , strand, phase] = featureColumns(text).map((cell) => cell.trim());
  const placed = /^\d[\d,.]*$/.test(start) && /^\d[\d,.]*$/.test(end);
  return placed && !/^\d+$/.test(type) && /^[-+.?]$/.test(strand) && /^[012.]$/.test(phase);
}

export function pointsWarning(points: number, rows: number): string {
  return (
    `${points} of ${rows} rows start where they end, which in BED is no base at all. Each was read as the base of that ` +
    "number, counted from 1. Any others count from 0; if they too count from 1, take 1 from every start"
  );
}

/** Where points outnumber the other rows this far, they are no insertions but single bases counted from 1. */
export function mostlyPoints(points: number, rows: number): boolean {
  return points === rows || (points >= 3 && points > 2 * (rows - points));
}
