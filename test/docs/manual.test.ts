// Holds the manual to the product: its commands, its output, its flags and its links.
import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { folderWith, shell } from "../support/command.js";
import { CLI, ROOT } from "../support/environment.js";

const read = (page) => readFileSync(join(ROOT, page), "utf8");
const PAGES = [
  "README.md",
  "CHANGELOG.md",
  "examples/README.md",
  ...readdirSync(join(ROOT, "docs")).map((name) => `docs/${name}`),
].filter((page) => page.endsWith(".md"));
const FENCED = /^```.*?^```$/gms;

/** Each block of commands, with the lines of the block of output that follows it at once, if one does. */
function stepsOf(page) {
  const blocks = read(page).matchAll(/^```sh\n([^`]*)```\n(?:\n```text\n([^`]*)\n```)?/gm);
  return [...blocks].map(([, script, output]) => ({ script, shown: output?.split("\n") ?? [] }));
}

/** The package is built already, and test/package/ packs and installs it, so of npm only the example is run. */
const PROLOGUE = `set -eu; exec 2>&1
primercover() { $primercover "$@"; }
npm() { [ "$*" != "run example" ] || "${process.execPath}" "${join(ROOT, "scripts/example.mjs")}"; }
`;

/** Which primers a search finds may change with its constants. A zero is a claim, and so must stay. */
function loosely(line) {
  return line.replace(/\d+([.,]\d+)*/g, (number) => (number === "0" ? "0" : "N"));
}

test.each(["README.md", "docs/guide.md"])(
  "the commands of %s run, and print what it shows",
  async (page) => {
    const folder = folderWith();
    symlinkSync(join(ROOT, "examples"), join(folder, "examples"));
    const steps = stepsOf(page);
    expect(steps.filter(({ shown }) => shown.length > 0)).toHaveLength(read(page).match(/^```text$/gm).length);

    // One shell, since later steps use the variables and files of earlier ones.
    const scripts = steps.map(({ script }) => `${script}echo NEXT STEP\n`);
    const { code, stdout } = await shell(folder, PROLOGUE + scripts.join(""));
    expect(code, stdout.slice(-1000)).toBe(0);
    const outputs = stdout.split("NEXT STEP\n");
    for (const [at, { script, shown }] of steps.entries()) {
      const printed = outputs[at].split("\n").map(loosely);
      for (const line of shown) expect(printed, script).toContain(loosely(line));
    }
  },
  180_000,
);

test("the reference's tables are what scripts/write-options.mjs writes", () => {
  const page = read("docs/reference.md");
  const emptied = page.replace(/(<!-- (\w+) -->).*?(<!-- \/\2 -->)/gs, "$1$3");
  expect(emptied).not.toContain("| `--primer-concentration`");
  const copy = join(folderWith({ "reference.md": emptied }), "reference.md");
  execFileSync(process.execPath, [join(ROOT, "scripts/write-options.mjs"), copy]);
  expect(page).toBe(readFileSync(copy, "utf8"));
});

test("the library's page quotes examples/order.mjs whole", () => {
  expect(read("docs/library.md")).toContain(`\`\`\`js\n${read("examples/order.mjs")}\`\`\``);
});

test("the reference has every flag of the command, and the other pages no other", () => {
  const flagsIn = (text) => [...new Set(text.match(/(?<![\w-])--[a-z][a-z-]*/g))];
  const helps = ["design", "check", "cover", "join", "serve"].map((name) =>
    execFileSync(process.execPath, [CLI, name, "--help"]),
  );
  const flags = flagsIn(helps.join("\n")).filter((flag) => flag !== "--help");
  const listed = flagsIn(read("docs/reference.md"));
  expect(flags.filter((flag) => !listed.includes(flag))).toEqual([]);
  const others = ["README.md", "CHANGELOG.md", "docs/guide.md", "docs/methods.md"].map(read).join("\n");
  expect(flagsIn(others).filter((flag) => !flags.includes(flag))).toEqual([]);
});

test("the changelog starts with this version", () => {
  expect(/^## (.*)/m.exec(read("CHANGELOG.md"))[1]).toBe(JSON.parse(read("package.json")).version);
});

/** The anchors that GitHub gives a page's headings. */
function anchorsOf(page) {
  const headings = read(page)
    .replace(FENCED, "")
    .matchAll(/^#+ (.*)/gm);
  return [...headings].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, "")
      .replaceAll(" ", "-"),
  );
}

function resolves(page, link) {
  const [file, anchor] = link.split("#");
  const path = file ? join(dirname(page), file) : page;
  return existsSync(join(ROOT, path)) && (!anchor || anchorsOf(path).includes(anchor));
}

test.each(PAGES)("the links of %s resolve", (page) => {
  const links = [...read(page).matchAll(/\]\((?!https?:)([^)]+)\)/g)].map(([, link]) => link);
  expect(links.filter((link) => !resolves(page, link))).toEqual([]);
});

test("a link to a missing page or heading is caught", () => {
  const links = ["guide.md#2-choose---tm-or--k", "guide.md#nowhere", "nowhere.md"];
  expect(links.map((link) => resolves("docs/library.md", link))).toEqual([true, false, false]);
});

test("the source files that the maintainers' page names exist", () => {
  const sources = ["assembly", "bench", "bindings", "scripts", "test", "web"].flatMap((folder) =>
    readdirSync(join(ROOT, folder), { recursive: true }).map((path) => `/${folder}/${path.replaceAll("\\", "/")}`),
  );
  const named = read("docs/development.md").match(/(?<=`)[\w./-]+\.(ts|mjs)(?=`)/g);
  expect(named.length).toBeGreaterThan(20);
  expect(named.filter((name) => !sources.some((path) => path.endsWith(`/${name}`)))).toEqual([]);
});
