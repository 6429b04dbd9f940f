import { expect, test } from "vitest";
import { jobFolder, shell } from "../support/command.js";
import { CLI } from "../support/environment.js";

/** A job for which HiGHS needs far more than it gets, a page being 64 kB. */
function withPages(pages, algorithm) {
  const job = "--reference ref.fa --targets snps.bed -k 9 -L 400 --no-filters --max-memory 16 --threads 1";
  const node = `"${process.execPath}" --wasm-max-mem-pages=${pages}`;
  return shell(jobFolder(60), `${node} "${CLI}" design ${job} --algorithm ${algorithm} --json`);
}

// It throws or aborts, according to which allocation fails.
test.for([270, 330])("when HiGHS runs out of %i pages, exact delivers its set with a warning", async (pages) => {
  const { code, stdout } = await withPages(pages, "exact");
  expect(code).toBe(0);
  const { summary, warnings } = JSON.parse(stdout);
  expect(summary).toMatchObject({ covered: 60, optimal: false });
  expect(summary.lowerBound).toBeLessThan(summary.primerCount);
  expect(warnings).toEqual([expect.stringMatching(/^HiGHS ran out of memory\. This is the best set/)]);
});

test("lp-rounding has no set by then, and is refused", async () => {
  expect(await withPages(270, "lp-rounding")).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("HiGHS ran out of memory"),
  });
});
