// What the users' programs share: running the command, and noting the fields of each result.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { mkdtempSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";

export const COMMAND = "node_modules/.bin/primercover";
export const reference = "node_modules/primercover/examples/reference.fa.gz";
const folder = mkdtempSync("run-");

/** For each case: the path and type of every field, with the names and headings of files; and a digest of the result. */
export const seen: Record<string, { fields: string[]; digest: string }> = {};

export function fieldsOf(value: unknown, path: string): string[] {
  if (Array.isArray(value)) return [`${path} array`, ...value.flatMap((item) => fieldsOf(item, `${path}[]`))];
  if (typeof value !== "object") return [`${path} ${typeof value}`];
  return Object.entries(value ?? {}).flatMap(([key, member]) => fieldsOf(member, `${path}.${key}`));
}

export function record(name: string, result: unknown, more: string[] = []): void {
  const digest = createHash("sha256").update(JSON.stringify(result)).digest("hex");
  seen[name] = { fields: [...new Set([...fieldsOf(result, ""), ...more])], digest };
}

export function saved(name: string, text: string): string {
  writeFileSync(join(folder, name), text);
  return join(folder, name);
}

export const run = (...words: string[]) => spawnSync(process.execPath, [COMMAND, ...words], { encoding: "utf8" });

function flagsOf(options: object): string[] {
  return Object.entries(options).flatMap(([name, value]) => {
    const flag = name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
    if (typeof value === "boolean") return [value ? `--${flag}` : `--no-${flag}`];
    return [`--${flag}`, typeof value === "object" ? Object.entries(value)[0].join("=") : String(value)];
  });
}

/** Gives the command the same job that the library had, which must have the same result. */
export function alsoByCommand(name: string, command: string, input: object, options: object, result: object): void {
  const out = join(folder, name);
  const { status, stdout, stderr } = run(command, ...flagsOf({ ...input, ...options, out, json: true, quiet: true }));
  assert.deepEqual({ status, stderr }, { status: 0, stderr: "" }, name);
  assert.deepEqual(JSON.parse(stdout), JSON.parse(JSON.stringify(result)), name);
  const files = readdirSync(out).flatMap((file) => {
    const headings = /\.[ct]sv$/.test(file) ? readFileSync(join(out, file), "utf8").split(/\r?\n/)[0] : "";
    return headings.split(/[,\t]/).map((heading, column) => `${file} ${column} ${heading}`);
  });
  record(name, result, files);
}
