// The design page: it ties the form to the library's worker and to the results view.
import { runInWorker } from "../bindings/browser/client.js";
import { readDesign } from "../bindings/formats/read/design.js";
import { outputFiles } from "../bindings/formats/write/outputs.js";
import type { CheckResult } from "../bindings/model/check.js";
import type { PrimercoverError } from "../bindings/model/errors.js";
import type { InputNames } from "../bindings/model/input.js";
import type { DesignResult } from "../bindings/model/result.js";
import { toReportData } from "../bindings/report/data.js";
import { originOf } from "../bindings/report/origin.js";
import { byId, element } from "../bindings/report/view/dom.js";
import { showResults } from "../bindings/report/view/results.js";
import { allOf } from "../bindings/report/words.js";
import { withActivity } from "./activity.js";
import { showCheck } from "./check-view.js";
import { Choices } from "./choices.js";
import { clearError, showError } from "./field.js";
import { Form, type Request } from "./form.js";

const form = new Form();
const choices = new Choices(byId("chosen"), () => {
  form.returnToDesign();
  byId<HTMLButtonElement>("design").click();
});
const opening = { control: byId("opening-error"), error: byId("opening-error") };
const outcome = byId("outcome");
let shown = new AbortController();

function show(origin: string, draw: (holder: HTMLElement, signal: AbortSignal) => void): void {
  shown.abort();
  shown = new AbortController();
  draw(byId("results"), shown.signal);
  byId("origin").textContent = origin;
  outcome.hidden = false;
  outcome.classList.remove("earlier");
  outcome.querySelector("h2")?.focus({ preventScroll: true });
  outcome.scrollIntoView();
}

/** Without `names` the design was reopened, and the form does not hold what would make it again. */
function showDesign(result: DesignResult, origin: string, names?: InputNames): void {
  const report = async () => (await import("../bindings/report/html.js")).reportHtml(result, names);
  const files = [...outputFiles(result), { name: "report.html", chunks: report }];
  const data = toReportData(result, originOf(result, names));
  show(origin, (holder, signal) => showResults(holder, data, { files, signal, primerControls: names && choices }));
}

/** Each file by its name, and each list of primers by its sequences. */
function namesOf(given: Record<string, unknown>): InputNames {
  const nameOf = (value: unknown) =>
    value instanceof File ? value.name : Array.isArray(value) ? value.map(({ sequence }) => sequence) : undefined;
  return Object.fromEntries(Object.entries(given).map(([role, value]) => [role, nameOf(value)]));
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

async function perform({ command, input, options: given, indexes }: Request): Promise<void> {
  const options = command === "design" ? await choices.addTo(given) : given;
  const result = await locked(() =>
    withActivity(byId("activity"), (controls) => runInWorker(command, input, { ...options, ...controls }, indexes)),
  );
  const files = allOf(Object.values(input).map(({ name }) => name));
  if (command === "check") {
    return show(`Checked from ${files}`, (holder, signal) => showCheck(holder, result as CheckResult, signal));
  }
  choices.putOnOrder(result as DesignResult);
  showDesign(result as DesignResult, `Designed from ${files}`, namesOf({ ...input, ...options }));
}

async function run(): Promise<void> {
  const activity = byId("activity");
  try {
    const request = form.read();
    if (!request) return;
    outcome.classList.add("earlier");
    await perform(request);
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
  await run();
}

async function reopen(picker: HTMLInputElement): Promise<void> {
  const file = picker.files?.[0];
  picker.value = "";
  if (!file) return;
  try {
    showDesign(await locked(() => readDesign(file)), `Opened from ${file.name}`);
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
  run();
};
// A file dropped beside its field would otherwise replace the page, and the results with it.
for (const type of ["dragover", "drop"] as const) {
  addEventListener(type, (event) => event.dataTransfer?.types.includes("Files") && event.preventDefault());
}
