// The terms that a duplex's free energy is summed from, as tables that the kernel is given copies of.
//
// A term is one whole number below 2^53: 2^29 × ΔG + 2^9 × ΔH + the pairs that it adds, with ΔG in 0.1 cal/mol and ΔH
// in 10 cal/mol. So one addition sums all three, the lesser sum is the more stable, and every platform agrees.
import {
  ASYMMETRY,
  BULGES,
  type Change,
  DANGLING_3,
  DANGLING_5,
  INITIATION,
  INTERNAL_LOOPS,
  SINGLE_MISMATCHES,
  TERMINAL_AT,
  TERMINAL_MISMATCHES,
} from "./duplex-parameters.js";
import {
  type Conditions,
  GAS_CONSTANT,
  KELVIN,
  STEP_ENTHALPY,
  STEP_ENTROPY,
  saltEntropy,
} from "./nearest-neighbour.js";

/** Units of ΔG in one kcal/mol. */
export const KCAL = 10_000;
/** Bases are 0 to 3. This one pairs with nothing, and stands beyond each end of an oligo too. */
export const INERT = 4;
export const LONGEST_LOOP = 30;
const ENERGY = 2 ** 29;
const ENTHALPY = 2 ** 9;

export const energyOf = (term: number): number => Math.floor(term / ENERGY + 0.5);
export const enthalpyOf = (term: number): number => Math.floor((term - ENERGY * energyOf(term)) / ENTHALPY);
export const pairsOf = (term: number): number => term - ENTHALPY * Math.floor(term / ENTHALPY);

/** In kcal/mol, to the hundredth that results give. Adding 0 turns -0, which JSON cannot hold, into 0. */
export const kcalOf = (energy: number): number => Math.round((100 * energy) / KCAL) / 100 + 0;

/** Where a table has the pair of base `x`, with `p` after `x` and `q` across from `p`. */
export const context = (x: number, p: number, q: number): number => (x << 6) | (p << 3) | q;

/** Infinity stands for what cannot form. */
export interface DuplexTerms {
  /** By context: the step to a further pair, half a single mismatch, one end of a larger loop, and a duplex's end. */
  stack: Float64Array;
  single: Float64Array;
  mismatch: Float64Array;
  end: Float64Array;
  /** By base: what a pair costs beside a bulge of two or more. */
  closing: Float64Array;
  /** By 32 × the unpaired bases of one strand + those of the other. A single mismatch has a table of its own. */
  loop: Float64Array;
  initiation: number;
  /** ΔG that salt adds to each step, and that dilution adds to a duplex. */
  salt: number;
  dilution: number;
  /** A duplex with its own half of a bulge, or of an internal loop, must be below this for the loop ever to pay. */
  worthBulge: number;
  worthLoop: number;
}

export function termOf([enthalpy, entropy]: Change, pairs: number = 0): number {
  return (
    ENERGY * Math.round(KCAL * (enthalpy - (KELVIN * entropy) / 1000)) + ENTHALPY * Math.round(100 * enthalpy) + pairs
  );
}

/** Whether duplex `a` melts above duplex `b`. Tm is proportional to ΔH / (ΔH - ΔG), with dilution counted in ΔG. */
export function meltsAbove(a: number, b: number, dilution: number): boolean {
  return enthalpyOf(b) * (energyOf(a) + dilution) > enthalpyOf(a) * (energyOf(b) + dilution);
}

function loopTerm(one: number, other: number): number {
  const size = one + other;
  if (size === 0 || size > LONGEST_LOOP || one * other === 1) return Infinity;
  // A bulge of one base leaves the stack across it, which counts the pair.
  if (one * other === 0) return termOf([0, -BULGES[size - 1]], size > 1 ? 1 : 0);
  return termOf([0, -INTERNAL_LOOPS[size - 3]], 1) + ENERGY * Math.round(KCAL * ASYMMETRY) * Math.abs(one - other);
}

export function duplexTerms(conditions: Conditions): DuplexTerms {
  const table = (): Float64Array => new Float64Array(256).fill(Infinity);
  const [stack, single, mismatch, end] = [table(), table(), table(), table()];
  const closing = Float64Array.of(termOf(TERMINAL_AT), 0, 0, termOf(TERMINAL_AT));
  const initiation = termOf(INITIATION, 1);
  const entropyToEnergy = (entropy: number): number => Math.round((-KCAL * KELVIN * entropy) / 1000);
  const dilution = entropyToEnergy(GAS_CONSTANT * Math.log(conditions.primerConcentration / 4e9));
  let slack = 0;
  for (let x = 0; x < INERT; x++) {
    for (let p = 0, unlike = 0; p <= INERT; p++) {
      for (let q = 0; q <= INERT; q++) {
        const at = context(x, p, q);
        end[at] = closing[x];
        if (p + q === 3) {
          stack[at] = termOf([-STEP_ENTHALPY[4 * x + p] / 10, -STEP_ENTROPY[4 * x + p] / 10], 1);
          continue;
        }
        const real = p < INERT && q < INERT;
        if (real) single[at] = termOf(SINGLE_MISMATCHES[x][unlike]);
        mismatch[at] = real ? termOf(TERMINAL_MISMATCHES[x][unlike++]) : 0;
        const dangling = termOf(DANGLING_3[x][p] ?? [0, 0]) + termOf(DANGLING_5[x][q] ?? [0, 0]);
        // An end is bare, or a mismatch, or dangles: whichever lowers ΔG and melts highest.
        for (const ending of [closing[x] + mismatch[at], closing[x] + dangling]) {
          if (energyOf(ending) < 0 && meltsAbove(initiation + ending, initiation + end[at], dilution)) end[at] = ending;
        }
        slack = Math.max(slack, end[at] - mismatch[at]);
      }
    }
  }
  return {
    ...{ stack, single, mismatch, end, closing, initiation, dilution },
    loop: Float64Array.from({ length: 1024 }, (_, at) => loopTerm(at >> 5, at & 31)),
    salt: entropyToEnergy(saltEntropy(conditions)),
    worthBulge: -loopTerm(0, 2),
    worthLoop: slack - loopTerm(1, 2),
  };
}
