import { describe, expect, test } from "vitest";
import { reverseComplement } from "../../support/dna.js";
import { refusal } from "../../support/saved-files.js";
import { F, G, H, R, read, tsv, X } from "./primer-cases.js";

describe("primer.bed", () => {
  const ROWS = [
    [10, "s_1_LEFT", "+", F],
    [100, "s_1_RIGHT", "-", R],
    [80, "s_2_LEFT", "+", G],
    [200, "s_2_RIGHT", "-", H],
  ];
  const bed = (cells) =>
    tsv(
      ...ROWS.map(([start, name, strand, bases], at) => [
        "c",
        start,
        start + bases.length,
        ...cells(name, 1 + (at >> 1), strand, bases, at),
      ]),
    );
  const lookUp = async (regions) =>
    regions.map(({ start, end }) => {
      const [, , strand, bases] = ROWS.find((row) => row[0] === start && row[3].length === end - start) ?? [];
      return strand === "-" ? reverseComplement(bases) : bases;
    });

  test.each(
    Object.entries({
      "scheme.bed": bed((name, pool) => [name, `nCoV-2019_${pool}`]),
      "scheme.bed with the ends of right primers swapped": bed((name, pool) => [name, pool]).replace(
        /(\d+)\t(\d+)(?=\t\w+RIGHT)/g,
        "$2\t$1",
      ),
      "version 1": bed((name, pool, strand) => [`${name}_alt1`, pool, strand]),
      "version 2": bed((name, pool, strand, bases) => [name, pool, strand, bases]),
      "version 3, with a probe": `# artic-bed-version v3.0\n# a=b\n${bed((name, pool, strand, bases) => [`${name}_1`, pool, strand, bases, "pw=1.4;gc=0.3"])}c\t40\t63\ts_1_PROBE_1\t1\t+\t${X}\n`,
      "positions as a spreadsheet saves them": bed((name, pool, strand) => [name, `${pool}.0`, strand]).replace(
        /^c\t\d+/gm,
        "$&.0",
      ),
      "spoilt positions that are not needed": bed((name, pool, strand, bases) => [name, pool, strand, bases]).replace(
        "c\t10",
        "c\tNaN",
      ),
      "pools from 0": bed((name, pool, strand) => [name, pool - 1, strand]),
      "a track line and spaces":
        `track name=x\n${bed((_, pool, strand, bases, at) => [`p${at}`, pool, strand, bases])}`.replaceAll("\t", "  "),
      "a header": `chrom\tstart\tend\tname\tpool\tstrand\tsequence\n${bed((name, pool, strand, bases) => [name, pool, strand, bases])}`,
      "a header and no sequences": `chrom\tstart\tend\tname\tpool\tstrand\n${bed((name, pool, strand) => [name, pool, strand])}`,
    }),
  )("%s", async (_, content) => {
    expect(await read(content, {}, lookUp)).toMatchObject({ shown: "F@1 R@1 G@2 H@2", warnings: [] });
  });

  test.each([
    ["iVar's constant", () => 60, 0],
    ["varVAMP's penalty", (at) => 1.5 + at, 1],
    ["one for each primer", (at) => 58 + at, 1],
  ])("a score is no pool: %s", async (_, score, warnings) => {
    const found = await read(
      bed((name, _pool, strand, _bases, at) => [name, score(at), strand]),
      {},
      lookUp,
    );
    expect([found.shown, found.warnings.length]).toEqual(["F R G H", warnings]);
  });

  test.each([
    ["c\t10\t30\ts_1_LEFT\t1\t-\n", /line 1: .*name contradicts its strand/],
    ["c\t10\t11\trs1\t0\t+\n", /are these targets or amplicons/],
    ["c\t11\t31\ts_1_LEFT\t1\t+\n", /is not in the reference/],
    ["c\t10\t30\ts_1_LEFT\t1\t+\nc\tten\n", /line 2: .*lacks the start/],
    ["c\t10\t30\ts_1_LEFT\t1\t+\tACGTXACGTACG\n", /holds "X"/],
  ])("%j is refused", async (content, message) => expect(await refusal(read(content, {}, lookUp))).toMatch(message));
});
