// A button for each file that `--out` would write. A file is made only when it is asked for.
import { type OutputFile, outputFiles } from "../bindings/formats/write/outputs.js";
import type { DesignResult } from "../bindings/model/result.js";
import type { OffTarget } from "../bindings/report/data.js";
import { element, section } from "../bindings/report/view/dom.js";
import { errorLine, showError } from "./field.js";

const PURPOSES: Record<string, string> = {
  "order.csv": "Order sheet for a vendor",
  "plates.csv": "96-well plate layout",
  "primers.tsv": "Primer table",
  "primers.fasta": "Primer sequences",
  "amplicons.bed": "For a genome browser",
  "primer.bed": "ARTIC primer scheme",
  "report.html": "This report, to share",
  "design.json": "Everything, to reopen later",
};
/** The longest that making a file keeps the page waiting. */
const SLICE_MS = 30;
/** The browser starts a download some time after the click, and needs the address until then. */
const ADDRESS_MS = 60_000;

async function save(name: string, chunks: Iterable<string>): Promise<void> {
  const parts: Blob[] = [];
  let sliceEnd = performance.now() + SLICE_MS;
  for (const chunk of chunks) {
    parts.push(new Blob([chunk]));
    if (performance.now() < sliceEnd) continue;
    await new Promise((resolve) => setTimeout(resolve));
    sliceEnd = performance.now() + SLICE_MS;
  }
  const href = URL.createObjectURL(new Blob(parts, { type: "application/octet-stream" }));
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), ADDRESS_MS);
}

export function downloadsSection(result: DesignResult, offTarget: () => OffTarget | undefined): HTMLElement {
  const report = async () => (await import("../bindings/report/html.js")).reportHtml(result, offTarget());
  const files: (OutputFile | { name: string; chunks: typeof report })[] = [
    ...outputFiles(result),
    { name: "report.html", chunks: report },
  ];
  const order = Object.keys(PURPOSES);
  files.sort((a, b) => order.indexOf(a.name) - order.indexOf(b.name));
  const error = errorLine("download");
  const buttons = files.map(({ name, chunks }) => {
    const button = element(
      "button",
      { type: "button" },
      element("strong", {}, name),
      element("small", {}, PURPOSES[name]),
    );
    button.onclick = async () => {
      button.ariaDisabled = "true";
      error.hidden = true;
      try {
        await save(name, await chunks());
      } catch (cause) {
        showError({ control: error, error }, `${name} could not be made: ${(cause as Error).message}`);
      }
      button.ariaDisabled = null;
    };
    return button;
  });
  return section("downloads", "Downloads", undefined, element("div", { class: "downloads" }, ...buttons), error);
}
