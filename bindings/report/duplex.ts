// Draws a dimer base by base, as three lines of text.

/** Base `i` of the first oligo pairs with base `j` of the second, both counted from their 5' ends. */
export type BasePair = readonly [i: number, j: number];

/** `a` runs left to right above `b`, which runs right to left. Dashes fill the shorter side of a loop. */
export function drawDuplex(a: string, b: string, pairs: readonly BasePair[]): string[] {
  const reversed = [...b].reverse().join("");
  const [first = 0, facing = b.length - 1] = pairs[0] ?? [];
  const lead = Math.max(first, b.length - 1 - facing);
  let [doneA, doneB] = [first, b.length - 1 - facing];
  let top = `5′ ${a.slice(0, doneA)}`.padStart(3 + lead);
  let bottom = `3′ ${reversed.slice(0, doneB)}`.padStart(3 + lead);
  let bonds = " ".repeat(3 + lead);
  for (const [i, j] of pairs) {
    const k = b.length - 1 - j;
    const loop = Math.max(i - doneA, k - doneB);
    top += a.slice(doneA, i).padEnd(loop, "-") + a[i];
    bottom += reversed.slice(doneB, k).padEnd(loop, "-") + reversed[k];
    bonds += `${" ".repeat(loop)}|`;
    [doneA, doneB] = [i + 1, k + 1];
  }
  return [`${top}${a.slice(doneA)} 3′`, bonds, `${bottom}${reversed.slice(doneB)} 5′`];
}
