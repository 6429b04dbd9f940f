// A site's drop in Tm, from letters and one stretch at a time.
import { SINGLE_MISMATCHES } from "../../bindings/thermo/duplex-parameters.js";
import { STEP_ENTHALPY, STEP_ENTROPY } from "../../bindings/thermo/nearest-neighbour.js";

const BASES = "ACGT";
const OPPOSITE = { A: "T", C: "G", G: "C", T: "A" };
const SALT = 0.368 * Math.log((50 + 120 * Math.sqrt(0.9)) / 1000);
const STRANDS = 1.987 * Math.log(50e-9 / 4);

/** By the two strands, the first 5' to 3' and the second under it. */
const STEPS = new Map([
  ["GG/TT", [5.8, 16.3]],
  ["TT/GG", [5.8, 16.3]],
  ["GT/TG", [4.1, 9.5]],
  ["TG/GT", [-1.4, -6.2]],
]);
for (const [row, x] of [...BASES].entries()) {
  const mismatches = [...SINGLE_MISMATCHES[row]];
  for (const [column, p] of [...BASES].entries()) {
    for (const q of BASES) {
      const step = 4 * row + column;
      const change = q === OPPOSITE[p] ? [-STEP_ENTHALPY[step] / 10, -STEP_ENTROPY[step] / 10] : mismatches.shift();
      STEPS.set(`${x}${p}/${OPPOSITE[x]}${q}`, change).set(`${q}${OPPOSITE[x]}/${p}${x}`, change);
    }
  }
}

function meltingPoint(primer, site) {
  const last = primer.length - 1;
  let best = 0;
  for (let from = 0; from < last; from++) {
    if (primer[from] !== site[from]) continue;
    const weakEnds = [from, last].filter((at) => "AT".includes(primer[at])).length;
    let [enthalpy, entropy] = [0.2 + 2.2 * weakEnds, -5.7 + 6.9 * weakEnds + STRANDS];
    for (let at = from; at < last; at++) {
      const [h, s] = STEPS.get(`${primer.substr(at, 2)}/${OPPOSITE[site[at]]}${OPPOSITE[site[at + 1]]}`) ?? [0, -9];
      enthalpy += h;
      entropy += s + SALT;
    }
    if (enthalpy < 0) best = Math.max(best, (1000 * enthalpy) / entropy);
  }
  return best;
}

/** In °C to a tenth, or Infinity where it is no near site. Both are plain, of one length, and spelt alike where they pair. */
export function nearDrop(primer, site) {
  const wrongInLast = (bases) =>
    [...primer].filter((base, at) => at >= primer.length - bases && base !== site[at]).length;
  if (site.length < primer.length || primer.at(-1) !== site.at(-1) || /[^ACGT]/.test(site)) return Infinity;
  if (wrongInLast(12) > 2 || wrongInLast(16) > 4) return Infinity;
  return Math.max(0, Math.round(10 * (meltingPoint(primer, primer) - meltingPoint(primer, site))) / 10);
}
