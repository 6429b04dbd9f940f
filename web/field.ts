// What every input of the form has: a place for the error that it caused.

import { element } from "../bindings/report/view/dom.js";
import { withFlags } from "../bindings/report/view/flags.js";
import { capitalised } from "../bindings/report/words.js";

export interface Field {
  root: HTMLElement;
  /** What takes the focus when the field is at fault. */
  control: HTMLElement;
  error: HTMLElement;
}

export function errorLine(id: string): HTMLElement {
  return element("p", { id: `${id}-error`, class: "error", role: "alert", tabindex: -1, hidden: true });
}

export function clearError({ control, error }: Omit<Field, "root">): void {
  error.hidden = true;
  control.ariaInvalid = null;
}

export function showError({ control, error }: Omit<Field, "root">, message: string): void {
  error.replaceChildren(withFlags(capitalised(message)));
  error.hidden = false;
  if (control !== error) control.ariaInvalid = "true";
  reveal(control, error);
}

/** Gives a control the focus, with `inSight` unfolded and on the screen. */
export function reveal(control: HTMLElement, inSight: HTMLElement): void {
  inSight.closest("details")?.setAttribute("open", "");
  control.focus({ preventScroll: true });
  inSight.scrollIntoView({ block: "nearest" });
}
