import { instantiateSync } from "@assemblyscript/loader";
import type { KernelExports } from "../generated/interface.js";

export function decodeBase64(text: string): Uint8Array<ArrayBuffer> {
  const { Buffer } = globalThis;
  return Buffer ? Buffer.from(text, "base64") : Uint8Array.from(atob(text), (char) => char.charCodeAt(0));
}

export function instantiateKernel(module: WebAssembly.Module, memory: WebAssembly.Memory): KernelExports {
  // The loader's asynchronous twin looks at `Response`, which makes each thread of Node load all of fetch, HTTP and TLS.
  const { instance } = instantiateSync(module, { env: { memory } });
  // The loader's own wrappers cost a closure and a rest array a call, and the kernel takes only numbers.
  return instance.exports as unknown as KernelExports;
}
