/** A changing set of vertices or primers, which is to cover every colour or target. */
export interface Cover<Member = number> {
  /** In the order added. */
  readonly chosen: ReadonlySet<Member>;
  /** Colours or targets that are not covered. */
  readonly missing: number;
  add(member: Member): void;
  remove(member: Member): void;
}

/** Tries the members in turn, by default the last added first, and removes each that nothing needs. Returns the rest. */
export function prune<Member>(cover: Cover<Member>, order: readonly Member[] = [...cover.chosen].reverse()): Member[] {
  const { missing } = cover;
  const members = [...cover.chosen];
  for (const member of order) {
    cover.remove(member);
    if (cover.missing > missing) cover.add(member);
  }
  return members.filter((member) => cover.chosen.has(member));
}
