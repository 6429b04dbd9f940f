// The progress bar and Cancel button of a running job.
import type { JobControls, Progress, Stage } from "../bindings/model/job.js";
import { formatCount, plural } from "../bindings/model/text.js";
import { button, element } from "../bindings/report/view/dom.js";

const STAGES: Record<Stage, string> = {
  reading: "Reading the files",
  filtering: "Filtering sites",
  selecting: "Choosing primers",
  bounding: "Proving a minimum",
  searching: "Searching for a smaller set",
  checking: "Counting products",
  pairing: "Counting dimers",
  verifying: "Verifying the amplicons",
};

function standing({ best, lowerBound }: Progress): string {
  if (best === undefined) return "";
  return `${plural(best, "primer")} so far${lowerBound ? `; no set has fewer than ${formatCount(lowerBound)}` : ""}`;
}

/** Shows the progress of `job` in `holder` until it ends. `outer` also cancels it. */
export async function withActivity<Result>(
  holder: HTMLElement,
  job: (controls: JobControls) => Promise<Result>,
  outer?: AbortSignal,
): Promise<Result> {
  const controller = new AbortController();
  const bar = element("progress", { "aria-label": "Progress of this step" });
  const stage = element("span", { role: "status" }, "Starting");
  const best = element("small");
  const cancel = button("Cancel", () => {
    controller.abort();
    cancel.ariaDisabled = "true";
    stage.textContent = "Stopping";
  });
  const onProgress = (progress: Progress) => {
    if (controller.signal.aborted) return;
    // Without a value the bar moves to and fro, where an empty one would look stuck.
    if (progress.fraction > 0) bar.value = progress.fraction;
    else bar.removeAttribute("value");
    // A screen reader announces every write, so only changes are written.
    if (stage.textContent !== STAGES[progress.stage]) stage.textContent = STAGES[progress.stage];
    if (progress.best === undefined) return;
    best.textContent = standing(progress);
    if (progress.stage === "searching") cancel.textContent = "Cancel and keep the best";
  };
  outer?.addEventListener("abort", () => controller.abort());
  holder.replaceChildren(element("div", { class: "activity" }, element("div", {}, stage, " ", best, bar), cancel));
  cancel.focus();
  try {
    return await job({ signal: controller.signal, onProgress });
  } finally {
    holder.replaceChildren();
  }
}
