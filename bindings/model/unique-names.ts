/** Hands out names, adding _2, _3 and so on to those that are taken. */
export function uniqueNamer(): (wanted: string) => string {
  const nextSuffix = new Map<string, number>();
  return (wanted) => {
    let name = wanted;
    let suffix = nextSuffix.get(wanted) ?? 2;
    while (nextSuffix.has(name)) name = `${wanted}_${suffix++}`;
    nextSuffix.set(name, 2).set(wanted, suffix);
    return name;
  };
}
