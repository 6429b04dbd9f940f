import type { Settings } from "../../model/settings.js";
import {
  END_ENTHALPY,
  END_ENTROPY,
  entropyOffset,
  STEP_ENTHALPY,
  STEP_ENTROPY,
} from "../../thermo/nearest-neighbour.js";
import { putFoldings } from "../dimers/hairpins.js";
import type { Kernel } from "../runtime/kernel.js";

/** Allocates the table of `Thermo.meltingPtr`. */
export function putMelting(kernel: Kernel): number {
  const entropies = [...STEP_ENTROPY, ...END_ENTROPY];
  return kernel.put(
    Int32Array.from([...STEP_ENTHALPY, ...END_ENTHALPY], (enthalpy, at) => 65_536 * enthalpy + entropies[at]),
  );
}

/** Allocates a `Thermo` of assembly/filters/thermo.ts, for words of `primerLength` bases. */
export function putThermo(kernel: Kernel, settings: Settings): number {
  const k = settings.primerLength;
  return kernel.struct("Thermo", {
    meltingPtr: putMelting(kernel),
    offsetsPtr: kernel.put(Float64Array.of(entropyOffset(settings, k, false), entropyOffset(settings, k, true))),
    // The filter folds the bases of 64 sites at once.
    foldingsPtr: settings.hairpinLimit === undefined ? 0 : putFoldings(kernel, settings, 63 + k, k),
  });
}
