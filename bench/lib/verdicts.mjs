// A table of timed designs, with what each reports of itself.
import { coverage, jobTable, time } from "./format.mjs";

/** Each result has a side called `design`. `more` has further columns, as functions of a result by heading. */
export function designTable(results, more = {}) {
  const header = ["Job", "Covered", "Primers", "Off target", "Dimers", "Time", "MB", ...Object.keys(more)];
  return jobTable(header, results, (result) => {
    const { summary, megabytes } = result.design;
    const counts = [summary.primerCount, summary.offTarget, summary.extensibleDimers];
    return [
      coverage(summary),
      ...counts,
      time(result.design),
      megabytes,
      ...Object.values(more).map((cell) => cell(result)),
    ];
  });
}
