// A button for each file. A file is made only when it is asked for.
import { element, section } from "./dom.js";
import { withFlags } from "./flags.js";

export interface Download {
  name: string;
  chunks(): Iterable<string> | Promise<Iterable<string>>;
  /** What whoever uses the file should be told. */
  warning?(): string | undefined;
}

const PURPOSES: Record<string, string> = {
  "order.csv": "Order sheet for a vendor",
  "plates.csv": "96-well plate layout",
  "pooling.csv": "How much of each stock a tube gets",
  "amplicons.tsv": "Each target's primers and product",
  "gtseq-loci.csv": "Loci for GT-seq genotyping",
  "primers.tsv": "Primer table",
  "primers.fasta": "Primer sequences",
  "amplicons.bed": "For a genome browser",
  "primer.bed": "ARTIC primer scheme",
  "report.html": "This report, to share",
  "design.json": "Everything, to reopen later",
  "check.html": "This report, to share",
  "check.json": "Everything that was found",
  "products.bed": "Each product, for a genome browser",
};
/** The longest that making a file keeps the page waiting. */
const SLICE_MS = 30;
/** The browser starts a download some time after the click, and needs the address until then. */
const ADDRESS_MS = 60_000;

async function save({ name, chunks }: Download): Promise<void> {
  const parts: Blob[] = [];
  let sliceEnd = performance.now() + SLICE_MS;
  for (const chunk of await chunks()) {
    parts.push(new Blob([chunk]));
    if (performance.now() < sliceEnd) continue;
    await new Promise((resolve) => setTimeout(resolve));
    sliceEnd = performance.now() + SLICE_MS;
  }
  const href = URL.createObjectURL(new Blob(parts, { type: "application/octet-stream" }));
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), ADDRESS_MS);
}

export function downloadsSection(files: readonly Download[]): HTMLElement {
  const order = Object.keys(PURPOSES);
  const rank = ({ name }: Download) => (name in PURPOSES ? order.indexOf(name) : order.length);
  const error = element("p", { class: "error", role: "alert", hidden: true });
  const caution = element("p", { class: "cautions", role: "status", hidden: true });
  const buttonFor = (file: Download): HTMLElement => {
    const words = [element("strong", {}, file.name), element("small", {}, PURPOSES[file.name])];
    const button = element("button", { type: "button" }, ...words);
    button.onclick = async () => {
      button.ariaDisabled = "true";
      error.hidden = caution.hidden = true;
      try {
        await save(file);
        button.dispatchEvent(new Event("saved", { bubbles: true }));
        caution.replaceChildren(withFlags(file.warning?.() ?? ""));
        caution.hidden = !caution.textContent;
      } catch (cause) {
        error.textContent = `${file.name} could not be made: ${(cause as Error).message}`;
        error.hidden = false;
      }
      button.ariaDisabled = null;
    };
    return button;
  };
  const buttons = [...files].sort((a, b) => rank(a) - rank(b)).map(buttonFor);
  const title = files.length > 1 ? "Downloads" : "Download";
  return section("downloads", title, undefined, element("div", { class: "downloads" }, ...buttons), caution, error);
}
