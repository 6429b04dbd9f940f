// Collects primers from any reader, holds them to the limits, and says what it made of them.
import { type ErrorCode, PrimercoverError } from "../../model/errors.js";
import type { Region } from "../../model/input.js";
import type { Job } from "../../model/job.js";
import { LIMITS } from "../../model/limits.js";
import { formatCount, plural } from "../../model/text.js";
import { uniqueNamer } from "../../model/unique-names.js";
import { quote } from "../io/text-file.js";
import { DYE, type Mark, parseOligo } from "./oligo-text.js";
import { namesProbe, type Role, splitName } from "./primer-words.js";
import { detached } from "./target-builder.js";

export interface NamedPrimer {
  name: string;
  /** The binding bases. */
  sequence: string;
  /** The whole oligo, where it came with a tail. */
  oligo?: string;
  /** Which of two different tails it has. */
  side?: "left" | "right";
  pools?: number[];
}

/** What the layout of a file says of a primer, beyond its name. */
interface Purpose {
  role?: Role;
  /** Shared by the primers that are meant to make a product together. */
  assay?: string;
}

/** A primer as a file has it. */
export interface WrittenPrimer extends Pick<NamedPrimer, "name" | "sequence" | "oligo" | "side">, Purpose {
  line: number;
  /** Its column says that it is a primer, whatever it is called. */
  chosen?: boolean;
  /** What a remark beside it says. That counts only where its name and its row give it no side. */
  hint?: "probe" | "dye";
  /** The labels of its pools. Rows that differ only in these are one primer. */
  pools?: readonly string[];
}

/** Gives the plus-strand bases of regions of the reference. */
export type LookUp = (regions: readonly Region[]) => Promise<(string | undefined)[]>;

export const NOT_A_PRIMER = "is this a reference, given in place of the primers?";
const SHOWN = 3;

const REMARKS: Record<Mark | "probe" | "unpooled", [level: "notes" | "warnings", text: string]> = {
  probe: ["notes", "left out as probes, which do not prime"],
  label: ["notes", "labels and modifications were ignored in"],
  inosine: ["notes", "inosine was read as N, which pairs with any base, in"],
  backwards: ["notes", "written from 3' to 5', and turned round"],
  joined: ["warnings", "two runs of bases with a space between were read as one primer in"],
  lowerCase: ["warnings", "a lower-case r or m was read as an IUPAC code, not as a mark of RNA, in"],
  unpooled: ["warnings", "these have no pool, and were put in every one"],
};

/** "a, b, c and 7 more". */
export function someNames(names: readonly string[]): string {
  const more = names.length > SHOWN ? ` and ${formatCount(names.length - SHOWN)} more` : "";
  return names.slice(0, SHOWN).join(", ") + more;
}

export class PrimerList {
  primers: NamedPrimer[] = [];
  readonly purposes: Map<NamedPrimer, Purpose> = new Map();
  /** By pool number, where the input does not number its pools from 1. */
  readonly poolNames: Map<number, string> = new Map();
  /** For each primer, the labels of its pools. */
  private labels: (readonly string[] | undefined)[] = [];
  private readonly pooledByName: Map<string, number> = new Map();
  private readonly remarked: Map<keyof typeof REMARKS, string[]> = new Map();
  /** Those that are probes if their assay has its two primers without them. */
  private readonly suspects: Set<NamedPrimer> = new Set();
  private dyed: boolean = false;
  private textLength: number = 0;
  private rows: number = 0;

  /** `byName` lets a name mark a probe, as it may in other tools' files. `longest` counts a tail too. */
  constructor(
    readonly place: string,
    readonly job: Job,
    private readonly byName: boolean,
    private readonly longest: number,
  ) {}

  fail(problem: string, line: number = 0, code: ErrorCode = "INVALID_INPUT"): never {
    throw new PrimercoverError(code, problem, { file: this.place, line: line || undefined });
  }

  add(written: WrittenPrimer): void {
    const { name, line, role, assay, pools } = written;
    this.textLength += name.length + (pools?.[0]?.length ?? 0);
    if (name.length > LIMITS.nameLength || this.textLength > LIMITS.textLength) {
      this.fail(
        `the name of the primer ${quote(name)} is past the limit on the length of names`,
        line,
        "LIMIT_EXCEEDED",
      );
    }
    // A scheme has a row for each use of a primer.
    if (this.primers.length === LIMITS.primers || ++this.rows > 2 * LIMITS.targets + LIMITS.primers) {
      this.fail(`more than the limit of ${formatCount(LIMITS.primers)} primers`, line, "LIMIT_EXCEEDED");
    }
    const open = this.byName && !written.chosen;
    const named = open && !role ? splitName(name).role : role;
    const sideless = open && named !== "left" && named !== "right";
    const twoSigns = named === "p" && DYE.test(name);
    if (role === "probe" || (open && namesProbe(name)) || (sideless && (written.hint === "probe" || twoSigns)))
      return void this.remark("probe", written);
    const sequence = this.bases(written.sequence, written, this.longest);
    const oligo = sequence && written.oligo ? this.bases(written.oligo, written, Infinity) : sequence;
    if (!sequence || !oligo) return void this.remark("probe", written);
    if (!oligo.endsWith(sequence)) this.fail(`the oligo of ${quote(name)} does not end with its sequence`, line);
    const twin = pools && name ? this.pooledByName.get(name) : undefined;
    if (
      twin !== undefined &&
      this.primers[twin].sequence === sequence &&
      (this.primers[twin].oligo ?? sequence) === oligo
    ) {
      const earlier = this.labels[twin] ?? [];
      const added = pools?.filter((label) => !earlier.includes(label)) ?? [];
      if (added.length > 0) this.labels[twin] = [...earlier, ...added];
      return;
    }
    const primer: NamedPrimer = { name: detached(name), sequence };
    if (oligo !== sequence) primer.oligo = oligo;
    if (written.side) primer.side = written.side;
    this.primers.push(primer);
    if (sideless && (named || this.dyed || written.hint || DYE.test(name))) this.suspects.add(primer);
    if (role || assay) this.purposes.set(primer, { role, assay });
    this.labels.push(pools);
    if (pools) this.pooledByName.set(primer.name, this.primers.length - 1);
  }

