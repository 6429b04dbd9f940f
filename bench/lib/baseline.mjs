// Builds the native programs of bench/baseline, and gives its G-POT inputs in the only forms that it reads.
import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import { gunzipSync } from "node:zlib";

const contentOf = (path) => (path.endsWith(".gz") ? gunzipSync(readFileSync(path)) : readFileSync(path));

function saved(folder, name, content) {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

export function buildNative(folder, name) {
  const source = fileURLToPath(new URL(`../baseline/${name}.cpp`, import.meta.url));
  execFileSync("g++", ["-O3", "-march=native", "-std=c++17", "-o", join(folder, name), source]);
  return join(folder, name);
}

export function unpackedFasta(folder, path) {
  return saved(folder, basename(path, ".gz"), contentOf(path));
}

/** A BED or VCF file as BED: a variant is its REF span. `contig` replaces the contig's name. */
export function asBed(folder, path, contig) {
  const lines = contentOf(path).toString().split("\n");
  const rows = lines.filter((line) => line && !line.startsWith("#")).map((line) => line.split("\t"));
  const span = ([, first, second, ref]) =>
    path.includes(".vcf") ? [first - 1, first - 1 + ref.length] : [first, second];
  const bed = rows.map((row) => `${[contig ?? row[0], ...span(row)].join("\t")}\n`);
  return saved(folder, `${basename(path)}.bed`, bed.join(""));
}
