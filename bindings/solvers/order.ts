import type { Placements } from "../model/sites.js";

/**
 * Orders primers so that each leading run of them covers many targets: it peels off, again and again, the primer
 * that the fewest remaining amplicons use, and reverses that order. The first `fixed` primers are not peeled.
 * Returns the indices of the others. Linear time.
 */
export function orderByUse(
  { primer, needs }: Pick<Placements, "primer" | "needs">,
  count: number,
  fixed: number,
): number[] {
  const users: number[][] = Array.from({ length: count }, () => []);
  for (let target = 0; target < needs.length; target++) {
    if (needs[target] <= fixed) continue;
    users[primer[2 * target]].push(target);
    if (primer[2 * target + 1] !== primer[2 * target]) users[primer[2 * target + 1]].push(target);
  }
  const uses = Int32Array.from(users, (targets) => targets.length);
  // A primer is entered again each time its count falls; an entry at another count is stale.
  const byUses: (number[] | undefined)[] = [];
  const enter = (index: number): void => {
    byUses[uses[index]] ??= [];
    byUses[uses[index]]?.push(index);
  };
  for (let index = fixed; index < count; index++) enter(index);
  const lost = new Uint8Array(needs.length);
  const peeled: number[] = [];
  for (let level = 0; peeled.length < count - fixed; ) {
    const index = byUses[level]?.pop();
    if (index === undefined) level++;
    if (index === undefined || uses[index] !== level) continue;
    uses[index] = -1;
    peeled.push(index);
    for (const target of users[index]) {
      const other: number = primer[2 * target] + primer[2 * target + 1] - index;
      if (!lost[target] && other >= fixed && other !== index) {
        level = Math.min(level, --uses[other]);
        enter(other);
      }
      lost[target] = 1;
    }
  }
  return peeled.reverse();
}
