// A reporter that ends a run by saying what was skipped, and how to get what it needs.
const DEBIAN_PACKAGES = {
  script: "bsdutils",
  ipcress: "exonerate",
  oligotm: "primer3",
  ntthal: "primer3",
  primer3_core: "primer3",
};

/** `reason` is as ./environment.ts words it. */
function adviceFor(reason) {
  const [, program] = /^needs (\S+).* on PATH$/.exec(reason) ?? [];
  if (program) return `${program}: install it, on Debian with \`apt install ${DEBIAN_PACKAGES[program] ?? program}\``;
  const [, folder] = /^needs ([^/\s]+).* in the test data folder/.exec(reason) ?? [];
  if (!folder) return reason;
  return `public data in ${folder}: docs/development.md says where it is from; set PRIMERCOVER_DATA to the folder above it`;
}

/** The lines to print, given the reason of each skipped test. */
function describeSkipped(reasons) {
  if (reasons.length === 0) return ["No test was skipped."];
  const counts = new Map();
  for (const advice of reasons.map(adviceFor).sort()) counts.set(advice, (counts.get(advice) ?? 0) + 1);
  return [
    `Skipped tests: ${reasons.length}`,
    ...[...counts].map(([advice, count]) => `${`${count}`.padStart(5)}  ${advice}`),
  ];
}

export default class SkippedReporter {
  onTestRunEnd(modules) {
    const skipped = modules.flatMap((module) => [...module.children.allTests("skipped")]);
    console.log(describeSkipped(skipped.map((test) => test.result().note ?? "not run")).join("\n"));
  }
}
