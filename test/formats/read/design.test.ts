import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { readDesign } from "../../../bindings/formats/read/design.js";
import { readPrimers } from "../../../bindings/formats/read/primers.js";
import { Job } from "../../../bindings/model/job.js";
import { resolveOptions } from "../../../bindings/model/options.js";
import { bytes, refusal, utf16 } from "../../support/saved-files.js";

// Written by release 0.1.0. Every later release must read it, so it is never made again.
const TEXT = readFileSync(new URL("../../fixtures/design-v1.json", import.meta.url), "utf8");
const STORED = JSON.parse(TEXT);

function changed(change) {
  const design = JSON.parse(TEXT);
  change(design);
  return bytes(JSON.stringify(design));
}

test("a design of format version 1 is read, however it was saved", async () => {
  for (const file of [bytes(TEXT), bytes(`\ufeff${TEXT}`), utf16(TEXT), gzipSync(TEXT), new Blob([TEXT])]) {
    expect(await readDesign(file)).toEqual(STORED);
  }
  expect(resolveOptions(STORED.settings, "design")).toMatchObject(STORED.settings);
  const primers = STORED.primers.map(({ name, sequence, oligo, pools }) => ({ name, sequence, oligo, pools }));
  for (const input of [bytes(TEXT), STORED]) expect(await readPrimers(input, "keep", new Job())).toEqual(primers);
  expect(await refusal(readPrimers({ ...STORED, primers: [] }, "keep", new Job()))).toMatch(/keep: .*primerCount/);
});

test("fields that this release does not know are kept", async () => {
  expect(await readDesign(changed((design) => Object.assign(design, { later: 1 })))).toHaveProperty("later", 1);
});

test.each([
  [(design) => Object.assign(design, { formatVersion: 2 }), /format version 2.*upgrade/],
  [(design) => delete design.formatVersion, /no valid formatVersion/],
  [(design) => delete design.checksums, /checksums is missing/],
  [(design) => Object.assign(design.primers[1], { sequence: "<b>" }), /primers\[1\].sequence is not a run of bases/],
  [(design) => Object.assign(design.targets[0], { start: "5" }), /targets\[0\].start is not a whole number/],
  [(design) => Object.assign(design.settings, { magnesium: "n/a" }), /settings.magnesium is not a number from 0/],
  [(design) => design.targets.push(null), /targets\[\d\] is not an object/],
  [(design) => Object.assign(design.targets[0].amplicon, { right: "Q" }), /targets\[0\] uses the primer "Q"/],
  [(design) => Object.assign(design.primers[1], { name: "P1" }), /two primers have the same name/],
  [(design) => Object.assign(design.primers[0], { side: "up" }), /primers\[0\].side is not "left" or "right"/],
  [(design) => Object.assign(design.primers[0], { oligo: "AC" }), /primers\[0\].oligo does not end with its sequence/],
  [(design) => Object.assign(design.summary, { tmRange: [60] }), /summary.tmRange is not two numbers/],
  [(design) => Object.assign(design.targets[0], { concerns: [{ kind: "dimer" }] }), /concerns\[0\].cause is missing/],
  [(design) => Object.assign(design.targets[0], { tileOf: "rpoB" }), /is a tile of "rpoB", which is not among/],
  [(design) => Object.assign(design, { regions: [{ name: "rpoB" }] }), /regions\[0\].contig is missing/],
  [(design) => Object.assign(design, { tradeOff: [{ maxOffTarget: null }] }), /tradeOff\[0\].primerCount is missing/],
  [(design) => design.targets.pop(), /the summary's counts are not those of the targets/],
])("%s is refused", async (change, message) => {
  expect(await refusal(readDesign(changed(change)))).toMatch(new RegExp(`^INVALID_INPUT: design: .*${message.source}`));
});

test.each([
  [bytes(TEXT.slice(0, 300)), /cut off or malformed/],
  [bytes(">chr1\nACGT\n"), /not a design.json/],
  [bytes(""), /empty/],
  ["design.json", /for paths, import primercover\/node/],
])("what is no design is refused (%#)", async (file, message) => {
  expect(await refusal(readDesign(file))).toMatch(new RegExp(`^INVALID_INPUT: .*${message.source}`));
});
