import { type OutputFile, outputFiles } from "../formats/write/outputs.js";
import type { InputNames } from "../model/input.js";
import type { DesignResult } from "../model/result.js";
import { reportHtml } from "./html.js";

/** Every file that `--out` writes for a design. */
export function designFiles(result: DesignResult, names?: InputNames): OutputFile[] {
  return [...outputFiles(result), { name: "report.html", chunks: () => reportHtml(result, names) }];
}
