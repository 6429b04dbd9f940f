// Counts a design's products over the whole reference, on request: that takes longer than most designs do.
import { runInWorker } from "../bindings/browser/client.js";
import { jsonChunks } from "../bindings/formats/write/json.js";
import type { CheckResult } from "../bindings/model/check.js";
import type { PrimercoverError } from "../bindings/model/errors.js";
import { appliesTo, optionRows } from "../bindings/model/option-table.js";
import type { DesignResult } from "../bindings/model/result.js";
import type { OffTarget } from "../bindings/report/data.js";
import { button, element } from "../bindings/report/view/dom.js";
import { offTargetFindings, offTargetSection } from "../bindings/report/view/off-target.js";
import { withActivity } from "./activity.js";
import { errorLine, showError } from "./field.js";
import type { Request } from "./form.js";

export function offTargetOffer(
  result: DesignResult,
  { input, options, indexes }: Request,
  onCounted: (found: OffTarget) => void,
  signal: AbortSignal,
): HTMLElement {
  const holder = element("div", { tabindex: -1 });
  const error = errorLine("off-target");
  const count = async () => {
    error.hidden = true;
    const rows = optionRows().filter((row) => appliesTo(row, "check"));
    const shared = Object.fromEntries(rows.map(({ name }) => [name, options[name]]));
    // As a file the design brings its pools with it.
    const primers = new File([...jsonChunks(result)], "design.json");
    try {
      const checked = await withActivity(
        holder,
        (controls) => runInWorker<CheckResult>("check", { ...input, primers }, { ...shared, ...controls }, indexes),
        signal,
      );
      const found = { summary: checked.summary, primers: checked.primers };
      onCounted(found);
      holder.append(offTargetFindings(found, signal));
      holder.focus();
    } catch (thrown) {
      const { code, message } = thrown as PrimercoverError;
      holder.append(start);
      if (code === "ABORTED") start.focus();
      else showError({ control: start, error }, message);
    }
  };
  const start = button("Count products in the whole reference", count);
  holder.append(start);
  return offTargetSection(holder, error);
}
