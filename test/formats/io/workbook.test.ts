import { strFromU8, strToU8, unzipSync, zipSync } from "fflate";
import { expect, test } from "vitest";
import { readTargets } from "../../../bindings/formats/read/targets.js";
import { Job } from "../../../bindings/model/job.js";
import { listed, workbook } from "../../support/saved-files.js";

const sheet = (position) => [
  ["chr", "pos"],
  [7, position],
];
const rows = async (file, job = new Job()) => listed(await readTargets(file, "targets", {}, job));

function edited(file, part, edit) {
  const parts = unzipSync(file);
  return zipSync({ ...parts, [part]: strToU8(edit(strFromU8(parts[part]))) });
}

test.each(['state="hidden"', "state='veryHidden'"])("a sheet with %s is not the data", async (state) => {
  const both = workbook({ Old: sheet(5), New: sheet(9) });
  const job = new Job();
  const file = edited(both, "xl/workbook.xml", (xml) => xml.replace('name="Old"', `${state} name="Old"`));
  expect(await rows(file, job)).toEqual(["7 8 9"]);
  expect([job.warnings, job.notes[0]]).toEqual([[], expect.stringMatching(/hidden.*"Old"/)]);
});

test.each([
  ["cells lack addresses", (xml) => xml.replace(/<c r="\w+"/g, "<c")],
  ["rows and cells lack addresses", (xml) => xml.replace(/ r="\w+"/g, "")],
  ["only some have addresses", (xml) => xml.replace(/ r="(B\d|\d)"/g, "").replace(/(r="[A-Z])2"/g, '$15"')],
  ["an empty cell holds a place", (xml) => xml.replace(/ r="\w+"/g, "").replaceAll("<row>", '<row><c s="0"/>')],
  ["the last row has a format", (xml) => xml.replace("</sheetData>", '<row r="1048576" s="0" ht="9"/>$&')],
  [
    "the last cell has a format",
    (xml) => xml.replace("</sheetData>", '<row r="1048576"><c r="XFD1048576"></c></row>$&'),
  ],
])("a sheet is read where %s", async (_, edit) => {
  const wide = sheet(9).map((cells) => [...cells, ...Array(20).fill("x")]);
  expect(await rows(edited(workbook({ A: wide }), "xl/worksheets/sheet0.xml", edit))).toEqual(["7 8 9"]);
});

test.each(["chartsheet", "dialogsheet"])("a %s does not keep the table from being read", async (kind) => {
  const both = workbook({ Chart: [], Data: sheet(9) });
  const file = edited(both, "xl/_rels/workbook.xml.rels", (xml) => xml.replace('/worksheet"', `/${kind}"`));
  expect(await rows(file)).toEqual(["7 8 9"]);
});

test.each(['hidden="1"', "hidden='true'"])("a row with %s is read, and a note says so", async (hidden) => {
  const job = new Job();
  const file = workbook({ Remarks: [["none"]], Data: [...sheet(9), [7, 20]] });
  const filtered = edited(file, "xl/worksheets/sheet1.xml", (xml) => xml.replace('<row r="3"', `<row ${hidden} r="3"`));
  expect(await rows(filtered, job)).toEqual(["7 8 9", "7 19 20"]);
  expect(job.notes.join()).toContain("1 hidden row, from row 3 on");
});
