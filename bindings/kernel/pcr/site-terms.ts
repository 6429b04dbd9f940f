// The nearest-neighbour terms from which a site's melting point is summed. assembly/pcr/duplex.ts gives their layout.
import { type Change, INITIATION, SINGLE_MISMATCHES, TERMINAL_AT } from "../../thermo/duplex-parameters.js";
import { GAS_CONSTANT, STEP_ENTHALPY, STEP_ENTROPY, saltEntropy } from "../../thermo/nearest-neighbour.js";
import { END_ROW, START_ROW } from "../generated/pcr.js";

/** A drop hardly depends on the buffer, so it is always taken in Primer3's default one, and means the same everywhere. */
const BUFFER = { sodium: 50, magnesium: 1.5, dntp: 0.6, primerConcentration: 50 };
/** Two G·T pairs in a row, by the primer's bases and those under them: Allawi and SantaLucia (1997). */
const WOBBLES: Record<string, Change> = {
  "GG/TT": [5.8, 16.3],
  "TT/GG": [5.8, 16.3],
  "GT/TG": [4.1, 9.5],
  "TG/GT": [-1.4, -6.2],
};
/** Any other two mismatches in a row have no table. This is about 2.8 kcal/mol. */
const TANDEM: Change = [0, -9];

/** The step 5'-x p-3' over 3'-y q-5', in which x pairs with y. */
function stepAfter(x: number, p: number, q: number): Change {
  if (p + q === 3) return [-STEP_ENTHALPY[4 * x + p] / 10, -STEP_ENTROPY[4 * x + p] / 10];
  return SINGLE_MISMATCHES[x][3 * p + q - Number(q > 3 - p)];
}

export function siteTerms(): Float64Array {
  const terms = new Float64Array(2 * (END_ROW + 4));
  const put = (row: number, [enthalpy, entropy]: Change, more: number): void =>
    terms.set([1000 * enthalpy, entropy + more], 2 * row);
  for (let row = 0; row < START_ROW; row++) {
    const [five, three, siteFive, siteThree] = [6, 4, 2, 0].map((shift) => (row >> shift) & 3);
    const step =
      five === siteFive
        ? stepAfter(five, three, 3 - siteThree)
        : three === siteThree
          ? stepAfter(3 - three, 3 - siteFive, five)
          : (WOBBLES[`${"ACGT"[five]}${"ACGT"[three]}/${"TGCA"[siteFive]}${"TGCA"[siteThree]}`] ?? TANDEM);
    put(row, step, saltEntropy(BUFFER));
  }
  const strands = GAS_CONSTANT * Math.log(BUFFER.primerConcentration / 4e9);
  for (let base = 0; base < 4; base++) {
    const [enthalpy, entropy] = base % 3 === 0 ? TERMINAL_AT : [0, 0];
    put(START_ROW + base, [INITIATION[0] + enthalpy, INITIATION[1] + entropy], strands);
    put(END_ROW + base, [enthalpy, entropy], 0);
  }
  return terms;
}
