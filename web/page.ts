// The design page: it ties the form to the library's worker and to the results view.
import { runInWorker } from "../bindings/browser/client.js";
import { readDesign } from "../bindings/formats/read/design.js";
import { outputFiles } from "../bindings/formats/write/outputs.js";
import type { CheckResult } from "../bindings/model/check.js";
import type { PrimercoverError } from "../bindings/model/errors.js";
import type { InputNames } from "../bindings/model/input.js";
import type { DesignResult } from "../bindings/model/result.js";
import { toReportData } from "../bindings/report/data.js";
import { chosenSettings, originOf } from "../bindings/report/origin.js";
import { byId, element } from "../bindings/report/view/dom.js";
import { showFlagsAs } from "../bindings/report/view/flags.js";
import { showResults } from "../bindings/report/view/results.js";
import { allOf } from "../bindings/report/words.js";
import { withActivity } from "./activity.js";
import { flagsAsControls } from "./advice.js";
import { showCheck } from "./check-view.js";
import { Choices } from "./choices.js";
import { clearError, reveal, showError } from "./field.js";
import { Form, type Request, typedAll } from "./form.js";
import type { GoalName, Source } from "./goals.js";
import { INPUTS } from "./inputs.js";
import { labelFor } from "./labels.js";
import { stateOnReturn, watchLeaving } from "./leaving.js";
import { nextRoundControls } from "./next-round.js";

/** The result on the screen, and the form as it was when that was made. */
interface Shown {
  result: DesignResult | CheckResult;
  options: Record<string, unknown>;
  goal: GoalName;
  source: Source;
  signature: string;
  /** It came from a file, or one of its files has been downloaded. */
  saved: boolean;
  removal: AbortController;
}

let shown: Shown | undefined;
let running = false;

showFlagsAs(
  flagsAsControls({
    reveal: (name) => form.reveal(name),
    settings: () => ({ ...shown?.options, ...shown?.result.settings }),
    apply: (remedy) => {
      form.apply(remedy, shown?.goal, shown?.source);
      run();
    },
    check: checkShown,
  }),
);
const form = new Form(refresh, stateOnReturn());
const choicesBySubject = new Map<string, Choices>();
const opening = { control: byId("opening-error"), error: byId("opening-error") };
const outcome = byId("outcome");

/** Shows the bans and fixes that the form would apply, and whether the result is still the form's. */
function refresh(): void {
  byId("chosen").replaceChildren(...(choicesBySubject.get(form.subject)?.marks.chips() ?? []));
  byId("stale").hidden = !shown || shown.signature === form.signature;
}

function currentChoices(): Choices {
  const { subject, goal, source } = form;
  const designAgain = () => {
    form.aimAt(goal, source);
    run();
  };
  const choices = choicesBySubject.get(subject) ?? new Choices(designAgain, refresh);
  choicesBySubject.set(subject, choices);
  return choices;
}

function show(
  made: Pick<Shown, "result" | "options" | "saved">,
  origin: string,
  draw: (holder: HTMLElement, signal: AbortSignal) => void,
): void {
  shown?.removal.abort();
  shown = { ...made, goal: form.goal, source: form.source, signature: form.signature, removal: new AbortController() };
  draw(byId("results"), shown.removal.signal);
  byId("origin").textContent = origin;
  refresh();
  outcome.hidden = false;
  outcome.querySelector("h2")?.focus({ preventScroll: true });
  outcome.scrollIntoView();
}

function asFile(result: DesignResult): File {
  const stored = outputFiles(result).find(({ name }) => name === "design.json");
  return new File([...(stored?.chunks() ?? [])], "design.json");
}

/** Lists the products of the design that is shown. A stored design is checked by its own rule. */
function checkShown(): void {
  if (!shown || shown.goal === "check") return;
  INPUTS.primers.set(asFile(shown.result as DesignResult));
  INPUTS.checkedTargets.empty();
  form.aimAt("check", "reference", typedAll({ background: shown.options.background }));
  run();
}

/** Without `names` the design was reopened. */
function showDesign(result: DesignResult, options: Request["options"], origin: string, names?: InputNames): void {
  const report = async () => (await import("../bindings/report/html.js")).reportHtml(result, names);
  const files = [...outputFiles(result), { name: "report.html", chunks: report }];
  const data = toReportData(result, originOf(result, names));
  const { goal, source } = form;
  const ampliconControls = nextRoundControls((marked) => {
    INPUTS.moreTargets.empty();
    // A design.json does not hold these files.
    const { background, mask, avoidVariants, exclude } = options;
    form.aimAt(
      "round",
      source,
      typedAll({ from: asFile(result), ...marked, background, mask, avoidVariants, exclude }),
    );
    reveal(byId("design"), byId("form"));
  });
  const primerControls = names && goal !== "round" ? currentChoices().controlsFor(result) : undefined;
  show({ result, options, saved: !names }, origin, (holder, signal) =>
    showResults(holder, data, { files, signal, primerControls, ampliconControls }),
  );
}

