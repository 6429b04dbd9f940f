// Primer3's input, as its own records or as the columns of a table: a template, and a target given by start and length.
import { isComment, openTable, type Row } from "../io/table.js";
import { quote, type TextFile } from "../io/text-file.js";
import { headingKey, nameColumn } from "./columns.js";
import type { VisitMarker } from "./flank-table.js";
import { isAside } from "./primer-columns.js";

const FIELDS = {
  name: /^(?:primer)?sequenceid$/,
  template: /^(?:sequence)?template(?:sequence)?$|^sequence$/,
  target: /^(?:sequence)?targets?$/,
  first: /^(?:primer)?firstbaseindex$/,
};
/** Fields that say where primers may lie. Passing over one in silence could put a primer where it was forbidden. */
const LIMITING = /^(?:sequence)?(?:(?:ex|in)cludedregions?|primerpairokregionlist|overlapjunctionlist)$/;

/** Takes one record, as headings and their values. */
type VisitRecord = (keys: readonly string[], values: readonly string[], line: number) => void;

function eachRecord(file: TextFile, visit: VisitRecord): Promise<void> {
  let [fields, top] = [new Map<string, string>(), 0];
  const finish = () => {
    if ([...fields.keys()].some((key) => !key.startsWith("primer") && !key.startsWith("p3"))) {
      visit([...fields.keys()], [...fields.values()], top);
    }
    // Primer3's settings hold from one record to the next.
    [fields, top] = [new Map([...fields].filter(([key]) => FIELDS.first.test(key))), 0];
  };
  const read = file.eachLine((text, line) => {
    const equals = text.indexOf("=");
    if (equals === 0) return finish();
    top ||= line;
    if (equals > 0 && !text.startsWith("#"))
      fields.set(headingKey(text.slice(0, equals)), text.slice(equals + 1).trim());
  });
  return read.then(finish);
}

async function eachRow(file: TextFile, visit: VisitRecord): Promise<boolean> {
  const isHeader = ({ cells }: Row) =>
    [FIELDS.template, FIELDS.target].every((field) => cells.some((cell) => field.test(headingKey(cell))));
  const table = await openTable(file, (head) => head.find(isHeader));
  if (!table) return false;
  const { cells: headings, line: above } = table.layout;
  const keys = headings.map(headingKey);
  await table.each((row) => {
    const { cells, line } = row;
    if (line <= above || isHeader(row) || isAside(row) || (isComment(row) && !/^#\d/.test(cells[0]))) return;
    if (cells.length > keys.length) file.fail('the row has more cells than the header; put "200,1" in quotes', line);
    visit(keys, cells, line);
  });
  return true;
}

/** Gives each template with brackets round its target. Returns false where the file is nothing of the kind. */
export async function readPrimer3Targets(file: TextFile, add: VisitMarker): Promise<boolean> {
  let [assumed, limited] = [false, false];
  const visit: VisitRecord = (keys, values, line) => {
    const [id, template, target, first] = Object.values(FIELDS).map(
      (field) => values[keys.findIndex((key) => field.test(key))] ?? "",
    );
    const bases = template.replace(/\s/g, "");
    const [, start, length] = /^(\d+) ?, ?([1-9]\d*)$/.exec(target) ?? [];
    if (!start) file.fail(`the target ${quote(target)} is not one start and one length, as in 200,1`, line);
    if (!/^-?\d*$/.test(first)) file.fail(`the index of the first base, ${quote(first)}, is no whole number`, line);
    const from = Number(start) - Number(first);
    const to = from + Number(length);
    if (from < 0 || to > bases.length)
      file.fail(`the target ${target} does not lie in its template of ${bases.length} bases`, line);
    assumed ||= first === "";
    limited ||= keys.some((key, at) => LIMITING.test(key) && values[at]);
    const name = id || (values[nameColumn(keys.map((key) => (FIELDS.target.test(key) ? "" : key)))] ?? "");
    add(name, `${bases.slice(0, from)}[${bases.slice(from, to)}]${bases.slice(to)}`, line);
  };
  if (/^(?:PRIMER|SEQUENCE)_[A-Z_]+=/m.test(file.opening)) await eachRecord(file, visit);
  else if (!(await eachRow(file, visit))) return false;
  if (assumed) {
    file.warn(
      "targets were counted from 0, as primer3_core counts; if they count from 1, as on Primer3's web pages, " +
        "add PRIMER_FIRST_BASE_INDEX with the value 1",
    );
  }
  if (limited) file.warn("only templates and targets were read; write N for the bases that no primer may lie on");
  return true;
}
