// Stands in for read-excel-file in the job workers, so that only those who give a workbook download it. The workers
// cannot import a chunk on demand, which Vite refuses to build, but every bundler copies a file that a URL names.
import { PrimercoverError } from "../model/errors.js";

export default async function readXlsxFile(workbook: Blob): Promise<unknown> {
  const { href } = new URL("./read-excel.js", import.meta.url);
  const library = await import(href).catch((cause) => {
    throw new PrimercoverError("IO_ERROR", "read-excel.js, which reads workbooks, could not be loaded", { cause });
  });
  return library.default(workbook);
}
