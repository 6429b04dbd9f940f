import type { LookUp } from "../formats/read/primer-list.js";
import type { Reference } from "../genome/reference.js";
import type { Kernel } from "../kernel/runtime/kernel.js";
import { matchContigs } from "../model/contig-names.js";
import type { Settings } from "../model/settings.js";

/** Lets a primer.bed without sequences take them from the reference. Its contigs are matched as those of targets are. */
export function basesFrom(
  kernel: Kernel,
  reference: Reference,
  { alias, circular }: Pick<Settings, "alias" | "circular">,
): LookUp {
  return async (regions) => {
    const { basesAt, OUTSIDE } = await import("../genome/bases-at.js");
    const available = (await reference.contigs(kernel)).map(({ name }) => name);
    const given = [...new Set(regions.map(({ contig }) => contig))];
    const own = new Map(
      Array.from(matchContigs(given, available, alias), (match, at) => [given[at], available[match]]),
    );
    const placed = regions.map((region) => ({ ...region, contig: own.get(region.contig) ?? "\n" }));
    const found = await basesAt(kernel, reference, placed, circular);
    return found.map((bases) => (bases.includes(OUTSIDE) ? undefined : bases));
  };
}
