// A result is as good as its design.json, and is made into one so that the two cannot come to differ.
import { isFile } from "../model/source.js";

const PRIMER_FIELDS = ["primers", "keep", "exclude"];

function isResult(value: unknown): value is object {
  return typeof value === "object" && value !== null && !isFile(value) && "formatVersion" in value;
}

/** The input or the options of a call, with a file in the place of each result. */
export function withDesignFiles<Given>(given: Given): Given {
  const results = PRIMER_FIELDS.filter((field) => isResult(Object(given)[field]));
  if (results.length === 0) return given;
  const asFile = (field: string) => new File([JSON.stringify(Object(given)[field])], `the result given as ${field}`);
  return { ...given, ...Object.fromEntries(results.map((field) => [field, asFile(field)])) };
}
