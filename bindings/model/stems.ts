import { uniqueNamer } from "./unique-names.js";

/** Vendors' forms refuse long names. */
const LONGEST_STEM = 60;

/** A name in the characters that every file and vendor's form takes as they are. */
export function stemOf(name: string): string {
  return name.slice(0, LONGEST_STEM).replace(/[^\w.-]|^[.-]/g, "_") || "_";
}

/** A stem for each name, distinct in any case. A repeat gets a number that no other name has. */
export function distinctStems(names: readonly string[]): string[] {
  const stems = names.map(stemOf);
  const unique = uniqueNamer();
  const seen = new Set<string>();
  const repeats: number[] = [];
  for (const [at, stem] of stems.entries()) {
    if (seen.has(stem.toLowerCase())) repeats.push(at);
    else seen.add(unique(stem.toLowerCase()));
  }
  for (const at of repeats) stems[at] += unique(stems[at].toLowerCase()).slice(stems[at].length);
  return stems;
}
