// The table of dimers, each drawn base by base.
import type { Dimer, Primer } from "../../model/result.js";
import type { Settings } from "../../model/settings.js";
import { strongestDuplex } from "../../thermo/duplex.js";
import type { Conditions } from "../../thermo/nearest-neighbour.js";
import { drawDuplex } from "../duplex.js";
import { type Child, element, section } from "./dom.js";
import { primersNamed } from "./search.js";
import { type Column, numberColumn, Table, textColumn } from "./table.js";

interface Oligos {
  primers: readonly Primer[];
  settings: Conditions & Pick<Settings, "dimerLimit">;
}

export function dimersSection(
  dimers: readonly Dimer[],
  { primers, settings }: Oligos,
  signal: AbortSignal,
): HTMLElement {
  const named = new Map(primers.map((primer) => [primer.name, primer]));
  const drawing = (row: number): Child => {
    const [a, b] = [named.get(dimers[row].a), named.get(dimers[row].b)];
    if (!a || !b) return undefined;
    const { pairs } = strongestDuplex(a, b, settings);
    const lines = drawDuplex(a.oligo ?? a.sequence, b.oligo ?? b.sequence, pairs);
    return element("pre", { class: "duplex" }, lines.join("\n"));
  };
  const columns: Column[] = [
    textColumn("Primer", (row) => dimers[row].a, "name"),
    textColumn("Pairs with", (row) => dimers[row].b, "name"),
    numberColumn("ΔG", (row) => dimers[row].deltaG, "kcal/mol", 1),
    { title: "Pairing", cell: drawing },
  ];
  const matcher = (query: string) => {
    const names = new Set([...primersNamed(primers, query)].map((at) => primers[at].name));
    return (row: number) => names.has(dimers[row].a) || names.has(dimers[row].b);
  };
  const table = new Table({ noun: "dimers", count: dimers.length, pageSize: 5, columns, matcher, signal });
  const limit = `${String(settings.dimerLimit).replace("-", "−")} kcal/mol`;
  const lead = `Oligos in one tube that bind each other, or themselves, at ${limit} or below, so that a 3′ end can be extended. More negative is stronger.`;
  return section("dimers", "Dimers", lead, table.root);
}
