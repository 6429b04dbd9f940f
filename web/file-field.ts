// A file to choose or drop, or where that suits, text to paste in its place.
import { button, type Child, element } from "../bindings/report/view/dom.js";
import { clearError, errorLine, type Field, showError } from "./field.js";

export interface FileFieldSpec {
  id: string;
  label: string;
  hint: Child;
  /** Offers a box for text. `name` is what messages call that text. */
  text?: { name: string; placeholder: string; rows: number };
  /** Takes .fai and .gzi files beside the file itself. */
  indexed?: boolean;
}

function fileSize(bytes: number): string {
  const power = Math.min(3, Math.floor(Math.log10(bytes || 1) / 3));
  const size = bytes / 1000 ** power;
  return `${size.toFixed(power > 0 && size < 10 ? 1 : 0)} ${["bytes", "kB", "MB", "GB"][power]}`;
}

/** The same for a file that is chosen again, unless it has been edited. */
export function identityOf({ name, size, lastModified }: File): string {
  return `${name} ${size} ${lastModified}`;
}

export class FileField implements Field {
  readonly root: HTMLElement;
  readonly error: HTMLElement;
  indexes: File[] = [];
  private file?: File;
  private readonly picker: HTMLInputElement;
  private readonly text?: HTMLTextAreaElement;
  private readonly prompt = element("span");
  private readonly remove: HTMLButtonElement;

  constructor(readonly spec: FileFieldSpec) {
    const { id, label, hint, text, indexed } = spec;
    const described = { "aria-describedby": `${id}-hint ${id}-error` };
    this.error = errorLine(id);
    this.picker = element("input", { type: "file", id, multiple: indexed, ...described });
    this.picker.onchange = () => {
      this.take([...(this.picker.files ?? [])]);
      // Choosing the same file again, once it is mended, must count as a change.
      this.picker.value = "";
    };
    const removeFile = () => {
      this.set(undefined);
      this.picker.focus();
      this.announce();
    };
    this.remove = button("Remove", removeFile, { class: "link", "aria-label": `Remove the file for ${label}` });
    if (text) {
      const { placeholder, rows } = text;
      const attributes = { placeholder, rows, wrap: "off", spellcheck: "false", "aria-label": `${label} as text` };
      this.text = element("textarea", { id: `${id}-text`, ...attributes, ...described });
      this.text.oninput = () => clearError(this);
    }
    const zone = element("div", { class: "drop" }, element("label", {}, this.picker, this.prompt), this.remove);
    this.root = element(
      "div",
      { class: "field" },
      element("label", { for: id }, label),
      element("small", { id: `${id}-hint` }, hint),
      zone,
      this.text,
      this.error,
    );
    this.root.ondragover = () => zone.classList.add("over");
    this.root.ondragleave = () => zone.classList.remove("over");
    this.root.ondrop = ({ dataTransfer }) => {
      zone.classList.remove("over");
      if (!this.picker.matches(":disabled")) this.take([...(dataTransfer?.files ?? [])]);
    };
    this.set(undefined);
  }

  get control(): HTMLElement {
    return !this.file && this.text?.value ? this.text : this.picker;
  }

  get value(): File | undefined {
    const pasted = this.text?.value;
    return this.file ?? (pasted?.trim() ? new File([pasted], this.spec.text?.name ?? "") : undefined);
  }

  get identity(): string {
    return this.file ? identityOf(this.file) : (this.text?.value ?? "");
  }

  set(file: File | undefined, indexes: File[] = []): void {
    clearError(this);
    this.file = file;
    this.indexes = indexes;
    const indexNames = indexes.map(({ name }) => `, with ${name.slice(-4)}`).join("");
    const words = file
      ? [element("strong", {}, file.name), ` ${fileSize(file.size)}${indexNames}`]
      : [element("u", {}, "Choose a file"), " or drop it here"];
    this.prompt.replaceChildren(...words);
    this.remove.hidden = !file;
    if (this.text) this.text.hidden = Boolean(file);
  }

  empty(): void {
    this.set(undefined);
    if (this.text) this.text.value = "";
  }

  private take(files: File[]): void {
    if (files.length === 0) return;
    const indexes = this.spec.indexed ? files.filter(({ name }) => /\.(fai|gzi)$/.test(name)) : [];
    const given = files.filter((file) => !indexes.includes(file));
    const file = given[0] ?? this.file;
    const stray = indexes.find(({ name }) => name.slice(0, -4) !== file?.name);
    if (given.length > 1) {
      showError(this, `this takes one file, not ${given.map(({ name }) => name).join(" and ")}`);
    } else if (stray) {
      showError(this, `${stray.name} is only an index: choose it together with ${stray.name.slice(0, -4)}`);
    } else {
      const earlier = given.length > 0 ? [] : this.indexes;
      this.set(file, [...new Map([...earlier, ...indexes].map((index) => [index.name, index])).values()]);
      this.announce();
    }
  }

  /** The browser tells the form of typing, but not of a file that is dropped or removed. */
  private announce(): void {
    this.root.dispatchEvent(new Event("change", { bubbles: true }));
  }
}
