// Reads a piece of advice for the changes of settings that would follow it.
import { flagOf, type OptionRow } from "../bindings/model/option-table.js";

/** Options by name. One that is undefined is to be left empty. */
export type Remedy = Record<string, unknown>;

type Step = (now: number) => number;

/** How far to go where advice says only which way. Each step is meant to be felt without changing the design's kind. */
const STEPS: Record<string, { up?: Step; down?: Step }> = {
  maxAmplicon: { up: (now) => now * 1.5, down: (now) => now / 1.5 },
  minAmplicon: { down: (now) => now / 1.5 },
  primerLength: { up: (now) => now + 2, down: (now) => now - 2 },
  tm: { up: (now) => now + 2, down: (now) => now - 2 },
  minLength: { down: (now) => now - 2 },
  maxLength: { up: (now) => now + 2 },
  pools: { up: (now) => now + 1 },
  maxPoolSize: { down: (now) => now / 2 },
  maxPrimers: { up: (now) => now * 1.5 },
  maxTargets: { up: (now) => now * 1.5 },
  totalDegeneracy: { up: (now) => now * 2 },
  degeneracy: { up: (now) => now * 2, down: (now) => now / 2 },
  alternates: { up: (now) => now + 1 },
  readLength: { up: (now) => now * 1.5 },
  minGc: { down: (now) => now - 10 },
  maxGc: { up: (now) => now + 10 },
  maxRun: { up: (now) => now + 2 },
  maxDinucleotideRun: { up: (now) => now + 2 },
  maxRepeat: { up: (now) => now * 10 },
  minTm: { down: (now) => now - 3 },
  maxTm: { up: (now) => now + 3 },
  gcClamp: { down: (now) => now - 1 },
  hairpinLimit: { down: (now) => now - 2 },
  dimerLimit: { down: (now) => now - 2 },
  padding: { down: (now) => Math.floor(now / 2) },
};

const MENTION = /(?<![\w-])(?:--[a-z][a-z-]+|-[kL])(?![\w-])|more pools/g;
const VALUE = /^ (?:from [\d,]+ )?(?:to (?:at least )?)?(-?\d+(?:,\d{3})*(?:\.\d+)?)(?![\w%-])/;
const UP = /\b(raise|higher|longer|larger|more) $/i;
const DOWN = /\b(lower|shorter|smaller|fewer) $/i;
const OFF = /\b(drop|no) $/i;
/** These words go before a flag that is named, but not advised. */
const NOT_ADVISED = /\b(than|within|below|combined with) $/i;
const REPLACED = /\bin place of( \S+ and)? $/;
/** Flags with only this between them are to be given together. */
const TOGETHER = /^ (\S+ )?(with )?$/;

export function rowOfFlag(flag: string, rows: readonly OptionRow[]): OptionRow | undefined {
  return rows.find(({ name, short }) => flag.replace("--no-", "--") === flagOf(name) || flag === `-${short}`);
}

/** What one mention of an option asks for, given the words on either side. */
function asked(row: OptionRow, flag: string, before: string, after: string, now: unknown): Remedy | undefined {
  const to = (value: unknown) => ({ [row.name]: value });
  // The page has no primer length where it has a melting temperature.
  if (REPLACED.test(before)) return now === row.default || row.name === "primerLength" ? undefined : to(undefined);
  if (NOT_ADVISED.test(before) || row.type === "file") return undefined;
  if (row.type === "switch") return to(!flag.startsWith("--no-") && !OFF.test(before));
  if (OFF.test(before)) return to(undefined);
  if (row.type === "choice") {
    const choice = row.choices.find((each) => new RegExp(`^ ${each}(?![\\w-])`).test(after));
    return choice ? to(choice) : undefined;
  }
  if (row.type !== "integer" && row.type !== "number") return undefined;
  const given = VALUE.exec(after)?.[1];
  if (given) return to(Number(given.replaceAll(",", "")));
  const within = (value: number) => to(Math.max(row.min, Math.min(row.max, value)));
  if (row.name === "pools") return within(((now as number | undefined) ?? 1) + 1);
  const step = UP.test(before) ? STEPS[row.name]?.up : DOWN.test(before) ? STEPS[row.name]?.down : undefined;
  return step && typeof now === "number" ? within(Math.ceil(step(now))) : undefined;
}

/** The alternatives that `advice` offers to someone whose settings are `now`. What is so already is left out. */
export function remediesOf(advice: string, now: Record<string, unknown>, rows: readonly OptionRow[]): Remedy[] {
  const remedies: Remedy[] = [];
  let lastEnd: number | undefined;
  for (const { 0: words, index } of advice.matchAll(MENTION)) {
    const bySize = /pools$/.test(words) && now.maxPoolSize !== undefined;
    const flag = bySize ? "--max-pool-size" : words.replace("more ", "--");
    const row = rowOfFlag(flag, rows);
    const [before, after] = [bySize ? "lower " : advice.slice(0, index), advice.slice(index + words.length)];
    const remedy = row && asked(row, flag, before, after, now[row.name]);
    const isNew = ([name, value]: [string, unknown]) => value !== (now[name] ?? (value === false ? false : undefined));
    if (!remedy || !Object.entries(remedy).some(isNew)) continue;
    const between = lastEnd === undefined ? "" : advice.slice(lastEnd, index);
    const together = REPLACED.test(before) || (TOGETHER.test(between) && !/\bor\b|[,;.]/.test(between));
    if (together) Object.assign(remedies.at(-1) ?? {}, remedy);
    else if (!remedies.some((other) => JSON.stringify(other) === JSON.stringify(remedy))) remedies.push(remedy);
    lastEnd = index + words.length;
  }
  return remedies;
}
