// The filters, for one word or one site at a time. site-filter.ts applies the same rules to 64 sites at once.
//
// A verdict is 0 for a pass. Otherwise its low bits name the faults and its high bits add up how bad they are,
// in tenths of a point, so that verdicts can be summed and compared.
import { hasBit, loadBases, loadBits, lowBits } from "../lib/bits";
import { Flanks } from "../lib/flanks";
import { WordSet } from "../lib/word-set";
import { hairpinEnergy, LOW_BITS, meltingPoint, Thermo } from "./thermo";

/** In the order of FAULTS in bindings/kernel/filters/site-filter.ts. */
export enum Fault {
  LowGc,
  HighGc,
  Run,
  DinucleotideRun,
  Repeat,
  LowTm,
  HighTm,
  GcClamp,
  Hairpin,
  Padding,
  Mask,
  Variant,
  PanelVariant,
  Lowercase,
  Excluded,
}
export const FAULT_BITS = 15;
export const MASKS = 4;
/** More than any two sites can score without an excluded primer, and still within a verdict. */
const EXCLUDED_BADNESS = 85_000;

/** A pointer of 0 turns its filter off. */
@unmanaged
export class FilterRules {
  k: i32;
  /** In bases. */
  minGc: i32;
  maxGc: i32;
  maxRun: i32;
  /** The longest stretch of two bases in turn. */
  maxAlternation: i32;
  /** One bit for each word that a primer's 3' end can be. */
  repeatsPtr: usize;
  /** At most 26 bits, so that four sites come from one 32-bit load. */
  repeatMask: u32;
  thermo: Thermo;
  /** f64: the lowest and highest melting point, in kelvin. */
  tmRangePtr: usize;
  gcClamp: i32;
  /** In hundredths of a kcal/mol; 0 for none. */
  hairpinLimit: i32;
  padding: i32;
  kept: WordSet;
  excluded: WordSet;
  /** The bits of `repeatsPtr`, and those for the 3' ends of words that lie on a variant of the panel in some flank. */
  panelWordsPtr: usize;
  /** A pointer for each fault from `Mask` to `Lowercase`, to one bit a base of the packed sequence. */
  masksPtr: usize;
  /** u32 a flank, where there is a mask: where its target starts (left) or ends (right) in the packed sequence. */
  edgesPtr: usize;
}

export function isOn(set: WordSet): bool {
  return changetype<usize>(set) !== 0;
}

function holds(set: WordSet, word: u64): bool {
  return isOn(set) && set.find(word) >= 0;
}

function verdict(fault: Fault, badness: i32): u32 {
  return badness > 0 ? (badness << FAULT_BITS) | (1 << fault) : 0;
}

/** The longest stretch of set bits, two apart. */
function longest(bits: u64): i32 {
  let length = 0;
  for (let rest = bits; rest !== 0; rest &= rest >>> 2) length++;
  return length;
}

/** Marks each base that equals the one `distance` further on. */
function equalAt(word: u64, k: i32, distance: i32): u64 {
  const unlike = word ^ (word >>> u64(2 * distance));
  return ~(unlike | (unlike >>> 1)) & LOW_BITS & lowBits(2 * (k - distance));
}

function tmVerdict(rules: FilterRules, word: u64): u32 {
  if (rules.tmRangePtr === 0) return 0;
  const tm = meltingPoint(rules.thermo, word, rules.k);
  const below = i32(ceil(5 * (load<f64>(rules.tmRangePtr) - tm)));
  const above = i32(ceil(5 * (tm - load<f64>(rules.tmRangePtr, 8))));
  return verdict(Fault.LowTm, below) + verdict(Fault.HighTm, above);
}

function hairpinVerdict(rules: FilterRules, word: u64): u32 {
  if (rules.hairpinLimit === 0) return 0;
  const excess = rules.hairpinLimit - hairpinEnergy(rules.thermo, word, rules.k);
  return excess < 0 ? 0 : verdict(Fault.Hairpin, 10 + excess / 10);
}