  /** Settles names and pools, and tells the job. */
  finish(): void {
    if (this.suspects.size > 0) this.dropSuspects();
    this.nameAll();
    this.numberPools();
    for (const [kind, names] of this.remarked) {
      const [level, text] = REMARKS[kind];
      this.job[level].push(`${this.place}: ${text}: ${someNames(names)}`);
    }
  }

  get hasProbes(): boolean {
    return this.remarked.has("probe");
  }

  /** Returns "" for an oligo that cannot prime. */
  private bases(text: string, written: WrittenPrimer, longest: number): string {
    const { bases, marks, blocked, dyed = false, problem } = parseOligo(text);
    this.dyed = dyed;
    const fault =
      bases.length > longest ? `has over ${LIMITS.primerBases} bases; ${NOT_A_PRIMER}` : !bases && "has no sequence";
    if (fault)
      this.fail(`the primer ${written.name ? `${quote(written.name)} ` : ""}${problem ?? fault}`, written.line);
    if (blocked) return "";
    if (marks) for (const mark of marks) this.remark(mark, written);
    return detached(bases);
  }

  private remark(kind: keyof typeof REMARKS, { name, line }: { name: string; line?: number }): void {
    const shown = name ? detached(name) : line ? `line ${line}` : `primer ${this.primers.length + 1}`;
    const names = this.remarked.get(kind);
    if (!names) this.remarked.set(kind, [shown]);
    else if (names.at(-1) !== shown) names.push(shown);
  }

  /** "N1-P" and "N1_FAM" are probes only beside "N1-F" and "N1-R". Without those, they may be primers with a label. */
  private dropSuspects(): void {
    const sides = new Set<string>();
    for (const primer of this.primers) {
      const named = splitName(primer.name);
      const { assay = named.assay, role = named.role } = this.purposes.get(primer) ?? {};
      sides.add(`${assay}\n${role}`);
    }
    const isWhole = (assay: string) => sides.has(`${assay}\nleft`) && sides.has(`${assay}\nright`);
    const stemsOf = (name: string) => Array.from(name.matchAll(/[-_. (]|$/g), ({ index }) => name.slice(0, index));
    const isProbe = ({ name }: NamedPrimer) => {
      const { assay, role } = splitName(name);
      return (role ? [assay] : stemsOf(name)).some(isWhole);
    };
    const probes = new Set([...this.suspects].filter(isProbe));
    for (const probe of probes) this.remark("probe", probe);
    this.labels = this.labels.filter((_, at) => !probes.has(this.primers[at]));
    this.primers = this.primers.filter((primer) => !probes.has(primer));
  }

  private nameAll(): void {
    const given = new Set(this.primers.map(({ name }) => name));
    if (given.size === this.primers.length && !given.has("")) return;
    const unique = uniqueNamer();
    let renamed = 0;
    for (const primer of this.primers.filter(({ name }) => name)) {
      const name = unique(primer.name);
      if (name !== primer.name) renamed++;
      primer.name = name;
    }
    for (const [index, primer] of this.primers.entries()) primer.name ||= unique(`P${index + 1}`);
    if (renamed > 0)
      this.job.warnings.push(`${this.place}: ${plural(renamed, "repeated name")} got a suffix such as _2`);
  }

  private numberPools(): void {
    // Case and spacing vary in sheets that are typed by hand.
    const keyOf = (label: string) =>
      label
        .toLowerCase()
        .replace(/[\s_-]/g, "")
        .replace(/^pool(?=.)|(?<=\d)\.0+$/g, "");
    const distinct = new Set<string>();
    for (const labels of this.labels) if (labels) for (const label of labels) distinct.add(label);
    const spellings = new Map([...distinct].map((label) => [keyOf(label), label]));
    // A single pool is no different from none.
    if (spellings.size < 2) return;
    const padded = (key: string) => key.replace(/\d+/g, (digits) => digits.padStart(12, "0"));
    const keys = [...spellings.keys()].sort((a, b) => (padded(a) < padded(b) ? -1 : 1));
    const numbered = keys.every((key) => /^[1-9]\d{0,8}$/.test(key));
    const numbers = new Map(keys.map((key, at) => [key, numbered ? Number(key) : at + 1]));
    if (!numbered) for (const [key, pool] of numbers) this.poolNames.set(pool, spellings.get(key) as string);
    const numberOf = new Map([...distinct].map((label) => [label, numbers.get(keyOf(label)) as number]));
    const all = [...numbers.values()];
    for (const [at, primer] of this.primers.entries()) {
      const own = this.labels[at]?.map((label) => numberOf.get(label) as number);
      if (!own) this.remark("unpooled", primer);
      primer.pools = !own ? all : own.length < 2 ? own : [...new Set(own)].sort((a, b) => a - b);
    }
    const names = someNames([...this.poolNames].map(([pool, name]) => `${pool} is ${quote(name)}`));
    if (names) this.job.notes.push(`${this.place}: pools were numbered: ${names}`);
  }
}

/** The pools that a cell names: one by any label, or several by number. */
export function poolLabels(cell: string): string[] {
  const numbers = cell.split(/\s*(?:[,;&+/ ]|and)\s*/).filter(Boolean);
  return numbers.every((number) => /^\d+$/.test(number)) ? numbers : [cell];
}
