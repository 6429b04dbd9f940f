import { SingleBar } from "cli-progress";
import type { Progress } from "../model/job.js";
import { formatCount, plural } from "../model/text.js";

export interface ProgressBar {
  show(progress: Progress): void;
  clear(): void;
}

/** A job that is over sooner shows no bar. */
const DELAY_MS = 150;
const STEPS = 100;

function standing({ best, lowerBound }: Pick<Progress, "best" | "lowerBound">): string {
  if (best === undefined) return "";
  return `best so far ${plural(best, "primer")}${lowerBound ? `, at least ${formatCount(lowerBound)} needed` : ""}`;
}

/** A bar on standard error. It changes no mode of the terminal, so a killed process leaves nothing to restore. */
export function progressBar(): ProgressBar {
  const format = "{stage} {bar} {percentage}%  {standing}";
  const look = { barsize: 20, barCompleteChar: "█", barIncompleteChar: "░", autopadding: true };
  const bar = new SingleBar({ format, ...look, linewrap: true, clearOnComplete: true, gracefulExit: false });
  const due = Date.now() + DELAY_MS;
  const known: Pick<Progress, "best" | "lowerBound"> = {};
  return {
    show({ stage, fraction, best, lowerBound }) {
      known.best = best ?? known.best;
      known.lowerBound = lowerBound ?? known.lowerBound;
      if (Date.now() < due) return;
      const payload = { stage: stage.padEnd(9), standing: standing(known) };
      if (bar.isActive) bar.update(Math.round(fraction * STEPS), payload);
      else bar.start(STEPS, Math.round(fraction * STEPS), payload);
    },
    clear: () => bar.stop(),
  };
}
