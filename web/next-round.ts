// The controls by which a person marks the amplicons that failed at the bench, for a second round.
import { button, element } from "../bindings/report/view/dom.js";
import type { RowControls } from "../bindings/report/view/table.js";
import { Marks } from "./marks.js";

const WORDS = {
  replace: { label: "Replace", done: "Replace", hint: "Design new primers for" },
  drop: { label: "Drop", done: "Drop", hint: "Leave out" },
};

export function nextRoundControls(start: (names: { replace: string[]; drop: string[] }) => void): RowControls<string> {
  const root = element("div", { class: "choices" });
  const draw = () => {
    const begin = () => start({ replace: marks.having("replace"), drop: marks.having("drop") });
    const hint = element("span", { class: "hint" }, "Replace or drop what failed, or add targets. The rest stands.");
    const go = button("Start a second round", begin, { class: marks.size > 0 && "primary" });
    root.replaceChildren(go, ...(marks.size > 0 ? marks.chips() : [hint]));
  };
  const marks = new Marks<keyof typeof WORDS, string>(WORDS, draw);
  draw();
  return { title: "Next round", cell: (name) => marks.toggles(name, name, name), root };
}
