// Loads the kernel's binary. A page's job worker starts on one with only the functions of a default design, and takes
// the whole one before it runs any code that names another: see scripts/first-kernel.mjs. Elsewhere there is only the whole.
import { decodeBase64 } from "./binary.js";
import { firstBinary, wholeBinary } from "./first-binary.js";

export interface Binary {
  base64: string;
  shared: boolean;
}

export interface Compiled extends Binary {
  module: WebAssembly.Module;
}

const modules = new Map<string, Promise<WebAssembly.Module>>();
let whole: Compiled | undefined;

export const canShareMemory = (): boolean =>
  typeof SharedArrayBuffer === "function" && globalThis.crossOriginIsolated !== false;

const usesThreads = (): boolean => canShareMemory() && globalThis.process?.env?.PRIMERCOVER_KERNEL !== "plain";

/** The binary that suits this platform. */
export async function defaultBinary(): Promise<Binary> {
  const shared = usesThreads();
  return whole ?? { base64: await firstBinary(shared), shared };
}

export async function compile(binary: Binary): Promise<Compiled> {
  const module = modules.get(binary.base64) ?? WebAssembly.compile(decodeBase64(binary.base64));
  modules.set(binary.base64, module);
  return { ...binary, module: await module };
}

/** Makes every kernel of a job worker whole, those in the middle of a job too. */
export async function loadWholeKernel(): Promise<void> {
  const shared = usesThreads();
  whole = await compile({ base64: await wholeBinary(shared), shared });
}

/** What a kernel that was made from `binary` is to run now. */
export const latest = (binary: Compiled): Compiled => whole ?? binary;
