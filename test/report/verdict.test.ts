import { expect, test } from "vitest";
import { designSummary } from "../../bindings/cli/summary.js";
import { resolveOptions } from "../../bindings/model/options.js";
import { missesOffTargetLimit, verdictOf } from "../../bindings/report/verdict.js";
import { madeUpResult } from "./made-up.js";

function resultWith(options, summary, melting = [59, 61.5]) {
  const result = madeUpResult(4, 6);
  result.settings = resolveOptions(options, "design");
  Object.assign(result.summary, { offTarget: 0, extensibleDimers: 0 }, summary);
  for (const [at, primer] of result.primers.entries()) primer.tm = melting[at % 2];
  return result;
}

const findings = (...given) => verdictOf(resultWith(...given)).findings;

test("a clean set gets no advice", () => {
  const verdict = verdictOf(resultWith({ tm: 60 }));
  expect(verdict.clean).toBe(true);
  expect(verdict.findings.map(({ figure }) => figure)).toEqual(["0", "59.0–61.5 °C", "0", "1 primer"]);
  expect(verdict.findings.filter(({ advice }) => advice)).toEqual([]);
});

test("each fault is named, with the flag that would help", () => {
  const verdict = verdictOf(resultWith({}, { offTarget: 1049, backgroundProducts: 9, extensibleDimers: 3 }, [24, 48]));
  expect(verdict.judgement).toBe("Before you order, weigh the off-target products, the range of Tm and the dimers.");
  expect(verdict.findings[0].meaning).toContain("1,040 in the reference and 9 in the background");
  const flags = verdict.findings.map(({ advice }) => advice?.match(/--[a-z-]+/)[0]);
  expect(flags).toEqual(["--max-off-target", "--tm", "--avoid-dimers", undefined]);
  expect(findings({ algorithm: "g-pot" }, { offTarget: 1 })[0].advice).toContain("--algorithm auto");
});

test.each([null, undefined])("a count of %s is said not to have been made, and the set is not called clean", (none) => {
  const verdict = verdictOf(resultWith({ filters: false }, { offTarget: none, extensibleDimers: none }));
  expect(verdict).toMatchObject({ clean: false, judgement: "The off-target products and dimers were not counted." });
  expect([0, 2].map((at) => verdict.findings[at].figure)).toEqual(["not counted", "not counted"]);
});

test("finding no product in flanks counts only beside a background", () => {
  const alone = verdictOf(resultWith({ tm: 60 }, { fromFlanks: true }));
  expect([alone.clean, alone.findings[0].advice]).toEqual([false, "give the genome as --background"]);
  expect(verdictOf(resultWith({ tm: 60 }, { fromFlanks: true, backgroundProducts: 0 })).clean).toBe(true);
  expect(findings({}, { fromFlanks: true, offTarget: 3 })[0].meaning).toContain("in the flanks alone");
});

test("an uncovered target keeps a set from being called clean", () => {
  expect(verdictOf(resultWith({ tm: 60 }, { uncovered: 2 })).judgement).toContain("2 uncovered targets");
});

test.each([
  [{}, [58, 63], "good"],
  [{}, [58, 63.1], "caution"],
  [{}, [34, 37], "caution"],
  [{ tm: 35 }, [34, 37], "good"],
])("with %o a range of Tm of %o is %s", (options, melting, tone) => {
  expect(findings(options, {}, melting)[1].tone).toBe(tone);
});

test("the bound says what it is optimal for, and what it sets aside", () => {
  expect(findings({}, { optimal: true })[3].meaning).toMatch(/^optimal for the count alone: .*no fewer$/);
  expect(findings({}, {})[3].meaning).not.toContain("optimal");
  expect(findings({ tm: 60, minAmplicon: 100, pools: 2 })[3].meaning).toMatch(
    /setting aside dimers, off-target products, pools and the shortest product$/,
  );
});

test("a limit on off-target products is missed only by exceeding it", () => {
  const misses = (options, offTarget) => missesOffTargetLimit(resultWith(options, { offTarget }));
  expect([5, 6, null].map((count) => misses({ maxOffTarget: 5 }, count))).toEqual([false, true, false]);
  expect([misses({}, 1000), misses({ tm: 60 }, 1)]).toEqual([false, true]);
  expect(findings({ maxOffTarget: 5 }, { offTarget: 6 })[0].advice).toContain("--max-off-target 5 was missed");
});

