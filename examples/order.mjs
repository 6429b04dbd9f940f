// From a VCF to an order sheet and a report: node order.mjs reference.fa snps.vcf
import { writeFile } from "node:fs/promises";
import { design, resultFiles } from "primercover/node";

const [reference, targets] = process.argv.slice(2);
const result = await design({ reference, targets }, { tm: 60, minAmplicon: 100, maxAmplicon: 300 });
const files = await resultFiles(result, { reference, targets });
for (const name of ["order.csv", "report.html"]) await writeFile(name, files[name]);

const { primerCount, covered, offTarget, extensibleDimers } = result.summary;
console.log({ primerCount, covered, offTarget, extensibleDimers });
