import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { resolveOptions } from "../../bindings/model/options.js";
import { originOf } from "../../bindings/report/origin.js";
import { madeUpResult } from "./made-up.js";

const FILES = { reference: "ref.fa", targets: "snps.vcf" };

function commandFor(options, names = FILES, more = {}) {
  return originOf({ ...madeUpResult(1, 2), settings: resolveOptions(options, "design"), ...more }, names).command;
}

test.each([
  [{}, ""],
  [{ primerLength: 12, minGc: 25, seed: 1 }, ""],
  [{ tm: 60, minAmplicon: 100, maxAmplicon: 300 }, " --tm 60 --max-amplicon 300 --min-amplicon 100"],
  [{ tm: 60, avoidDimers: false, maxOffTarget: 5 }, " --tm 60 --max-off-target 5 --no-avoid-dimers"],
  [{ filters: false, minGc: 25 }, " --no-filters --min-gc 25"],
  [{ countProducts: false, alias: { a: "b", c: "d" } }, " --no-count-products --alias a=b --alias c=d"],
])("the command for %o has only the flags that it needs", (options, flags) => {
  expect(commandFor(options)).toBe(`primercover design --reference ref.fa --targets snps.vcf${flags} --out results`);
});

test("a word in capitals stands for a pipe, and for an input that only the result tells of", () => {
  const filters = { sites: 9, removed: { mask: 0 } };
  expect(commandFor({}, { targets: "/dev/fd/63" }, { filters })).toBe(
    "primercover design --reference REFERENCE --targets TARGETS --mask MASK --out results",
  );
  expect(commandFor({}, { flanks: "f.csv" })).toBe("primercover design --flanks f.csv --out results");
});

test("a shell reads every name back as it was", () => {
  const names = [
    "a b",
    "it's",
    '"$(echo x)"',
    "`echo y`;z",
    "*",
    "~",
    "#",
    "a\nb'\\",
    "\x1b[0m\x9b!",
    "é→",
    "=x",
    "{a,b}",
  ];
  const command = commandFor({}, { reference: "ref.fa", targets: names });
  const words = execFileSync("bash", ["-c", `printf '%s\\0' ${command}`], { encoding: "utf8" }).split("\0");
  expect(words.slice(5, -3)).toEqual(names);
  expect(command).not.toMatch(/\p{Cc}/u);
});