test("the command lists concerns, relaxed targets, gaps and the trade-off before the verdict", () => {
  const result = resultWith({});
  result.targets[0].concerns = [{ kind: "dimer", cause: "a cause", advice: "some advice" }];
  result.targets[1].relaxed = ["panelVariant"];
  const gaps = [{ start: 150, end: 160 }];
  result.regions = [{ name: "exon", contig: "chr1", start: 100, end: 200, amplicons: 2, coveredBases: 90, gaps }];
  result.tradeOff = [{ maxOffTarget: 30, primerCount: 8, covered: 4, offTarget: 27, extensibleDimers: 1 }];
  const text = designSummary(result).join("\n");
  expect(text).toMatch(
    /^6 primers cover all 4 targets\.\nBefore you order, weigh 1 gap and 2 flagged targets\.(\n .*)+$(?!\n)/m,
  );
  expect(text).toContain("2 targets covered, but flagged:\n  rs1: a cause\n    some advice\n  rs2: ");
  expect(text).toContain("another variant of the panel");
  expect(text).toContain("hold 90 of 100 bases.\nwarning: 1 gap in the tiling:\n  exon: chr1:151-160");
  expect(text).toMatch(/ 8 +4 +27 +1 {2}--max-off-target 30$/m);
});

test.each([
  [{ tm: 60 }, "sites that melt within 10 °C of a perfect match"],
  [{ tm: 60, anchor: 15 }, "sites that match a primer's last 15 bases exactly"],
  [{ mismatches: 2 }, "sites that match a primer with at most 2 mismatches"],
])("with %o, both the count and the praise name the rule", (options, rule) => {
  const { judgement, findings } = verdictOf(resultWith(options));
  expect(judgement).toContain(rule);
  expect(findings[0].meaning).toContain(rule);
});

test("strong sites that escape the rule in force keep a set from being called clean, and weak ones do not", () => {
  const within = (options, counts) => verdictOf(resultWith(options, { offTargetWithin: counts }));
  const escaped = within({ tm: 60, anchor: 15 }, { 0: 0, 5: 6, 10: 44, 15: 166 });
  expect(escaped.clean).toBe(false);
  expect(escaped.findings[1]).toMatchObject({
    figure: "0 / 6 / 44 / 166",
    advice: expect.stringContaining("--tm-drop 10"),
  });
  expect(within({ tm: 60 }, { 0: 0, 5: 0, 10: 0, 15: 15 }).clean).toBe(true);
});

test("the strongest dimer is named", () => {
  const result = resultWith({ tm: 60 }, { extensibleDimers: 2 });
  result.dimers = [
    { a: "P1", b: "P2", deltaG: -6.5 },
    { a: "P3", b: "P3", deltaG: -9.12 },
  ];
  expect(verdictOf(result).findings[2].meaning).toContain("the strongest is P3 with itself, at -9.1 kcal/mol");
});

test("targets that were left out by choice are told apart from those that are lost, and are no fault", () => {
  const result = resultWith({ tm: 60, maxTargets: 4 }, { uncovered: 1, leftOut: 1 });
  const place = { name: "spare", contig: "chr1", start: 9, end: 10 };
  result.targets.push({ ...place, status: "uncovered", reason: "its priority is low", leftOut: true });
  const text = designSummary(result).join("\n");
  expect(verdictOf(result).clean).toBe(true);
  expect(text).toContain("Left out: 1 target (as asked, to keep the best 4)");
  expect(text).toContain("1 target left out:\n  spare: its priority is low");
  expect(text).not.toContain("warning");
});

test("flagged targets are counted by their concerns", () => {
  const result = resultWith({ tm: 60 });
  const concerns = (...kinds) => kinds.map((kind) => ({ kind, cause: "a cause", advice: "some advice" }));
  result.targets[0].concerns = concerns("hairpin", "repeat");
  result.targets[1].concerns = concerns("repeat", "copy");
  expect(verdictOf(result).findings.find(({ label }) => label === "Flagged targets")).toMatchObject({
    figure: "2",
    meaning: "2 in a repeat, 1 with a hairpin, 1 amplified together with a like copy",
  });
});

test("the headline counts only the primers that are used", () => {
  const result = resultWith({ tm: 60 }, { newPrimerCount: 4 });
  for (const primer of result.primers.slice(0, 2)) Object.assign(primer, { kept: true, targets: 0 });
  const lines = designSummary(result);
  expect(lines[0]).toBe("4 primers cover all 4 targets, with 4 to order.");
  expect(lines).toContain("  Not used: 2 kept primers (no target's amplicon needs them)");
});
