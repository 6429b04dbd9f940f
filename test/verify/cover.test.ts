import { expect, test } from "vitest";
import { verifyCover } from "../../bindings/verify/cover.js";

const TEMPLATES = [
  { offset: 10, letters: Buffer.from("ttACGGTCAAN") },
  { offset: 0, letters: Buffer.from("CCGACCGAGG") },
  { offset: 0, letters: Buffer.from("AAAAAAAA") },
];

/** One primer, which matches the first template, and the second's other strand but for its 5' base. */
function rightAnswer() {
  const covered = (name, site) => ({ name, status: "covered", site: { primer: "P1", ...site } });
  return {
    settings: { primerLength: 6, degeneracy: 2, mismatches: 1, exactEnd: 2, strand: "both" },
    summary: { primerCount: 1, covered: 2, uncovered: 1, lowerBound: 1 },
    primers: [{ name: "P1", sequence: "ACRGTC" }],
    templates: [
      covered("a", { start: 12, end: 18, strand: "forward", mismatches: 0 }),
      covered("b", { start: 2, end: 8, strand: "reverse", mismatches: 1 }),
      { name: "c", status: "uncovered" },
    ],
    coverage: [2],
  };
}

test("a right answer passes", () => {
  expect(() => verifyCover(rightAnswer(), TEMPLATES)).not.toThrow();
});

test.for([
  ["primers.0", { sequence: "ACRGT" }, "primer P1 has the wrong length"],
  ["primers.0", { sequence: "ACRGTCA" }, "primer P1 has the wrong length"],
  ["primers.0", { sequence: "RCRGTC" }, "primer P1 is too degenerate"],
  ["primers.0", { sequence: "ACXGTC" }, "primer P1 is too degenerate"],
  ["primers.0", { name: "P2" }, "template a: its primer is not in the set"],
  ["primers.0", { sequence: "ACRGAC" }, "template a: its site has a mismatch at the 3' end"],
  ["primers.0", { sequence: "ACRATC" }, "template a: its mismatches are miscounted"],
  ["templates.0.site", { end: 19 }, "template a: its site is not as long as its primer"],
  ["templates.0.site", { start: 9, end: 15 }, "template a: its site leaves the window"],
  ["templates.0.site", { start: 16, end: 22 }, "template a: its site leaves the window"],
  ["templates.0.site", { start: 15, end: 21, strand: "reverse" }, "template a: its site holds an unknown base"],
  ["templates.1.site", { strand: "forward" }, "template b: its site has a mismatch at the 3' end"],
  ["templates.1.site", { mismatches: 0 }, "template b: its mismatches are miscounted"],
  ["settings", { strand: "forward" }, "template b: its site is on the wrong strand"],
  ["settings", { mismatches: 0 }, "template b: its site has too many mismatches"],
  ["summary", { primerCount: 2 }, "the summary does not add up"],
  ["summary", { covered: 3 }, "the summary does not add up"],
  ["summary", { uncovered: 0 }, "the summary does not add up"],
  ["coverage", [3], "the summary does not add up"],
  ["summary", { lowerBound: 2 }, "the lower bound is above the number of primers"],
])("%s with %j is rejected: %s", ([path, change, fault]) => {
  const result = rightAnswer();
  Object.assign(
    path.split(".").reduce((part, key) => part[key], result),
    change,
  );
  expect(() => verifyCover(result, TEMPLATES)).toThrow(
    expect.objectContaining({ code: "INTERNAL", message: expect.stringContaining(fault) }),
  );
});
