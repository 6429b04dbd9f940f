// G-POT beside the native baseline, as whole processes on the same files. Their primers must be the same.
import { deepStrictEqual } from "node:assert";
import { copyFileSync } from "node:fs";
import { asBed, buildNative, unpackedFasta } from "../lib/baseline.mjs";
import { duration, HARDWARE, markdownTable, rounded, times, writeSection } from "../lib/doc-section.mjs";
import { dataFile } from "../lib/public-data.mjs";
import { randomTargetFiles } from "../lib/random-targets.mjs";
import { designCommand, medianRun, run, scratchFolder, sideBySide } from "../lib/side-by-side.mjs";

const LIBRARY = new URL("../../dist/index.js", import.meta.url);

export const gPotCommand = (input, k, ...flags) =>
  designCommand(input, "--algorithm", "g-pot", "--no-filters", "-k", k, ...flags);

/** Returns how many primers they agree on. */
function agree(native, ...ours) {
  const expected = native.output.toString().trim().split("\n");
  for (const { output } of ours) {
    deepStrictEqual(
      JSON.parse(output).primers.map(({ sequence }) => sequence),
      expected,
    );
  }
  return expected.length;
}

const time = ({ seconds }) => duration(1000 * seconds);

export function random() {
  const folder = scratchFolder();
  const gpot = buildNative(folder, "gpot");
  const input = randomTargetFiles(folder, 100_000);
  const rows = [8, 10, 12].map((k) => {
    const ours = (length) =>
      Array.from({ length }, () => [2, 1].map((threads) => run(gPotCommand(input, k, "--threads", threads))));
    const before = ours(4);
    const native = run([gpot, input.reference, input.targets, k, 1000]);
    const rounds = [...before, ...ours(5)];
    const [two, one] = [0, 1].map((at) => medianRun(rounds.map((round) => round[at])));
    return [
      ...[k, rounded(agree(native, two, one)), time(native), time(two), `**${times(native.seconds / two.seconds)}**`],
      ...[time(one), times(one.seconds / two.seconds, 2)],
      `${rounded(two.megabytes)} of ${rounded(native.megabytes)} MB, ${rounded((100 * two.megabytes) / native.megabytes)}%`,
    ];
  });
  const header = ["k", "Primers", "Baseline", "Two threads", "Faster", "One thread", "Two over one", "Peak memory"];
  writeSection("performance.md", "random", [
    `100,000 random targets, on ${HARDWARE}:`,
    markdownTable([header, ...rows]),
  ]);
}

export function real() {
  const folder = scratchFolder();
  const gpot = buildNative(folder, "gpot");
  const reference = unpackedFasta(folder, dataFile("human/chr20.fa.gz"));
  copyFileSync(dataFile("human/chr20.fa.gz.fai"), `${reference}.fai`);
  const rows = ["dense.vcf.gz", "spread.vcf"].flatMap((name) => {
    const targets = dataFile(`human/${name}`);
    const bed = asBed(folder, targets);
    return [10, 12].map((k) => {
      const [native, ours] = sideBySide([[gpot, reference, bed, k, 1000], gPotCommand({ reference, targets }, k)], 7);
      return [
        name,
        k,
        rounded(agree(native, ours)),
        time(native),
        time(ours),
        `**${times(native.seconds / ours.seconds)}**`,
      ];
    });
  });
  const panel = gPotCommand({ reference, targets: dataFile("human/panel-100.bed") }, 12);
  const [start, small] = sideBySide(
    [[process.execPath, "--input-type=module", "-e", `import "${LIBRARY}"`], panel],
    41,
  );
  writeSection("performance.md", "real", [
    `Human chromosome 20, on ${HARDWARE}:`,
    markdownTable([["Targets", "k", "Primers", "Baseline", "primercover", "Faster"], ...rows]),
    `A panel of 100 SNPs at k = 12 takes ${time(small)}: ${times(small.seconds / start.seconds, 2)} the ` +
      `${time(start)} of starting Node and importing the library.`,
  ]);
}
