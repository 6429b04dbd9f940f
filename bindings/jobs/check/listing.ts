// The list of products, with where each primer mismatches.
import type { Reference } from "../../genome/reference.js";
import type { Kernel } from "../../kernel/runtime/kernel.js";
import type { CheckResult, Product } from "../../model/check.js";
import type { Settings } from "../../model/settings.js";
import type { Tally } from "../../pcr/tally.js";
import { fitsOf } from "./mismatches.js";
import type { Assay } from "./result.js";
import type { Site } from "./sightings.js";

type Counted = [reference: Reference, tally: Tally];

async function addMismatches(
  kernel: Kernel,
  products: Product[],
  [reference, { listed }]: Counted,
  { experiment }: Assay,
): Promise<void> {
  const { primers, circular } = experiment;
  const sites: Site[] = [];
  // Many products share a site, and those that do lie near each other in the list.
  let known = new Map<string, number>();
  const siteOf = (contig: string, start: number, primer: number, minus: boolean): number => {
    if (contig !== sites.at(-1)?.contig) known = new Map();
    const key = `${start} ${primer} ${minus}`;
    if (!known.has(key))
      known.set(key, sites.push({ contig, start, end: start + primers[primer].length, primer, minus }) - 1);
    return known.get(key) as number;
  };
  const lefts = new Uint32Array(listed.length);
  const rights = new Uint32Array(listed.length);
  for (const [at, { contig, start, end, left, right }] of listed.entries()) {
    lefts[at] = siteOf(contig, start, left, false);
    rights[at] = siteOf(contig, end - primers[right].length, right, true);
  }
  const fits = await fitsOf(kernel, reference, primers, sites, circular);
  for (const [at, product] of products.entries()) {
    product.mismatchPositions = { left: fits[lefts[at]].mismatches, right: fits[rights[at]].mismatches };
  }
}

export async function listProducts(
  kernel: Kernel,
  assay: Assay,
  reference: Counted,
  background: Counted | undefined,
  { mismatches, anchor, tmDrop }: Settings,
): Promise<Pick<CheckResult, "products" | "contigs">> {
  const list = async (counted: Counted): Promise<Product[]> => {
    const products = assay.products(counted[1], counted === background);
    if (products.length > 0 && (mismatches > 0 || (anchor ?? tmDrop) !== undefined))
      await addMismatches(kernel, products, counted, assay);
    return products;
  };
  const own = await list(reference);
  const used = new Set(own.map(({ contig }) => contig));
  const contigs = (await reference[0].contigs(kernel)).filter(({ name }) => used.has(name));
  return {
    products: background ? own.concat(await list(background)) : own,
    contigs: contigs.map(({ name, length }) => ({ name, length })),
  };
}
