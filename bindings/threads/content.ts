// Uses a file of the package, whether it came as an address or as bytes.
import type { Shipped } from "./files.js";

/** In Node. */
export function readShipped(file: Shipped): Uint8Array<ArrayBuffer> {
  return typeof file === "string" ? process.getBuiltinModule("node:fs").readFileSync(new URL(file)) : file;
}

/** In a browser. */
export function scriptUrl(file: Shipped): string {
  return typeof file === "string" ? file : URL.createObjectURL(new Blob([file], { type: "text/javascript" }));
}
