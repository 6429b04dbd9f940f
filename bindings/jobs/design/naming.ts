// Names a design's new primers, by number or after their targets. No name is ever given to a second sequence.
import type { Job } from "../../model/job.js";
import type { CoveredTarget, DesignResult, Primer } from "../../model/result.js";
import type { RetiredPrimer, Side } from "../../model/round.js";
import { distinctStems, stemOf } from "../../model/stems.js";
import { plural } from "../../model/text.js";

/** Hands out names that differ, in any case, from all that it was given or has given. */
export class Namer {
  /** For each name, the highest number that follows it in another; 1 where it stands alone. */
  private readonly highest: Map<string, number> = new Map();
  private serial: number = 0;

  constructor(taken: Iterable<string>) {
    for (const name of taken) this.take(name);
  }

  has(name: string): boolean {
    return this.highest.has(name.toLowerCase());
  }

  /** The name itself, or where it has been used, with the next number: `rs123_F_2`, as ARTIC numbers its primers. */
  next(name: string): string {
    const last = this.highest.get(name.toLowerCase());
    return this.take(last === undefined ? name : `${name}_${last + 1}`);
  }

  nextNumbered(): string {
    return this.take(`P${this.serial + 1}`);
  }

  private take(name: string): string {
    const raise = (key: string, number: number) => this.highest.set(key, Math.max(number, this.highest.get(key) ?? 0));
    const lower = name.toLowerCase();
    raise(lower, 1);
    const [, family, number] = /^(.*)_(\d{1,15})$/.exec(lower) ?? [];
    if (number) raise(family, Number(number));
    if (/^p\d{1,15}$/.test(lower)) this.serial = Math.max(this.serial, Number(lower.slice(1)));
    return name;
  }
}

/** Each primer of a target's amplicon, with its side. */
export function primersOf({ amplicon }: CoveredTarget): { name: string; side: Side }[] {
  const { left, right, alternates = [] } = amplicon;
  return [{ name: left, side: "left" }, { name: right, side: "right" }, ...alternates];
}

/** F is the primer that read 1 starts from. A tile's primers are called by their strands, as schemes call them. */
function endingOf(target: CoveredTarget, side: Side, stem: string, namer: Namer): string {
  if (target.tileOf !== undefined || namer.has(`${stem}_LEFT`)) return side.toUpperCase();
  return side === (target.amplicon.readOne ?? "left") ? "F" : "R";
}

function nameAfterTargets({ targets }: DesignResult, open: Set<string>, namer: Namer, job: Job): Map<string, string> {
  const stems = distinctStems(targets.map(({ name }) => name));
  const names = new Map<string, string>();
  const repeats: string[] = [];
  for (const [at, target] of targets.entries()) {
    if (target.status !== "covered") continue;
    const own = primersOf(target).filter(({ name }) => open.delete(name));
    for (const { name, side } of own)
      names.set(name, namer.next(`${stems[at]}_${endingOf(target, side, stems[at], namer)}`));
    if (own.length > 0 && stems[at] !== stemOf(target.name)) repeats.push(names.get(own[0].name) as string);
  }
  if (repeats.length > 0) {
    const who = plural(repeats.length, "target");
    job.notes.push(`Names of targets repeat, so the primers of ${who} got a number, as in ${repeats[0]}.`);
  }
  return names;
}

function rename({ primers, targets, pools = [] }: DesignResult, names: ReadonlyMap<string, string>): void {
  const now = (name: string): string => names.get(name) ?? name;
  for (const primer of primers) primer.name = now(primer.name);
  for (const pool of pools) pool.primers = pool.primers.map(now);
  for (const target of targets) {
    if (target.status !== "covered") continue;
    const { amplicon } = target;
    [amplicon.left, amplicon.right] = [now(amplicon.left), now(amplicon.right)];
    for (const alternate of amplicon.alternates ?? []) alternate.name = now(alternate.name);
  }
}

export function oligoOf({ sequence, oligo }: Pick<Primer, "sequence" | "oligo">): string {
  return oligo ?? sequence;
}

/** Replaces the names of the primers that are not kept, before any message speaks of them. */
export function nameNewPrimers(result: DesignResult, retired: readonly RetiredPrimer[], job: Job): void {
  const { primers, settings } = result;
  const namer = new Namer([...primers.filter(({ kept }) => kept), ...retired].map(({ name }) => name));
  const open = new Set(primers.flatMap(({ name, kept }) => (kept ? [] : name)));
  const names = settings.nameBy === "target" ? nameAfterTargets(result, open, namer, job) : new Map<string, string>();
  for (const name of open) names.set(name, namer.nextNumbered());
  rename(result, names);
}
