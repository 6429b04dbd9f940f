// A design that starts from amplicons that exist: those of --from, or those that --keep makes under --tile.
import type { Scheme } from "../../formats/read/scheme.js";
import type { Kernel } from "../../kernel/runtime/kernel.js";
import type { DesignInput, DesignOptions } from "../../model/input.js";
import type { Settings } from "../../model/settings.js";
import type { AnyFile } from "../../model/source.js";
import type { Arrange } from "../../problem/kept-primers.js";
import { openEarlier } from "./earlier.js";
import { meaningsOf } from "./edits.js";
import { planKeptTiles } from "./kept-tiles.js";
import { planRound } from "./next-round.js";
import type { Plan } from "./plan.js";

export { designAround } from "./restore.js";

export interface Start {
  options: DesignOptions<AnyFile>;
  settings: Settings;
  scheme?: Scheme;
  arrange?: (...inputs: Parameters<Arrange>) => Promise<Plan>;
}

export function startFromKept(kernel: Kernel, options: DesignOptions<AnyFile>, settings: Settings): Start {
  return { options, settings, arrange: (opened, given) => planKeptTiles(kernel, opened, given, settings) };
}

export async function startFromEarlier(
  kernel: Kernel,
  input: DesignInput<AnyFile>,
  given: DesignOptions<AnyFile>,
): Promise<Start> {
  const earlier = await openEarlier(kernel, input, given);
  const { scheme, settings } = earlier;
  const options = { ...given };
  if (Array.isArray(given.exclude)) {
    // A name in --exclude stands for its primer, or for all those of its amplicon.
    const meanings = meaningsOf(scheme, scheme.design?.targets ?? []);
    const named = new Map([...(scheme.design?.round?.retired ?? []), ...scheme.primers].map((own) => [own.name, own]));
    const namesIn = (word: string): string[] => {
      const { primer, targets = [] } = meanings.get(word) ?? {};
      const pairs = targets.flatMap((own) => (own.status === "covered" ? [own.amplicon.left, own.amplicon.right] : []));
      const { left = [], right = [] } = scheme.amplicons.find(({ name }) => name === word) ?? {};
      if (primer || (pairs.length === 0 && named.has(word))) return [primer ?? word];
      return [...pairs, ...[...left, ...right].map((site) => site.primer.name)];
    };
    options.exclude = given.exclude.flatMap((item) => {
      const names = typeof item === "string" ? namesIn(item) : [];
      return names.length > 0 ? [...new Set(names)].map((name) => named.get(name)?.sequence as string) : [item];
    });
  }
  return { options, settings, scheme, arrange: (...inputs) => planRound(kernel, earlier, options, ...inputs) };
}
