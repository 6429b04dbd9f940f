import { resolveOptions } from "../../bindings/model/options.js";
import { randomDna, seededRandom } from "../support/dna.js";

/** Target i is rs(i + 1), with a product of 100 + i % 900 bases from primers i and i + 1, counted round the list. */
export function madeUpResult(targetCount, primerCount) {
  const random = seededRandom(1);
  const primers = Array.from({ length: primerCount }, (_, at) => {
    const scores = { targets: 2, gc: 50, tm: 30 + ((at * 7) % 23), hairpin: 0, selfDimer: -1.5 };
    return { name: `P${at + 1}`, sequence: randomDna(random, 12), ...scores };
  });
  const targets = Array.from({ length: targetCount }, (_, at) => {
    const start = 5000 + 2000 * at;
    const [left, right] = [at, at + 1].map((primer) => primers[primer % primerCount].name);
    const amplicon = { start: start - 40, end: start + 60 + (at % 900), left, right };
    return { name: `rs${at + 1}`, contig: "chr1", start, end: start + 1, status: "covered", amplicon };
  });
  return {
    formatVersion: 1,
    version: "0.1.0",
    checksums: { targets: "0123456789abcdef", sequence: "1".repeat(16), candidates: "2".repeat(16) },
    settings: resolveOptions({}, "design"),
    summary: { primerCount, covered: targetCount, uncovered: 0, lowerBound: primerCount - 5, optimal: false },
    primers,
    targets,
    coverage: primers.map((_, at) => Math.round((targetCount * (at + 1)) / primerCount)),
    method: {},
    warnings: [],
    notes: [],
  };
}
