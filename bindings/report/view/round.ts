// What a later round changed: its targets, and what to take out of and add to each tube.
import type { Round } from "../../model/round.js";
import { plural } from "../../model/text.js";
import type { ReportData } from "../data.js";
import { changesOf, tubeName } from "../round.js";
import { element, foldedList, section } from "./dom.js";
import { type Column, Table } from "./table.js";

const LISTED = 24;

export function roundSection(round: Round, { pools }: ReportData, signal: AbortSignal): HTMLElement {
  const { tubes } = round;
  const changes = changesOf(round).map(([change, targets]) =>
    element(
      "li",
      {},
      element("strong", {}, `${plural(targets.length, "target")} ${change}: `),
      foldedList(targets, LISTED),
    ),
  );
  const listing = (title: string, field: "remove" | "add"): Column => ({
    title,
    kind: "prose",
    cell: (row) => foldedList(tubes[row][field], LISTED) || "nothing",
  });
  const columns = [
    { title: "Tube", cell: (row: number) => tubeName(tubes[row], pools !== undefined) },
    listing("Take out", "remove"),
    listing("Add", "add"),
  ];
  const matcher = (query: string) => (row: number) =>
    [...tubes[row].remove, ...tubes[row].add].some((name) => name.toLowerCase() === query);
  const table = tubes.length > 0 && new Table({ noun: "tubes", count: tubes.length, columns, matcher, signal }).root;
  const lead = table ? "Any tube that is not listed stays as it is." : "Every tube stays as it is.";
  return section("round", "Changes in this round", lead, element("ul", { class: "notes" }, ...changes), table);
}
