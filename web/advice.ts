// Shows the flags in messages as the page's own controls, and advice as buttons that apply it.
import { button, type Child, element } from "../bindings/report/view/dom.js";
import type { FlagView } from "../bindings/report/view/flags.js";
import { allOf } from "../bindings/report/words.js";
import { labelFor } from "./labels.js";
import { type Remedy, remediesOf, rowOfFlag } from "./remedies.js";
import { ROWS } from "./settings.js";

export interface AdviceActions {
  /** Takes the reader to the control of an option. */
  reveal(name: string): void;
  /** The settings of the result that is shown, and what designs or checks again with some of them changed. */
  settings(): Record<string, unknown>;
  apply(remedy: Remedy): void;
  /** Checks the primers of the design that is shown. */
  check(): void;
}

const INPUT = /^--(reference|targets|flanks|alignment|genomes|primers)$/;
const CHECK = "primercover check";

function changeWords([name, value]: [string, unknown]): string {
  const label = `“${labelFor(name)}”`;
  if (typeof value === "boolean") return `turn ${value ? "on" : "off"} ${label}`;
  return value === undefined ? `empty ${label}` : `set ${label} to ${value}`;
}

export function remedyButtons(advice: string, now: Record<string, unknown>, apply: AdviceActions["apply"]): Child[] {
  return remediesOf(advice, now, ROWS).map((remedy) => {
    const words = allOf(Object.entries(remedy).map(changeWords)).replace(/^./, (first) => first.toUpperCase());
    return button(words, () => apply(remedy), { class: "apply", title: `${words}, and run again` });
  });
}

export function flagsAsControls(actions: AdviceActions): FlagView {
  return {
    name(flag, value) {
      if (flag === CHECK) return "“Check my primers”";
      if (INPUT.test(flag)) return `“${labelFor(flag.slice(2))}”${value ? ` ${value}` : ""}`;
      const name = rowOfFlag(flag, ROWS)?.name;
      if (!name) return undefined;
      const onclick = (event: Event) => {
        event.preventDefault();
        actions.reveal(name);
      };
      const link = element("a", { href: `#option-${name}`, onclick }, labelFor(name));
      return element("span", {}, "“", link, "”", flag.startsWith("--no-") && " off", value && ` at ${value}`);
    },
    remedies(advice) {
      const buttons = remedyButtons(advice, actions.settings(), actions.apply);
      if (advice.toLowerCase().includes(CHECK))
        buttons.push(button("Check these primers", actions.check, { class: "apply" }));
      return buttons.length > 0 && element("span", { class: "remedies" }, ...buttons);
    },
  };
}
