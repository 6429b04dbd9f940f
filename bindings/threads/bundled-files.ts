// Stands in for files.ts in the library, which apps bundle. Vite and webpack copy each file that a literal URL names.
// esbuild follows nothing but imports, so every file can also be imported, gzipped. That starts workers from blob:
// addresses, which a content security policy may forbid, and is therefore the second choice.
import type { Shipped } from "./files.js";

// scripts/shipped.mjs writes these.
declare const FILE_URLS: Record<string, () => URL>;
declare const PACKED: Record<"scripts" | "highs", () => Promise<{ default: string }>>;
declare const LOADER_TEXT: string;

const LOADER = "job-loader.js";
let scripts: Promise<Record<string, string>> | undefined;

/** Whether the URLs lead to files: this module is where the package has it, or a bundler has rewritten them. */
function urlsHold(): boolean {
  try {
    const url = FILE_URLS[LOADER]();
    const fs = globalThis.process?.getBuiltinModule?.("node:fs");
    if (fs) return fs.existsSync(url);
    // A bare `URL` with a computed name would make webpack take in the whole folder.
    const unchanged = url.href === new globalThis.URL(LOADER, import.meta.url).href;
    return !unchanged || /\/primercover-files\.js($|\?)/.test(import.meta.url);
  } catch {
    // A script or a CommonJS bundle has no import.meta.
    return false;
  }
}

async function unpack(name: keyof typeof PACKED): Promise<Uint8Array<ArrayBuffer>> {
  const { default: base64 } = await PACKED[name]();
  // In Node a job is running on this thread, and a stream would wait for it at every step.
  const zlib = globalThis.process?.getBuiltinModule?.("node:zlib");
  if (zlib) return zlib.gunzipSync(globalThis.Buffer.from(base64, "base64"));
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
  return new Uint8Array(await new Response(stream).arrayBuffer());
}

export async function locate(name: string): Promise<Shipped> {
  if (urlsHold()) return FILE_URLS[name]().href;
  if (name === "highs.wasm") return unpack("highs");
  scripts ??= unpack("scripts").then((bytes) => JSON.parse(new TextDecoder().decode(bytes)));
  return new TextEncoder().encode((await scripts)[name]);
}

export function locateLoader(): Shipped {
  return urlsHold() ? FILE_URLS[LOADER]().href : new TextEncoder().encode(LOADER_TEXT);
}
