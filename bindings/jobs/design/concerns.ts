// Names what was asked for and could not be had: on each covered target that it touches, and once as a warning.
// It reads the finished result, so it tells what the verdict found and not what the search believed.
import type { Job } from "../../model/job.js";
import { primerKind } from "../../model/primer-kind.js";
import type { Concern, CoveredTarget, DesignResult, Dimer, Primer } from "../../model/result.js";
import { formatCount, plural } from "../../model/text.js";
import type { Solution } from "../../problem/problem.js";

/** What is wrong with a target, if anything, and what to say of all such targets. */
interface Finding {
  causeOf(target: CoveredTarget, primers: Primer[], place: number): string | undefined;
  advice: string;
  /** In place of `advice`, for a cause that it would not mend. */
  adviceFor?(cause: string): string | undefined;
  warning(primers: string, targets: string): string;
}

const PAST_REPEAT = "a longer --max-amplicon, which may reach past a repeat";

function offTarget({ settings, summary, pools }: DesignResult): Finding | undefined {
  const { maxOffTarget = Infinity } = settings;
  const count = summary.offTarget ?? 0;
  if (count <= maxOffTarget) return undefined;
  const wider = primerKind(settings).ordinary ? PAST_REPEAT : "longer primers (-k or --tm)";
  return {
    causeOf({ pool }, primers) {
      const guilty = primers.filter((primer) => primer.offTarget && (pools?.[(pool as number) - 1].offTarget ?? 1) > 0);
      return (
        guilty
          .map(({ name, offTarget = 0 }) => `${name} is in ${plural(offTarget, "off-target product")}`)
          .join(", and ") || undefined
      );
    },
    advice: `try ${wider}, or ${pools ? "more pools" : "--pools"}`,
    warning: (primers) =>
      `--max-off-target is ${formatCount(maxOffTarget)}, but the best set found makes ${plural(count, "off-target product")}, through ${primers}`,
  };
}

/** Two significant digits. */
function about(count: number): string {
  return count < 20 ? `${count}` : `about ${formatCount(Number(count.toPrecision(2)))}`;
}

/** The search knows why it found no specific pair. That matters only where the verdict did find products. */
function repeats({ repeats }: Solution): Finding {
  return {
    causeOf({ concerns }, _, place) {
      const copies = concerns?.some(({ kind }) => kind === "offTarget") && repeats?.get(place);
      return copies ? `it lies in a repeat of ${about(copies)} copies` : undefined;
    },
    advice: `try ${PAST_REPEAT}, or leave it out with --drop-flagged`,
    warning: (_, targets) => `No specific pair was found for ${targets} in repeats`,
  };
}

function copies({ settings, targets }: DesignResult, { mixed }: Solution): Finding | undefined {
  if (!primerKind(settings).ordinary) return undefined;
  const byPair = new Map<string, CoveredTarget[]>();
  const keyOf = ({ amplicon }: CoveredTarget): string => [amplicon.left, amplicon.right].sort().join("\n");
  for (const target of targets)
    if (target.status === "covered" && !byPair.get(keyOf(target))?.push(target)) byPair.set(keyOf(target), [target]);
  return {
    causeOf(target, _, place) {
      const twin = byPair
        .get(keyOf(target))
        ?.find(({ contig, amplicon }) => contig !== target.contig || amplicon.start !== target.amplicon.start);
      if (twin) return `its pair also amplifies ${twin.name}, so their reads mix`;
      return mixed?.has(place)
        ? "its pair also amplifies a copy that holds another target, so their reads mix"
        : undefined;
    },
    advice:
      "try a longer --max-amplicon, which may reach a base where the copies differ, or leave them out with --drop-flagged",
    warning: (_, targets) => `Like copies that one pair amplifies together mix the genotypes of ${targets}`,
  };
}

function hairpins({ settings }: DesignResult): Finding | undefined {
  const { hairpinTm: limit } = primerKind(settings);
  if (limit === undefined) return undefined;
  return {
    causeOf(_, primers) {
      const folded = primers.filter(({ hairpinTm = 0, kept }) => hairpinTm > limit && !kept);
      return (
        folded.map(({ name, hairpinTm }) => `${name} has a hairpin that melts at ${hairpinTm} °C`).join(", and ") ||
        undefined
      );
    },
    advice: "try a longer --max-amplicon, which gives more primers to choose from",
    warning: (primers) => `A hairpin that melts above ${limit} °C could not be avoided in ${primers}`,
  };
}

