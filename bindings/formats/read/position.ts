import { quote } from "../io/text-file.js";

export type Fail = (problem: string) => never;

/** Far past any chromosome, and far below where doubles lose whole numbers. */
export const LAST_POSITION = 999_999_999_999;

const GROUPED = /^\d{1,3}(?:([,.'’_ \u00a0\u2009\u202f])\d{3})(?:\1\d{3})*(?:[.,]00?)?$/;
const SCIENTIFIC = /^(\d)(?:[.,](\d+))?e\+?(\d{1,2})$/i;

/** Whether the text is meant as a number, be it a valid position or not. */
export function looksNumeric(text: string): boolean {
  return /^[+-]?\d[\d,.'’_ \u00a0\u2009\u202f]*(?:e[+-]?\d+)?$/i.test(text);
}

function digitsOf(text: string, fail: Fail): string | undefined {
  if (/^\+?\d+$/.test(text)) return text;
  if (/^\d{1,3}\.\d{3}$/.test(text)) {
    fail(`${quote(text)} could be a decimal or ${text.replace(".", "")}; write it with digits only`);
  }
  if (GROUPED.test(text)) return text.replace(/[.,]00?$/, "").replace(/\D/g, "");
  if (/^\d+[.,]0+$/.test(text)) return text.replace(/[.,]0+$/, "");
  const [, lead, decimals = "", exponent] = SCIENTIFIC.exec(text) ?? [];
  if (!lead) return undefined;
  if (decimals.length < Number(exponent)) {
    fail(`${quote(text)} has been rounded, as spreadsheets do; format the column as whole numbers and export it again`);
  }
  return /^0*$/.test(decimals.slice(Number(exponent))) ? lead + decimals.slice(0, Number(exponent)) : undefined;
}

/** A whole number as people and spreadsheets write it: 1234567, 1,234,567, 1 234 567 or 1234567.0. */
export function parsePosition(text: string, what: string, fail: Fail): number {
  if (/^\d{1,12}$/.test(text)) return Number(text);
  if (text === "") fail(`the ${what} is missing`);
  const digits = text.length > 40 ? undefined : digitsOf(text, (problem) => fail(`the ${what} ${problem}`));
  if (digits === undefined)
    fail(`the ${what} ${quote(text)} is ${/^-\d/.test(text) ? "negative" : "not a whole number"}`);
  if (Number(digits) > LAST_POSITION) fail(`the ${what} ${quote(text)} is too large`);
  return Number(digits);
}

const NUMBER = String.raw`\d(?:[\d_]|[,.]\d){0,30}(?:[eE]\+?\d+)?`;
const SPAN = new RegExp(String.raw`^ ?(${NUMBER})(?: ?(?:[-–]|\.\.) ?(${NUMBER}))?$`);

/** The parts of `chr20:1,234,567` or `chr20:100-200`. The contig's name may itself hold colons. */
export function splitRegion(text: string): { contig: string; first: string; last?: string } | undefined {
  const colon = text.lastIndexOf(":");
  const contig = text.slice(0, Math.max(colon, 0)).trim();
  const span = SPAN.exec(text.slice(colon + 1));
  return span && /^[^\s,;"]+$/.test(contig) ? { contig, first: span[1], last: span[2] } : undefined;
}

const ALLELE = "([ACGTN]+|[ID])";
const VARIANT_ID = new RegExp(
  String.raw`^([^\s:,;]{1,60}?)(?:[:_-](\d+)[:_-]${ALLELE}[:_/>-]${ALLELE}(?:[:_]\w+)?|:(\d+)(?:[:_](?:SNP|INDEL|[ID]))?)$`,
  "i",
);

/** The parts of a name such as `20:91508:G:A`, `20-91508-G-A` or `20:91508`. `length` is that of its longer allele. */
export function splitVariantId(
  text: string,
): { contig: string; position: string; length: number; alleles: string[] } | undefined {
  const [, contig, position, first = "", second = "", bare] = VARIANT_ID.exec(text) ?? [];
  if (!contig) return undefined;
  const length = Math.max(1, first.length, second.length);
  return { contig, position: position ?? bare, length, alleles: first ? [first, second] : [] };
}
