// Keeps the form's settings for someone who leaves the page and comes Back. Their files are never stored.
import type { FormState } from "./form.js";

export function stateOnReturn(): FormState | undefined {
  const [arrival] = performance.getEntriesByType("navigation") as PerformanceNavigationTiming[];
  return arrival?.type === "back_forward" && history.state ? JSON.parse(history.state) : undefined;
}

/** While `wouldLose` holds, the browser asks before it leaves. */
export function watchLeaving(state: () => FormState, wouldLose: () => boolean): void {
  addEventListener("beforeunload", (event) => {
    if (wouldLose()) event.preventDefault();
    const withoutFiles = JSON.stringify(state(), (_, value) => (value instanceof File ? undefined : value));
    history.replaceState(withoutFiles, "");
  });
}
