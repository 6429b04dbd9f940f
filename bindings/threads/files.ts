// Finds the files of dist/ that are not imported: the scripts of threads, and HiGHS. The command, the page and the tests
// of the source have them at hand. The library has bundled-files.ts in this file's place, and the job worker its loader.

/** The address of a file or, where it has none, its content. */
export type Shipped = string | Uint8Array<ArrayBuffer>;

function beside(name: string): string {
  // A worker cannot load TypeScript, so the source runs the built files.
  const folder = import.meta.url.endsWith(".ts") ? "../../dist/" : "./";
  return new URL(folder + name, import.meta.url).href;
}

export async function locate(name: string): Promise<Shipped> {
  return beside(name);
}

/** The script with which a job worker starts, which is to be had without waiting. */
export function locateLoader(): Shipped {
  return beside("job-loader.js");
}