function dimers({ settings, summary, primers, pools }: DesignResult, listed: readonly Dimer[]): Finding | undefined {
  if (!settings.avoidDimers || !summary.extensibleDimers) return undefined;
  const poolsOf = new Map(primers.map(({ name, pools }) => [name, pools]));
  const byPrimer = new Map<string, Dimer[]>();
  for (const dimer of listed)
    for (const name of new Set([dimer.a, dimer.b])) if (!byPrimer.get(name)?.push(dimer)) byPrimer.set(name, [dimer]);
  return {
    causeOf({ pool = 0 }, own) {
      const shared = (name: string): boolean => poolsOf.get(name)?.includes(pool) ?? true;
      const dimer = own
        .flatMap(({ name }) => byPrimer.get(name) ?? [])
        .sort((x, y) => x.deltaG - y.deltaG)
        .find(({ a, b }) => shared(a) && shared(b));
      return (
        dimer &&
        `${dimer.a} forms an extensible dimer with ${dimer.a === dimer.b ? "itself" : dimer.b} (${dimer.deltaG} kcal/mol)`
      );
    },
    advice: `try ${pools ? "more pools" : "--pools"}, a longer --max-amplicon, or a lower --dimer-limit`,
    adviceFor: (cause) =>
      / with itself \([^(]*$/.test(cause) ? "try a longer --max-amplicon, or a lower --dimer-limit" : undefined,
    warning: (primers) =>
      `The best set found has ${plural(summary.extensibleDimers as number, "extensible dimer")}, among ${primers}`,
  };
}

function overlaps({ settings, targets, pools = [], contigs = [] }: DesignResult): Finding | undefined {
  if (pools.length < 2 && !primerKind(settings).ordinary) return undefined;
  const circles = new Map(contigs.map(({ name, length }) => [name, length]));
  const spans = targets.flatMap((target) => {
    if (target.status !== "covered") return [];
    const { start, end } = target.amplicon;
    const circle = circles.get(target.contig) ?? Infinity;
    // One that crosses the origin also lies at the start of its contig.
    return (end > circle ? [0, circle] : [0]).map((lap) => ({ target, start: start - lap, end: end - lap }));
  });
  const partners = new Map<CoveredTarget, CoveredTarget>();
  // For each pool and contig, the amplicon so far that ends last, once for each of its targets.
  const furthest = new Map<string, typeof spans>();
  for (const span of spans.sort((a, b) => a.start - b.start || a.end - b.end)) {
    const { target } = span;
    const key = `${target.pool} ${target.contig}`;
    const group = furthest.get(key) ?? [];
    const [head] = group;
    if (head?.start === span.start && head.end === span.end) {
      if (partners.has(head.target)) partners.set(target, partners.get(head.target) as CoveredTarget);
      group.push(span);
      continue;
    }
    if (span.start < head?.end) {
      partners.set(target, head.target);
      if (!partners.has(head.target)) for (const member of group) partners.set(member.target, target);
    }
    if (!head || span.end > head.end) furthest.set(key, [span]);
  }
  return {
    causeOf: (target) =>
      partners.has(target) ? `its amplicon overlaps that of ${partners.get(target)?.name} in the same pool` : undefined,
    advice: `try ${pools.length > 0 ? "more pools" : "--pools 2"}, or a longer --max-amplicon so that they can share one`,
    warning: (primers) =>
      `Different amplicons of one pool overlap, and so make a third, shorter product, from ${primers}`,
  };
}

const VARIANTS: Finding = {
  causeOf: ({ relaxed }) =>
    relaxed?.includes("panelVariant") ? "a primer of its amplicon lies on another variant of the panel" : undefined,
  advice: "try a longer --max-amplicon, or design the nearby variants apart",
  warning: (primers) => `Another variant of the panel, which may cost an allele, lies under ${primers}`,
};

const UNUSED = "list the targets that they are for, or leave them out of --keep";

const REPLACE = "if it fails, name it in --replace";

/** `everyDimer` has the strongest dimer of each primer that has one, which the result's own list may be too short for. */
export function addConcerns(
  result: DesignResult,
  job: Job,
  solution: Solution,
  everyDimer: readonly Dimer[] = result.dimers ?? [],
): void {
  const findings = {
    offTarget: offTarget(result),
    repeat: repeats(solution),
    copy: copies(result, solution),
    dimer: dimers(result, everyDimer),
    hairpin: hairpins(result),
    overlap: overlaps(result),
    variant: VARIANTS,
  };
  const named = new Map(result.primers.map((primer) => [primer.name, primer]));
  for (const [kind, finding] of Object.entries(findings) as [Concern["kind"], Finding | undefined][]) {
    if (!finding || (kind === "repeat" && !solution.repeats?.size)) continue;
    let [count, standing] = [0, 0];
    for (let place = 0; place < result.targets.length; place++) {
      const target = result.targets[place];
      if (target.status !== "covered" || (kind === "variant" && !target.relaxed)) continue;
      const primers = [...new Set([target.amplicon.left, target.amplicon.right])].map(
        (name) => named.get(name) as Primer,
      );
      const cause = finding.causeOf(target, primers, place);
      if (cause === undefined) continue;
      target.concerns = [
        ...(target.concerns ?? []),
        { kind, cause, advice: target.kept ? REPLACE : (finding.adviceFor?.(cause) ?? finding.advice) },
      ];
      count++;
      standing += Number(target.kept === true);
    }
    const targets = plural(count, "target");
    const advice = standing < count ? finding.advice : "they stand as they were, unless --replace names them";
    if (count > 0) job.warnings.push(`${finding.warning(`the primers of ${targets}`, targets)}; ${advice}.`);
    else if (kind === "offTarget" || kind === "dimer")
      job.warnings.push(`${finding.warning("kept primers that no target uses", "")}; ${UNUSED}.`);
  }
}
