// Listed sites beside those that are read off the strings.
import { expect, test } from "vitest";
import { listAllSites, listSitesOf, scopeOf } from "../../../bindings/kernel/search/sites.js";
import { sequenceOf, wordOf } from "../../../bindings/model/dna.js";
import { resolveOptions } from "../../../bindings/model/options.js";
import { prepare } from "../../../bindings/problem/prepare.js";
import { candidatesOf, covers, reaches } from "../../oracles/cover.js";
import { withKernel } from "../../support/kernel.js";
import { forAwkwardProblems } from "../../support/problems.js";

/** For each flank, each primer's nearest site, if that is nearer than the kept primers leave an uncovered target. */
function liveSites(loci, kept) {
  return loci.flatMap((locus) =>
    locus.flanks.map((sites, side) =>
      sites
        .filter(({ primer }, at) => sites.findIndex((site) => site.primer === primer) === at)
        .filter(({ reach }) => !covers(locus, kept) && reach < reaches(locus, kept)[side]),
    ),
  );
}

function rowsOf({ table, words }, k) {
  return Array.from(table.start, (_, flank) =>
    Array.from(table.candidate.subarray(table.first[flank], table.first[flank + 1]), (candidate, at) => ({
      reach: table.reach[table.first[flank] + at],
      primer: sequenceOf(words[candidate], k),
    })),
  );
}

const only = (rows, passes) => rows.map((sites) => sites.filter(passes));

test("all sites, those of shared primers and those of given primers are listed as the strings have them", async () => {
  let [dropped, refused] = [0, 0];
  await forAwkwardProblems(100, ({ input, options, loci }) =>
    withKernel(async (kernel) => {
      const k = options.primerLength;
      const primers = candidatesOf(loci);
      const [kept, given] = [primers.filter((_, at) => at % 40 === 7), primers.filter((_, at) => at % 5 === 0)];
      const { problem } = await prepare(kernel, input, {}, resolveOptions(options, "design"));
      const scope = await scopeOf({ ...problem, kept });
      const expected = liveSites(loci, kept);
      expect(rowsOf(await listAllSites(scope, false), k)).toEqual(expected);

      const reduced = rowsOf(await listAllSites(scope, true, given.map(wordOf)), k);
      const listed = new Set(reduced.flat().map(({ primer }) => primer));
      expect(reduced).toEqual(only(expected, ({ primer }) => listed.has(primer)));
      const all = expected.flat().map(({ primer }) => primer);
      const matters = ({ primer }, at) =>
        at === 0 || given.includes(primer) || all.indexOf(primer) !== all.lastIndexOf(primer);
      expect(only(expected, (site, at) => matters(site, at) && !listed.has(site.primer)).flat()).toEqual([]);
      dropped += all.length - reduced.flat().length;

      const wanted = only(expected, ({ primer }) => given.includes(primer));
      const [words, enough] = [BigUint64Array.from(given, wordOf), Math.ceil(wanted.flat().length / 2)];
      expect(rowsOf(await listSitesOf(scope, words, enough), k)).toEqual(wanted);
      if (enough === 0) return;
      expect(await listSitesOf(scope, words, enough - 1)).toBeUndefined();
      refused++;
    }),
  );
  expect(dropped).toBeGreaterThan(1000);
  expect(refused).toBeGreaterThan(50);
});
