// `check` beside exonerate's ipcress: all pairs of 100 primers over chromosome 20, whole process, from one plain FASTA.
// Usage: node bench/peers/ipcress.mjs [rounds]
import { deepStrictEqual } from "node:assert";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { duration, HARDWARE, times, writeSection } from "../lib/doc-section.mjs";
import { ipcressArguments, ipcressProducts, productKey } from "../lib/ipcress.mjs";
import { dataFile } from "../lib/public-data.mjs";
import { oneDesign, PRIMERCOVER, run, scratchFolder, sideBySide } from "../lib/side-by-side.mjs";

const folder = scratchFolder();
const [reference, fasta, experiments] = ["chr20.fa", "primers.fa", "pairs.txt"].map((name) => join(folder, name));
// Unpacked by another process, since a parent that has grown is slow to start children.
run(["sh", "-c", 'gzip -dc "$0" > "$1" && sync "$1"', dataFile("human/chr20.fa.gz"), reference]);

const { result } = oneDesign({ reference, targets: dataFile("human/panel-100.bed") }, "--algorithm", "g-pot");
const primers = result.primers.slice(0, 100);
writeFileSync(fasta, primers.map(({ name, sequence }) => `>${name}\n${sequence}\n`).join(""));

const [theirs, ours, node] = sideBySide(
  [
    ["ipcress", ...ipcressArguments(experiments, reference, primers)],
    [...PRIMERCOVER, "check", "--reference", reference, "--primers", fasta, "--list-products", "--json"],
    [process.execPath, "--eval", ""],
  ],
  Number(process.argv[2] ?? 9),
);
const products = JSON.parse(ours.output).products.map(productKey).sort();
deepStrictEqual(products, ipcressProducts(theirs.output.toString(), primers));

const time = ({ seconds }) => duration(1000 * seconds);
writeSection("check.md", "ipcress", [
  `Both find the same ${products.length} products. ipcress takes ${time(theirs)} and \`check\` ${time(ours)}, of which ` +
    `${time(node)} is starting Node: ${times(theirs.seconds / ours.seconds)} as fast, on ${HARDWARE}.`,
]);