function sequenceVerdict(rules: FilterRules, word: u64): u32 {
  const k = rules.k;
  const strong = (word ^ (word >>> 1)) & LOW_BITS;
  const gc = i32(popcnt(strong));
  const same = equalAt(word, k, 1);
  const repeat = rules.repeatsPtr !== 0 && hasBit(rules.repeatsPtr, u32(word) & rules.repeatMask);
  return (
    verdict(Fault.LowGc, 10 * (rules.minGc - gc)) +
    verdict(Fault.HighGc, 10 * (gc - rules.maxGc)) +
    verdict(Fault.Run, 10 * (longest(same) + 1 - rules.maxRun)) +
    verdict(Fault.DinucleotideRun, 10 * (longest(equalAt(word, k, 2) & ~same) + 2 - rules.maxAlternation)) +
    verdict(Fault.Repeat, repeat ? 30 : 0) +
    tmVerdict(rules, word) +
    verdict(Fault.GcClamp, 10 * (rules.gcClamp - i32(popcnt(strong & lowBits(2 * rules.gcClamp))))) +
    hairpinVerdict(rules, word)
  );
}

/** Whether a plain primer's word passes the sequence filters, or is kept, and is not excluded. */
export function acceptsWord(rules: FilterRules, word: u64): bool {
  if (holds(rules.excluded, word)) return false;
  return holds(rules.kept, word) || sequenceVerdict(rules, word) === 0;
}

/** One bit for each sequence filter that a plain primer's word breaks. */
export function wordFaults(rules: FilterRules, word: u64): u32 {
  return sequenceVerdict(rules, word) & ((1 << FAULT_BITS) - 1);
}

/** Where the plus-strand bases of a flank's site start in the packed sequence. */
export function siteStart(rules: FilterRules, flank: u32, site: i32): u32 {
  const edge = load<u32>(rules.edgesPtr + (flank << 2));
  return flank & 1 ? edge + site : edge - site - rules.k;
}

/** The verdict on a clean site of the rules' length, whatever the flanks' own. One that is `bound` or worse may be cut short. */
export function siteVerdict(rules: FilterRules, flanks: Flanks, flank: u32, site: i32, bound: u32): u32 {
  const k = rules.k;
  let sum = verdict(Fault.Padding, 2 * (rules.padding - site));
  for (let mask = 0; mask < MASKS; mask++) {
    const bitsPtr = load<usize>(rules.masksPtr + (mask << 2));
    if (bitsPtr === 0) continue;
    const touched = loadBits(bitsPtr, siteStart(rules, flank, site)) & lowBits(k);
    const nearEnd = (flank & 1 ? touched & 31 : touched >>> u64(max(k - 5, 0))) !== 0;
    const badness = Fault.Mask + mask === Fault.Lowercase ? 20 : 50;
    if (touched !== 0) sum += verdict(Fault.Mask + mask, nearEnd ? 2 * badness : badness);
  }
  if (sum >= bound) return sum;
  const word = loadBases(flanks.bases(flank), site) & lowBits(2 * k);
  if (holds(rules.excluded, word)) sum += verdict(Fault.Excluded, EXCLUDED_BADNESS);
  if (holds(rules.kept, word)) return sum;
  // A word that lies on a variant elsewhere is a risk to other targets, and no fault of this site.
  if (rules.panelWordsPtr !== 0 && hasBit(rules.panelWordsPtr, u32(word) & rules.repeatMask)) sum += 1 << FAULT_BITS;
  return sum + sequenceVerdict(rules, word);
}

/** One bit for each fault of a clean site. */
export function siteFaults(rules: FilterRules, flanks: Flanks, flank: u32, site: i32): u32 {
  return siteVerdict(rules, flanks, flank, site, u32.MAX_VALUE) & ((1 << FAULT_BITS) - 1);
}
