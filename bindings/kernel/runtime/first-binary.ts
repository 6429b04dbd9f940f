export async function wholeBinary(shared: boolean): Promise<string> {
  return (await (shared ? import("../generated/threaded.js") : import("../generated/plain.js"))).BINARY;
}

/** In a page's job worker, scripts/first-kernel.mjs puts a loader of smaller binaries here. */
export const firstBinary = wholeBinary;
