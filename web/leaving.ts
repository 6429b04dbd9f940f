// Keeps the form's settings for someone who leaves the page and comes Back. Their files and sequences are never stored.
import type { FormState } from "./form.js";

const KEY = "primercover form";

export function stateOnReturn(): FormState | undefined {
  const [arrival] = performance.getEntriesByType("navigation") as PerformanceNavigationTiming[];
  if (arrival?.type !== "back_forward") return undefined;
  try {
    return JSON.parse(sessionStorage.getItem(KEY) ?? "");
  } catch {
    // Nothing was stored, or the browser allows no storage.
    return undefined;
  }
}

/** While `wouldLose` holds, the browser asks before it leaves. */
export function watchLeaving(state: () => FormState, wouldLose: () => boolean): void {
  addEventListener("beforeunload", (event) => wouldLose() && event.preventDefault());
  addEventListener("pagehide", () => {
    const stored = JSON.stringify(state(), (_, value) => (value instanceof File ? undefined : value));
    try {
      sessionStorage.setItem(KEY, stored);
    } catch {
      // The form then starts afresh.
    }
  });
}
