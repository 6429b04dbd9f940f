// Makes one table of the targets of several inputs.
import { PrimercoverError } from "../../model/errors.js";
import type { TargetTable } from "../../model/targets.js";
import { formatCount } from "../../model/text.js";

const SPARSE = ["names", "refs", "alts", "unusable"] as const;

/** The rows keep their order, and each remembers which input it came from. */
export function joinTargets(tables: readonly TargetTable[], limit: number): TargetTable {
  if (tables.length === 1) return tables[0];
  const file = [...new Set(tables.map((table) => table.file))].join(", ");
  const count = tables.reduce((sum, table) => sum + table.count, 0);
  if (count > limit) {
    throw new PrimercoverError("LIMIT_EXCEEDED", `more than the limit of ${formatCount(limit)} records`, { file });
  }
  const contigNames = [...new Set(tables.flatMap((table) => table.contigNames))];
  const indexOf = new Map(contigNames.map((name, index) => [name, index]));
  const inputs = { of: new Uint32Array(count), list: tables.map(({ file, assumed }) => ({ file, assumed })) };
  const joined: TargetTable = {
    file,
    count,
    contigNames,
    contig: new Uint32Array(count),
    start: new Float64Array(count),
    end: new Float64Array(count),
    line: new Uint32Array(count),
    names: [],
    refs: [],
    alts: [],
    unusable: [],
    inputs,
  };
  if (tables.some(({ priority }) => priority)) joined.priority = new Float64Array(count);
  if (tables.some(({ required }) => required)) joined.required = new Uint8Array(count);
  // Chromosome 25 is taken for a part of X only where every input that has it is PLINK's.
  const with25 = tables.filter((table) => table.contigNames.some((name) => name.endsWith("25")));
  if (with25.length > 0 && with25.every(({ plink }) => plink)) joined.plink = true;

  let first = 0;
  for (const [input, table] of tables.entries()) {
    const contigs = table.contigNames.map((name) => indexOf.get(name) as number);
    for (let row = 0; row < table.count; row++) joined.contig[first + row] = contigs[table.contig[row]];
    for (const column of ["start", "end", "line", "priority", "required"] as const) {
      joined[column]?.set(table[column] ?? [], first);
    }
    for (const column of SPARSE) {
      table[column].forEach((text, row) => {
        joined[column][first + row] = text;
      });
    }
    table.gains?.forEach((gain, row) => {
      joined.gains ??= [];
      joined.gains[first + row] = gain;
    });
    joined.circular ||= table.circular;
    inputs.of.fill(input, first, first + table.count);
    first += table.count;
  }
  return joined;
}
