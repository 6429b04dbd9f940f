// The primers that a person has banned from the next design, or fixed in it.
import { Job } from "../bindings/model/job.js";
import type { DesignResult, Primer } from "../bindings/model/result.js";
import { button, element } from "../bindings/report/view/dom.js";
import { allOf } from "../bindings/report/words.js";

type Choice = "ban" | "fix";
type Options = Record<string, unknown>;

const OPTION_OF = { ban: "exclude", fix: "keep" } as const;
const WORDS = {
  ban: { label: "Ban", done: "Banned", hint: "Never use" },
  fix: { label: "Fix", done: "Fixed", hint: "Always have" },
};

export class Choices {
  readonly title: string = "Next design";
  /** Stands under the table of primers. */
  readonly root: HTMLElement = element("div", { class: "choices" });
  /** By sequence, as each design names its primers anew. */
  private readonly chosen: Map<string, { name: string; choice: Choice }> = new Map();

  /** `reminder` stands in the form, so that no choice acts unseen on a design from other files. */
  constructor(
    private readonly reminder: HTMLElement,
    private readonly designAgain: () => void,
  ) {
    this.draw();
  }

  cell({ name, sequence, kept }: Primer): HTMLElement {
    const toggle = (choice: Choice): HTMLElement => {
      const { label, hint } = WORDS[choice];
      const pressed = this.chosen.get(sequence)?.choice === choice;
      const flip = () =>
        this.set(sequence, this.chosen.get(sequence)?.choice === choice ? undefined : { name, choice });
      const state = { "aria-pressed": String(pressed), "data-sequence": sequence, "data-choice": choice };
      return button(label, flip, { ...state, "aria-label": `${label} ${name}`, title: `${hint} ${sequence}` });
    };
    // An owned primer comes from a file, and is in every design until it is taken out of that.
    return element("span", { class: "toggles" }, !kept && toggle("ban"), !kept && toggle("fix"));
  }

  /** The options with the chosen primers, after those of any file that is given for the same option. */
  async addTo(options: Options): Promise<Options> {
    const added = { ...options };
    for (const choice of ["ban", "fix"] as const) {
      const [own, option] = [this.having(choice), OPTION_OF[choice]];
      if (own.length === 0) continue;
      const file = options[option] as File | undefined;
      const { readPrimers } = file ? await import("../bindings/formats/read/primers.js") : {};
      const given = (file && (await readPrimers?.(file, option, new Job(), options))) ?? [];
      const known = new Set(given.map(({ sequence }) => sequence));
      // Banned primers go unnamed, as two of different designs may have had one name.
      const listed = own.map(({ name, sequence }) => (choice === "fix" ? { name, sequence } : { sequence }));
      added[option] = [...given, ...listed.filter(({ sequence }) => !known.has(sequence))];
    }
    return added;
  }

  /** The library takes a kept primer to be owned, and leaves it off the order. A fixed one has yet to be bought. */
  putOnOrder({ primers, summary, notes }: DesignResult): void {
    const fixed = primers.filter(({ sequence, kept }) => kept && this.chosen.get(sequence)?.choice === "fix");
    if (fixed.length === 0) return;
    for (const primer of fixed) delete primer.kept;
    summary.newPrimerCount = primers.filter(({ kept }) => !kept).length;
    if (summary.newPrimerCount === primers.length) delete summary.newPrimerCount;
    // The bound still holds, but was proved with these primers free.
    summary.optimal = false;
    const names = allOf(fixed.map(({ name }) => name));
    notes.push(`Fixed by hand, and on the order sheet: ${names}. The command's --keep leaves them off it.`);
  }

  private having(wanted: Choice): { name: string; sequence: string }[] {
    return [...this.chosen].flatMap(([sequence, { name, choice }]) => (choice === wanted ? [{ name, sequence }] : []));
  }

  private set(sequence: string, to?: { name: string; choice: Choice }): void {
    if (to) this.chosen.set(sequence, to);
    else this.chosen.delete(sequence);
    for (const toggle of document.querySelectorAll<HTMLElement>(`[data-sequence="${sequence}"]`)) {
      toggle.ariaPressed = String(toggle.dataset.choice === to?.choice);
    }
    this.draw();
  }

  private draw(): void {
    const chips = (): HTMLElement[] =>
      [...this.chosen].map(([sequence, { choice }]) => {
        const undo = button("Undo", () => this.set(sequence), { class: "link", "aria-label": `Undo ${sequence}` });
        return element("span", { class: "chip" }, `${WORDS[choice].done} `, element("code", {}, sequence), " ", undo);
      });
    const hint = element("span", { class: "hint" }, "Ban a primer to replace it, or fix one to hold on to it.");
    const again = button("Design again", this.designAgain, { class: this.chosen.size > 0 && "primary" });
    this.root.replaceChildren(again, ...(this.chosen.size > 0 ? chips() : [hint]));
    this.reminder.replaceChildren(...chips());
  }
}
