const DIGIT = 2 ** 16;

/**
 * The rows 0 to `count - 1` in order of these columns of whole numbers, the first deciding; ties keep their order.
 * A radix sort, as comparing a million records takes longer than writing them.
 */
export function sortedRows(count: number, ...columns: ArrayLike<number>[]): Uint32Array {
  let [order, spare] = [new Uint32Array(count), new Uint32Array(count)];
  for (let row = 0; row < count; row++) order[row] = row;
  const digits = new Uint16Array(count);
  for (const column of columns.toReversed()) {
    let [least, most] = [Infinity, 0];
    for (let row = 0; row < count; row++) {
      least = Math.min(least, column[row]);
      most = Math.max(most, column[row]);
    }
    for (let unit = 1; unit <= most - least; unit *= DIGIT) {
      const next = new Uint32Array(Math.min(DIGIT, Math.floor((most - least) / unit) + 1) + 1);
      for (let row = 0; row < count; row++) {
        digits[row] = (column[row] - least) / unit;
        next[digits[row] + 1]++;
      }
      for (let digit = 1; digit < next.length; digit++) next[digit] += next[digit - 1];
      for (let at = 0; at < count; at++) spare[next[digits[order[at]]]++] = order[at];
      [order, spare] = [spare, order];
    }
  }
  return order;
}
