import { expect, test } from "vitest";
import { drawDuplex } from "../../bindings/report/duplex.js";
import { Neighbours } from "../../bindings/report/neighbours.js";
import { seededRandom } from "../support/dna.js";

test("a dimer is drawn with its overhangs, a mismatch and a bulge", () => {
  const pairs = [2, 3, 5, 6, 8, 9].map((i, at) => [i, [7, 6, 4, 3, 2, 1][at]]);
  expect(drawDuplex("TTGCACGTGC", "AGCCGAGCAAAA", pairs)).toEqual([
    "  5′ TTGCACGTGC 3′",
    "       || || ||",
    "3′ AAAACGAGC-CGA 5′",
  ]);
});

test("the variants near a place are those that a search of all targets finds", () => {
  const random = seededRandom(2);
  const below = (limit) => Math.floor(random() * limit);
  const rows = Array.from({ length: 300 }, (_, at) => ({
    name: `t${at}`,
    contig: below(3),
    start: below(2000),
    span: 1 + below(2) * below(70),
  }));
  const columns = (some) => Object.fromEntries(Object.keys(rows[0]).map((key) => [key, some.map((row) => row[key])]));
  const neighbours = new Neighbours([columns(rows.slice(0, 200)), columns(rows.slice(200))]);
  for (const [own, { contig, start }] of rows.slice(0, 200).entries()) {
    const [from, to] = [start - 100, start + 100];
    const near = rows.filter(
      (row, at) =>
        at !== own && row.contig === contig && row.span <= 50 && row.start < to && row.start + row.span > from,
    );
    const namesOf = (some) => some.map(({ name }) => name).sort();
    expect(namesOf(neighbours.within(contig, from, to, own))).toEqual(namesOf(near));
  }
});
