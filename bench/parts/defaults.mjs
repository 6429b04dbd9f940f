import { release } from "../lib/commits.mjs";
import { count, geometricMean, jobsOf, jobTable, ratio, time } from "../lib/format.mjs";
import { human, random } from "../lib/inputs.mjs";
import { design, inTurns, once, resultOf } from "../lib/processes.mjs";

export const INPUTS = {
  "panel-100": () => human("panel-100"),
  "panel-1000": () => human("panel-1000"),
  "dense.vcf.gz": () => human("dense.vcf.gz"),
  "10,000 random": () => random(10_000),
  "100,000 random": () => random(100_000),
};
const RELEASE_FILTERS = "--no-filters --min-gc 25 --max-gc 75 --max-run 4 --max-dinucleotide-run 4 --max-repeat 10";

/** The default settings of two builds. */
export function beforeAndAfter(input, before, after) {
  return inTurns({ before: design(input, "", before), after: design(input, "", after) });
}

export function comparison(results, old, current) {
  const header = ["Targets", old, current, "Faster", `Primers: ${old}`, current, `MB: ${old}`, current];
  return jobTable(header, results, ({ before, after }) => [
    ...[time(before), time(after), ratio(before, after)],
    ...[before.summary.primerCount, after.summary.primerCount, before.megabytes, after.megabytes],
  ]);
}

function measure(name) {
  const input = INPUTS[name]();
  const sides = beforeAndAfter(input, release());
  const sameCandidates = (side) => resultOf(side).checksums.candidates === resultOf("before").checksums.candidates;
  if (sameCandidates("after")) return { ...sides, same: sides.after.summary, confirmed: true };
  const { summary } = once(design(input, RELEASE_FILTERS));
  return { ...sides, same: summary, confirmed: sameCandidates("ours") };
}

export const jobs = jobsOf(Object.keys(INPUTS), String, measure);

export function section(results) {
  const share = ({ before, same }) => same.primerCount / before.summary.primerCount;
  const header = ["Targets", "Primers", "Over the release's", "Lower bound", "Covered", "Same candidates, by checksum"];
  return [
    "`design` with no options, beside the release. Only our times include the verdict's count of off-target products.",
    comparison(results, "Release", "Now"),
    "The defaults now keep primers off the panel's own variants, which the release did not. " +
      `\`${RELEASE_FILTERS}\` names the release's filters alone:`,
    jobTable(header, results, (result) => [
      ...[result.same.primerCount, share(result).toFixed(3), result.same.lowerBound],
      `${count(result.same.covered)} (release: ${count(result.before.summary.covered)})`,
      result.confirmed ? "yes" : "**no**",
    ]),
    `The geometric mean is ${geometricMean(Object.values(results).map(share)).toFixed(3)} of the release's primers.`,
  ];
}
