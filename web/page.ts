// The design page: it ties the form to the library's worker and to the results view.
import { runInWorker } from "../bindings/browser/client.js";
import { readDesign } from "../bindings/formats/read/design.js";
import type { PrimercoverError } from "../bindings/model/errors.js";
import type { DesignResult } from "../bindings/model/result.js";
import { type OffTarget, toReportData } from "../bindings/report/data.js";
import { byId, element } from "../bindings/report/view/dom.js";
import { showResults } from "../bindings/report/view/results.js";
import { withActivity } from "./activity.js";
import { downloadsSection } from "./downloads.js";
import { clearError, showError } from "./field.js";
import { Form, type Request } from "./form.js";
import { offTargetOffer } from "./off-target.js";

const form = new Form();
const opening = { control: byId("opening-error"), error: byId("opening-error") };
const outcome = byId("outcome");
let shown = new AbortController();

function show(result: DesignResult, origin: string, request?: Request): void {
  shown.abort();
  shown = new AbortController();
  const { signal } = shown;
  let counted: OffTarget | undefined;
  const keepCount = (found: OffTarget) => {
    counted = found;
  };
  const offTarget =
    request && "reference" in request.input ? offTargetOffer(result, request, keepCount, signal) : undefined;
  const downloads = downloadsSection(result, () => counted);
  showResults(byId("results"), toReportData(result), { signal, downloads, offTarget });
  byId("origin").textContent = origin;
  outcome.hidden = false;
  outcome.classList.remove("earlier");
  outcome.querySelector("h2")?.focus({ preventScroll: true });
  outcome.scrollIntoView();
}

/** Keeps the form as it is while `work` runs. */
async function locked<Result>(work: () => Promise<Result>): Promise<Result> {
  const controls = [byId<HTMLFieldSetElement>("controls"), byId<HTMLButtonElement>("design")];
  clearError(opening);
  for (const control of controls) control.disabled = true;
  try {
    return await work();
  } finally {
    for (const control of controls) control.disabled = false;
  }
}

async function design(): Promise<void> {
  const activity = byId("activity");
  try {
    const request = form.read();
    if (!request) return;
    const { input, options, indexes } = request;
    outcome.classList.add("earlier");
    const result = await locked(() =>
      withActivity(activity, (controls) =>
        runInWorker<DesignResult>("design", input, { ...options, ...controls }, indexes),
      ),
    );
    const names = Object.values(input).map(({ name }) => name);
    show(result, `Designed from ${names.join(" and ")}`, request);
  } catch (thrown) {
    const error = thrown as PrimercoverError;
    if (error.code !== "ABORTED") return form.blame(error);
    activity.replaceChildren(element("p", { role: "status" }, "Cancelled before there was a result."));
    byId("design").focus();
  }
}

async function exampleFile(name: string): Promise<File> {
  const response = await fetch(`example-${name}`);
  if (!response.ok) throw new Error(`the server answered ${response.status} for ${name}`);
  return new File([await response.blob()], `example-${name}`);
}

async function tryExample(): Promise<void> {
  try {
    form.fill(...(await locked(() => Promise.all([exampleFile("reference.fa.gz"), exampleFile("snps.vcf")]))));
  } catch (error) {
    return showError(opening, `the example could not be loaded: ${(error as Error).message}`);
  }
  await design();
}

async function reopen(picker: HTMLInputElement): Promise<void> {
  const file = picker.files?.[0];
  picker.value = "";
  if (!file) return;
  try {
    show(await locked(() => readDesign(file)), `Opened from ${file.name}`);
  } catch (error) {
    showError(opening, (error as Error).message);
  }
}

byId("unstarted").remove();
byId("example").onclick = tryExample;
byId("reopen").onclick = () => byId("design-file").click();
byId("design-file").onchange = () => reopen(byId("design-file"));
byId("form").onsubmit = (event) => {
  event.preventDefault();
  design();
};
// A file dropped beside its field would otherwise replace the page, and the results with it.
for (const type of ["dragover", "drop"] as const) {
  addEventListener(type, (event) => event.dataTransfer?.types.includes("Files") && event.preventDefault());
}
