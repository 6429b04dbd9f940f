import { ratio, time } from "../lib/format.mjs";
import { spreadEvenly } from "../lib/inputs.mjs";
import { inPools, ORDINARY } from "../lib/matched.mjs";
import { turns } from "../lib/options.mjs";
import { design, inTurns } from "../lib/processes.mjs";
import { designTable } from "../lib/verdicts.mjs";
import { primer3Command } from "../peers/primer3.mjs";

const [FEW, MANY] = ["2,000 in pools of 100", "20,000 in pools of 100"];

const pooled = (count, size) => design(spreadEvenly(count), `${ORDINARY} ${inPools(size)}`);

export const jobs = {
  [FEW]: () => inTurns({ primer3: primer3Command(spreadEvenly(2000).targets), design: pooled(2000, 100) }, turns(1)),
  [MANY]: () => inTurns({ design: pooled(20_000, 100) }, turns(1)),
  "4,000 in pools of 1,000": () => inTurns({ design: pooled(4000, 1000) }, turns(1)),
};

export function section(results) {
  const { [FEW]: few, [MANY]: many } = results;
  return [
    `Evenly spaced places on chromosome 20, with \`${ORDINARY}\`. None lies in a gap of the assembly, but some lie in repeats. The counts are ` +
      "each design's own.",
    designTable(results),
    few &&
      `\`primer3_core\`, on one core, takes ${time(few.primer3)} to pick one pair for each of the 2,000, with no look at ` +
        `the genome or at other pairs. That is ${ratio(few.primer3, few.design)} our time.` +
        (many ? ` Our 20,000 take ${ratio(many.design, few.design)} as long as our 2,000.` : ""),
  ];
}
