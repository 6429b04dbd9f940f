import { describe, expect, test } from "vitest";
import { appliesTo, optionRows } from "../../bindings/model/option-table.js";
import { resolveOptions } from "../../bindings/model/options.js";

const FILE = new Uint8Array();

function refusal(options, command = "design") {
  try {
    resolveOptions(options, command);
  } catch ({ code, message }) {
    return `${code}: ${message}`;
  }
}

describe("defaults", () => {
  test("are the documented ones", () => {
    expect(resolveOptions({}, "design")).toEqual({
      ...{ primerLength: 12, maxAmplicon: 1000, algorithm: "auto", seed: 1, degeneracy: 1, mismatches: 0, exactEnd: 3 },
      ...{ filters: true, minGc: 25, maxGc: 75, maxRun: 4, maxDinucleotideRun: 4, maxRepeat: 10, padding: 0 },
      ...{ countProducts: true, tile: false, tradeOff: false, nameBy: "number" },
      ...{ maskLowercase: false, relax: false, avoidDimers: false, dimerLimit: -6 },
      ...{ sodium: 50, magnesium: 1.5, dntp: 0.6, primerConcentration: 50, circular: false, allowRefMismatch: false },
    });
  });

  test("filters: false drops the default filters and keeps those asked for", () => {
    const settings = resolveOptions({ filters: false, maxRun: 3 }, "design");
    expect(settings).toMatchObject({ filters: false, maxRun: 3 });
    for (const name of ["minGc", "maxGc", "maxDinucleotideRun", "maxRepeat"]) expect(settings).not.toHaveProperty(name);
  });

  test("mips gets a beam, and a total degeneracy lets primers be degenerate", () => {
    expect(resolveOptions({ algorithm: "mips" }, "design").beam).toBe(100);
    expect(resolveOptions({ totalDegeneracy: 50 }, "design").degeneracy).toBe(50);
    expect(resolveOptions({ totalDegeneracy: 50, degeneracy: 4 }, "design").degeneracy).toBe(4);
  });

  test("files, resources and controls are no settings", () => {
    const options = {
      keep: ["ACGT"],
      threads: 2,
      maxMemory: 100,
      signal: new AbortController().signal,
      onProgress() {},
    };
    expect(resolveOptions(options, "design")).toEqual(resolveOptions({ pools: undefined }, "design"));
  });
});

test.each([
  ["design", {}],
  ["design", { filters: false, algorithm: "g-fix" }],
  ["design", { algorithm: "mips", degeneracy: 16, tail: "acgt", alias: { 1: "one" } }],
  ["design", { unique: "locus", timeLimit: 2, pools: 2, dimerLimit: -7 }],
  ["check", { mismatches: 1 }],
  ["cover", { primerLength: 20 }],
])("the settings of %s with %j are valid options that mean the same", (command, options) => {
  const settings = resolveOptions(options, command);
  expect(resolveOptions(JSON.parse(JSON.stringify(settings)), command)).toEqual(settings);
});

test.each(optionRows().filter((row) => "min" in row))("$name is held to its range from both sides", (row) => {
  const command = appliesTo(row, "design") ? "design" : "check";
  const outOfRange = (value) => /must be a (whole )?number from/.test(refusal({ [row.name]: value }, command) ?? "");
  expect([row.min, row.max].map(outOfRange)).toEqual([false, false]);
  expect([row.min - 1, row.max + 1, Number.NaN, String(row.min), null].every(outOfRange)).toBe(true);
  expect(outOfRange(row.min + 0.5)).toBe(row.type === "integer");
});

test.each([
  [null, /INVALID_OPTION: the options must be an object/],
  [{ primer_length: 8 }, /INVALID_OPTION: there is no option "primer_length"; did you mean primerLength/],
  [{ k: 8 }, /did you mean primerLength/],
  [
    { primerLength: 33 },
    /INVALID_OPTION: --primer-length \(primerLength\) must be a whole number from 4 to 32, not 33/,
  ],
  [{ algorithm: "fast" }, /--algorithm must be auto, g-pot, .* or mips, not "fast"/],
  [{ relax: "yes" }, /--relax must be true or false/],
  [{ tail: "ACGX" }, /--tail must be 1 to 200 bases/],
  [{ alias: ["a=b"] }, /--alias must be an object/],
  [{ mask: "mask.bed" }, /--mask must be a Blob or bytes.*primercover\/node/],
  [{ signal: {} }, /signal must be an AbortSignal/],
  [{ onProgress: 1 }, /onProgress must be a function/],
  [{ minGc: 80 }, /--min-gc \(minGc\) is 80, which is above --max-gc \(maxGc\), 75/],
  [{ minTm: 50, maxTm: 40 }, /--min-tm .* above --max-tm/],
  [{ gcClamp: 13 }, /--gc-clamp .* above --primer-length/],
  [{ maxAmplicon: 23 }, /too short for two primers of 12 bases/],
  [{ mismatches: 1, exactEnd: 12 }, /leaves no base/],
  [{ sodium: 0, magnesium: 0 }, /no primer would anneal/],
  [{ beam: 5 }, /UNSUPPORTED: --beam does not work with --algorithm auto; use mips/],
  [{ tm: 60, totalDegeneracy: 4 }, /UNSUPPORTED: --tm cannot be combined with --total-degeneracy/],
  [{ exactEnd: 2 }, /UNSUPPORTED: --exact-end \(exactEnd\) has no effect without --mismatches/],
  [{ minAlleleFrequency: 0.1 }, /no effect without --avoid-variants/],
  [{ filters: false, background: FILE }, /--background has no effect without --max-repeat/],
  [{ filters: false, relax: true }, /--relax has no effect without a filter or mask/],
  [{ dimerLimit: -5 }, /no effect without --avoid-dimers/],
])("%j is refused by name", (options, message) => {
  expect(refusal(options)).toMatch(message);
});

test("a command refuses the options of another, and takes rows of its own", () => {
  expect(refusal({ pools: 2 }, "check")).toBe("UNSUPPORTED: --pools is not an option of check");
  const rows = [
    { name: "strand", type: "choice", choices: ["plus", "minus"], default: "plus", help: "" },
    { name: "algorithm", type: "choice", choices: ["exact"], default: "exact", help: "" },
  ];
  expect(resolveOptions({}, "cover", rows)).toMatchObject({ strand: "plus", algorithm: "exact" });
  expect(() => resolveOptions({ algorithm: "auto" }, "cover", rows)).toThrow("must be exact");
});