/** What was given, as a command line would have it: each file by its name, and each primer as its oligo. */
function namesOf(given: Record<string, unknown>): InputNames {
  const nameOf = (value: unknown): unknown => {
    if (Array.isArray(value)) return value.map((each) => each.oligo ?? each.sequence ?? each);
    return value instanceof File ? value.name : value;
  };
  return Object.fromEntries(Object.entries(given).map(([role, value]) => [role, nameOf(value)]));
}

/** Keeps the form and the result as they are while `work` runs. */
async function locked<Result>(work: () => Promise<Result>): Promise<Result> {
  const lock = (on: boolean) => {
    for (const id of ["controls", "design"]) byId<HTMLButtonElement>(id).disabled = on;
    running = outcome.inert = on;
  };
  clearError(opening);
  lock(true);
  try {
    return await work();
  } finally {
    lock(false);
  }
}

async function perform({ command, input, options: given, indexes }: Request): Promise<void> {
  const choices = choicesBySubject.get(form.subject);
  const options = (await choices?.addTo(given)) ?? given;
  const result = await locked(() =>
    withActivity<DesignResult | CheckResult>(byId("activity"), (controls) =>
      runInWorker(command, input, { ...options, ...controls }, indexes),
    ),
  );
  const files = allOf(Object.values(input).map(({ name }) => name));
  if (command === "check") {
    const draw = (holder: HTMLElement, signal: AbortSignal) => showCheck(holder, result as CheckResult, signal);
    return show({ result, options: given, saved: false }, `Checked from ${files}`, draw);
  }
  choices?.putOnOrder(result as DesignResult);
  showDesign(result as DesignResult, given, `Designed from ${files}`, namesOf({ ...input, ...options }));
}

async function run(): Promise<void> {
  let request: Request | undefined;
  try {
    request = form.read();
    if (request) await perform(request);
  } catch (thrown) {
    const error = thrown as PrimercoverError;
    if (error.code !== "ABORTED") return form.blame(error, request?.options ?? {}, run);
    byId("activity").replaceChildren(element("p", { role: "status" }, "Cancelled before there was a result."));
    byId("design").focus();
  }
}

async function exampleFile(name: string): Promise<File> {
  const response = await fetch(`example-${name}`);
  if (!response.ok) throw new Error(`the server answered ${response.status} for ${name}`);
  return new File([await response.blob()], `example-${name}`, { lastModified: 0 });
}

async function tryExample(): Promise<void> {
  try {
    const [reference, targets] = await locked(() => Promise.all(["reference.fa.gz", "snps.vcf"].map(exampleFile)));
    INPUTS.reference.set(reference);
    INPUTS.targets.set(targets);
  } catch (error) {
    return showError(opening, `the example could not be loaded: ${(error as Error).message}`);
  }
  form.aimAt(form.goal === "fewest" ? "fewest" : "ordinary", "reference");
  await run();
}

/** A design.json serves as a list of targets, but would give its tiles in the place of the regions that they cover. */
function targetsOf({ regions, targets }: DesignResult, file: File): File {
  if (!regions?.length) return file;
  const places = [...regions, ...targets.filter(({ tileOf }) => tileOf === undefined)];
  const rows = places.map(({ contig, start, end, name }) => `${contig}\t${start}\t${end}\t${name}\n`);
  return new File(rows, "targets-of-the-design.bed");
}

/** Fills the form from a stored design, and returns the labels of the inputs that the design does not hold. */
function fillForm(result: DesignResult, file: File): string[] {
  const roles = originOf(result).inputs.map(({ role }) => role);
  const source = roles[0] as Source;
  const { tm, primerLength, maxAmplicon } = result.settings;
  INPUTS.targets.empty();
  if (source === "reference" || roles.includes("targets")) INPUTS.targets.set(targetsOf(result, file));
  // The targets now come from the design, so what said how to read their first file no longer applies.
  const { coordinates, feature, ...chosen } = chosenSettings(result);
  const values = typedAll({ ...chosen, primerLength, maxAmplicon });
  form.aimAt("round", source, { from: file });
  form.aimAt(tm === undefined ? "fewest" : "ordinary", source, values);
  return roles.filter((role) => role !== "targets" && role !== "from").map((role) => `“${labelFor(role)}”`);
}

async function reopen(picker: HTMLInputElement): Promise<void> {
  const file = picker.files?.[0];
  picker.value = "";
  if (!file) return;
  try {
    const result = await locked(() => readDesign(file));
    const lacking = allOf(fillForm(result, file));
    showDesign(result, {}, `Opened from ${file.name}. The form has its settings; to run it again, give it ${lacking}.`);
  } catch (error) {
    showError(opening, (error as Error).message);
  }
}

form.start();
watchLeaving(
  () => form.state,
  () => running || shown?.saved === false,
);
byId("unstarted").remove();
byId("example").onclick = tryExample;
byId("reopen").onclick = () => byId("design-file").click();
byId("design-file").onchange = () => reopen(byId("design-file"));
byId("form").onsubmit = (event) => {
  event.preventDefault();
  run();
};
outcome.addEventListener("saved", () => {
  if (shown) shown.saved = true;
});
// A file dropped beside its field would otherwise replace the page, and the results with it.
for (const type of ["dragover", "drop"] as const) {
  addEventListener(type, (event) => event.dataTransfer?.types.includes("Files") && event.preventDefault());
}
