import type { Job } from "../model/job.js";
import type { Product, TargetResult } from "../model/result.js";
import { plural } from "../model/text.js";

const sexOf = (contig: string): string | undefined => /^(?:chr)?([XY])$/i.exec(contig)?.[1].toUpperCase();

/** Says what to do where the amplicon of a target on X comes again on Y, or the other way round. */
export function noteSexChromosomes(
  { targets, listed = [] }: { targets: TargetResult[]; listed?: Product[] },
  job: Job,
): void {
  const keyOf = (sex: string | undefined, { left, right, start, end }: Omit<Product, "contig">): string =>
    [sex, left, right, end - start].join();
  const perfect = listed.filter(
    ({ contig, onTarget, background, mismatches }) =>
      sexOf(contig) && !(onTarget || background || mismatches?.left || mismatches?.right),
  );
  const copies = new Set(perfect.map((product) => keyOf(sexOf(product.contig) === "X" ? "Y" : "X", product)));
  if (copies.size === 0) return;
  const doubled = targets.filter(
    (target) => target.status === "covered" && copies.has(keyOf(sexOf(target.contig), target.amplicon)),
  );
  if (doubled.length === 0) return;
  job.notes.push(
    `X and Y give the same product for ${plural(doubled.length, "target")}, such as ${doubled[0].name}. In a pseudo-autosomal ` +
      "region that is one locus and no fault: use a reference in which those regions of Y are N, such as an analysis set.",
  );
}
