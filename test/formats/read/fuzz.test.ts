// Damages valid files at random. For a long run: FUZZ_RUNS=50000 FUZZ_SEED=2 npx vitest run test/formats/fuzz
import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { readDesign } from "../../../bindings/formats/read/design.js";
import { readFlanks } from "../../../bindings/formats/read/flanks.js";
import { readPrimers } from "../../../bindings/formats/read/primers.js";
import { readTargets } from "../../../bindings/formats/read/targets.js";
import { readVariants } from "../../../bindings/formats/read/variants.js";
import { PrimercoverError } from "../../../bindings/model/errors.js";
import { Job } from "../../../bindings/model/job.js";
import { randomInt, seededRandom } from "../../support/dna.js";
import { utf16, workbook } from "../../support/saved-files.js";

const RUNS = Number(process.env.FUZZ_RUNS ?? 1500);
const SEED = Number(process.env.FUZZ_SEED ?? 1);

const VCF =
  "##fileformat=VCFv4.3\n#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\n1\t10\ta\tAC\tA,ACT\t.\t.\tAF=0.5,0.1\n" +
  "1\t1\t.\tG\t<DEL>,]2:5]G\t.\t.\tEND=90;AC=1,2;AN=4\n2\t70\tb\tT\t<DUP>\t.\t.\tSVLEN=5;FREQ=a:0.5,0.5\n";
const DESIGN = readFileSync(new URL("../../fixtures/design-v1.json", import.meta.url), "utf8");
const SHEET =
  '<row r="1"><c r="A1" t="str"><v>chr</v></c><c r="B1" t="str"><v>pos</v></c></row><row r="2"><c r="A2"><v>1</v></c><c r="B2"><v>50</v></c></row>';
const PIECES = [
  ...'\t\n\r ,;"#>[]/:-.0<=\0{}',
  "\r\n",
  "\ufeff",
  "é",
  "1e9",
  "9".repeat(20),
  "track ",
  "__proto__",
  "null",
  "chr",
  "end",
];

function checkTable({ count, contig, contigNames, start, end }) {
  for (let row = 0; row < count; row++) {
    const whole = Number.isSafeInteger(start[row]) && Number.isSafeInteger(end[row]);
    if (!whole || start[row] < 0 || end[row] < start[row] || !contigNames[contig[row]])
      throw new Error(`row ${row} is invalid`);
  }
}

const READERS = {
  targets: {
    read: async (file) => checkTable(await readTargets(file, "targets", {}, new Job())),
    samples: [
      VCF,
      "track name=x\n#chrom\tstart\tend\n1\t10\t20\tone\t0\t+\nchr2 5 6\n",
      'Title\nid;Chr;Start;End;ref\n"a;b";1;1.234.567;1234568;AC\n\nc;2;5;5;G\n',
      "name,chrom,pos\na,1,10\nb,2,2.0E+01\n",
      "chr1:1,000-2,000 a\nchr2:5\n",
      "1 a 0 10 A G\n1 b 0.5 20 AT A\n",
      SHEET,
    ],
  },
  variants: { read: async (file) => checkTable(await readVariants(file, 0.2, new Job())), samples: [VCF] },
  flanks: {
    async read(file) {
      const { reference, targets } = await readFlanks(file, new Job());
      checkTable(targets);
      for (const name of targets.contigNames) expect(reference[name]).toMatch(/^[ACGTRYSWKMBDHVN]+$/i);
    },
    samples: ["id,seq\na,ACGT[A/G]ACGT\nb,GGCC[-/AT]TTAA\n", ">a\nACGT[A/G]\nACGT\n>b\nAC[T]G\n"],
  },
  primers: {
    async read(file) {
      for (const { sequence } of await readPrimers(file, "primers", new Job()))
        expect(sequence).toMatch(/^[ACGTRYSWKMBDHVN]+$/);
    },
    samples: [
      ">a\nACGT\n>b\nGGNN\n",
      "name,forward,reverse\na,5'-ACGTAC-3',GGCCAA\n",
      "a\tACGTAC\nb\tGGCCTT\n",
      DESIGN,
    ],
  },
  designs: { read: readDesign, samples: [DESIGN] },
};

function damage(random, content) {
  let bytes = Buffer.from(content);
  for (let left = randomInt(random, 1, 4); left > 0; left--) {
    const at = randomInt(random, 0, bytes.length);
    const to = Math.min(bytes.length, at + randomInt(random, 0, 12));
    const [head, middle, tail] = [bytes.subarray(0, at), bytes.subarray(at, to), bytes.subarray(to)];
    const piece = Buffer.from(PIECES[randomInt(random, 0, PIECES.length - 1)]);
    const changes = [
      [head, tail],
      [head, piece, middle, tail],
      [head, piece, tail],
      [head, middle, middle, middle, tail],
      [head, Buffer.of(randomInt(random, 0, 255)), bytes.subarray(at + 1)],
      [head],
    ];
    bytes = Buffer.concat(changes[randomInt(random, 0, changes.length - 1)]);
  }
  return bytes;
}

/** Damages the text inside its wrapping, or the wrapping itself. */
function damagedFile(random, sample) {
  const wrappings = [String, String, utf16, gzipSync];
  const wrap = sample === SHEET ? (xml) => workbook({ A: xml }) : wrappings[randomInt(random, 0, 3)];
  return random() < 0.5 ? damage(random, wrap(sample)) : Buffer.from(wrap(String(damage(random, sample))));
}

test.each(Object.entries(READERS))(
  "damaged %s give a valid result or a typed error",
  { timeout: 0 },
  async (_, { read, samples }) => {
    const random = seededRandom(SEED);
    let accepted = 0;
    for (let run = 0; run < RUNS; run++) {
      const file = damagedFile(random, samples[run % samples.length]);
      try {
        await read(file);
        accepted++;
      } catch (error) {
        if (error instanceof PrimercoverError && ["INVALID_INPUT", "LIMIT_EXCEEDED"].includes(error.code)) continue;
        throw new Error(`run ${run} failed on ${JSON.stringify(file.toString("latin1"))}`, { cause: error });
      }
    }
    expect(accepted).toBeGreaterThan(0);
    expect(accepted).toBeLessThan(RUNS);
  },
);

test.each([
  ["BED", "", ["1\t5\t9", "1\t5\t9\tname\t0\t+", "1\t7\t8\t."]],
  ["VCF", "#CHROM\tPOS\tID\tREF\tALT\n", ["1\t5\t.\tA\tG\t.\t.\tEND=9", "1\t9\tname\tACG\tA,C\t.\t.\t."]],
])("the fast path of %s reads damaged lines as the general one does", { timeout: 0 }, async (_, header, lines) => {
  const random = seededRandom(SEED);
  const outcome = (parts) =>
    readTargets(Buffer.concat(parts.map((part) => Buffer.from(part))), "targets", {}, new Job()).then(
      (table) => ({ ...table, line: undefined }),
      ({ message }) => message.replace(/line \d+/, ""),
    );
  for (let run = 0; run < RUNS; run++) {
    const line = damage(random, lines[run % lines.length]);
    // A comment ends a run, so the line after it takes the general path.
    const [fast, general] = ["", "#\n"].map((gap) => [`${header}${lines[0]}\n`, gap, line, `\n${gap}${lines[1]}\n`]);
    expect(await outcome(fast), JSON.stringify(line.toString("latin1"))).toEqual(await outcome(general));
  }
});
