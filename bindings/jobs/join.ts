// Joins designs that were made apart into one. Each keeps its own tubes, so what was found of them still holds.
import { PrimercoverError } from "../model/errors.js";
import { flagOf } from "../model/option-table.js";
import type { Checksums, DesignResult, Pool, Primer, Summary, TargetResult } from "../model/result.js";
import type { Settings } from "../model/settings.js";
import { plural } from "../model/text.js";
import { VERSION } from "../model/version.js";
import { Namer, oligoOf, primersOf } from "./design/naming.js";

/** A design, and what messages call it. */
export interface Part {
  file: string;
  design: DesignResult;
}

/** Limits on a whole design, which add up. The seed and how files were read may differ too. */
const SUMMED_SETTINGS = ["pools", "maxTargets", "maxPrimers", "maxOffTarget"] as const;
const FREE_SETTINGS = [...SUMMED_SETTINGS, "seed", "timeLimit", "alias", "coordinates", "feature", "allowRefMismatch"];
const MOST_LISTED = 1000;

const total = (values: readonly number[]): number => values.reduce((sum, value) => sum + value, 0);

/** Adds up objects of counts, key by key. */
function totals<Counts extends object>(all: readonly Counts[]): Counts {
  const sums: Record<string, number> = {};
  for (const [key, count] of all.flatMap(Object.entries)) sums[key] = (sums[key] ?? 0) + count;
  return sums as Counts;
}

function refuseUnlike(parts: readonly Part[]): void {
  const [first] = parts;
  for (const [at, { file, design }] of parts.entries()) {
    const refuse = (problem: string): never => {
      throw new PrimercoverError("INVALID_INPUT", problem, { file });
    };
    if (design.round) refuse("a later round cannot be joined; join the first rounds, and give that to --from");
    if (design.genomes) refuse("a design for an alignment cannot be joined");
    const twin = parts.slice(0, at).find((part) => part.design.checksums.targets === design.checksums.targets);
    if (twin) refuse(`this has the same targets as ${twin.file}`);
    const names = Object.keys({ ...first.design.settings, ...design.settings }) as (keyof Settings)[];
    const unlike = names.find(
      (name) => !FREE_SETTINGS.includes(name) && design.settings[name] !== first.design.settings[name],
    );
    if (unlike) refuse(`this differs from ${first.file} in ${flagOf(unlike)}, and a design has only one value of that`);
  }
}

/** The primers of all parts, each oligo once, under names that differ. */
class Stock {
  readonly primers: Map<string, Primer> = new Map();
  private readonly namer: Namer = new Namer([]);

  /** Returns its name in the joined design. */
  add(primer: Primer, pools: number[]): string {
    const key = `${oligoOf(primer)} ${primer.sequence.length} ${primer.side}`;
    const known = this.primers.get(key);
    if (known) {
      known.targets += primer.targets;
      known.pools?.push(...pools.filter((pool) => !known.pools?.includes(pool)));
      if (known.offTarget !== undefined) known.offTarget += primer.offTarget ?? 0;
      return known.name;
    }
    const numbered = !primer.kept && /^P\d+$/.test(primer.name);
    const name = numbered ? this.namer.nextNumbered() : this.namer.next(primer.name);
    this.primers.set(key, { ...primer, name, pools });
    return name;
  }
}

/** A part with its pools after the first `before`, and the stock's names, in its sentences too. */
function renumbered(design: DesignResult, before: number, stock: Stock) {
  const { primers, summary } = design;
  const shift = (pool: number = 1): number => before + pool;
  const names = new Map(
    primers.map((primer) => [primer.name, stock.add(primer, (primer.pools ?? (design.pools ? [] : [1])).map(shift))]),
  );
  const now = (name: string): string => names.get(name) ?? name;
  const reword = (text: string): string =>
    text.replace(/\w+(?:[.-]\w+)*/g, now).replace(/(?<=\b[Pp]ool )\d+/g, (pool) => `${shift(Number(pool))}`);
  const only: Pool = {
    ...{ pool: 1, primers: [...names.keys()], targets: summary.covered, dimers: summary.extensibleDimers ?? 0 },
    ...(typeof summary.offTarget === "number" && { offTarget: summary.offTarget }),
  };
  const targets = design.targets.map((target): TargetResult => {
    if (target.status !== "covered") return target;
    const { amplicon, concerns } = target;
    const alternates = amplicon.alternates?.map((alternate) => ({ ...alternate, name: now(alternate.name) }));
    return {
      ...target,
      amplicon: {
        ...amplicon,
        left: now(amplicon.left),
        right: now(amplicon.right),
        ...(alternates && { alternates }),
      },
      pool: shift(target.pool),
      ...(concerns && {
        concerns: concerns.map((own) => ({ ...own, cause: reword(own.cause), advice: reword(own.advice) })),
      }),
    };
  });
  return {
    targets,
    pools: (design.pools ?? [only]).map((pool) => ({
      ...pool,
      pool: shift(pool.pool),
      primers: [...new Set(pool.primers.map(now))],
    })),
    dimers: (design.dimers ?? []).map(({ a, b, deltaG }) => ({ a: now(a), b: now(b), deltaG })),
    listed: (design.listed ?? []).map((own) => ({
      ...own,
      left: now(own.left),
      right: now(own.right),
      pool: shift(own.pool),
    })),
    warnings: design.warnings.map(reword),
    notes: design.notes.map(reword),
  };
}

