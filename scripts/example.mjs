// `npm run example`: designs the example both ways, and prints the two verdicts with what each is for.
import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";

const inPackage = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));
const INPUTS = ["-r", inPackage("examples/reference.fa.gz"), "-t", inPackage("examples/snps.vcf")];
const DESIGNS = [
  {
    purpose: "The fewest primers (the default): short and shared, for a protocol that is made for them",
    flags: [],
    out: "results/fewest",
  },
  {
    purpose: "A set to order (--tm 60 --min-amplicon 100 -L 300): for ordinary multiplex PCR",
    flags: ["--tm", "60", "--min-amplicon", "100", "-L", "300"],
    out: "results/to-order",
  },
];
const VERDICT = /^([\d,]+ primers cover .*)\n(.*)$/m;

for (const { purpose, flags, out } of DESIGNS) {
  const words = [inPackage("dist/cli.cjs"), "design", ...INPUTS, ...flags, "--out", out];
  const { status, stderr } = spawnSync(process.execPath, words, { encoding: "utf8" });
  if (status !== 0) {
    console.error(stderr);
    process.exit(status ?? 1);
  }
  const [, answer, judgement] = VERDICT.exec(stderr);
  console.log(`${purpose}.\n  ${answer}\n  ${judgement}\n  Open ${out}/report.html\n`);
}
