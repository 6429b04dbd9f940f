/** Few enough places to write to that they all stay in the cache. */
const DIGIT = 2 ** 11;

function rangeOf(column: ArrayLike<number>, count: number): [least: number, most: number] {
  let least = count > 0 ? column[0] : 0;
  let most = least;
  for (let row = 1; row < count; row++) {
    if (column[row] < least) least = column[row];
    else if (column[row] > most) most = column[row];
  }
  return [least, most];
}

function takeDigits(column: ArrayLike<number>, least: number, unit: number, digits: Uint16Array): void {
  const scale = 1 / unit;
  for (let row = 0; row < digits.length; row++) digits[row] = ((column[row] - least) * scale) & (DIGIT - 1);
}

function distribute(from: Uint32Array, digits: Uint16Array, to: Uint32Array): void {
  const next = new Uint32Array(DIGIT + 1);
  for (let row = 0; row < digits.length; row++) next[digits[row] + 1]++;
  for (let digit = 1; digit < DIGIT; digit++) next[digit] += next[digit - 1];
  for (let at = 0; at < from.length; at++) to[next[digits[from[at]]]++] = from[at];
}

/**
 * The rows 0 to `count - 1` in order of these columns of whole numbers, the first deciding; ties keep their order.
 * A radix sort, as comparing a million records takes longer than writing them.
 */
export function sortedRows(count: number, ...columns: ArrayLike<number>[]): Uint32Array {
  let [order, spare] = [new Uint32Array(count), new Uint32Array(count)];
  for (let row = 0; row < count; row++) order[row] = row;
  const digits = new Uint16Array(count);
  for (const column of columns.toReversed()) {
    const [least, most] = rangeOf(column, count);
    for (let unit = 1; unit <= most - least; unit *= DIGIT) {
      takeDigits(column, least, unit, digits);
      distribute(order, digits, spare);
      [order, spare] = [spare, order];
    }
  }
  return order;
}

/** A column in that order. A loop that does nothing else has many of its cache misses under way at once. */
export function inOrder<Column extends Uint32Array | Float64Array>(column: Column, order: Uint32Array): Column {
  const ordered = new (column.constructor as new (length: number) => Column)(order.length);
  for (let at = 0; at < order.length; at++) ordered[at] = column[order[at]];
  return ordered;
}
