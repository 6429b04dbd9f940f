// Compares the REF alleles of a file with the reference, which shows a wrong build or a wrong way of counting.
import { PrimercoverError } from "../model/errors.js";
import type { Job } from "../model/job.js";
import type { Loci } from "../model/loci.js";
import type { Settings } from "../model/settings.js";
import { type TargetTable, targetName } from "../model/targets.js";
import { formatCount, plural } from "../model/text.js";

/** With the wrong genome build, three REF alleles in four disagree. */
const WRONG_BUILD = { share: 0.25, count: 3 };
/** The share of REF alleles that may disagree in a table that is counted rightly. */
const STRAYS = 0.05;
/** One wrong REF in three fits the next base by chance, so it takes this many to show rows that are counted otherwise. */
const BEYOND_CHANCE = 5;

/** The base at a position of the loci's packed sequence, or "N". */
export type BaseAt = (at: number) => string;

/** Whether the first `length` bases of `ref` stand at `from`, or undefined where none is known. */
function agrees(baseAt: BaseAt, ref: string, from: number, length: number): boolean | undefined {
  let known: true | undefined;
  for (let at = 0; at < length; at++) {
    const base = baseAt(from + at);
    // Only A, C, G and T can disagree.
    if (base === ref[at]) known ??= base !== "N" || undefined;
    else if (base !== "N" && "ACGT".includes(ref[at])) return false;
  }
  return known;
}

export class RefTally {
  checked: number = 0;
  wrong: number = 0;
  private example: string = "";

  constructor(
    private readonly baseAt: BaseAt,
    private readonly noun: string,
  ) {}

  /** `ref` is in upper case, and `label` names its record. Returns whether it disagrees. */
  add(ref: string, from: number, length: number, label: () => string): boolean {
    const agreed = agrees(this.baseAt, ref, from, length);
    if (agreed !== undefined) this.checked++;
    if (agreed !== false) return false;
    if (this.wrong++ === 0) {
      const found = Array.from({ length: Math.min(length, 20) }, (_, at) => this.baseAt(from + at)).join("");
      this.example = `${label()} has ${ref.slice(0, 20)} where the reference has ${found}`;
    }
    return true;
  }

  get text(): string {
    const share = `${formatCount(this.wrong)} of ${plural(this.checked, this.noun)}`;
    return `REF disagrees with the reference for ${share} (${this.example})`;
  }

  refuse(file: string, cause: string): never {
    const problem = `${this.text}. ${cause}. To go on anyway, use --allow-ref-mismatch`;
    throw new PrimercoverError("REFERENCE_MISMATCH", problem, { file });
  }

  /** Refuses a file that is of another build. */
  checkBuild(file: string): void {
    if (this.wrong >= WRONG_BUILD.count && this.wrong > WRONG_BUILD.share * this.checked) {
      this.refuse(file, "The genome build is probably wrong");
    }
  }
}

/** One of the inputs that a table was joined from. */
interface Input extends Pick<TargetTable, "file" | "assumed"> {
  has(target: number): boolean;
}

type RefSettings = Pick<Settings, "allowRefMismatch"> & { reach: number };

function moveTargets({ targets, offset, contigs, unplaced }: Loci, input: Input, step: number): void {
  for (let target = 0; target < targets.count; target++) {
    if (targets.unusable[target] !== undefined || !input.has(target)) continue;
    if (
      targets.start[target] + step < 0 ||
      targets.end[target] + step > (contigs[targets.contig[target]]?.length ?? Infinity)
    ) {
      unplaced[target] ??= "the target lies past the end of the contig";
    }
    targets.start[target] = Math.max(0, targets.start[target] + step);
    targets.end[target] = Math.max(0, targets.end[target] + step);
    if (unplaced[target] === undefined) offset[target] += step;
  }
}

