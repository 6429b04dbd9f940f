// Rewrites the tables of options in docs/reference.md, or in the file that is named, from the code's own tables.
// Usage: node scripts/write-options.mjs [PAGE]
import { readFileSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";
import { formatted } from "./markdown.mjs";

const MODULES = ["model/option-table", "model/support", "model/check", "model/text", "jobs/cover/options"];
const UNITS = { CELSIUS: "°C", SECONDS: "s", PERCENT: "%", KCAL: "kcal/mol", mM: "mM", nM: "nM", MB: "MB" };
/** A limit this high only keeps a number within its type. */
const UNLIMITED = 1e9;

/** Node 20 cannot import TypeScript. */
function importSource() {
  const contents = MODULES.map((path) => `export * from "./${path}.ts";`).join("\n");
  const stdin = { contents, resolveDir: fileURLToPath(new URL("../bindings", import.meta.url)) };
  const [{ text }] = buildSync({ stdin, bundle: true, format: "esm", write: false }).outputFiles;
  return import(`data:text/javascript,${encodeURIComponent(text)}`);
}

const { ALGORITHMS_OF, CHECK_OPTIONS, CONFLICTS, COVER_OPTIONS, appliesTo, flagOf, formatCount, optionRows } =
  await importSource();

const code = (text) => `\`${text}\``;
const flags = (names) => names.map((name) => code(flagOf(name))).join(", ");

function table(headings, rows) {
  const line = (cells) => `| ${cells.join(" | ")} |`.replace(/ +/g, " ");
  return [headings, headings.map(() => "---"), ...rows].map(line).join("\n");
}

function flagCell({ name, short, default: fallback }) {
  const long = code(fallback === true ? flagOf(name).replace("--", "--no-") : flagOf(name));
  return short ? `${code(`-${short}`)}, ${long}` : long;
}

function valuesCell({ min, max, value = "", choices }) {
  if (choices) return choices.map(code).join(", ");
  if (min === undefined) return value;
  const range = max >= UNLIMITED ? `≥${min}` : [min, max].map(formatCount).join(min < 0 ? " to " : "–");
  return `${range} ${UNITS[value] ?? ""}`;
}

function cells(row) {
  const fallback = row.type === "switch" ? "" : (row.filterDefault ?? row.default ?? "");
  return [flagCell(row), valuesCell(row), fallback, row.help];
}

const HEADINGS = ["Flag", "Values", "Default", "Meaning"];

function optionsTable() {
  const rows = optionRows().flatMap((row, at, all) => [
    ...(row.group === all[at - 1]?.group ? [] : [[`**${row.group}**`, "", "", "", ""]]),
    [...cells(row), ["check", "cover"].filter((command) => appliesTo(row, command)).join(", ")],
  ]);
  const own = Object.entries({ check: CHECK_OPTIONS, cover: COVER_OPTIONS }).flatMap(([command, extra]) => [
    [`**Only in ${command}**`, "", "", "", ""],
    ...extra.map((row) => [...cells(row), ""]),
  ]);
  return table([...HEADINGS, "Also in"], [...rows, ...own]);
}

/** The first of each pair, with the seconds that it comes with. */
function grouped(pairs) {
  const groups = new Map();
  for (const [key, value] of pairs) groups.set(key, [...(groups.get(key) ?? []), value]);
  return [...groups];
}

function combiningTable() {
  const needs = Object.entries(ALGORITHMS_OF.design).map(([name, them]) => [them.map(code).join(", "), name]);
  return table(
    ["Flags", "Rule"],
    [
      ...grouped(needs).map(([algorithms, names]) => [flags(names), `only with ${algorithms}`]),
      ...grouped(CONFLICTS).map(([name, others]) => [flags([name]), `not with ${flags(others)}`]),
    ],
  );
}

const path = process.argv[2] ?? new URL("../docs/reference.md", import.meta.url);
let page = readFileSync(path, "utf8");
for (const [name, text] of Object.entries({ options: optionsTable(), combining: combiningTable() })) {
  const section = new RegExp(`<!-- ${name} -->.*<!-- /${name} -->`, "s");
  if (!section.test(page)) throw new Error(`${path} has no section <!-- ${name} -->`);
  page = page.replace(section, () => `<!-- ${name} -->\n\n${text}\n\n<!-- /${name} -->`);
}
writeFileSync(path, formatted(page));