/** A count is given only where every part has it. No bound holds for the whole, whose parts might have shared primers. */
function summaryOf(summaries: readonly Summary[], primers: readonly Primer[]): Summary {
  const countOf = (name: "extensibleDimers" | "offTarget" | "backgroundProducts" | "extraProducts"): number | null =>
    summaries.every((own) => typeof own[name] === "number") ? total(summaries.map((own) => own[name] as number)) : null;
  const [backgroundProducts, extraProducts] = [countOf("backgroundProducts"), countOf("extraProducts")];
  const within = summaries.flatMap(({ offTargetWithin }) => offTargetWithin ?? []);
  const temperatures = summaries.flatMap(({ tmRange }) => tmRange ?? []);
  const newPrimerCount = primers.filter(({ kept }) => !kept).length;
  return {
    primerCount: primers.length,
    ...(newPrimerCount < primers.length && { newPrimerCount }),
    ...totals(
      summaries.map(({ covered, uncovered, leftOut }) => ({ covered, uncovered, ...(leftOut && { leftOut }) })),
    ),
    lowerBound: null,
    optimal: false,
    tmRange: temperatures.length > 0 ? [Math.min(...temperatures), Math.max(...temperatures)] : null,
    extensibleDimers: countOf("extensibleDimers"),
    offTarget: countOf("offTarget"),
    ...(within.length === summaries.length && { offTargetWithin: totals(within) }),
    ...(backgroundProducts !== null && { backgroundProducts }),
    ...(extraProducts !== null && { extraProducts }),
    ...(summaries.some(({ fromFlanks }) => fromFlanks) && { fromFlanks: true }),
  };
}

function settingsOf(all: readonly Settings[], pools: number): Settings {
  const { pools: _, ...first } = all[0];
  const settings: Settings = first;
  for (const name of SUMMED_SETTINGS) {
    delete settings[name];
    if (all.every((own) => own[name] !== undefined)) settings[name] = total(all.map((own) => own[name] as number));
  }
  return settings.maxPoolSize === undefined ? { ...settings, pools } : settings;
}

function checksumsOf(all: readonly Checksums[]): Checksums {
  const sum = (name: keyof Checksums): string =>
    BigInt.asUintN(
      64,
      all.reduce((sum, own) => sum + BigInt(`0x0${own[name].replace(/[^\da-f]/g, "")}`), 0n),
    )
      .toString(16)
      .padStart(16, "0");
  return { targets: sum("targets"), sequence: sum("sequence"), candidates: sum("candidates") };
}

function coverageOf(primers: readonly Primer[], targets: readonly TargetResult[]): number[] {
  const places = new Map(primers.map(({ name }, at) => [name, at]));
  const coverage = primers.map(() => 0);
  for (const target of targets) {
    if (target.status === "covered")
      coverage[Math.max(...primersOf(target).map(({ name }) => places.get(name) as number))]++;
  }
  for (let at = 1; at < coverage.length; at++) coverage[at] += coverage[at - 1];
  return coverage;
}

export function joinDesigns(parts: readonly Part[]): DesignResult {
  refuseUnlike(parts);
  const designs = parts.map(({ design }) => design);
  const stock = new Stock();
  let poolCount = 0;
  const moved = designs.map((design) => {
    const own = renumbered(design, poolCount, stock);
    poolCount += own.pools.length;
    return own;
  });
  // A remark may count targets or primers, so it says which part it is about.
  const remarks = (kind: "warnings" | "notes"): string[] =>
    moved.flatMap((own) => {
      const [first, last] = [own.pools[0].pool, own.pools[own.pools.length - 1].pool];
      return own[kind].map((text) => `${first < last ? `Pools ${first} to ${last}` : `Pool ${first}`}: ${text}`);
    });
  const primers = [...stock.primers.values()];
  const targets = moved.flatMap((own) => own.targets);
  const filters = designs.flatMap((own) => own.filters ?? []);
  const regions = designs.flatMap((own) => own.regions ?? []);
  const contigs = new Map(designs.flatMap((own) => own.contigs ?? []).map((contig) => [contig.name, contig]));
  const listed = moved
    .flatMap((own) => own.listed.slice(0, Math.ceil(MOST_LISTED / parts.length)))
    .slice(0, MOST_LISTED);
  const dimers = moved.flatMap((own) => own.dimers).sort((x, y) => x.deltaG - y.deltaG);
  return {
    formatVersion: designs[0].formatVersion,
    version: VERSION,
    settings: settingsOf(
      designs.map((own) => own.settings),
      poolCount,
    ),
    checksums: checksumsOf(designs.map((own) => own.checksums)),
    summary: summaryOf(
      designs.map((own) => own.summary),
      primers,
    ),
    primers,
    targets,
    coverage: coverageOf(primers, targets),
    method: designs.some(({ method }) => method.interrupted) ? { interrupted: true } : {},
    ...(filters.length === parts.length && {
      filters: { sites: total(filters.map((own) => own.sites)), removed: totals(filters.map((own) => own.removed)) },
    }),
    pools: moved.flatMap((own) => own.pools),
    ...(regions.length > 0 && { regions }),
    ...(contigs.size > 0 && { contigs: [...contigs.values()] }),
    ...(listed.length > 0 && { listed }),
    ...(designs.some((own) => own.dimers) && { dimers: dimers.slice(0, MOST_LISTED) }),
    warnings: remarks("warnings"),
    notes: [
      `This joins ${plural(parts.length, "design")}, each in its own pools. One run on all the targets would give another set.`,
      ...remarks("notes"),
    ],
  };
}
