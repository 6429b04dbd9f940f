// Measures the parts that are named, or all but the long ones, and writes docs/benchmarks.md.
// A part exports `jobs`, functions by name that each return plain data, and `section`, which makes paragraphs from
// the data of those that finished.
//
//   --turns N        N turns of each timed comparison. The usual number is three, or one for the slowest jobs.
//   --only TEXT      Measure only the jobs with this in their name, and keep the part's other results.
//   --resume         Measure only the jobs that have no result yet.
//   --rewrite        Write the page from the raw results, and measure nothing.
//   --limit SECONDS  Stop a process after this long; 1,800 unless given.
//   --quick          Try the scripts on tiny inputs, and write no page.
//   --genome FILE    A human-sized genome made earlier, with its .fai, in place of a new draw.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { availableParallelism, cpus } from "node:os";
import { hashOf } from "./lib/commits.mjs";
import { cached, NAMES, OPTIONS, QUICK } from "./lib/options.mjs";
import { PARTS, USUAL, writeSection } from "./lib/page.mjs";

const MACHINE = `${availableParallelism()} cores of ${cpus()[0].model.trim()}, Node ${process.versions.node}`;

/** How many turns each timed side in a job's data had. */
function turnsIn(data) {
  if (typeof data !== "object" || data === null) return [];
  return Array.isArray(data.seconds) ? [data.seconds.length] : Object.values(data).flatMap(turnsIn);
}

function sectionText(name, part, records) {
  const jobs = Object.keys(part.jobs);
  const done = jobs.filter((job) => records[job]?.data);
  if (!jobs.some((job) => records[job])) return "";
  const distinct = (valuesOf) => [...new Set(done.flatMap((job) => valuesOf(records[job])))].sort();
  const turns = distinct(({ data }) => turnsIn(data)).join(" or ");
  const facts = [`Part \`${name}\``, turns && `${turns} turn${turns === "1" ? "" : "s"}`, ...distinct(({ on }) => on)];
  const missing = jobs.filter((job) => !done.includes(job));
  return [
    ...(done.length > 0 ? part.section(Object.fromEntries(done.map((job) => [job, records[job].data]))) : []),
    missing.map((job) => `- ${job}: **${records[job] ? "failed" : "not measured"}**.`).join("\n"),
    `${facts.filter(Boolean).join("; ")}.`,
  ]
    .filter(Boolean)
    .join("\n\n");
}

async function runPart(name) {
  const part = await import(`./${PARTS[name][0]}/${name}.mjs`);
  const path = cached(`${QUICK ? "quick" : "results"}-${name}.json`);
  const { only = "", resume, rewrite } = OPTIONS;
  if (rewrite && !existsSync(path)) return;
  const records = (only || resume || rewrite) && existsSync(path) ? JSON.parse(readFileSync(path, "utf8")) : {};
  const publish = () => QUICK || writeSection(name, sectionText(name, part, records));
  for (const [job, work] of Object.entries(part.jobs)) {
    if (rewrite || !job.includes(only) || (resume && records[job]?.data)) continue;
    const start = performance.now();
    const record = { on: `commit ${hashOf("HEAD")} on ${MACHINE}` };
    try {
      record.data = await work();
    } catch (error) {
      record.error = error.stack;
      process.exitCode = 1;
    }
    console.error(`${name}: ${job}: ${record.error ?? "done"} (${((performance.now() - start) / 1000).toFixed(0)} s)`);
    records[job] = record;
    writeFileSync(`${path}.part`, JSON.stringify(records, null, 1));
    renameSync(`${path}.part`, path);
    publish();
  }
  publish();
  console.log(`## ${PARTS[name][1]}\n\n${sectionText(name, part, records)}\n`);
}

const unknown = NAMES.find((name) => !Object.hasOwn(PARTS, name));
if (unknown) {
  console.error(`There is no part "${unknown}". The parts are ${Object.keys(PARTS).join(", ")}.`);
  process.exit(2);
}
if (NAMES.length === 1) await runPart(NAMES[0]);
else {
  // Each part has a process of its own: one that has grown is slow to start others, and a crash ends only its part.
  const flags = Object.entries(OPTIONS).map(([name, value]) => (value === true ? `--${name}` : `--${name}=${value}`));
  for (const name of NAMES.length > 0 ? NAMES : OPTIONS.rewrite ? Object.keys(PARTS) : USUAL) {
    const { status } = spawnSync(process.execPath, [process.argv[1], name, ...flags], { stdio: "inherit" });
    if (status !== 0) process.exitCode = 1;
  }
}
