// The primers that a person has banned from the next design, or fixed in it. They belong to one goal and one genome.
import { Job } from "../bindings/model/job.js";
import type { DesignResult, Primer } from "../bindings/model/result.js";
import type { Side } from "../bindings/model/round.js";
import { button, element } from "../bindings/report/view/dom.js";
import type { RowControls } from "../bindings/report/view/table.js";
import { allOf } from "../bindings/report/words.js";
import { type Tails, tailOf } from "../bindings/thermo/oligo.js";
import { Marks } from "./marks.js";

type Options = Record<string, unknown>;
/** `sides` are those whose tails it needs. */
type Chosen = Pick<Primer, "name" | "sequence"> & { sides: Side[] };

const WORDS = {
  ban: { label: "Ban", done: "Banned", hint: "Never use" },
  fix: { label: "Fix", done: "Fixed", hint: "Always have" },
};

function sidesOf({ sequence }: Primer, { primers, targets }: DesignResult): Side[] {
  const twins = primers.filter((primer) => primer.sequence === sequence);
  const serves = (side: Side) => (primer: Primer) =>
    primer.side
      ? primer.side === side
      : targets.some((target) => target.status === "covered" && target.amplicon[side] === primer.name);
  return (["left", "right"] as const).filter((side) => twins.some(serves(side)));
}

/** A fixed primer has yet to be bought, so it gets the tails of the design that it goes into. */
function withTails({ name, sequence, sides }: Chosen, tails: Tails): Partial<Primer>[] {
  const sided = tailOf(tails, "left") !== tailOf(tails, "right");
  return (sided ? sides : [undefined]).map((side, at) => {
    const tail = tailOf(tails, side ?? "left");
    return { name: at === 0 ? name : undefined, sequence, side, oligo: tail ? tail + sequence : undefined };
  });
}

export class Choices {
  /** By sequence, as each design names its primers anew. */
  readonly marks: Marks<"ban" | "fix", () => Chosen> = new Marks(WORDS, () => this.draw());
  /** Stands under the table of primers. */
  private readonly root: HTMLElement = element("div", { class: "choices" });

  constructor(
    private readonly designAgain: () => void,
    private readonly onChange: () => void,
  ) {}

  controlsFor(result: DesignResult): RowControls<Primer> {
    this.draw();
    const cell = (primer: Primer) => {
      const { name, sequence, kept } = primer;
      const chosen = () => ({ name, sequence, sides: sidesOf(primer, result) });
      // An owned primer comes from a file, and is in every design until it is taken out of that.
      return (!kept || this.isFixed(primer)) && this.marks.toggles(sequence, name, chosen);
    };
    return { title: "Next design", cell, root: this.root };
  }

  /** The options with the chosen primers, after those of any file that is given for the same option. */
  async addTo(options: Options): Promise<Options> {
    const added = { ...options };
    // Banned primers go unnamed, as two of different designs may have had one name.
    const exclude = this.marks.having("ban").map((chosen) => ({ sequence: chosen().sequence }));
    const keep = this.marks.having("fix").flatMap((chosen) => withTails(chosen(), options));
    for (const [option, own] of Object.entries({ exclude, keep })) {
      if (own.length === 0) continue;
      const file = options[option] as File | undefined;
      const { readPrimers } = file ? await import("../bindings/formats/read/primers.js") : {};
      const given = (file && (await readPrimers?.(file, option, new Job(), options))) ?? [];
      const known = new Set<string | undefined>(given.map(({ sequence }) => sequence));
      added[option] = [...given, ...own.filter(({ sequence }) => !known.has(sequence))];
    }
    return added;
  }

  /** The library takes a kept primer to be owned, and leaves it off the order. A fixed one is bought if it is used. */
  putOnOrder({ primers, summary, notes }: DesignResult): void {
    const fixed = primers.filter((primer) => primer.kept && this.isFixed(primer));
    const [used, idle] = [true, false].map((wanted) => fixed.filter(({ targets }) => targets > 0 === wanted));
    const names = (some: Primer[]) => allOf(some.map(({ name }) => name));
    if (idle.length > 0) notes.push(`Fixed by hand, but in no amplicon and so not on the order sheet: ${names(idle)}.`);
    if (used.length === 0) return;
    for (const primer of used) delete primer.kept;
    summary.newPrimerCount = primers.filter(({ kept }) => !kept).length;
    if (summary.newPrimerCount === primers.length) delete summary.newPrimerCount;
    // The bound still holds, but was proved with these primers free.
    summary.optimal = false;
    notes.push(`Fixed by hand, and on the order sheet: ${names(used)}. The command below leaves them off it.`);
  }

  private isFixed({ sequence }: Primer): boolean {
    return this.marks.kindOf(sequence) === "fix";
  }

  private draw(): void {
    const { marks } = this;
    const hint = element("span", { class: "hint" }, "Ban a primer to replace it, or fix one to hold on to it.");
    const again = button("Design again", this.designAgain, { class: marks.size > 0 && "primary" });
    this.root.replaceChildren(again, ...(marks.size > 0 ? marks.chips() : [hint]));
    this.onChange();
  }
}
