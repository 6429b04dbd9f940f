// Messages name settings by the command's flags. A report shows those as code, and the page as its own controls.
import { type Child, element } from "./dom.js";

export interface FlagView {
  /** What stands in a sentence for a flag, with its value if the sentence gives one. */
  name(flag: string, value?: string): Child;
  /** What follows a piece of advice. */
  remedies(advice: string): Child;
}

const FLAG = /(?<![\w-])((?:--[a-z][a-z-]+|-[kL])(?![\w-])(?: (?:-?\d+|auto)(?![\w%]|[.,]\d))?|primercover check)/;

let view: FlagView | undefined;

export function showFlagsAs(own: FlagView): void {
  view = own;
}

function flagElement(words: string): Child {
  const [flag, value] = words.startsWith("-") ? words.split(" ") : [words];
  return view?.name(flag, value) || element("code", {}, words);
}

export function withFlags(message: string): HTMLElement {
  // The library follows a flag with the name of its option, which is for programmers.
  const parts = message.replace(/(--[a-z-]+) \([a-z]+[A-Z]\w*\)/g, "$1").split(FLAG);
  return element("span", {}, ...parts.map((part, at) => (at % 2 ? flagElement(part) : part)));
}

export function asAdvice(advice: string): HTMLElement {
  return element("span", {}, withFlags(advice), view?.remedies(advice));
}