/** Where a table's REF alleles all fit one base over, it counts the other way, and its targets are moved there. */
function checkInput(loci: Loci, input: Input, baseAt: BaseAt, settings: RefSettings, job: Job): void {
  const { targets, offset, unplaced } = loci;
  const { assumed, file } = input;
  const tallyAt = (step: number, onWrong?: (ref: string, from: number, length: number) => void): RefTally => {
    const tally = new RefTally(baseAt, "target");
    let current = 0;
    const label = (): string => {
      const name = targetName(targets, current, loci.contigs[targets.contig[current]]?.name ?? "");
      return targets.line[current] > 0 ? `${name} on line ${targets.line[current]}` : name;
    };
    targets.refs.forEach((ref, target) => {
      if (!ref || unplaced[target] !== undefined || !input.has(target)) return;
      current = target;
      const length = Math.min(ref.length, targets.end[target] - targets.start[target] + settings.reach - 1);
      if (tally.add(ref, offset[target] + step, length, label)) onWrong?.(ref, offset[target], length);
    });
    return tally;
  };
  const [step, other] = assumed === "1-based" ? [1, "0-based"] : [-1, "1-based"];
  let mended = 0;
  let tally = tallyAt(0, (ref, from, length) => {
    if (assumed && agrees(baseAt, ref, from + step, length)) mended++;
  });
  if (mended > 0) {
    const { checked, wrong } = tally;
    const moved = tallyAt(step);
    const fits = checked > 1 && wrong > WRONG_BUILD.share * checked && moved.wrong <= STRAYS * checked;
    if (fits && mended >= WRONG_BUILD.count) {
      moveTargets(loci, input, step);
      const stale = job.notes.findIndex((note) => note.startsWith(`${file}: `) && note.includes(`taken as ${assumed}`));
      if (stale >= 0) job.notes.splice(stale, 1);
      job.warnings.push(
        `${file}: the starts were taken as ${other}, since REF agrees with the reference only that way.`,
      );
      tally = moved;
    } else if (!settings.allowRefMismatch && (fits || (mended >= BEYOND_CHANCE && mended >= (1 - STRAYS) * wrong))) {
      const cause = fits
        ? `All agree if the starts are ${other}`
        : `Those agree if they are ${other}, but the rest are ${assumed}`;
      tally.refuse(file, `${cause}. Mend the rows, or say how they count with --coordinates`);
    }
  }
  if (tally.wrong === 0) return;
  if (!settings.allowRefMismatch) tally.checkBuild(file);
  job.warnings.push(`${targets.inputs ? `${file}: ` : ""}${tally.text}.`);
}

/**
 * Where a row lists its alleles without saying which is REF, that is the longest that the reference holds.
 * Alleles that it does not hold may be those of the other strand, and are forgotten.
 */
function pickRefs({ targets, offset, unplaced }: Loci, baseAt: BaseAt): void {
  const { refs, alts } = targets;
  for (let target = 0; target < alts.length; target++) {
    if (refs[target] !== undefined || alts[target] === undefined) continue;
    const alleles = unplaced[target] === undefined ? (alts[target] as string).split(",") : [];
    const span = targets.end[target] - targets.start[target];
    const held = alleles.filter((one) => one.length <= span && agrees(baseAt, one, offset[target], one.length));
    const ref = held.sort((a, b) => b.length - a.length).at(0) ?? alleles.find((allele) => allele === "-");
    refs[target] = ref;
    alts[target] = ref && (alleles.filter((allele) => allele !== ref).join() || undefined);
  }
}

/** Checks each input by itself, since each may count in its own way or be of its own build. */
export function checkRefAlleles(loci: Loci, baseAt: BaseAt, settings: RefSettings, job: Job): void {
  const { inputs } = loci.targets;
  for (const [index, { file, assumed }] of (inputs?.list ?? [loci.targets]).entries()) {
    const has = (target: number): boolean => !inputs || inputs.of[target] === index;
    checkInput(loci, { file, assumed, has }, baseAt, settings, job);
  }
  pickRefs(loci, baseAt);
}
