import { readFileSync } from "node:fs";
import { join } from "node:path";
import { design } from "../../dist/index.js";
import { ROOT } from "./environment.js";

export const REFERENCE = join(ROOT, "examples/reference.fa.gz");
export const SNPS = join(ROOT, "examples/snps.vcf");

/** The example's first targets, as a file for Playwright to choose. */
export function firstSnps(count) {
  const lines = readFileSync(SNPS, "utf8").split("\n");
  const text = lines.slice(0, lines.findIndex((line) => !line.startsWith("#")) + count).join("\n");
  return { name: "snps.vcf", mimeType: "text/plain", buffer: Buffer.from(`${text}\n`) };
}

/** What Node makes of the example's reference and these targets. */
export function designInNode({ name, buffer }, options = {}) {
  const reference = new File([readFileSync(REFERENCE)], "reference.fa.gz");
  return design({ reference, targets: new File([buffer], name) }, options);
}
