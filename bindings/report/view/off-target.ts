// What an in-silico PCR of the set over the whole reference found.
import { formatCount } from "../../model/text.js";
import type { OffTarget } from "../data.js";
import { percent } from "../words.js";
import { type Child, element, section } from "./dom.js";
import { figure } from "./headline.js";
import { numberColumn, Table, textColumn } from "./table.js";

export function offTargetFindings({ summary, primers }: OffTarget, signal: AbortSignal): HTMLElement {
  const { products, onTarget = 0, offTarget = products } = summary;
  const wasted = (primer: OffTarget["primers"][number]) => primer.offTarget ?? primer.products;
  const worst = primers.filter(wasted).sort((a, b) => wasted(b) - wasted(a));
  const columns = [
    textColumn("Primer", (row) => worst[row].name, "name"),
    textColumn("Sequence", (row) => worst[row].sequence, "sequence"),
    numberColumn("Off target", (row) => wasted(worst[row]), "products"),
    numberColumn("Sites", (row) => worst[row].sites, "in the reference"),
  ];
  const table = new Table({
    noun: "primers with off-target products",
    count: worst.length,
    pageSize: 5,
    columns,
    signal,
  });
  const figures = element(
    "dl",
    { class: "figures" },
    figure("On target", formatCount(onTarget), "Products that hold a target"),
    figure(
      "Off target",
      formatCount(offTarget),
      `${percent(offTarget, products)} of all products`,
      offTarget ? "caution" : "good",
    ),
  );
  return element("div", { class: "findings" }, figures, worst.length > 0 && table.root);
}

/** For a view that has no reference to count in. */
export function offTargetCommand(): HTMLElement {
  const command = element("code", {}, "primercover check --reference REFERENCE --primers design.json");
  return element("p", { class: "command" }, "They were not counted. To count them, run ", command);
}

export function offTargetSection(...content: Child[]): HTMLElement {
  const lead = "In one tube any two primers can make a product, wherever in the reference they face each other.";
  return section("off-target", "Off-target products", lead, ...content);
}
